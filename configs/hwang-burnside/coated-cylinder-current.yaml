# Figure 9, for momkit compare: 16 strips with 16 cells against the thin-coating model, and a fine
# mesh. The coat (0.045 wavelengths, permittivity 10) is our choice.
title: Coated cylinder, 0.2 wavelengths across
frequency: 299792458 Hz  # one wavelength is 1 m
geometry:
  - {type: circle, radius: 0.1, divisions: 16}
  - {type: ring, inner-radius: 0.1, outer-radius: 0.145, divisions: [16, 1], material: {permittivity: 10}}
formulation: tm-reaction
excitation: {type: plane-wave, phi: 0}
outputs:
  bistatic:
    phi: {from: 0, to: 180, step: 5}
  currents:
    points:  # the middles of the upper strips
      - [0.09808, 0.01951]
      - [0.08315, 0.05556]
      - [0.05556, 0.08315]
      - [0.01951, 0.09808]
      - [-0.01951, 0.09808]
      - [-0.05556, 0.08315]
      - [-0.08315, 0.05556]
      - [-0.09808, 0.01951]
compare:
  - name: 16 strips and 16 cells
  - name: thin coat
    geometry: {type: circle, radius: 0.1, divisions: 16, material: {coating: {thickness: 0.045, permittivity: 10}}}
  - name: fine
    geometry:
      - {type: circle, radius: 0.1, divisions: 80}
      - {type: ring, inner-radius: 0.1, outer-radius: 0.145, divisions: [80, 6], material: {permittivity: 10}}
reference: exact
