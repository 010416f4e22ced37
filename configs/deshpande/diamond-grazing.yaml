# Figure 32: the azimuth sweep at grazing incidence, with E in the plate's plane.
# The plate's pose (a square standing on a corner) and the mesh are our choice.
title: Diamond plate, side 3.592 cm
frequency: 11.811 GHz
geometry:
  type: polygon
  unit: cm
  vertices: [[2.5399, 0], [0, 2.5399], [-2.5399, 0], [0, -2.5399]]
  element-size: lambda/12
  edge-refinement: 6
formulation: quad-efie
excitation:
  type: plane-wave
  theta: 90
  phi: {from: 0, to: 360, step: 1}
  polarization: phi
outputs:
  monostatic:
