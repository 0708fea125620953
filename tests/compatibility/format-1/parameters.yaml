# Written by `timeline calibrate`, for `timeline replay --parameters`.
format: 1
# MMBtu/MWh: the market's, on a day that needs no gas at home.
heat_rate: 6.49
# MMBtu/MWh for each GW of the day's mean thermal need.
daily_slope: 1.544
# MMBtu/MWh for each GW of net load above the day's mean.
hourly_slope: 1.666
# The fraction by which the day's peak hour is dearer still.
peak_premium: 0.462
# $/MWh added when the need equals all gas capability.
scarcity: 212.273
# The part of earlier days' price error that is expected again.
memory: 0.291
# How far hydro follows the load within a day.
hydro_swing: 0.461
# The part of a gas surplus at midnight that stays on.
midnight_carry: 0.703
# The days, for the record.
fitted_on: 23 days from 2025-05-22 to 2025-06-24
