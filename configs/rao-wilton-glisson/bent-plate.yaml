# Figure 8: a third of a square plate is bent by 50 degrees toward the shadow, and E is parallel to the bend.
# The grid is our choice; it has the 96 unknowns of Table I.
title: Bent square plate, 1 wavelength a side
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: bent-plate, size: 1 lambda, angle: 50, fraction: 0.33333333, divisions: 6}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: phi}
outputs:
  monostatic:
  currents:
    points:
      - [-0.41667, 0, 0]
      - [-0.25, 0, 0]
      - [-0.083333, 0, 0]
      - [0.083333, 0, 0]
      - [0.22023, 0, -0.063837]
      - [0.32736, 0, -0.19151]
