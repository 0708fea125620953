format: 1
name: example-decommitment-ramp
about: >-
  EvalSD. Items 12 and 13 of the IESO's response to feedback on the calculation engines (2022): a unit that is
  de-committed at 200 MW stays above its MLP of 100 MW for several intervals, because it ramps down at 5 MW/min. Those
  figures are the paper's; the rest is invented.
date: 2025-06-24
# Pre-dispatch expects no need for the unit from 11:00. In real time the need lasts until 12:00.
demand:
  - actual: {"00:00": 600, "12:00": 300}
    day_ahead: {"00:00": 600, "11:00": 300}
    pre_dispatch: {"00:00": 600, "11:00": 300}
resources:
  - {name: base, type: quick_start, fuel: hydro, max_mw: 400, offer: [[10, 400]]}
  - name: gas
    type: non_quick_start
    fuel: gas
    max_mw: 200
    mlp: 100
    ramp: [[200, 5, 5]]
    offer: [[40, 200]]
    start_up: 1000
    mgbrt: 4
    mgbdt: 4
    lead_time: 2
    initial: {mw: 200, hours: 24}
  # So dear that real time never gains by ramping the gas unit down early.
  - {name: peaker, type: quick_start, max_mw: 300, offer: [[500, 300]]}
