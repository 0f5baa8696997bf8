# Zhang and Tan's beam 2DB70, with no web steel, as Safaei and Arabzadeh give it: a/d is 1.1.
name: 2DB70
b: 80
h: 700
d: 650
a: 715
fc: 24.8
As: 2T16+2T13
fy: 507
rho_v: 0
support_plate: 105
load_plate: 105
V_exp: 156
