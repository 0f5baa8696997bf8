# A transfer girder in US units, with an off-centre column, a floor load and its own weight.
name: TG-3
units: US
code: aci318-19

b: 24
h: 84
d: 77.5
length: 24 ft
fc: 5000 psi
fy: 60

As: "12 #9"
Av: "2 #5"
sv: 8
Avh: "2 #5"
sh: 10
anchorage: head
cover: 2.5
bar_spacing: 3.5

supports:
  - {at: 18, plate: 24}
  - {at: 22.5 ft, plate: 24}
loads:
  - {at: 9 ft, D: 260, L: 150, plate: 24}
  - {wD: 2.0, wL: 1.2}
self_weight: true
