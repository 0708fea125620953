format: 1
name: carry-through
about: >-
  How much of the day-ahead schedule should bind pre-dispatch (C6)? Three rules, on an invented market, as the error in
  the day-ahead demand forecast grows.
case: cases/gas-fleet.yaml

variants:
  - {name: mgbrt, set: {settings.carry_through: mgbrt}}
  - {name: schedule, set: {settings.carry_through: schedule}}
  - {name: none, set: {settings.carry_through: none}}
grid:
  settings.forecast_error.demand: [0, 0.1]
seeds: 8
