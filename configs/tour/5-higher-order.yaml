# For momkit compare: what it takes to reach 0.05 dB, and 0.01 dB, on a sphere 4 wavelengths across.
# Each entry is the coarsest of its kind that does. The last one needs 5 GB and a minute or two.
title: RWG and higher order on a sphere 4 wavelengths across
frequency: 299792458 Hz
geometry: &sphere {type: sphere, radius: 2 lambda}
formulation: efie
solver: dense
excitation: {type: plane-wave, theta: 90, phi: 0, polarization: [theta, phi]}
outputs:
  bistatic:
    phi: {from: 0, to: 180, step: 1}
compare:
  - name: order 3 for 0.05 dB
    basis: {type: hierarchical, order: 3, elements: triangles}
    geometry: {<<: *sphere, element-size: 0.74 lambda}
  - name: rwg for 0.05 dB
    geometry: {<<: *sphere, element-size: 0.171 lambda}
  - name: order 3 for 0.01 dB
    basis: {type: hierarchical, order: 3, elements: triangles}
    geometry: {<<: *sphere, element-size: 0.56 lambda}
  - name: rwg for 0.01 dB
    geometry: {<<: *sphere, element-size: 0.0852 lambda}
reference: exact
