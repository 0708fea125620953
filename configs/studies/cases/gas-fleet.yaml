format: 1
name: gas-fleet
about: >-
  An invented market for the bundled studies: base load, four gas units that need committing, and peakers. Every
  forecast is right until a study adds error.
date: 2025-06-24

demand:
  - bus: main
    actual: [1700, 1650, 1620, 1620, 1660, 1780, 1980, 2180, 2300, 2380, 2440, 2480,
             2500, 2520, 2540, 2580, 2620, 2640, 2580, 2480, 2360, 2140, 1920, 1780]

resources:
  - {name: nuclear, type: fixed, fuel: nuclear, output: 1100}
  - {name: hydro, type: quick_start, fuel: hydro, max_mw: 800, offer: [[5, 500], [15, 700], [30, 800]]}
  - {name: peakers, type: quick_start, fuel: oil, max_mw: 1200, offer: [[70, 200], [90, 500], [130, 1200]]}
  - &gas
    name: gas-1
    type: non_quick_start
    fuel: gas
    max_mw: 220
    mlp: 140
    offer: [[40, 140], [42, 220]]
    start_up: 3000
    speed_no_load: 900
    mgbrt: 4
    mgbdt: 2
    lead_time: 1
    ramp: [[220, 10, 10]]
  - {<<: *gas, name: gas-2, offer: [[43, 140], [45, 220]]}
  - {<<: *gas, name: gas-3, offer: [[46, 140], [48, 220]]}
  - {<<: *gas, name: gas-4, offer: [[49, 140], [51, 220]]}

settings:
  solver: {gap: 0}   # the differences between variants are smaller than the default gap
