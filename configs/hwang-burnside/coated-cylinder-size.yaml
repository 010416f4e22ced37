# Figure 8: the backscatter of a coated cylinder, by the thin-coating model. The coat is our choice.
# For another diameter add --set geometry.radius=0.3; validation/papers.py draws the whole curve.
title: Coated cylinder
frequency: 299792458 Hz  # one wavelength is 1 m
geometry:
  type: circle
  radius: 0.1 lambda
  element-size: lambda/30
  material: {coating: {thickness: 0.045 lambda, permittivity: 10}}
formulation: tm-reaction
excitation: {type: plane-wave, phi: 0}
outputs:
  monostatic:
reference: exact
