# For momkit compare: three bases on one sphere, each against the exact series.
title: Three bases on a sphere
frequency: 320 MHz
geometry: {type: sphere, radius: 0.3 m, element-size: lambda/15}
formulation: rwg-efie
excitation: {type: plane-wave, theta: 90, phi: 0, polarization: [theta, phi]}
outputs:
  bistatic:
    phi: {from: 0, to: 180, step: 2}
compare:
  - name: triangles
  - {name: quadrilaterals, formulation: quad-efie}
  - name: third order
    formulation: efie
    basis: {type: hierarchical, order: 3}
    geometry: {type: sphere, radius: 0.3 m, element-size: lambda/3}
reference: exact
