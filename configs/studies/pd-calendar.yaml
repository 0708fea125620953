format: 1
name: pd-calendar
about: >-
  What is hourly pre-dispatch worth (T3)? Fewer and fewer runs, on an invented market whose demand forecast has a 10%
  error a day ahead.
case: cases/gas-fleet.yaml
set: {settings.forecast_error.demand: 0.1}

variants:
  - {name: hourly to 19:00, set: {settings.pre_dispatch.hours: 0-19}}
  - {name: every 4 hours, set: {settings.pre_dispatch.hours: [0, 4, 8, 12, 16, 20]}}
  - {name: midnight only, set: {settings.pre_dispatch.hours: [0]}}
  - {name: no PD, set: {settings.pre_dispatch.hours: none}}
seeds: 6
