format: 1
name: benchmark
about: Four Ontario days of about equal work, long enough that starting the workers hardly counts.
case: ontario
grid:
  settings.forecast_error.demand: [0.01]
seeds: 4
