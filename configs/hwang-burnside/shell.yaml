# Figures 10 and 11: a dielectric shell in 34 square cells, with the paper's self term.
# The radii and the permittivity are our choice; 34 squares fit them.
title: Dielectric shell in 34 cells
frequency: 299792458 Hz  # one wavelength is 1 m
geometry:
  type: ring
  inner-radius: 0.25 lambda
  outer-radius: 0.3 lambda
  divisions: [34, 1]
  cells: squares
  material: {permittivity: 4}
formulation: {type: tm-reaction, self-term: equal-area-circle}
excitation: {type: plane-wave, phi: 0}
outputs:
  bistatic:
    phi: {from: 0, to: 180, step: 2}
reference: exact
