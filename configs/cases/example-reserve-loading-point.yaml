format: 1
name: example-reserve-loading-point
about: >-
  O4. Item 3D of the IESO's response to feedback on the calculation engines (2022): at 50 MW, with a reserve
  loading point of 100 MW, a unit gives half of the 10S that it otherwise could. Those two figures are the paper's;
  the rest is invented.
date: 2025-06-24
demand: [{actual: 200}]
reserve: {10S: 60}
resources:
  # Its first 50 MW are cheap, and more costs too much to be worth the reserve. It gives 50/100 x min(10 x 4, 60) MW.
  - name: unit
    type: quick_start
    max_mw: 200
    offer: [[10, 50], [200, 200]]
    reserve_offers: {10S: [[1, 60]]}
    reserve_ramp: 4
    reserve_loading_point: 100
  - {name: other, type: quick_start, max_mw: 400, offer: [[30, 400]], reserve_offers: {10S: [[15, 100]]}}
