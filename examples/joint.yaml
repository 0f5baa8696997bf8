# An exterior beam-column joint without hoops. Check it with: deepstm check joint.yaml
# Bare numbers are mm, mm2, MPa and kN; with "units: US" they are in, in2, ksi and kip.
kind: joint
name: J-1
code: asce41         # or aci352, aci318-19, mabhas9, which all presume hoops

bb: 305              # the beam's width and depth
hb: 406
bc: 305              # the column's width and depth
hc: 457
fc: 46.2

As: 2000             # the beam's tension steel
fy: 450
cover_beam: 60       # to the centres of the bars
cover_column: 60
intermediate_bars: false   # whether the column has bars between its corners

N: 640               # compression in the column
Vu: 450              # factored horizontal joint shear; optional

Lb: 1371.6           # load to the column's face, and between the column's supports;
Lc: 2844.8           # for "deepstm loadpath", or with P_test for a tested joint
