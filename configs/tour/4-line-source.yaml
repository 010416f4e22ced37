# A 2D case: a line source beside a lossy rod, with its pattern and a map of the field.
title: Line source beside a lossy rod
frequency: 1 GHz
geometry: {type: circle, radius: 0.5 lambda, material: {permittivity: 4-1j}}
formulation: tm-reaction
excitation: {type: line-source, position: [-0.81 lambda, 0]}
outputs:
  bistatic:
  near-field:
    grid:
      x: {from: -1.5 lambda, to: 2.5 lambda, count: 81}
      y: {from: -1.5 lambda, to: 1.5 lambda, count: 61}
reference: exact
