# The ten tests that H. Eskandari, M. Tayebinia and M. Shariat (Hakim Sabzevari University) compare in
# "Shear strength and modelling of concrete deep beams" (in Persian). They were made by Zhang and Tan (2007),
# Breña and Roy (2009) and Appa Rao. `deepstm compare` runs them.
#
# In each beam the first block is as that paper prints it, and the second completes what it leaves out.
# pub_aci_stm, pub_aci, pub_aashto_stm and pub_fem are the paper's own predictions. Units: mm, MPa, kN.
units: SI
members:
  - name: 1DB35bw
    series: Zhang
    b: 80
    d: 313
    span: 1050
    a: 350
    fc: 25.9
    As: 314
    Av: 56.2
    sv: 150
    Avh: 0
    V_exp: 99.5
    pub_aci_stm: 97
    pub_aci: 85
    pub_aashto_stm: 89
    pub_fem: 147
    # Completed
    h: 350
    load_plate: 53
    support_plate: 53
    fy: 469
    fyv: 426
    loading: two-point
    notes: The name, h, plates, fy, fyv and loading are from K. Megahed's compilation (2024).

  - name: 1DB50bw
    series: Zhang
    b: 115
    d: 454
    span: 1500
    a: 500
    fc: 27.4
    As: 688
    Av: 56.2
    sv: 150
    Avh: 0
    V_exp: 186.5
    pub_aci_stm: 227
    pub_aci: 185
    pub_aashto_stm: 210
    pub_fem: 293.2
    # Completed
    h: 500
    load_plate: 75
    support_plate: 75
    fy: 507
    fyv: 426
    loading: two-point
    notes: The name, h, plates, fy, fyv and loading are from K. Megahed's compilation (2024).

  - name: 1DB70bw
    series: Zhang
    b: 160
    d: 642
    span: 2100
    a: 700
    fc: 28.3
    As: 1257
    Av: 100
    sv: 150
    Avh: 0
    V_exp: 427
    pub_aci_stm: 436
    pub_aci: 399
    pub_aashto_stm: 403
    pub_fem: 420
    # Completed
    h: 700
    load_plate: 105
    support_plate: 105
    fy: 522
    fyv: 370
    loading: two-point
    notes: The name, h, plates, fy, fyv and loading are from K. Megahed's compilation (2024).

  - name: 1DB100bw
    series: Zhang
    b: 230
    d: 904
    span: 3000
    a: 1000
    fc: 28.7
    As: 2502
    Av: 157
    sv: 150
    Avh: 0
    V_exp: 775
    pub_aci_stm: 885
    pub_aci: 885
    pub_aashto_stm: 814
    pub_fem: 510.6
    # Completed
    h: 1000
    load_plate: 150
    support_plate: 150
    fy: 521
    fyv: 455
    loading: two-point
    notes: The name, h, plates, fy, fyv and loading are from K. Megahed's compilation (2024).

  - name: Brena-581
    series: Brena
    b: 155
    d: 581
    span: 1220
    a: 610
    fc: 29.4
    As: 400
    Av: 25.1
    sv: 102
    Avh: 75.38
    sh: 150
    V_exp: 338.5
    pub_aci_stm: 237
    pub_aci: 740
    pub_aashto_stm: 118
    pub_fem: 207
    # Completed
    h: 635
    load_plate: 203
    support_plate: 114
    fy: 492
    fyv: 605
    fyh: 605
    loading: central
    notes: >-
      h, plates, fy, fyv, fyh and loading are from K. Megahed's compilation (2024).
      The web steel is as printed; that compilation has 0.003 each way.

  - name: Brena-405
    series: Brena
    b: 152
    d: 405
    span: 1215
    a: 607.5
    fc: 32.7
    As: 400
    Av: 25.1
    sv: 102
    Avh: 50.25
    sh: 150
    V_exp: 229.5
    pub_aci_stm: 166
    pub_aci: 463
    pub_aashto_stm: 83
    pub_fem: 154
    # Completed
    h: 457
    load_plate: 203
    support_plate: 114
    fy: 492
    fyv: 605
    fyh: 605
    loading: central
    notes: >-
      h, plates, fy, fyv, fyh and loading are from K. Megahed's compilation (2024).
      The web steel is as printed; that compilation has 0.003 each way.

  - name: Brena-303
    series: Brena
    b: 155
    d: 303
    span: 1212
    a: 606
    fc: 34.7
    As: 400
    Av: 25.1
    sv: 102
    Avh: 25.1
    sh: 127
    V_exp: 156.5
    pub_aci_stm: 124
    pub_aci: 358
    pub_aashto_stm: 62
    pub_fem: 103
    # Completed
    h: 356
    load_plate: 203
    support_plate: 114
    fy: 492
    fyv: 605
    fyh: 605
    loading: central
    notes: >-
      h, plates, fy, fyv, fyh and loading are from K. Megahed's compilation (2024).
      The web steel is as printed; that compilation has 0.003 each way.

  - name: AppaRao-200
    series: Appa Rao
    b: 150
    d: 200
    span: 930
    a: 465
    fc: 60
    As: 750
    Av: 0
    Avh: 0
    V_exp: 100
    pub_aci_stm: 126
    pub_aci: 145
    pub_aashto_stm: 126
    pub_fem: 95
    # Completed
    h: 250
    load_plate: 100
    support_plate: 100
    fy: 415
    loading: central
    assumed: [h, load_plate, support_plate, fy, loading]
    notes: No source gives h, the plates, fy or the loading, so they are assumed.

  - name: AppaRao-450
    series: Appa Rao
    b: 150
    d: 450
    span: 1680
    a: 840
    fc: 60
    As: 1500
    Av: 0
    Avh: 0
    V_exp: 160
    pub_aci_stm: 314
    pub_aci: 325
    pub_aashto_stm: 312
    pub_fem: 180
    # Completed
    h: 500
    load_plate: 100
    support_plate: 100
    fy: 415
    loading: central
    assumed: [h, load_plate, support_plate, fy, loading]
    notes: No source gives h, the plates, fy or the loading, so they are assumed.

  - name: AppaRao-700
    series: Appa Rao
    b: 150
    d: 700
    span: 2430
    a: 1215
    fc: 60
    As: 2250
    Av: 0
    Avh: 0
    V_exp: 280
    pub_aci_stm: 507
    pub_aci: 506
    pub_aashto_stm: 482
    pub_fem: 356
    # Completed
    h: 750
    load_plate: 100
    support_plate: 100
    fy: 415
    loading: central
    assumed: [h, load_plate, support_plate, fy, loading]
    notes: No source gives h, the plates, fy or the loading, so they are assumed.
