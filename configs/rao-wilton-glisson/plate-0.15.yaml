# Figure 5: the current along both principal cuts of a square plate, at normal incidence.
# The grid is our choice; it has the 79 unknowns of Table I.
title: Square plate, 0.15 wavelengths a side
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: rectangle, size: 0.15 lambda, divisions: [5, 6]}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: theta}  # E along x
outputs:
  monostatic:
  currents:
    points:
      - [-0.045, 0]
      - [-0.015, 0]
      - [0.015, 0]
      - [0.045, 0]
      - [0, -0.0625]
      - [0, -0.0375]
      - [0, -0.0125]
      - [0, 0.0125]
      - [0, 0.0375]
      - [0, 0.0625]
