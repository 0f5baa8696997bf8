# A double corbel on a 400 mm column, as a strut-and-tie model. Each bearing takes 500 kN down and 100 kN outward.
kind: truss
name: Double corbel
code: aci318-19

b: 400
d: 540
fc: 35
fy: 420
Avh: 2 T12
sh: 100
anchorage: plate
cover: 40

outline: [[-200, -500], [200, -500], [200, 0], [650, 300], [650, 600], [-650, 600], [-650, 300], [-200, 0]]
nodes:
  A: [-450, 540]
  B: [450, 540]
  C: [-100, 60]
  D: [100, 60]
  E: [-100, -400]
  F: [100, -400]
supports:
  E: {fix: pin, plate: 200}
  F: {fix: roller, plate: 200}
loads:
  A: {Fx: -100, Fy: -500, plate: 200}
  B: {Fx: 100, Fy: -500, plate: 200}
bars:
  - {from: A, to: B, As: 5 T20, width: 120}
  - {from: A, to: C, width: 230}
  - {from: B, to: D, width: 230}
  - {from: C, to: D, width: 120, strut: boundary}
  - {from: C, to: E, width: 200, strut: boundary}
  - {from: D, to: F, width: 200, strut: boundary}
