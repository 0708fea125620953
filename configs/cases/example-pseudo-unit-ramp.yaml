format: 1
name: example-pseudo-unit-ramp
about: >-
  U6. Table 7 of the IESO's paper on pseudo-units (2020): a CT that ramps through 50 and 70 MW and an ST that ramps
  through 0 and 30 MW make a pseudo-unit that ramps through 50 and 100 MW. Those profiles are the paper's; the rest is
  invented.
date: 2025-06-24
demand: [{actual: 400}]
resources:
  # The cheapest unit, so it is committed as soon as its down time is over, at 08:00.
  - name: plant
    type: combined_cycle
    steam_turbine: {name: ST, max_mw: 100, mlp: 40, duct_firing_mw: 20, ramp_to_mlp: [0, 30], sync_after: 60}
    pseudo_units:
      - name: PSU1
        offer: [[30, 230], [55, 250]]
        ramp: [[120, 1, 4], [250, 4, 4]]
        start_up: 5000
        initial: {mw: 0, hours: 0}
        combustion_turbine: {name: CT1, max_mw: 150, mlp: 80, mgbrt: 4, mgbdt: 8, lead_time: 3, ramp_to_mlp: [50, 70]}
  - {name: peaker, type: quick_start, max_mw: 500, offer: [[100, 500]]}
