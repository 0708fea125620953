format: 1
name: example-daily-energy-limit
about: >-
  H3. Item 5A of the IESO's response to feedback on the calculation engines (2022): a unit with fuel for 1,000 MWh,
  which uses 100 MWh to ramp up and 100 to ramp down, submits a limit of 800 MWh, since ramping does not count against
  it. Those figures are the paper's; the rest is invented.
date: 2025-06-24
demand: [{actual: {"00:00": 300, "08:00": 500, "10:00": 600, "14:00": 300}}]
resources:
  - {name: base, type: quick_start, fuel: hydro, max_mw: 400, offer: [[10, 400]]}
  # With no limit it would run from 08:00. Four hours at 200 MW use the limit up.
  - name: gas
    type: non_quick_start
    fuel: gas
    max_mw: 200
    mlp: 200
    max_daily_energy: 800
    ramp: [[200, 3.3334, 3.3334]]       # an hour between zero and MLP
    ramp_to_mlp: [100]
    offer: [[40, 200]]
    start_up: 1000
    mgbrt: 4
    mgbdt: 4
    lead_time: 2
  - {name: peaker, type: quick_start, max_mw: 300, offer: [[150, 300]]}
