# Figures 25 and 26: grazing incidence on the tip (phi = 90) and the edge, over a band of our choice.
# The plate's pose (a vertex on +y) and the mesh are our choice.
title: Triangular plate, side 5.08 cm, with a hole of side 2.54 cm
frequency: {from: 2 GHz, to: 14 GHz, step: 0.25 GHz}
geometry:
  type: polygon
  unit: cm
  vertices: [[0, 2.9329], [-2.54, -1.4665], [2.54, -1.4665]]
  holes:
    - [[0, 1.4665], [-1.27, -0.7332], [1.27, -0.7332]]
  element-size: lambda/12
  edge-refinement: 6
formulation: quad-efie
excitation:
  type: plane-wave
  theta: 90
  phi: [90, -90]
  polarization: phi
outputs:
  monostatic:
