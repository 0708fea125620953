format: 1
name: stored
case: run/case.yaml
set: {settings.forecast_error.demand: 0.05}
variants:
  - {name: as it is}
  - {name: held, set: {settings.carry_through: schedule}}
  - {name: tripped, events: [{at: "09:00", type: trip, resource: gas}]}
grid:
  resources.gas.lead_time: [2, 4]
seeds: 2
