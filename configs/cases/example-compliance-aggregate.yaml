format: 1
name: example-compliance-aggregate
about: >-
  K1-K4 and U7. Sections 3.4.5 to 3.4.7 of the IESO's paper on pseudo-units (2020): a station with two CTs is judged on
  its combined output until the IESO revokes the aggregation, verbal dispatches go to a turbine or the station, and a
  start is advised on the CT alone until the ST synchronises. The ST's MLPs are the paper's; the rest is invented.
date: 2025-06-24
demand: [{actual: {"00:00": 300, "08:00": 805, "20:00": 300}}]
resources:
  - {name: base, type: quick_start, fuel: hydro, max_mw: 400, offer: [[10, 400]]}
  - name: plant
    type: combined_cycle
    steam_turbine: {name: ST, max_mw: 200, mlp: [40, 60], duct_firing_mw: 40, sync_after: 15}
    pseudo_units:
      - name: PSU1
        offer: [[30, 230], [55, 250]]
        ramp: [[120, 4, 4], [250, 6, 6]]
        start_up: 3000
        speed_no_load: 500
        combustion_turbine: {name: CT1, max_mw: 150, mlp: 80, mgbrt: 4, mgbdt: 4, lead_time: 2}
      - name: PSU2
        offer: [[45, 230], [65, 250]]
        ramp: [[120, 4, 4], [250, 6, 6]]
        start_up: 3000
        speed_no_load: 500
        combustion_turbine: {name: CT2, max_mw: 150, mlp: 80, mgbrt: 4, mgbdt: 4, lead_time: 2}
  - {name: peaker, type: quick_start, max_mw: 500, offer: [[150, 500]]}
compliance_aggregates: [{name: station, resources: [CT1, CT2, ST]}]
events:
  # The station moves 20 MW from one CT to the other. That complies, until each must follow its own dispatch.
  - {at: "10:00", until: "12:00", type: miss_dispatch, resource: CT1, mw: -20}
  - {at: "10:00", until: "12:00", type: miss_dispatch, resource: CT2, mw: 20}
  - {at: "11:00", until: "14:00", type: revoke_aggregation, aggregate: station}
  - {at: "13:00", until: "14:00", type: verbal_dispatch, resource: CT2, mw: 150}
  - {at: "16:00", until: "17:00", type: verbal_dispatch, resource: station, mw: 300}
settings: {carry_through: schedule, real_time: {advisories: [plant]}}
