# Parts that touch are joined, so current crosses into the fin. One factorization serves every angle.
title: Plate with a fin
frequency: 3 GHz
geometry:
  - {name: plate, type: rectangle, size: [20 cm, 10 cm], divisions: [24, 12]}
  - name: fin
    type: rectangle
    size: [5 cm, 10 cm]
    divisions: [6, 12]
    rotate: {axis: y, angle: 90}
    translate: [0, 0, 2.5 cm]
formulation: rwg-efie
excitation:
  type: plane-wave
  theta: {from: 0, to: 90, step: 1}
  polarization: [theta, phi]
outputs:
  monostatic:
