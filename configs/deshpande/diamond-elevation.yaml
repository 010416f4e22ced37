# Figures 28 to 31: elevation cuts. Each row has both received components, so all four polarization pairs.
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
  theta: {from: 0, to: 90, step: 1}
  phi: [0, 90, 180, 270]
  polarization: [theta, phi]  # the paper's H and E
outputs:
  monostatic:
