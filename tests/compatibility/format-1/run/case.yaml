format: 1
name: three-units
about: An invented market to learn from. The day-ahead market commits the gas unit at 07:00. Pre-dispatch expects a quiet
  afternoon and de-commits it at 11:20, so the peaker has to meet an evening that pre-dispatch did not see coming.
date: '2025-06-24'
demand:
- bus: main
  day_ahead: [280, 270, 260, 260, 280, 320, 380, 480, 520, 530, 530, 520, 500, 490, 490, 500, 520, 530, 530, 510, 480, 380,
    330, 290]
  pre_dispatch: [280, 270, 260, 260, 280, 320, 370, 390, 510, 540, 530, 490, 380, 370, 370, 380, 390, 410, 410, 390, 380,
    360, 330, 290]
  actual: [280, 270, 260, 260, 280, 320, 380, 470, 520, 540, 530, 490, 380, 370, 370, 390, 470, 510, 520, 490, 450, 380, 330,
    290]
resources:
- name: base
  type: quick_start
  fuel: hydro
  max_mw: 400
  offer:
  - [15, 300]
  - [30, 400]
- name: gas
  type: non_quick_start
  fuel: gas
  max_mw: 250
  offer:
  - [45, 200]
  - [55, 250]
  start_up: 4000
  speed_no_load: 500
  mlp: 100
  mgbrt: 4
  mgbdt: 3
  lead_time: 2
  ramp:
  - [250, 5, 5]
  ramp_to_mlp: [20]
  initial: {mw: 0, hours: 24}
- name: peaker
  type: quick_start
  fuel: oil
  max_mw: 200
  offer:
  - [150, 200]
settings: {carry_through: mgbrt}
