# Figures 8 to 11: elevation cuts. Each row has both received components, so all four polarization pairs.
# The plate's pose (a vertex on +x) and the mesh are our choice.
title: Hexagonal plate, side 2.074 cm
frequency: 11.811 GHz
geometry:
  type: polygon
  unit: cm
  vertices: [[2.074, 0], [1.037, 1.7961], [-1.037, 1.7961], [-2.074, 0], [-1.037, -1.7961], [1.037, -1.7961]]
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
