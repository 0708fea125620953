format: 1
name: example-cascade-violation
about: >-
  H4 and V1. The example in the IESO's paper on constraint violation pricing for hydroelectric resources (2022): B must
  run at 50 MW in HE19, on water that leaves A in HE17, when a security limit holds A to 25 MW. The cascade is the
  cheaper to violate, so A is scheduled to 25 MW. Those figures are the paper's; the rest is invented.
date: 2025-06-24
demand: [{bus: main, actual: 200}]
network:
  buses: [main, upriver]
  lines:
    - {name: security-limit, from: upriver, to: main, limit: {"00:00": 100, "16:00": 25, "17:00": 100}}
resources:
  # Both are dearer than the other unit, so only the must-run draws water down the river.
  - {name: A, type: hydro, bus: upriver, max_mw: 100, offer: [[40, 100]]}
  - {name: B, type: hydro, max_mw: 100, offer: [[40, 100]], must_run: {"00:00": 0, "18:00": 50, "19:00": 0}}
  - {name: other, type: quick_start, max_mw: 300, offer: [[30, 300]]}
cascades:
  - {upstream: A, downstream: B, lag: 2, ratio: 1}
