# Why results differ from those of format 1. `members` are patterns for the names in corrected.json.
- reason: A yield strength above a code's limit is credited only up to that limit.
  members: ['span-(5|11|12|15|22|24)']
- reason: >-
    In the joint rules of ACI 318-19 and ASCE 41, λ is 0.75 for any lightweight concrete, and an eccentricity narrows
    only a column that is wider than its beam. ACI's factor for a confined joint is 1.2.
  members: ['joint-\d+']
- reason: >-
    Live load is patterned load by load and on short ends, and dead load that relieves takes its favourable factor.
    A support that lifts off fails.
  members: ['transfer-girder', '(off-centre|uniform|overhanging|two-span|three-span)-\d+']
- reason: >-
    So that the strength does not jump: the depth of a chord is freed gradually, a light load does not set out the
    panels of a heavy one, and the maximum shear takes each load as spread over its plate.
  members: ['bent-cap', '(overhanging|two-span|three-span)-\d+']
- reason: >-
    The truss round an opening is found by linear programming on the steel that is there, whatever the size of the
    loads. The truss with parallel chords is tried too.
  members: ['wall-opening', 'wall-\d+']
- reason: AASHTO's Strength IV, 1.5 times the dead load, is tried too.
  members: ['off-centre-7']
- reason: >-
    best-estimate is the corrected geometric mean of the softened strut and the three published models. The softened strut
    alone did worse on laboratories that it had not seen.
  members: ['2DB70', 'beam', 'span-\d+']
- reason: >-
    A member in US units takes the constants of its code's US edition, so that its report can be held against that book. Here
    lengths of anchorage move by up to 1.4%, the shear at cracking by 0.3%, and the maximum shear by 0.04%.
  members: ['bent-cap', 'transfer-girder']
- reason: >-
    Under a uniform load, the thrust through the top node at midspan must fit in the compression chord. The chord is
    deeper for it, which raises ratios by up to 1.5%.
  members: ['uniform-\d+']
