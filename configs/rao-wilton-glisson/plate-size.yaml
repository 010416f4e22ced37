# Figure 7: the echo of a square plate at normal incidence, from 0.1 to 0.8 wavelengths a side.
# The range and the grid are our choice.
title: Square plate against its size
frequency: {from: 29.9792458 MHz, to: 239.8339664 MHz, count: 8}
geometry: {type: rectangle, size: 1 m, divisions: 6}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: theta}
outputs:
  monostatic:
