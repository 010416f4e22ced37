# The largest sphere of the Austin RCS Benchmark Suite's set IA. It takes some minutes and a few GB.
# Its elements are as large as the suite's error allows, which is enough for a warning.
title: Conducting sphere, 20.5 wavelengths across
frequency: 320 MHz
geometry: {type: sphere, radius: 9.6 m, element-size: 1.15 lambda}
formulation: {type: efie, accuracy: fast}
basis: {type: hierarchical, order: 4, elements: triangles}
excitation: {type: plane-wave, theta: 90, phi: 0, polarization: [theta, phi]}
outputs:
  bistatic:
    theta: 90
    phi: {from: 0, to: 360, step: 0.5}
reference: exact
