format: 1
name: example-ramp-five-ranges
about: >-
  R1. Items 14A and 14B of the IESO's response to feedback on the calculation engines (2022): from 10 MW, one
  interval uses the rates 4, 8 and 2 in turn. The ramp-up rates are the paper's; the rest is invented.
date: 2025-06-24
demand: [{actual: 150}]
resources:
  # 2.5 minutes to 20 MW, 1.25 more to 30 MW, and the last 1.25 reach 32.5 MW.
  - name: unit
    type: quick_start
    max_mw: 50
    offer: [[20, 50]]
    ramp: [[10, 5, 5], [20, 4, 4], [30, 8, 8], [40, 2, 2], [50, 1, 1]]
    initial: {mw: 10}
  - {name: peaker, type: quick_start, max_mw: 200, offer: [[100, 200]]}
