# An antenna: a strip dipole through its first resonance, fed by a voltage gap in its middle.
title: Strip dipole, 1 m long
frequency: {from: 120 MHz, to: 165 MHz, step: 2.5 MHz}
geometry: {type: rectangle, size: [1 m, 8 mm], divisions: [40, 1], rotate: {axis: y, angle: 90}}
formulation: rwg-efie
excitation: {type: voltage-gap, position: [0, 0, 0], direction: z}
outputs:
  ports:
  bistatic:
    theta: {from: 0, to: 180, step: 2}
    phi: 0
