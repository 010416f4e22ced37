# Figures 12 to 14, for momkit compare: a wing at grazing incidence on its leading edge, with and without
# the dielectric there. The section, the dielectric and the band are our choice.
title: Wing with a dielectric leading edge
frequency: {from: 5 MHz, to: 200 MHz, step: 5 MHz}
geometry: &wing
  type: airfoil
  naca: "0012"
  chord: 4 m
  leading-edge: {length: 0.3 m, material: {permittivity: 4}}
formulation: tm-reaction
excitation: {type: plane-wave, phi: 180}
outputs:
  monostatic:
  currents:
    points: [[-1.7, 0], [-1.85, 0]]  # the base of the dielectric, and its middle
    vtu: false
compare:
  - name: with dielectric
  - name: without
    geometry: {<<: *wing, leading-edge: {length: 0.3 m, material: {permittivity: 1}}}
    outputs:
      monostatic:
      currents: {points: [[-1.7, 0]], vtu: false}
