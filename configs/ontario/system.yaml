# Ontario as a replay models it. Every figure is an estimate: offers, run times, river lags and most limits are not
# public. docs/background/replay-model.md explains how they are used.
format: 1

# Used where no zonal demand is reported.
demand_shares:
  {TORONTO: 0.36, NORTHWEST: 0.035, NORTHEAST: 0.08, ESSA: 0.06, OTTAWA: 0.06, EAST: 0.06, NIAGARA: 0.035,
   SOUTHWEST: 0.195, BRUCE: 0.005, WEST: 0.11}

# The zones form a tree with Toronto at its root. `out` is MW toward Toronto, `into` MW away from it.
links:
  NORTHWEST: {toward: NORTHEAST, out: 500, into: 500}
  NORTHEAST: {toward: ESSA, out: 2100, into: 1960}
  ESSA: {toward: TORONTO}
  OTTAWA: {toward: EAST, into: 2900}
  EAST: {toward: TORONTO}
  NIAGARA: {toward: SOUTHWEST, out: 2500}
  BRUCE: {toward: SOUTHWEST}
  WEST: {toward: SOUTHWEST}
  SOUTHWEST: {toward: TORONTO, out: 5900}

# MW lost for each MW sent to Toronto: the median gap to Toronto's RT price in January to June 2026. Bruce has no such
# price; its figure is a little under its nodes' on one hot day.
loss_factors:
  {NORTHWEST: 0.038, NORTHEAST: 0.019, ESSA: -0.011, OTTAWA: -0.042, EAST: -0.017, NIAGARA: 0.009, SOUTHWEST: -0.001,
   BRUCE: 0.04, WEST: 0.011}

interties:
  {MANITOBA: NORTHWEST, MANITOBA SK: NORTHWEST, MINNESOTA: NORTHWEST, MICHIGAN: WEST, NEW-YORK: NIAGARA,
   PQ.AT: OTTAWA, PQ.D5A: OTTAWA, PQ.H9A: OTTAWA, PQ.B5D.B31L: EAST, PQ.P33C: EAST, PQ.Q4C: EAST, PQ.X2Y: EAST,
   PQ.D4Z: NORTHEAST, PQ.H4Z: NORTHEAST}

# Where a unit goes that fleet.csv does not list.
default_zones: {nuclear: TORONTO, gas: TORONTO, hydro: NORTHEAST, wind: SOUTHWEST, solar: SOUTHWEST, other: TORONTO}

# MW, used where there is no Adequacy report.
reserve: {10S: 237, 10T: 945, 30T: 1418}

penalties:
  # Stepped demand curves for reserve: [$/MW, up to MW short].
  reserve_30t: [[100, 200], [250, 500], [500, 1418]]
  reserve_10t: [[200, 200], [500, 945]]
  reserve_10s: [[250, 100], [500, 237]]
  # The links are guesses, and head ponds hold some water, so a river gives way long before the load does.
  cascade: 60

# For --forecast-errors: standard deviations a day ahead. On a usual day they give the mean errors that one trading desk
# found in the IESO's forecasts: 428 MW of demand and 267 MW of wind.
forecast_errors: {demand: 0.032, wind: 0.23}

# $/MWh that output truly costs, by fuel. Hydro's is its charges on water. Gas is under `technologies`.
energy_costs: {nuclear: 8, hydro: 10, wind: 0, solar: 0, biofuel: 60}

# heat_rate: MMBtu/MWh, unless fleet.csv has the unit's own. variable_cost: $/MWh. mlp_share: of capacity, unless
# fleet.csv has an MLP. ramp_share: of capacity, a minute. no_load_fuel (an hour) and start_fuel: MMBtu a MW of capacity.
technologies:
  combined_cycle:
    type: non_quick_start
    heat_rate: 7.4
    variable_cost: 3
    mlp_share: 0.55
    ramp_share: 0.03
    no_load_fuel: 0.3
    start_fuel: {hot: 3, warm: 4, cold: 5}
    timing: {mgbrt: 6, mgbdt: {hot: 3, warm: 10, cold: 36}, lead_time: {hot: 2, warm: 3, cold: 4}}
  steam:
    type: non_quick_start
    heat_rate: 12
    variable_cost: 5
    mlp_share: 0.06
    ramp_share: 0.01
    no_load_fuel: 0.1
    start_fuel: {hot: 3, warm: 3, cold: 3}
    timing: {mgbrt: 4, mgbdt: 4, lead_time: 6}
  peaker: {type: quick_start, heat_rate: 11, variable_cost: 8}
  cogeneration: {type: quick_start, heat_rate: 9.5, variable_cost: 4}

# Going downstream. Stations that share a forebay are one reach; `lag` is the hours from the reach before. `pond`
# is the hours of its mean output that may wait above it: enough for about nine days in ten of the generator report.
rivers:
  Mattagami:
    - {name: Little Long forebay, stations: [LITTLELONG, LITTLELONG 2]}
    - {name: Smoky Falls forebay, stations: [SMOKY 2], lag: 0, pond: 2}
    - {name: Harmon forebay, stations: [HARMON, HARMON 2], lag: 0, pond: 1}
    - {name: Kipling forebay, stations: [KIPLING, KIPLING 2], lag: 0, pond: 1.5}
  Madawaska:
    - {name: Mountain Chute forebay, stations: [MTNCHUTE]}
    - {name: Barrett Chute forebay, stations: [BARRETT], lag: 1, pond: 7}
    - {name: Stewartville forebay, stations: [STEWARTVLE], lag: 1, pond: 11}
    - {name: Arnprior forebay, stations: [ARNPRIOR], lag: 0, pond: 6}
  Abitibi:
    - {name: Canyon forebay, stations: [CANYON]}
    - {name: Otter Rapids forebay, stations: [OTTERRAPIDS], lag: 1, pond: 7}
  Nipigon:
    - {name: Pine Portage forebay, stations: [PINEPORTAGE]}
    - {name: Cameron Falls forebay, stations: [CAMERONFALLS], lag: 1, pond: 5}
    - {name: Alexander forebay, stations: [ALEXANDER], lag: 0, pond: 0.5}
