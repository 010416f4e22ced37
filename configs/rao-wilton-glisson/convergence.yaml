# For momkit compare: the paper's study of the 1-wavelength plate with 21, 40, 65 and 96 unknowns,
# and its footnote on testing, against a fine Galerkin solution.
title: Convergence on the square plate
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: rectangle, size: 1, divisions: 6}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 0, polarization: theta}
outputs:
  bistatic: {theta: {from: 0, to: 40, step: 5}, phi: 90}
  currents:
    points: [[0, 0], [0.25, 0], [0, 0.25]]
compare:
  - {name: 18 patches, geometry: {type: rectangle, size: 1, divisions: 3}}
  - {name: 32 patches, geometry: {type: rectangle, size: 1, divisions: 4}}
  - {name: 50 patches, geometry: {type: rectangle, size: 1, divisions: 5}}
  - {name: 72 patches, geometry: {type: rectangle, size: 1, divisions: 6}}
  - {name: 72 averaged, formulation: {type: rwg-efie, testing: centroid-averaged}}
  - {name: 72 Galerkin, formulation: rwg-efie}
  - name: fine
    formulation: rwg-efie
    geometry: {type: rectangle, size: 1, divisions: 16, edge-refinement: 8}
reference: fine
