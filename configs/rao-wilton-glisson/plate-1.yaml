# Figure 6: the current along both principal cuts of a square plate, at normal incidence.
# The grid is our choice; it has the 113 unknowns of Table I.
title: Square plate, 1 wavelengths a side
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: rectangle, size: 1 lambda, divisions: [6, 7]}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: theta}  # E along x
outputs:
  monostatic:
  currents:
    points:
      - [-0.33333, 0]
      - [-0.16667, 0]
      - [0, 0]
      - [0.16667, 0]
      - [0.33333, 0]
      - [0, -0.42857]
      - [0, -0.28571]
      - [0, -0.14286]
      - [0, 0]
      - [0, 0.14286]
      - [0, 0.28571]
      - [0, 0.42857]
