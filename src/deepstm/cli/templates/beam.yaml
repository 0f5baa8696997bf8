# A deep beam, given by its shear span. Check it with: deepstm check beam.yaml
# Bare numbers are mm, mm2, MPa and kN; with "units: US" they are in, in2, ksi and kip.
# Any value may carry its own unit, such as "4000 psi" or "1.2 m".
name: TG-1
units: SI
code: aci318-19      # "deepstm methods" lists the other codes

b: 300               # width
h: 1200              # depth
d: 1080              # top face to the centre of the main bars
a: 1400              # centre of support to centre of load
span: 4200           # between the centres of the supports; optional
support_plate: 350   # lengths of the bearings, along the span
load_plate: 400

fc: 32
As: 4900             # or bars, such as 10 T25 or "6 #8"; or a ratio, rho_l
fy: 420
rho_v: 0.0035        # vertical web steel; or Av (all legs) and sv
rho_h: 0.003         # horizontal web steel; or Avh and sh

Vu: 780              # factored shear; leave it out to get the strength alone

# To have the anchorage checked too:
# anchorage: hook    # or straight, head, plate
# bar_diameter: 25
# cover: 40          # clear, at the sides and the ends
# overhang: 450      # centre of the support to the end of the beam
