# Written by `timeline calibrate`, for `timeline replay --parameters`.
format: 1
# MMBtu/MWh: the market's, on a day that needs no gas at home.
heat_rate: 6.632
# MMBtu/MWh for each GW of the day's mean thermal need.
daily_slope: 1.483
# MMBtu/MWh for each GW of net load above the day's mean.
hourly_slope: 1.678
# The fraction by which the day's peak hour is dearer still.
peak_premium: 0.413
# $/MWh added when the need equals all gas capability.
scarcity: 201.66
# $/MWh added in a cold spell at midwinter.
winter_premium: 103.014
# The part of earlier days' price error that is expected again.
memory: 0.339
# How far hydro follows the load within a day.
hydro_swing: 0.218
# The part of a gas surplus at midnight that stays on.
midnight_carry: 0.232
# The days, for the record.
fitted_on: 192 days from 2023-01-01 to 2026-06-15
# MW more hydro for each MW of:
hydro_shape:
  # The stations' depth below their means, as the load is high or low.
  depth: 0.273
  # The load, on a day with too little gas to follow it.
  little_gas: 0.768
  # The stations' depth, in the hours of lowest load.
  trough: -0.085
  # Hydro's capability.
  capability: 0.195
  # Intertie flow into Ontario beyond the schedules.
  unscheduled: 0.552
  # Demand that the reports' supply does not explain.
  residual: 0.376
  # The error in the same hour of earlier days.
  memory: 0.804
  # Hydro's surplus at midnight.
  midnight: 0.367
# Log odds that a combined-cycle unit runs.
combined:
  # Every hour.
  constant: 0.072
  # The level, less that from which the unit usually runs.
  usual: 2.119
  # The same, when its day before is not reported.
  usual_alone: 3.983
  # The level in the hours around, less this hour's.
  hours_around: 2.387
  # The next hour's level, less this hour's.
  next_hour: 1.645
  # The day's level, less this hour's.
  whole_day: -0.598
  # The hours of highest net load.
  peak: -0.411
  # The level, less the earlier days' mean.
  against_week: 0.539
  # The log of its recent hours on at a lower level.
  ran_for_less: 0.576
  # The log of its recent hours idle at a higher level.
  idle_for_more: -0.56
  # On (1) or idle (-1) in this hour of earlier days.
  same_hour: 0.461
  # On (1) or off (-1) at midnight, fading over 3 hours.
  midnight: 0.418
  # The same, fading over 12 hours.
  midnight_lasting: 0.558
  # Within 8 hours of a start before midnight.
  just_started: 1.099
# Log odds that any other gas unit runs.
peaking:
  # Every hour.
  constant: -0.576
  # The level, less that from which the unit usually runs.
  usual: 2.159
  # The same, when its day before is not reported.
  usual_alone: 4.016
  # The level in the hours around, less this hour's.
  hours_around: 0.837
  # The next hour's level, less this hour's.
  next_hour: 1.142
  # The day's level, less this hour's.
  whole_day: 1.647
  # The hours of highest net load.
  peak: 0.225
  # The level, less the earlier days' mean.
  against_week: 0.242
  # The log of its recent hours on at a lower level.
  ran_for_less: 1.098
  # The log of its recent hours idle at a higher level.
  idle_for_more: -0.473
  # On (1) or idle (-1) in this hour of earlier days.
  same_hour: 0.485
  # On (1) or off (-1) at midnight, fading over 3 hours.
  midnight: 1.551
  # The same, fading over 12 hours.
  midnight_lasting: 1.527
  # Within 8 hours of a start before midnight.
  just_started: 0.985
# MW of all gas output from which each unit usually runs.
runs_from:
  BRIGHTON BEACH: 2560.0
  CARDINAL: 5070.0
  COCHRANECGS: 3440.0
  DESTEC: 9280.0
  DOWCHEMICAL: 170.0
  DPNTMTLND: 5010.0
  EAST WINDSOR-G1: 5400.0
  EAST WINDSOR-G2: 5340.0
  GREENFIELD ENERGY CENTRE-G1: 1550.0
  GREENFIELD ENERGY CENTRE-G2: 1380.0
  GREENFIELD ENERGY CENTRE-G3: 1320.0
  GREENFIELD ENERGY CENTRE-G4: 1260.0
  GREENFIELD SOUTH-G1: 4300.0
  GREENFIELD SOUTH-G2: 4380.0
  GTAA-G1: 4610.0
  GTAA-G2: 4560.0
  HALTONHILLS-LT.G1: 1410.0
  HALTONHILLS-LT.G2: 1150.0
  HALTONHILLS-LT.G3: 1190.0
  KAPGS: 9280.0
  LAKESUPERIOR: 2550.0
  LENNOX-G1: 3950.0
  LENNOX-G2: 2650.0
  LENNOX-G3: 5810.0
  LENNOX-G4: 5630.0
  NAPANEE-G1: 1930.0
  NAPANEE-G2: 1840.0
  NAPANEE-G3: 1800.0
  NIPIGONGS: 9280.0
  NORTHBAYGS: 9280.0
  NPIROQFALLS: 6320.0
  NPKIRKLAND-G1-G5: 4180.0
  NPKIRKLAND-G6: 5400.0
  PORTLANDS-G1: 1240.0
  PORTLANDS-G2: 1250.0
  PORTLANDS-G3: 1160.0
  SITHE GOREWAY-G11: 1530.0
  SITHE GOREWAY-G12: 1730.0
  SITHE GOREWAY-G13: 1640.0
  SITHE GOREWAY-G15: 1470.0
  STCLAIRCGS: 1030.0
  TAOHSC: 5180.0
  TASARNIA: 120.0
  TAWINDSOR: 5210.0
  THOROLDCGS: 1550.0
  TUNISGS: 5400.0
  WESTWINDSOR: 5250.0
  WHITBYCGS: 9280.0
  YORKCGS-G1: 5480.0
  YORKCGS-G2: 5730.0
