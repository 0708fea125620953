format: 1
name: example-reserve-below-mlp
about: >-
  O3 and O4. Items 15B to 15D of the IESO's response to feedback on the calculation engines (2022): a unit with an
  MLP and a reserve loading point of 50 MW offers 20 MW of reserve. It gives none until it is at 50 MW, where the
  former pre-dispatch would have taken 12 MW at 30 MW. Those figures are the paper's; the rest is invented.
date: 2025-06-24
demand: [{actual: 300}]
reserve: {10S: 60}
resources:
  # Its energy is dearer than the other's, so it is committed only for its reserve, once its down time is over at 08:00.
  - name: gas
    type: non_quick_start
    fuel: gas
    max_mw: 100
    mlp: 50
    ramp_to_mlp: [30]
    offer: [[35, 100]]
    reserve_offers: {10S: [[1, 20]]}
    reserve_loading_point: 50
    start_up: 500
    mgbrt: 4
    mgbdt: 8
    lead_time: 2
    initial: {mw: 0, hours: 0}
  # The same offers with no MLP, which is how the former pre-dispatch saw the unit.
  - name: no-mlp
    type: quick_start
    max_mw: 100
    offer: [[10, 30], [200, 100]]
    reserve_offers: {10S: [[1, 20]]}
    reserve_loading_point: 50
  - {name: other, type: quick_start, max_mw: 500, offer: [[30, 500]], reserve_offers: {10S: [[50, 100]]}}
