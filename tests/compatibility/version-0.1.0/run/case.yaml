format: 1
name: river
date: '2025-06-24'
demand:
- actual: {'00:00': 350, '02:00': 650, '06:00': 350, '10:30': 560, '11:00': 350, '16:00': 700, '20:00': 250}
  day_ahead: {'00:00': 350, '16:00': 700, '20:00': 520}
  pre_dispatch: {'00:00': 350, '16:00': 700, '20:00': 520}
resources:
- name: base
  type: quick_start
  max_mw: 800
  offer:
  - [30, 400]
  - [45, 500]
  - [90, 800]
- name: upper
  type: hydro
  max_mw: 100
  offer:
  - [5, 100]
  max_daily_energy: 600
  must_run: 10
- name: lower
  type: hydro
  max_mw: 150
  offer:
  - [5, 150]
- name: battery
  type: storage
  max_mw: 100
  max_mwh: 400
  initial: {mwh: 100}
- name: gas
  type: non_quick_start
  max_mw: 100
  offer:
  - [25, 100]
  ramp:
  - [100, 2, 2]
  mlp: 40
  speed_no_load: 100
  max_daily_energy: 200
  initial: {mw: 100, hours: 10}
cascades:
- {upstream: upper, downstream: lower, lag: 1}
settings:
  pre_dispatch:
    hours: [0, 1, 2, 8, 15, 19]
  real_time: {look_ahead: 2}
