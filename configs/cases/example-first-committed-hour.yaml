format: 1
name: example-first-committed-hour
about: >-
  R3. Item 11B of the IESO's response to feedback on the calculation engines (2022): with an MLP of 60 MW and a
  ramp of 1 MW/min, the first committed hour is at most 90 MW, although the hour before has 59. The unit's MW and its
  ramp are the paper's; the rest is invented.
date: 2025-06-24
demand: [{actual: 300}]
resources:
  # The cheapest unit, so it is committed as soon as its down time is over, at 08:00, and climbs as fast as it may.
  - name: gas
    type: non_quick_start
    fuel: gas
    max_mw: 200
    mlp: 60
    ramp: [[200, 1, 1]]
    ramp_to_mlp: [59]
    offer: [[20, 200]]
    start_up: 1000
    mgbrt: 4
    mgbdt: 8
    lead_time: 2
    initial: {mw: 0, hours: 0}
  - {name: peaker, type: quick_start, max_mw: 400, offer: [[100, 400]]}
