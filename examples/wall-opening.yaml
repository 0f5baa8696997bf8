# A wall beam under one column, with a large opening near its left support.
name: Wall with an opening
units: SI
code: aci318-19

b: 400
h: 4700
d: 4550
length: 7500
fc: 35
fy: 420

supports:
  - {at: 250, plate: 500}
  - {at: 7250, plate: 500}
loads:
  - {at: 4750, Pu: 3000, plate: 700}
openings:
  - {x: 500, y: 500, width: 1500, height: 1500}

As: 10 T25
Av: 2 T12
sv: 180
Avh: 2 T12
sh: 180
cover: 40
extra_ties:          # bars over and beside the opening; "deepstm design" chooses such bars
  - {x1: 50, y1: 2075, x2: 5300, y2: 2075, As: 4 T32}
  - {x1: 2075, y1: 50, x2: 2075, y2: 4650, As: 4 T32}
