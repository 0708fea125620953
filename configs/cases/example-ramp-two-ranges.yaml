format: 1
name: example-ramp-two-ranges
about: >-
  R1. Item 10C of the IESO's response to feedback on the calculation engines (2022): all three engines ramp at
  6 MW/min up to 20 MW and at 1 MW/min above. The rates are the paper's; demand, prices and the peaker are invented.
date: 2025-06-24
demand: [{actual: 150}]
resources:
  # 20 MW take 3 1/3 minutes, so it reaches 21.67 MW in an interval and 76.67 MW in an hour.
  - name: unit
    type: quick_start
    max_mw: 100
    offer: [[20, 100]]
    ramp: [[20, 6, 6], [100, 1, 1]]
    initial: {mw: 0}
  - {name: peaker, type: quick_start, max_mw: 200, offer: [[100, 200]]}
