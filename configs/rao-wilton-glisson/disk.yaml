# Figure 9: the current on a small disk, along the diameter across E. The mesh is our choice.
# At low frequency, j_over_h tends to 8 k (2 a^2 - rho^2) / (3 pi sqrt(a^2 - rho^2)).
title: Disk of radius 0.05 wavelengths
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: disk, radius: 0.05 lambda, element-size: 0.02 lambda, edge-refinement: 4}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: theta}
outputs:
  monostatic:
  currents:
    points:
      - [0, 0]
      - [0, 0.005]
      - [0, 0.01]
      - [0, 0.015]
      - [0, 0.02]
      - [0, 0.025]
      - [0, 0.03]
      - [0, 0.035]
      - [0, 0.04]
      - [0, 0.045]
