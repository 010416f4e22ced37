# For momkit compare. Figures 6 and 7: convergence with the number of edges, on even meshes as in the
# paper. The sizes are our choice.
title: Convergence on the hexagon
frequency: 11.811 GHz
geometry: &plate
  type: polygon
  unit: cm
  vertices: [[2.074, 0], [1.037, 1.7961], [-1.037, 1.7961], [-2.074, 0], [-1.037, -1.7961], [1.037, -1.7961]]
  element-size: lambda/6
formulation: quad-efie
excitation:
  type: plane-wave
  theta: {from: 0, to: 90, step: 5}
  phi: [0, 90]
  polarization: [theta, phi]
outputs:
  monostatic:
compare:
  - {name: lambda over 5, geometry: {<<: *plate, element-size: lambda/5}}
  - {name: lambda over 8, geometry: {<<: *plate, element-size: lambda/8}}
  - {name: lambda over 12, geometry: {<<: *plate, element-size: lambda/12}}
  - {name: lambda over 18, geometry: {<<: *plate, element-size: lambda/18}}
  - {name: lambda over 27, geometry: {<<: *plate, element-size: lambda/27}}
  - name: fine
    formulation: efie
    basis: {type: hierarchical, order: 3}
    geometry: {<<: *plate, element-size: lambda/4, edge-refinement: 200}
reference: fine
