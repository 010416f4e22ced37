# For momkit compare: the new basis beside RWG on the same nodes, against the exact series.
title: Linear-normal functions on a sphere
frequency: 320 MHz
geometry: {type: sphere, radius: 0.3 m, element-size: lambda/8}
formulation: efie
excitation: {type: plane-wave, theta: 90, polarization: [theta, phi]}
outputs:
  bistatic:
    phi: {from: 0, to: 180, step: 2}
compare:
  - {name: rwg, basis: rwg}
  - {name: linear-normal, basis: linear-normal}
reference: exact
