# A continuous bent cap on five columns. The length, depth, lever arm, concrete, supports and factored loads
# are those of Example 1 in TxDOT report 5-5253-01. The width, bearings and steel are our own choices.
name: Five-column bent cap
units: US
code: aashto-2017

b: 42
h: 42
d: 38.4
d_top: 3.6
length: 85 ft
fc: 4
fy: 60

As: "7 #11"
As_top: "8 #11"
Av: "4 #5"
sv: 6
Avh: "2 #6"
sh: 6.5
anchorage: hook
cover: 2

supports:
  - {at: 4.5 ft, plate: 32, width: 32}
  - {at: 23.5 ft, plate: 32, width: 32}
  - {at: 42.5 ft, plate: 32, width: 32}
  - {at: 61.5 ft, plate: 32, width: 32}
  - {at: 80.5 ft, plate: 32, width: 32}
loads:
  - {at: 2.21 ft, Pu: 228.4, plate: 23, width: 23}
  - {at: 9.29 ft, Pu: 126.1, plate: 16, width: 16}
  - {at: 11.89 ft, Pu: 124.0, plate: 16, width: 16}
  - {at: 16.01 ft, Pu: 127.0, plate: 16, width: 16}
  - {at: 22.35 ft, Pu: 250.4, plate: 23, width: 23}
  - {at: 29.46 ft, Pu: 126.1, plate: 16, width: 16}
  - {at: 32.06 ft, Pu: 130.2, plate: 16, width: 16}
  - {at: 36.18 ft, Pu: 127.0, plate: 16, width: 16}
  - {at: 42.50 ft, Pu: 263.4, plate: 23, width: 23}
  - {at: 49.98 ft, Pu: 331.0, plate: 23, width: 23}
  - {at: 56.34 ft, Pu: 124.5, plate: 16, width: 16}
  - {at: 58.27 ft, Pu: 233.3, plate: 23, width: 23}
  - {at: 63.06 ft, Pu: 124.3, plate: 16, width: 16}
  - {at: 66.33 ft, Pu: 212.8, plate: 23, width: 23}
  - {at: 69.78 ft, Pu: 124.3, plate: 16, width: 16}
  - {at: 74.39 ft, Pu: 137.8, plate: 16, width: 16}
  - {at: 76.50 ft, Pu: 124.7, plate: 16, width: 16}
  - {at: 82.83 ft, Pu: 243.8, plate: 23, width: 23}
