# For momkit compare: do quadrilaterals need fewer unknowns than triangles for the same error?
title: Quadrilaterals or triangles on the hexagon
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
  - name: quadrilaterals even 8
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/8}
  - name: quadrilaterals even 12
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/12}
  - name: quadrilaterals even 18
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/18}
  - name: triangles even 8
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/8}
  - name: triangles even 12
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/12}
  - name: triangles even 18
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/18}
  - name: quadrilaterals graded 8
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/8, edge-refinement: 8}
  - name: quadrilaterals graded 12
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/12, edge-refinement: 8}
  - name: quadrilaterals graded 18
    formulation: quad-efie
    geometry: {<<: *plate, element-size: lambda/18, edge-refinement: 8}
  - name: triangles graded 8
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/8, edge-refinement: 8}
  - name: triangles graded 12
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/12, edge-refinement: 8}
  - name: triangles graded 18
    formulation: rwg-efie
    geometry: {<<: *plate, element-size: lambda/18, edge-refinement: 8}
  - name: fine
    formulation: efie
    basis: {type: hierarchical, order: 3}
    geometry: {<<: *plate, element-size: lambda/4, edge-refinement: 200}
reference: fine
