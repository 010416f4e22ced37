# Figure 10: the current on a sphere at equatorial incidence, in the E plane and then the H plane, from 15
# to 165 degrees off the lit pole. The mesh is our choice; it has the 144 unknowns of Table I.
title: Sphere of radius 0.2 wavelengths, equatorial incidence
frequency: 299792458 Hz  # one wavelength is 1 m
geometry: {type: sphere, radius: 0.2 lambda, sectors: 8, bands: 7}
formulation: {type: rwg-efie, testing: centroid}
excitation: {type: plane-wave, theta: 90, polarization: theta}
outputs:
  monostatic:
  currents:
    points:
      - [0.19319, 0, 0.051764]
      - [0.14142, 0, 0.14142]
      - [0.051764, 0, 0.19319]
      - [-0.051764, 0, 0.19319]
      - [-0.14142, 0, 0.14142]
      - [-0.19319, 0, 0.051764]
      - [0.19319, 0.051764, 0]
      - [0.14142, 0.14142, 0]
      - [0.051764, 0.19319, 0]
      - [-0.051764, 0.19319, 0]
      - [-0.14142, 0.14142, 0]
      - [-0.19319, 0.051764, 0]
