# Figure 24: the azimuth sweep at grazing incidence, with E in the plate's plane.
# The plate's pose (a vertex on +y) and the mesh are our choice.
title: Triangular plate, side 5.08 cm, with a hole of side 2.54 cm
frequency: 11.811 GHz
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
  phi: {from: 0, to: 360, step: 1}
  polarization: phi
outputs:
  monostatic:
