format: 1
name: example-steam-turbine-mlp
about: >-
  U2 and U8. Sections 3.2 and 3.4.2 of the IESO's paper on pseudo-units (2020): an ST's MLP is 40 MW with one CT and
  60 MW with two. Each pseudo-unit is scheduled with the 40, and the ST is committed by configuration. Those two figures
  are the paper's; the rest is invented.
date: 2025-06-24
# Beyond the base unit, one pseudo-unit is needed from 08:00 to 20:00, and both from 12:00 to 16:00.
demand: [{actual: {"00:00": 300, "08:00": 500, "12:00": 800, "16:00": 500, "20:00": 300}}]
resources:
  - {name: base, type: quick_start, fuel: hydro, max_mw: 400, offer: [[10, 400]]}
  - name: plant
    type: combined_cycle
    steam_turbine: {name: ST, max_mw: 200, mlp: [40, 60], duct_firing_mw: 40}
    pseudo_units:
      - name: PSU1
        offer: [[30, 230], [55, 250]]
        start_up: 3000
        speed_no_load: 500
        combustion_turbine: {name: CT1, max_mw: 150, mlp: 80, mgbrt: 4, mgbdt: 4, lead_time: 2}
      - name: PSU2
        offer: [[45, 230], [65, 250]]
        start_up: 3000
        speed_no_load: 500
        combustion_turbine: {name: CT2, max_mw: 150, mlp: 80, mgbrt: 4, mgbdt: 4, lead_time: 2}
  - {name: peaker, type: quick_start, max_mw: 500, offer: [[150, 500]]}
settings: {carry_through: schedule}
