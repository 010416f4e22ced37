# A first case: the bistatic cross-section of a conducting sphere, checked against its exact series.
title: Conducting sphere, 0.6 m across
frequency: 320 MHz
geometry: {type: sphere, radius: 0.3 m, element-size: lambda/15}
formulation: rwg-efie
excitation: {type: plane-wave, theta: 90, phi: 0, polarization: [theta, phi]}
outputs:
  bistatic:
    theta: 90
    phi: {from: 0, to: 360, step: 2}
  currents:
reference: exact
