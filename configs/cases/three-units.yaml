# A market small enough to work out by hand. Units are MW, MWh and $; times are EST.
format: 1
name: three-units
about: >-
  An invented market to learn from. The day-ahead market commits the gas unit at 07:00. Pre-dispatch expects a quiet
  afternoon and de-commits it at 11:20, so the peaker has to meet an evening that pre-dispatch did not see coming.
date: 2025-06-24

# Each engine sees its own forecast. A list has one value an hour, from HE1 (00:00-01:00) to HE24.
demand:
  - bus: main
    #      hour ending  1    2    3    4    5    6    7    8    9   10   11   12
    #                  13   14   15   16   17   18   19   20   21   22   23   24
    day_ahead:       [280, 270, 260, 260, 280, 320, 380, 480, 520, 530, 530, 520,
                      500, 490, 490, 500, 520, 530, 530, 510, 480, 380, 330, 290]
    pre_dispatch:    [280, 270, 260, 260, 280, 320, 370, 390, 510, 540, 530, 490,
                      380, 370, 370, 380, 390, 410, 410, 390, 380, 360, 330, 290]
    actual:          [280, 270, 260, 260, 280, 320, 380, 470, 520, 540, 530, 490,
                      380, 370, 370, 390, 470, 510, 520, 490, 450, 380, 330, 290]

resources:
  # A quick-start unit needs no commitment: real time moves it freely.
  - name: base
    type: quick_start
    fuel: hydro
    max_mw: 400
    offer: [[15, 300], [30, 400]]       # $15/MWh up to 300 MW, then $30 up to 400

  # A non-quick-start unit runs only once the day-ahead market or pre-dispatch has committed it.
  - name: gas
    type: non_quick_start
    fuel: gas
    max_mw: 250
    offer: [[45, 200], [55, 250]]
    start_up: 4000                      # $ a start
    speed_no_load: 500                  # $ an hour
    mlp: 100                            # minimum loading point: its least output while committed
    mgbrt: 4                            # minimum generation block run time, hours
    mgbdt: 3                            # minimum generation block down time, hours
    lead_time: 2                        # hours of notice for a start
    ramp: [[250, 5, 5]]                 # up to 250 MW: 5 MW/min up, 5 MW/min down
    ramp_to_mlp: [20]                   # MWh in the hour before its first committed one
    initial: {mw: 0, hours: 24}         # offline for a day before midnight

  - name: peaker
    type: quick_start
    fuel: oil
    max_mw: 200
    offer: [[150, 200]]

settings:
  # How much of the day-ahead schedule binds pre-dispatch. Try the others with --set settings.carry_through=...
  #   mgbrt     its first four hours; pre-dispatch extends it once, then lets it go at noon
  #   schedule  every hour, so the gas unit is still there in the evening
  #   none      no hour, so pre-dispatch starts it an hour late and the peaker runs in the morning too
  carry_through: mgbrt
