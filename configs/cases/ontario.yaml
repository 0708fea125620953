format: 1
name: ontario
about: >-
  An illustrative summer weekday of Ontario's size, not a record of any day. Unit names, capacities and zones follow
  public facts, roughly. Every offer, cost, run time, river lag, reactance, loss factor, forecast and series is
  invented, and so are the owners: they are no real companies, and do not follow who owns what. The
  morning and the evening turn out hotter, and the afternoon calmer, than the day-ahead market expected, so
  pre-dispatch advances some starts and adds others. Line work narrows the way south from the northern rivers. At
  11:00 storms are forecast to cool Toronto, so pre-dispatch lets gas go at noon; they miss, and at 13:00 it thinks again.
date: 2025-07-15

reserve:
  10S: 237
  10T: 945
  30T: 1418
  areas:
    - {name: North, buses: [Northwest, Northeast], max: {10T: 300, 30T: 450}}

network:
  buses:
    - {name: Toronto}
    - {name: Northwest, loss_factor: 0.07}
    - {name: Northeast, loss_factor: 0.04}
    - {name: Essa, loss_factor: 0.005}
    - {name: Ottawa, loss_factor: -0.005}
    - {name: East, loss_factor: 0.01}
    - {name: Niagara, loss_factor: 0.02}
    - {name: Southwest, loss_factor: 0.01}
    - {name: Bruce, loss_factor: 0.03}
    - {name: West, loss_factor: 0.02}
  lines:
    - {name: Northwest-Northeast, from: Northwest, to: Northeast, reactance: 0.2, limit: 500}
    - {name: Northeast-Essa, from: Northeast, to: Essa, reactance: 0.08, reverse_limit: 1500,  # line work, 08:00-20:00
       limit: [2100, 2100, 2100, 2100, 2100, 2100, 2100, 2100, 1100, 1100, 1100, 1100,
               1100, 1100, 1100, 1100, 1100, 1100, 1100, 1100, 2100, 2100, 2100, 2100]}
    - {name: Essa-Toronto, from: Essa, to: Toronto, reactance: 0.02}
    - {name: East-Toronto, from: East, to: Toronto, reactance: 0.02}
    - {name: East-Ottawa, from: East, to: Ottawa, reactance: 0.03, limit: 2900}
    - {name: Southwest-Toronto, from: Southwest, to: Toronto, reactance: 0.01}
    - {name: Southwest-Essa, from: Southwest, to: Essa, reactance: 0.06}
    - {name: Niagara-Southwest, from: Niagara, to: Southwest, reactance: 0.03, limit: 2025}
    - {name: Bruce-Southwest, from: Bruce, to: Southwest, reactance: 0.015}
    - {name: Bruce-West, from: Bruce, to: West, reactance: 0.05}
    - {name: West-Southwest, from: West, to: Southwest, reactance: 0.025}
  interfaces:
    - {name: Into Toronto from the west, lines: {Southwest-Toronto: 1, Southwest-Essa: 1}, limit: 5700}
  interties:
    - {name: Manitoba, bus: Northwest, import_limit: 250, export_limit: 250}
    - {name: Minnesota, bus: Northwest, import_limit: 90, export_limit: 140}
    - {name: Michigan, bus: West, import_limit: 1450, export_limit: 1450}
    - {name: New York, bus: Niagara, import_limit: 1250, export_limit: 1700}
    - {name: Quebec, bus: Ottawa, import_limit: 1250, export_limit: 1250}
  nisl: 700
  initial_net_import: -900

forebays:
  - {name: Niagara River, resources: [BECK1, BECK2], max_daily_energy: 34000}

cascades:
  - {upstream: LITTLELONG, downstream: SMOKY, lag: 0, ratio: 1.25}
  - {upstream: SMOKY, downstream: HARMON, lag: 1, ratio: 0.8}
  - {upstream: HARMON, downstream: KIPLING, lag: 0, ratio: 1}
  - {upstream: CANYON, downstream: OTTERRAPIDS, lag: 1, ratio: 0.5}
  - {upstream: MTNCHUTE, downstream: BARRETT, lag: 0, ratio: 1}
  - {upstream: BARRETT, downstream: STEWARTVLE, lag: 2, ratio: 1}
  - {upstream: STEWARTVLE, downstream: ARNPRIOR, lag: 1, ratio: 0.45}
  - {upstream: PINEPORTAGE, downstream: CAMERONFALLS, lag: 1, ratio: 0.6}
  - {upstream: CAMERONFALLS, downstream: ALEXANDER, lag: 0, ratio: 0.75}

events:
  - {at: "11:00", type: set, path: demand.Toronto.pre_dispatch,  # storms are forecast
     value: [5380, 5130, 4980, 4960, 5090, 5470, 6050, 6600, 6960, 7170, 7310, 7480,
             6730, 6550, 6620, 6850, 7040, 7140, 7170, 7100, 6980, 6570, 6120, 5720]}
  - {at: "13:00", type: set, path: demand.Toronto.pre_dispatch,  # they pass to the north
     value: [5380, 5130, 4980, 4960, 5090, 5470, 6050, 6600, 6960, 7170, 7310, 7480,
             7630, 7750, 7920, 8150, 8340, 8340, 8170, 7900, 7480, 6870, 6220, 5720]}

# Thermal units and batteries offer at cost. Hydro, wind and solar do not: their offers say how much they want to run.
resources:
  # Nuclear. Bruce A 3 and 4 and Darlington 4 are out for refurbishment.
  - {name: BRUCEA-G1, type: fixed, fuel: nuclear, bus: Bruce, output: 810, costs: {energy: 8}}
  - {name: BRUCEA-G2, type: fixed, fuel: nuclear, bus: Bruce, output: 805, costs: {energy: 8}}
  - {name: BRUCEB-G5, type: fixed, fuel: nuclear, bus: Bruce, output: 800, costs: {energy: 8}}
  - {name: BRUCEB-G6, type: fixed, fuel: nuclear, bus: Bruce, output: 810, costs: {energy: 8}}
  - {name: BRUCEB-G7, type: fixed, fuel: nuclear, bus: Bruce, output: 805, costs: {energy: 8}}
  - {name: BRUCEB-G8, type: fixed, fuel: nuclear, bus: Bruce, output: 795, costs: {energy: 8}}
  - {name: DARLINGTON-G1, type: fixed, fuel: nuclear, bus: Toronto, output: 860, costs: {energy: 8}}
  - {name: DARLINGTON-G2, type: fixed, fuel: nuclear, bus: Toronto, output: 865, costs: {energy: 8}}
  - {name: DARLINGTON-G3, type: fixed, fuel: nuclear, bus: Toronto, output: 860, costs: {energy: 8}}
  - {name: PICKERINGB-G5, type: fixed, fuel: nuclear, bus: Toronto, output: 505, costs: {energy: 8}}
  - {name: PICKERINGB-G6, type: fixed, fuel: nuclear, bus: Toronto, output: 510, costs: {energy: 8}}
  - {name: PICKERINGB-G7, type: fixed, fuel: nuclear, bus: Toronto, output: 515, costs: {energy: 8}}
  - {name: PICKERINGB-G8, type: fixed, fuel: nuclear, bus: Toronto, output: 510, costs: {energy: 8}}

  # Combined cycle plants, as pseudo-units.
  - name: GREENFIELD
    type: combined_cycle
    owner: Kestrel Generation
    bus: West
    steam_turbine: {name: GREENFIELD ENERGY CENTRE-G4, max_mw: 495, mlp: [80, 145, 210], duct_firing_mw: 135,
                    ramp_to_mlp: [12], sync_after: 10}
    pseudo_units:
      - {name: GREENFIELD-PSU1, offer: [[29, 320], [51, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 900, initial: {mw: 190, hours: 12},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         costs: {energy: [[29, 320], [51, 365]], speed_no_load: 900,
                 start_up: {hot: 8000, warm: 10400, cold: 13600}},
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G1, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
      - {name: GREENFIELD-PSU2, offer: [[30.5, 320], [52.5, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         costs: {energy: [[30.5, 320], [52.5, 365]], speed_no_load: 900,
                 start_up: {hot: 8500, warm: 11000, cold: 14400}},
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G2, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
      - {name: GREENFIELD-PSU3, offer: [[32, 320], [54, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 9000, warm: 11700, cold: 15300}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[6.4, 60]], 30R: [[2.1, 100]]}, reserve_ramp: 6,
         costs: {energy: [[32, 320], [54, 365]], speed_no_load: 900,
                 start_up: {hot: 9000, warm: 11700, cold: 15300}},
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G3, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
  - name: GOREWAY
    type: combined_cycle
    owner: Osprey Energy
    bus: Toronto
    steam_turbine: {name: SITHE GOREWAY-G15, max_mw: 345, mlp: [60, 110, 160], duct_firing_mw: 60,
                    ramp_to_mlp: [9], sync_after: 10}
    pseudo_units:
      - {name: GOREWAY-PSU1, offer: [[34, 295], [56, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 7500, warm: 9800, cold: 12800}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.2, 60]], 30R: [[1.6, 100]]}, reserve_ramp: 6,
         costs: {energy: [[34, 295], [56, 315]], speed_no_load: 850,
                 start_up: {hot: 7500, warm: 9800, cold: 12800}},
         combustion_turbine: {name: SITHE GOREWAY-G11, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
      - {name: GOREWAY-PSU2, offer: [[35.5, 295], [57.5, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.7, 60]], 30R: [[1.8, 100]]}, reserve_ramp: 6,
         costs: {energy: [[35.5, 295], [57.5, 315]], speed_no_load: 850,
                 start_up: {hot: 8000, warm: 10400, cold: 13600}},
         combustion_turbine: {name: SITHE GOREWAY-G12, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
      - {name: GOREWAY-PSU3, offer: [[37, 295], [59, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[6.2, 60]], 30R: [[2, 100]]}, reserve_ramp: 6,
         costs: {energy: [[37, 295], [59, 315]], speed_no_load: 850,
                 start_up: {hot: 8500, warm: 11000, cold: 14400}},
         combustion_turbine: {name: SITHE GOREWAY-G13, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
  - name: HALTONHILLS
    type: combined_cycle
    owner: Heron Power
    bus: Southwest
    steam_turbine: {name: HALTONHILLS-LT.G3, max_mw: 290, mlp: [65, 115], duct_firing_mw: 70,
                    ramp_to_mlp: [10], sync_after: 10}
    pseudo_units:
      - {name: HALTONHILLS-PSU1, offer: [[32, 325], [54, 360]], ramp: [[360, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         costs: {energy: [[32, 325], [54, 360]], speed_no_load: 900,
                 start_up: {hot: 8000, warm: 10400, cold: 13600}},
         combustion_turbine: {name: HALTONHILLS-LT.G1, max_mw: 215, mlp: 115, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [40]}}
      - {name: HALTONHILLS-PSU2, offer: [[33.5, 325], [55.5, 360]], ramp: [[360, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         costs: {energy: [[33.5, 325], [55.5, 360]], speed_no_load: 900,
                 start_up: {hot: 8500, warm: 11000, cold: 14400}},
         combustion_turbine: {name: HALTONHILLS-LT.G2, max_mw: 215, mlp: 115, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [40]}}
  - name: PORTLANDS
    type: combined_cycle
    owner: Heron Power
    bus: Toronto
    steam_turbine: {name: PORTLANDS-G3, max_mw: 220, mlp: [55, 95], duct_firing_mw: 50,
                    ramp_to_mlp: [8], sync_after: 10}
    pseudo_units:
      - {name: PORTLANDS-PSU1, offer: [[38, 275], [60, 300]], ramp: [[155, 4, 8], [275, 7, 7], [300, 3, 5]],
         start_up: {hot: 7000, warm: 9100, cold: 11900}, speed_no_load: 800, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         costs: {energy: [[38, 275], [60, 300]], speed_no_load: 800,
                 start_up: {hot: 7000, warm: 9100, cold: 11900}},
         combustion_turbine: {name: PORTLANDS-G1, max_mw: 190, mlp: 100, mgbrt: 4, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [35]}}
      - {name: PORTLANDS-PSU2, offer: [[39.5, 275], [61.5, 300]], ramp: [[155, 4, 8], [275, 7, 7], [300, 3, 5]],
         start_up: {hot: 7500, warm: 9800, cold: 12800}, speed_no_load: 800, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         costs: {energy: [[39.5, 275], [61.5, 300]], speed_no_load: 800,
                 start_up: {hot: 7500, warm: 9800, cold: 12800}},
         combustion_turbine: {name: PORTLANDS-G2, max_mw: 190, mlp: 100, mgbrt: 4, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [35]}}
  - name: NAPANEE
    type: combined_cycle
    owner: Heron Power
    bus: East
    steam_turbine: {name: NAPANEE-G3, max_mw: 440, mlp: [95, 170], duct_firing_mw: 120,
                    ramp_to_mlp: [14], sync_after: 10}
    pseudo_units:
      - {name: NAPANEE-PSU1, offer: [[33, 415], [55, 475]], ramp: [[475, 7, 7]],
         start_up: {hot: 12000, warm: 15600, cold: 20400}, speed_no_load: 1200, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5, 60]], 30R: [[1.5, 100]]}, reserve_ramp: 6,
         costs: {energy: [[33, 415], [55, 475]], speed_no_load: 1200,
                 start_up: {hot: 12000, warm: 15600, cold: 20400}},
         combustion_turbine: {name: NAPANEE-G1, max_mw: 255, mlp: 130, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [46]}}
      - {name: NAPANEE-PSU2, offer: [[34.5, 415], [56.5, 475]], ramp: [[475, 7, 7]],
         start_up: {hot: 12500, warm: 16200, cold: 21200}, speed_no_load: 1200, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.5, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         costs: {energy: [[34.5, 415], [56.5, 475]], speed_no_load: 1200,
                 start_up: {hot: 12500, warm: 16200, cold: 21200}},
         combustion_turbine: {name: NAPANEE-G2, max_mw: 255, mlp: 130, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [46]}}

  # Other non-quick-start units, each offered whole.
  - {name: TASARNIA, type: non_quick_start, fuel: gas, bus: West, max_mw: 440, mlp: 140,
     offer: [[24, 350], [33, 440]], start_up: 15000, speed_no_load: 600, mgbrt: 8, mgbdt: 6, lead_time: 4,
     ramp: [[440, 5, 5]], ramp_to_mlp: [42], initial: {mw: 140, hours: 48},
     reserve_offers: {10S: [[6, 50]], 30R: [[1.5, 100]]}, reserve_ramp: 5,
     costs: {energy: [[24, 350], [33, 440]], start_up: 15000, speed_no_load: 600}}
  - {name: BRIGHTON BEACH, type: non_quick_start, fuel: gas, bus: West, max_mw: 560, mlp: 220,
     offer: [[43, 460], [52, 560]], start_up: 14000, speed_no_load: 1500, mgbrt: 5, mgbdt: 4, lead_time: 3,
     ramp: [[560, 8, 8]], ramp_to_mlp: [66],
     reserve_offers: {10S: [[7, 80]], 30R: [[1.75, 160]]}, reserve_ramp: 8,
     owner: Kestrel Generation, costs: {energy: [[43, 460], [52, 560]], start_up: 14000, speed_no_load: 1500}}
  - {name: STCLAIRCGS, type: non_quick_start, fuel: gas, bus: West, max_mw: 290, mlp: 150,
     offer: [[40, 250], [49, 290]], start_up: 6500, speed_no_load: 800, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[290, 6, 6]], ramp_to_mlp: [45],
     costs: {energy: [[40, 250], [49, 290]], start_up: 6500, speed_no_load: 800}}
  - {name: GREENFIELD SOUTH, type: non_quick_start, fuel: gas, bus: West, max_mw: 310, mlp: 160,
     offer: [[46, 260], [55, 310]], start_up: 6000, speed_no_load: 800, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[310, 6, 6]], ramp_to_mlp: [48],
     costs: {energy: [[46, 260], [55, 310]], start_up: 6000, speed_no_load: 800}}
  - {name: THOROLDCGS, type: non_quick_start, fuel: gas, bus: Niagara, max_mw: 290, mlp: 150,
     offer: [[49, 250], [58, 290]], start_up: 5500, speed_no_load: 750, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[290, 6, 6]], ramp_to_mlp: [45],
     costs: {energy: [[49, 250], [58, 290]], start_up: 5500, speed_no_load: 750}}
  - {name: CARDINAL, type: non_quick_start, fuel: gas, bus: East, max_mw: 170, mlp: 90,
     offer: [[53, 150], [62, 170]], start_up: 3000, speed_no_load: 450, mgbrt: 4, mgbdt: 3, lead_time: 2,
     ramp: [[170, 4, 4]], ramp_to_mlp: [27],
     costs: {energy: [[53, 150], [62, 170]], start_up: 3000, speed_no_load: 450}}
  - {name: ATIKOKAN-G1, type: non_quick_start, fuel: biofuel, bus: Northwest, max_mw: 200, mlp: 40,
     offer: [[110, 150], [119, 200]], start_up: 9000, speed_no_load: 700, mgbrt: 4, mgbdt: 6, lead_time: 6,
     ramp: [[200, 2, 2]], ramp_to_mlp: [12],
     costs: {energy: [[110, 150], [119, 200]], start_up: 9000, speed_no_load: 700}}
  - {name: LENNOX-G1, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[78, 380], [87, 525]], start_up: 20000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5],
     owner: Kestrel Generation, costs: {energy: [[78, 380], [87, 525]], start_up: 20000, speed_no_load: 2500}}
  - {name: LENNOX-G2, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[81, 380], [90, 525]], start_up: 21000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5],
     owner: Kestrel Generation, costs: {energy: [[81, 380], [90, 525]], start_up: 21000, speed_no_load: 2500}}
  - {name: LENNOX-G3, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[84, 380], [93, 525]], start_up: 22000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5],
     owner: Kestrel Generation, costs: {energy: [[84, 380], [93, 525]], start_up: 22000, speed_no_load: 2500}}
  - {name: LENNOX-G4, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[87, 380], [96, 525]], start_up: 23000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5],
     owner: Kestrel Generation, costs: {energy: [[87, 380], [96, 525]], start_up: 23000, speed_no_load: 2500}}

  # Peakers.
  - {name: YORKCGS-G1, type: quick_start, fuel: gas, bus: Essa, max_mw: 200, offer: [[72, 200]],
     ramp: [[200, 15, 15]], reserve_offers: {10N: [[4.0, 130]], 30R: [[1.20, 200]]}, reserve_ramp: 13,
     owner: Osprey Energy, costs: {energy: 72}}
  - {name: YORKCGS-G2, type: quick_start, fuel: gas, bus: Essa, max_mw: 200, offer: [[76, 200]],
     ramp: [[200, 15, 15]], reserve_offers: {10N: [[4.2, 130]], 30R: [[1.27, 200]]}, reserve_ramp: 13,
     owner: Osprey Energy, costs: {energy: 76}}
  - {name: EAST WINDSOR-G1, type: quick_start, fuel: gas, bus: West, max_mw: 42, offer: [[80, 42]],
     owner: Osprey Energy, costs: {energy: 80}}
  - {name: EAST WINDSOR-G2, type: quick_start, fuel: gas, bus: West, max_mw: 42, offer: [[82, 42]],
     owner: Osprey Energy, costs: {energy: 82}}
  - {name: DESTEC, type: quick_start, fuel: gas, bus: West, max_mw: 120, offer: [[88, 120]], costs: {energy: 88}}
  - {name: WESTWINDSOR, type: quick_start, fuel: gas, bus: West, max_mw: 125, offer: [[94, 125]], costs: {energy: 94}}
  - {name: TAWINDSOR, type: quick_start, fuel: gas, bus: West, max_mw: 70, offer: [[98, 70]], costs: {energy: 98}}
  - {name: GTAA-G1, type: quick_start, fuel: gas, bus: Toronto, max_mw: 45, offer: [[104, 45]], costs: {energy: 104}}
  - {name: GTAA-G2, type: quick_start, fuel: gas, bus: Toronto, max_mw: 45, offer: [[108, 45]], costs: {energy: 108}}
  - {name: LAKESUPERIOR, type: quick_start, fuel: gas, bus: Northeast, max_mw: 120, offer: [[115, 120]],
     costs: {energy: 115}}
  - {name: NPIROQFALLS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 120, offer: [[92, 120]],
     costs: {energy: 92}}
  - {name: KAPGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[135, 40]], costs: {energy: 135}}
  - {name: NORTHBAYGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[140, 40]],
     costs: {energy: 140}}
  - {name: TUNISGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[150, 40]], costs: {energy: 150}}
  - {name: NIPIGONGS, type: quick_start, fuel: gas, bus: Northwest, max_mw: 22, offer: [[145, 22]],
     costs: {energy: 145}}
  - {name: COCHRANECGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 25, offer: [[155, 25]],
     costs: {energy: 155}}
  - {name: NPKIRKLAND-G6, type: quick_start, fuel: gas, bus: Northeast, max_mw: 30, offer: [[160, 30]],
     costs: {energy: 160}}

  # Self-scheduled cogeneration, biomass and run-of-river stations.
  - {name: WHITBYCGS, type: fixed, fuel: gas, bus: Toronto, output: 50, costs: {energy: 35}}
  - {name: DOWCHEMICAL, type: fixed, fuel: gas, bus: West, output: 30, costs: {energy: 35}}
  - {name: TAOHSC, type: fixed, fuel: gas, bus: Ottawa, output: 55, costs: {energy: 35}}
  - {name: NPKIRKLAND-G1-G5, type: fixed, fuel: gas, bus: Northeast, output: 65, costs: {energy: 35}}
  - {name: DPNTMTLND, type: fixed, fuel: gas, bus: East, output: 35, costs: {energy: 35}}
  - {name: CALSTOCKGS, type: fixed, fuel: biofuel, bus: Northeast, output: 25, costs: {energy: 60}}
  - {name: TBAYBOWATER CTS, type: fixed, fuel: biofuel, bus: Northwest, output: 30, costs: {energy: 60}}
  - {name: ABKENORA, type: fixed, fuel: hydro, bus: Northwest, output: 10, costs: {energy: 5}}
  - {name: EARFALLS, type: fixed, fuel: hydro, bus: Northwest, output: 12, costs: {energy: 5}}
  - {name: FORTFRANCSWC, type: fixed, fuel: hydro, bus: Northwest, output: 8, costs: {energy: 5}}
  - {name: UMBATAFALLS, type: fixed, fuel: hydro, bus: Northwest, output: 14, costs: {energy: 5}}
  - {name: APIROQUOIS, type: fixed, fuel: hydro, bus: Northeast, output: 60, costs: {energy: 5}}
  - {name: CLERGUE, type: fixed, fuel: hydro, bus: Northeast, output: 30, costs: {energy: 5}}
  - {name: CARMICHAEL, type: fixed, fuel: hydro, bus: Northeast, output: 7, costs: {energy: 5}}
  - {name: LONGSAULTE, type: fixed, fuel: hydro, bus: Northeast, output: 11, costs: {energy: 5}}
  - {name: NAGAGAMI, type: fixed, fuel: hydro, bus: Northeast, output: 9, costs: {energy: 5}}
  - {name: DECEWND1, type: fixed, fuel: hydro, bus: Niagara, output: 12, costs: {energy: 5}}
  - {name: HARRIS, type: fixed, fuel: hydro, bus: Northeast, output: 6, costs: {energy: 5}}
  - {name: MISSION, type: fixed, fuel: hydro, bus: Northeast, output: 7, costs: {energy: 5}}
  - {name: STEEPHILL, type: fixed, fuel: hydro, bus: Northeast, output: 8, costs: {energy: 5}}
  - {name: LOWER WHITE RIVER, type: fixed, fuel: hydro, bus: Northwest, output: 4, costs: {energy: 5}}
  - {name: UPPER WHITE RIVER, type: fixed, fuel: hydro, bus: Northwest, output: 3, costs: {energy: 5}}

  # Dispatchable hydro. A station at the head of a cascade holds the river's daily limit.
  - {name: BECK1, type: hydro, bus: Niagara, max_mw: 450, offer: [[-8, 200], [16, 380], [31, 450]],
     reserve_offers: {10S: [[4.9, 40]], 10N: [[3.4, 60]]}, costs: {energy: 5}}
  - {name: BECK2, type: hydro, bus: Niagara, max_mw: 1450, offer: [[-12, 700], [14, 1150], [29, 1450]],
     ramp: [[1450, 40, 40]], reserve_offers: {10S: [[4.5, 150]], 10N: [[3, 200]]}, reserve_ramp: 40,
     reserve_loading_point: 400, costs: {energy: 5}}
  - {name: DECEWFALLS, type: hydro, bus: Niagara, max_mw: 140, offer: [[-4, 70], [21, 140]], costs: {energy: 5}}
  - {name: SAUNDERS, type: hydro, bus: East, max_mw: 920, offer: [[-15, 760], [24, 850], [58, 920]], must_run: 700,
     reserve_offers: {10S: [[5.3, 40]], 10N: [[3.8, 60]]}, costs: {energy: 5}}
  - {name: CHATSFALLS, type: hydro, bus: East, max_mw: 170, offer: [[-3, 60], [27, 120], [52, 170]], costs: {energy: 5}}
  - {name: CHENAUX, type: hydro, bus: East, max_mw: 130, offer: [[-2, 50], [30, 95], [55, 130]], costs: {energy: 5}}
  - {name: DESJOACHIMS, type: hydro, bus: Essa, max_mw: 425, offer: [[2, 100], [22, 320], [36, 425]],
     max_daily_energy: 4800, min_daily_energy: 2400, reserve_offers: {10S: [[4.1, 60]], 10N: [[2.6, 160]]},
     reserve_loading_point: 50, costs: {energy: 5}}
  - {name: HOLDEN, type: hydro, bus: Northeast, max_mw: 230, offer: [[3, 60], [20, 170], [35, 230]],
     max_daily_energy: 2600, reserve_offers: {10N: [[2.2, 80]]}, costs: {energy: 5}}
  - {name: LOWERNOTCH, type: hydro, bus: Northeast, max_mw: 270, offer: [[25, 220], [41, 270]], max_daily_energy: 1200,
     forbidden_regions: [[0, 70], [135, 160]], reserve_offers: {10N: [[2, 120]]}, costs: {energy: 5}}
  - {name: WELLS, type: hydro, bus: Northeast, max_mw: 230, offer: [[28, 190], [44, 230]], max_daily_energy: 900,
     min_hourly_output: 60, max_starts: 3, costs: {energy: 5}}
  - {name: AUBREYFALLS, type: hydro, bus: Northeast, max_mw: 160, offer: [[26, 130], [47, 160]], max_daily_energy: 600,
     forbidden_regions: [[0, 40]], costs: {energy: 5}}
  - {name: LITTLELONG, type: hydro, bus: Northeast, max_mw: 205, offer: [[4, 50], [18, 205]], max_daily_energy: 2000,
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: SMOKY, type: hydro, bus: Northeast, max_mw: 265, offer: [[5, 200], [19, 265]],
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: HARMON, type: hydro, bus: Northeast, max_mw: 220, offer: [[6, 160], [17, 220]],
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: KIPLING, type: hydro, bus: Northeast, max_mw: 230, offer: [[7, 160], [23, 230]],
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: CANYON, type: hydro, bus: Northeast, max_mw: 345, offer: [[1, 80], [19, 280], [34, 345]],
     max_daily_energy: 3600, reserve_offers: {10S: [[3.9, 40]], 10N: [[2.4, 100]]},
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: OTTERRAPIDS, type: hydro, bus: Northeast, max_mw: 180, offer: [[8, 140], [22, 180]],
     owner: Loon Hydro, costs: {energy: 5}}
  - {name: MTNCHUTE, type: hydro, bus: East, max_mw: 170, offer: [[20, 140], [33, 170]], max_daily_energy: 900,
     reserve_offers: {10N: [[2.8, 120]]}, costs: {energy: 5}}
  - {name: BARRETT, type: hydro, bus: East, max_mw: 175, offer: [[15, 140], [28, 175]],
     reserve_offers: {10N: [[3.2, 110]]}, costs: {energy: 5}}
  - {name: STEWARTVLE, type: hydro, bus: East, max_mw: 180, offer: [[13, 140], [26, 180]],
     reserve_offers: {10N: [[3.6, 100]]}, costs: {energy: 5}}
  - {name: ARNPRIOR, type: hydro, bus: East, max_mw: 82, offer: [[11, 65], [25, 82]], costs: {energy: 5}}
  - {name: PINEPORTAGE, type: hydro, bus: Northwest, max_mw: 145, offer: [[-1, 60], [15, 145]], max_daily_energy: 2100,
     costs: {energy: 5}}
  - {name: CAMERONFALLS, type: hydro, bus: Northwest, max_mw: 92, offer: [[0, 50], [12, 92]], costs: {energy: 5}}
  - {name: ALEXANDER, type: hydro, bus: Northwest, max_mw: 68, offer: [[1, 40], [10, 68]], costs: {energy: 5}}
  - {name: CARIBOUFALLS, type: hydro, bus: Northwest, max_mw: 90, offer: [[-6, 50], [24, 90]], costs: {energy: 5}}
  - {name: WHITEDOG, type: hydro, bus: Northwest, max_mw: 68, offer: [[-5, 37], [31, 68]], costs: {energy: 5}}
  - {name: MANITOUFALLS, type: hydro, bus: Northwest, max_mw: 70, offer: [[-4, 38], [38, 70]], costs: {energy: 5}}
  - {name: SILVERFALLS, type: hydro, bus: Northwest, max_mw: 48, offer: [[-3, 26], [45, 48]], costs: {energy: 5}}
  - {name: AGUASABON, type: hydro, bus: Northwest, max_mw: 48, offer: [[-2, 26], [26, 48]], costs: {energy: 5}}
  - {name: KAKABEKA, type: hydro, bus: Northwest, max_mw: 24, offer: [[-1, 13], [33, 24]], costs: {energy: 5}}
  - {name: GARTSHORE, type: hydro, bus: Northeast, max_mw: 85, offer: [[0, 47], [40, 85]], costs: {energy: 5}}
  - {name: MACKAYGS, type: hydro, bus: Northeast, max_mw: 60, offer: [[1, 33], [47, 60]], costs: {energy: 5}}
  - {name: DA WATSON, type: hydro, bus: Northeast, max_mw: 74, offer: [[2, 41], [28, 74]], costs: {energy: 5}}
  - {name: RAYNER, type: hydro, bus: Northeast, max_mw: 44, offer: [[3, 24], [35, 44]], costs: {energy: 5}}
  - {name: REDROCK, type: hydro, bus: Northeast, max_mw: 42, offer: [[4, 23], [42, 42]], costs: {energy: 5}}
  - {name: HOLINGSWTH, type: hydro, bus: Northeast, max_mw: 22, offer: [[5, 12], [49, 22]], costs: {energy: 5}}
  - {name: PETER SUTHERLAND SR, type: hydro, bus: Northeast, max_mw: 28, offer: [[6, 15], [30, 28]], costs: {energy: 5}}

  # Batteries.
  - {name: ONEIDA ENERGY STORAGE, type: storage, bus: Southwest, max_mw: 250, max_mwh: 1000, initial: {mwh: 300},
     charge_efficiency: 0.93, discharge_efficiency: 0.93, offer: [[6, 250]], reserve_offers: {10S: [[4, 100]]},
     owner: Heron Power, costs: {energy: 6}}
  - {name: YORK BESS, type: storage, bus: Essa, max_mw: 120, max_mwh: 480, initial: {mwh: 150},
     charge_efficiency: 0.92, discharge_efficiency: 0.92, offer: [[7, 120]], reserve_offers: {10S: [[4.2, 50]]},
     owner: Osprey Energy, costs: {energy: 7}}

  # Loads that bid, and virtual traders. Their names are invented.
  - {name: Steel mill, type: dispatchable_load, bus: Southwest, bid: [[1500, 60], [180, 120]],
     reserve_offers: {10N: [[4.6, 60]]}}
  - {name: Mine, type: dispatchable_load, bus: Northeast, bid: [[900, 50], [120, 80]], reserve_offers: {10N: [[5, 30]]}}
  - {name: Pulp mill, type: dispatchable_load, bus: Northwest, bid: [[400, 25], [45, 60]]}
  - {name: Air separation plant, type: price_responsive_load, bus: West, bid: [[500, 40], [48, 70]], load: 65}
  - {name: Cement plant, type: price_responsive_load, bus: East, bid: [[300, 30], [42, 45]], load: 40}
  - {name: Virtual supply Toronto, type: virtual_supply, bus: Toronto, offer: [[44, 75], [60, 150]]}
  - {name: Virtual supply West, type: virtual_supply, bus: West, offer: [[39, 60]]}
  - {name: Virtual demand Toronto, type: virtual_demand, bus: Toronto, bid: [[33, 60], [22, 150]]}
  - {name: Virtual demand Northeast, type: virtual_demand, bus: Northeast, bid: [[20, 50]]}

  # Trade.
  - {name: Manitoba import, type: import, intertie: Manitoba, offer: [[21, 80], [46, 200]]}
  - {name: Minnesota import, type: import, intertie: Minnesota, offer: [[50, 90]]}
  - {name: Michigan import, type: import, intertie: Michigan, offer: [[68, 300], [110, 900]]}
  - {name: New York import, type: import, intertie: New York, offer: [[74, 300], [125, 900]]}
  - {name: Quebec import, type: import, intertie: Quebec, offer: [[45, 250], [64, 600], [90, 1250]]}
  - {name: Manitoba export, type: export, intertie: Manitoba, bid: [[12, 150]]}
  - {name: Minnesota export, type: export, intertie: Minnesota, bid: [[19, 100]]}
  - {name: Michigan export, type: export, intertie: Michigan, bid: [[62, 250], [31, 600], [18, 1200]]}
  - {name: New York export, type: export, intertie: New York, bid: [[56, 200], [27, 550], [15, 1300]]}
  - {name: Quebec export, type: export, intertie: Quebec, bid: [[17, 500]]}

  # Wind and solar, one value an hour. Pre-dispatch sees what really happens.
  - {name: NORTH KENT, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.1, 99]],
     owner: Tern Wind, costs: {energy: 0}, available: {
     actual:    [37, 39, 40, 40, 37, 30, 25, 21, 20, 18, 19, 20, 19, 17, 15, 15, 15, 16, 20, 23, 24, 27, 29, 33],
     day_ahead: [37, 37, 36, 36, 35, 33, 30, 28, 25, 23, 23, 24, 24, 25, 26, 27, 27, 28, 29, 29, 30, 32, 34, 36]}}
  - {name: EAST LAKE, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.2, 99]],
     costs: {energy: 0}, available: {
     actual:    [47, 44, 40, 35, 32, 30, 29, 28, 25, 20, 19, 17, 16, 17, 18, 19, 19, 18, 19, 20, 21, 26, 34, 42],
     day_ahead: [40, 39, 38, 38, 37, 35, 32, 29, 27, 24, 25, 25, 26, 26, 27, 28, 29, 30, 30, 31, 32, 34, 36, 38]}}
  - {name: CEDAR POINT 2, type: variable, fuel: wind, bus: West, max_mw: 100, offer: [[-3.3, 100]],
     costs: {energy: 0}, available: {
     actual:    [32, 34, 35, 35, 33, 27, 22, 19, 17, 16, 17, 18, 17, 16, 14, 13, 13, 14, 17, 20, 22, 25, 26, 29],
     day_ahead: [33, 33, 32, 32, 31, 29, 27, 25, 22, 20, 21, 21, 22, 22, 23, 23, 24, 25, 25, 26, 27, 29, 30, 32]}}
  - {name: BELLE RIVER, type: variable, fuel: wind, bus: West, max_mw: 100, offer: [[-3.4, 100]],
     owner: Tern Wind, costs: {energy: 0}, available: {
     actual:    [27, 28, 30, 31, 29, 25, 20, 17, 14, 13, 14, 15, 15, 14, 13, 11, 11, 12, 15, 18, 20, 22, 24, 26],
     day_ahead: [29, 28, 28, 28, 27, 25, 23, 21, 20, 18, 18, 18, 19, 19, 20, 20, 21, 22, 22, 23, 23, 25, 26, 28]}}
  - {name: ADELAIDE, type: variable, fuel: wind, bus: West, max_mw: 60, offer: [[-3.5, 60]],
     costs: {energy: 0}, available: {
     actual:    [26, 23, 21, 21, 22, 21, 20, 17, 14, 11, 10, 10, 11, 12, 12, 12, 11, 9, 10, 12, 14, 19, 24, 27],
     day_ahead: [24, 24, 23, 23, 23, 21, 20, 18, 16, 15, 15, 15, 16, 16, 17, 17, 18, 18, 19, 19, 19, 21, 22, 23]}}
  - {name: COMBER, type: variable, fuel: wind, bus: West, max_mw: 166, offer: [[-3.6, 166]],
     owner: Tern Wind, costs: {energy: 0}, available: {
     actual:    [65, 60, 53, 47, 45, 42, 42, 39, 35, 28, 25, 23, 23, 24, 26, 27, 26, 24, 26, 27, 30, 38, 49, 60],
     day_ahead: [55, 54, 54, 53, 52, 48, 45, 41, 37, 34, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 47, 50, 54]}}
  - {name: DILLON, type: variable, fuel: wind, bus: West, max_mw: 78, offer: [[-3.7, 78]],
     costs: {energy: 0}, available: {
     actual:    [28, 25, 22, 21, 22, 22, 21, 18, 15, 11, 11, 11, 11, 13, 13, 12, 11, 10, 11, 12, 15, 20, 25, 28],
     day_ahead: [25, 25, 25, 24, 24, 22, 21, 19, 17, 15, 16, 16, 17, 17, 17, 18, 18, 19, 19, 20, 20, 22, 23, 25]}}
  - {name: ERIEAU, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.8, 99]],
     costs: {energy: 0}, available: {
     actual:    [36, 32, 31, 32, 34, 33, 29, 24, 19, 15, 15, 16, 18, 19, 18, 17, 15, 13, 15, 19, 23, 29, 35, 38],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 27, 24, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: GOSFIELDWGS, type: variable, fuel: wind, bus: West, max_mw: 50, offer: [[-3.9, 50]],
     costs: {energy: 0}, available: {
     actual:    [20, 21, 22, 23, 22, 19, 15, 13, 11, 10, 11, 11, 11, 11, 10, 9, 8, 8, 11, 13, 15, 17, 18, 19],
     day_ahead: [22, 21, 21, 21, 20, 19, 17, 16, 15, 13, 13, 14, 14, 14, 15, 15, 16, 16, 17, 17, 17, 19, 20, 21]}}
  - {name: JERICHO, type: variable, fuel: wind, bus: West, max_mw: 149, offer: [[-4, 149]],
     owner: Tern Wind, costs: {energy: 0}, available: {
     actual:    [59, 62, 62, 58, 52, 43, 37, 33, 31, 29, 30, 29, 27, 24, 23, 23, 24, 25, 30, 33, 35, 38, 43, 51],
     day_ahead: [56, 55, 55, 54, 53, 49, 46, 42, 38, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 48, 52, 55]}}
  - {name: PAROCHES, type: variable, fuel: wind, bus: West, max_mw: 49, offer: [[-4.1, 49]],
     costs: {energy: 0}, available: {
     actual:    [18, 18, 16, 14, 13, 11, 11, 10, 10, 8, 8, 7, 7, 7, 7, 7, 7, 7, 8, 8, 9, 10, 13, 16],
     day_ahead: [16, 15, 15, 15, 15, 14, 13, 12, 11, 10, 10, 10, 10, 10, 11, 11, 11, 12, 12, 12, 13, 13, 14, 15]}}
  - {name: PORTALMA-T1, type: variable, fuel: wind, bus: West, max_mw: 101, offer: [[-4.2, 101]],
     costs: {energy: 0}, available: {
     actual:    [41, 43, 42, 38, 34, 28, 25, 23, 22, 20, 20, 19, 17, 16, 15, 16, 17, 17, 20, 22, 22, 25, 29, 36],
     day_ahead: [38, 37, 37, 36, 36, 33, 31, 28, 26, 23, 24, 24, 25, 25, 26, 27, 28, 28, 29, 30, 31, 33, 35, 37]}}
  - {name: PORTALMA-T3, type: variable, fuel: wind, bus: West, max_mw: 101, offer: [[-4.3, 101]],
     costs: {energy: 0}, available: {
     actual:    [31, 27, 26, 26, 27, 27, 24, 21, 16, 13, 12, 13, 14, 15, 15, 14, 13, 11, 13, 15, 18, 24, 29, 32],
     day_ahead: [30, 29, 29, 28, 28, 26, 24, 22, 20, 18, 19, 19, 19, 20, 20, 21, 22, 22, 23, 23, 24, 25, 27, 29]}}
  - {name: RAILBEDWF-LT.AG_SR, type: variable, fuel: wind, bus: West, max_mw: 270, offer: [[-4.4, 270]],
     costs: {energy: 0}, available: {
     actual:    [86, 92, 95, 92, 84, 69, 57, 50, 46, 42, 45, 46, 43, 40, 36, 34, 35, 37, 46, 53, 56, 62, 68, 77],
     day_ahead: [87, 86, 84, 83, 82, 76, 70, 65, 59, 53, 54, 55, 57, 58, 60, 61, 63, 65, 67, 68, 70, 75, 80, 84]}}
  - {name: ROMNEY, type: variable, fuel: wind, bus: West, max_mw: 60, offer: [[-4.5, 60]],
     costs: {energy: 0}, available: {
     actual:    [24, 21, 20, 20, 21, 21, 19, 16, 13, 10, 9, 10, 11, 12, 12, 11, 10, 9, 10, 11, 14, 18, 22, 24],
     day_ahead: [23, 22, 22, 22, 21, 20, 18, 17, 15, 14, 14, 15, 15, 15, 16, 16, 17, 17, 17, 18, 18, 20, 21, 22]}}
  - {name: SPENCE, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-4.6, 99]],
     costs: {energy: 0}, available: {
     actual:    [42, 39, 35, 31, 29, 27, 26, 25, 22, 18, 17, 15, 15, 15, 16, 17, 17, 16, 17, 18, 19, 24, 31, 39],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 26, 24, 22, 22, 23, 23, 24, 24, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: BORNISH, type: variable, fuel: wind, bus: West, max_mw: 73, offer: [[-4.7, 73]],
     costs: {energy: 0}, available: {
     actual:    [25, 24, 22, 19, 17, 16, 15, 14, 13, 11, 10, 9, 9, 9, 9, 10, 10, 10, 11, 11, 11, 14, 18, 22],
     day_ahead: [21, 21, 21, 20, 20, 19, 17, 16, 14, 13, 13, 14, 14, 14, 15, 15, 15, 16, 16, 17, 17, 18, 19, 21]}}
  - {name: PORT BURWELL, type: variable, fuel: wind, bus: Southwest, max_mw: 99, offer: [[-4.8, 99]],
     costs: {energy: 0}, available: {
     actual:    [45, 43, 39, 34, 31, 28, 27, 26, 24, 20, 19, 17, 16, 16, 17, 18, 18, 18, 19, 20, 21, 25, 32, 40],
     day_ahead: [38, 38, 37, 37, 36, 34, 31, 29, 26, 23, 24, 25, 25, 26, 26, 27, 28, 29, 29, 30, 31, 33, 35, 37]}}
  - {name: AMARANTH, type: variable, fuel: wind, bus: Southwest, max_mw: 180, offer: [[-4.9, 180]],
     costs: {energy: 0}, available: {
     actual:    [65, 68, 68, 63, 56, 46, 40, 37, 35, 32, 32, 31, 29, 26, 25, 25, 27, 28, 33, 36, 37, 42, 47, 56],
     day_ahead: [61, 61, 60, 59, 58, 54, 50, 46, 42, 38, 38, 39, 40, 41, 42, 44, 45, 46, 47, 48, 49, 53, 56, 60]}}
  - {name: GOSHEN, type: variable, fuel: wind, bus: Southwest, max_mw: 102, offer: [[-5, 102]],
     costs: {energy: 0}, available: {
     actual:    [48, 47, 44, 39, 34, 30, 29, 28, 26, 22, 21, 19, 18, 17, 18, 19, 20, 19, 21, 22, 23, 27, 34, 42],
     day_ahead: [42, 41, 40, 40, 39, 36, 34, 31, 28, 25, 26, 27, 27, 28, 29, 29, 30, 31, 32, 33, 33, 36, 38, 40]}}
  - {name: GRANDWF, type: variable, fuel: wind, bus: Southwest, max_mw: 149, offer: [[-5.1, 149]],
     costs: {energy: 0}, available: {
     actual:    [47, 50, 52, 52, 48, 40, 33, 28, 25, 23, 25, 26, 25, 23, 20, 19, 19, 20, 26, 30, 32, 36, 39, 43],
     day_ahead: [49, 48, 47, 47, 46, 43, 39, 36, 33, 30, 30, 31, 32, 32, 33, 34, 35, 36, 37, 38, 39, 42, 45, 47]}}
  - {name: SANDUSK-LT.AG_T1, type: variable, fuel: wind, bus: Southwest, max_mw: 104, offer: [[-5.2, 104]],
     costs: {energy: 0}, available: {
     actual:    [36, 38, 40, 40, 38, 32, 26, 22, 19, 17, 19, 20, 19, 18, 16, 15, 15, 15, 19, 23, 25, 28, 30, 33],
     day_ahead: [38, 37, 37, 36, 35, 33, 30, 28, 25, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 30, 30, 32, 34, 37]}}
  - {name: SHANNON, type: variable, fuel: wind, bus: Southwest, max_mw: 91, offer: [[-5.3, 91]],
     costs: {energy: 0}, available: {
     actual:    [32, 32, 34, 36, 36, 31, 26, 21, 17, 15, 16, 18, 18, 18, 16, 14, 13, 13, 17, 20, 24, 28, 30, 32],
     day_ahead: [35, 34, 34, 33, 33, 30, 28, 26, 23, 21, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 30, 32, 34]}}
  - {name: SUMMERHAVEN, type: variable, fuel: wind, bus: Southwest, max_mw: 124, offer: [[-5.4, 124]],
     costs: {energy: 0}, available: {
     actual:    [38, 34, 33, 33, 35, 34, 31, 26, 20, 16, 16, 17, 18, 19, 19, 18, 16, 14, 16, 19, 24, 31, 36, 40],
     day_ahead: [37, 37, 36, 36, 35, 33, 30, 28, 25, 23, 23, 24, 24, 25, 26, 26, 27, 28, 29, 29, 30, 32, 34, 36]}}
  - {name: ZURICH, type: variable, fuel: wind, bus: Southwest, max_mw: 99, offer: [[-5.5, 99]],
     costs: {energy: 0}, available: {
     actual:    [35, 36, 38, 38, 36, 30, 24, 20, 18, 17, 18, 19, 18, 17, 15, 14, 14, 15, 19, 22, 24, 27, 28, 31],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 27, 24, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: BLAKE, type: variable, fuel: wind, bus: Southwest, max_mw: 60, offer: [[-5.6, 60]],
     costs: {energy: 0}, available: {
     actual:    [20, 18, 18, 19, 20, 19, 17, 14, 11, 8, 9, 9, 10, 11, 10, 9, 8, 7, 9, 11, 13, 17, 19, 21],
     day_ahead: [20, 20, 20, 20, 19, 18, 17, 15, 14, 12, 13, 13, 13, 14, 14, 14, 15, 15, 16, 16, 16, 18, 19, 20]}}
  - {name: GRAND VALLEY 3, type: variable, fuel: wind, bus: Southwest, max_mw: 40, offer: [[-5.7, 40]],
     costs: {energy: 0}, available: {
     actual:    [13, 12, 11, 10, 10, 10, 10, 9, 7, 6, 5, 5, 5, 6, 6, 6, 6, 5, 5, 6, 7, 9, 11, 13],
     day_ahead: [12, 12, 12, 11, 11, 10, 10, 9, 8, 7, 7, 8, 8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 11, 12]}}
  - {name: KINGSBRIDGE, type: variable, fuel: wind, bus: Southwest, max_mw: 40, offer: [[-5.8, 40]],
     costs: {energy: 0}, available: {
     actual:    [15, 15, 14, 12, 11, 10, 9, 9, 8, 7, 7, 6, 6, 6, 6, 6, 6, 6, 7, 7, 7, 9, 11, 14],
     day_ahead: [13, 13, 13, 13, 13, 12, 11, 10, 9, 8, 8, 9, 9, 9, 9, 9, 10, 10, 10, 11, 11, 12, 12, 13]}}
  - {name: LANDON, type: variable, fuel: wind, bus: Southwest, max_mw: 40, offer: [[-5.9, 40]],
     costs: {energy: 0}, available: {
     actual:    [19, 16, 15, 14, 14, 13, 13, 12, 10, 8, 7, 7, 7, 8, 8, 8, 8, 7, 7, 8, 9, 12, 15, 18],
     day_ahead: [16, 16, 16, 16, 15, 14, 13, 12, 11, 10, 10, 10, 11, 11, 11, 11, 12, 12, 12, 13, 13, 14, 15, 16]}}
  - {name: ARMOW, type: variable, fuel: wind, bus: Bruce, max_mw: 180, offer: [[-6, 180]],
     costs: {energy: 0}, available: {
     actual:    [76, 70, 68, 72, 75, 71, 63, 51, 40, 32, 33, 36, 39, 41, 39, 35, 31, 28, 33, 41, 50, 64, 74, 79],
     day_ahead: [77, 76, 75, 74, 73, 68, 63, 57, 52, 47, 48, 49, 50, 51, 53, 55, 56, 58, 59, 61, 62, 66, 71, 75]}}
  - {name: K2WIND, type: variable, fuel: wind, bus: Bruce, max_mw: 270, offer: [[-6.1, 270]],
     costs: {energy: 0}, available: {
     actual:    [86, 80, 82, 86, 90, 83, 71, 58, 46, 37, 39, 43, 46, 47, 44, 39, 35, 33, 40, 49, 60, 74, 84, 89],
     day_ahead: [90, 88, 87, 86, 85, 79, 73, 67, 61, 55, 56, 57, 58, 60, 62, 63, 65, 67, 69, 70, 72, 77, 82, 87]}}
  - {name: RIPLEY SOUTH, type: variable, fuel: wind, bus: Bruce, max_mw: 76, offer: [[-6.2, 76]],
     costs: {energy: 0}, available: {
     actual:    [34, 33, 31, 27, 24, 21, 20, 19, 18, 15, 15, 14, 12, 12, 12, 13, 14, 14, 15, 16, 16, 19, 24, 30],
     day_ahead: [29, 29, 28, 28, 28, 26, 24, 22, 20, 18, 18, 19, 19, 20, 20, 21, 21, 22, 23, 23, 24, 25, 27, 28]}}
  - {name: UNDERWOOD, type: variable, fuel: wind, bus: Bruce, max_mw: 182, offer: [[-6.3, 182]],
     costs: {energy: 0}, available: {
     actual:    [76, 71, 64, 56, 52, 48, 47, 45, 40, 33, 30, 28, 27, 27, 29, 31, 31, 29, 31, 32, 34, 43, 55, 69],
     day_ahead: [64, 63, 62, 61, 60, 56, 52, 48, 43, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 50, 52, 55, 59, 62]}}
  - {name: WEST LINCOLN NRWF, type: variable, fuel: wind, bus: Niagara, max_mw: 230, offer: [[-6.4, 230]],
     costs: {energy: 0}, available: {
     actual:    [82, 83, 79, 71, 62, 53, 49, 46, 44, 38, 38, 35, 32, 30, 30, 32, 34, 34, 39, 41, 41, 48, 57, 71],
     day_ahead: [73, 72, 71, 70, 69, 64, 59, 54, 49, 45, 46, 47, 48, 49, 50, 52, 53, 55, 56, 57, 59, 63, 67, 71]}}
  - {name: AMHERST ISLAND, type: variable, fuel: wind, bus: East, max_mw: 74, offer: [[-6.5, 74]],
     costs: {energy: 0}, available: {
     actual:    [37, 36, 32, 28, 26, 24, 23, 22, 20, 16, 15, 14, 13, 13, 14, 15, 15, 15, 16, 16, 17, 21, 27, 34],
     day_ahead: [32, 31, 31, 30, 30, 28, 26, 24, 21, 19, 20, 20, 21, 21, 22, 22, 23, 24, 24, 25, 25, 27, 29, 31]}}
  - {name: WOLFE ISLAND, type: variable, fuel: wind, bus: East, max_mw: 193, offer: [[-6.6, 193]],
     costs: {energy: 0}, available: {
     actual:    [87, 80, 70, 63, 60, 58, 57, 53, 46, 37, 34, 31, 31, 33, 35, 37, 36, 33, 34, 36, 40, 52, 67, 82],
     day_ahead: [74, 73, 72, 71, 70, 65, 60, 55, 50, 45, 46, 47, 48, 50, 51, 53, 54, 56, 57, 58, 60, 64, 68, 72]}}
  - {name: CRYSLER, type: variable, fuel: wind, bus: East, max_mw: 100, offer: [[-6.7, 100]],
     costs: {energy: 0}, available: {
     actual:    [39, 37, 38, 41, 42, 38, 32, 26, 21, 17, 18, 20, 22, 22, 20, 18, 16, 15, 19, 23, 28, 34, 38, 40],
     day_ahead: [41, 41, 40, 40, 39, 36, 34, 31, 28, 25, 26, 26, 27, 28, 28, 29, 30, 31, 32, 33, 33, 36, 38, 40]}}
  - {name: HENVEY NORTH, type: variable, fuel: wind, bus: Essa, max_mw: 117, offer: [[-6.8, 117]],
     costs: {energy: 0}, available: {
     actual:    [34, 36, 38, 38, 36, 30, 25, 21, 18, 17, 18, 19, 19, 17, 15, 14, 14, 15, 18, 22, 24, 27, 29, 32],
     day_ahead: [36, 35, 35, 34, 34, 32, 29, 27, 24, 22, 22, 23, 23, 24, 25, 25, 26, 27, 28, 28, 29, 31, 33, 35]}}
  - {name: HENVEY SOUTH, type: variable, fuel: wind, bus: Essa, max_mw: 183, offer: [[-6.9, 183]],
     costs: {energy: 0}, available: {
     actual:    [76, 81, 84, 83, 76, 63, 52, 45, 41, 38, 40, 41, 39, 36, 32, 30, 31, 33, 41, 47, 51, 56, 61, 68],
     day_ahead: [78, 77, 75, 74, 73, 68, 63, 58, 53, 47, 49, 50, 51, 52, 53, 55, 57, 58, 60, 61, 63, 67, 71, 75]}}
  - {name: PRINCEFARM, type: variable, fuel: wind, bus: Northeast, max_mw: 159, offer: [[-7, 159]],
     costs: {energy: 0}, available: {
     actual:    [68, 67, 62, 55, 49, 43, 40, 39, 36, 31, 30, 27, 25, 24, 25, 27, 28, 27, 30, 32, 33, 38, 47, 60],
     day_ahead: [59, 58, 57, 56, 56, 52, 48, 44, 40, 36, 37, 38, 38, 39, 40, 42, 43, 44, 45, 46, 47, 51, 54, 57]}}
  - {name: BOW LAKE, type: variable, fuel: wind, bus: Northeast, max_mw: 20, offer: [[-7.1, 20]],
     costs: {energy: 0}, available: {
     actual:    [6, 7, 7, 7, 6, 5, 4, 4, 3, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 4, 4, 4, 5, 6],
     day_ahead: [6, 6, 6, 6, 6, 6, 5, 5, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6, 6]}}
  - {name: BOW LAKE 2, type: variable, fuel: wind, bus: Northeast, max_mw: 40, offer: [[-7.2, 40]],
     costs: {energy: 0}, available: {
     actual:    [17, 17, 15, 13, 12, 11, 10, 10, 9, 8, 7, 7, 6, 6, 6, 7, 7, 7, 7, 8, 8, 10, 12, 15],
     day_ahead: [15, 14, 14, 14, 14, 13, 12, 11, 10, 9, 9, 9, 10, 10, 10, 10, 11, 11, 11, 12, 12, 13, 13, 14]}}
  - {name: GOULAIS, type: variable, fuel: wind, bus: Northeast, max_mw: 25, offer: [[-7.3, 25]],
     costs: {energy: 0}, available: {
     actual:    [10, 9, 9, 10, 10, 10, 8, 7, 5, 4, 5, 5, 5, 5, 5, 5, 4, 4, 5, 6, 7, 9, 10, 10],
     day_ahead: [10, 10, 10, 10, 10, 9, 8, 8, 7, 6, 6, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9, 10, 10]}}
  - {name: MCLEANSMTNWF-LT.AG_T1, type: variable, fuel: wind, bus: Northeast, max_mw: 60, offer: [[-7.4, 60]],
    
     costs: {energy: 0}, available: {
     actual:    [25, 23, 20, 19, 19, 18, 18, 16, 13, 10, 10, 9, 10, 11, 11, 11, 10, 9, 10, 11, 12, 16, 21, 25],
     day_ahead: [22, 22, 22, 21, 21, 19, 18, 17, 15, 14, 14, 14, 14, 15, 15, 16, 16, 17, 17, 17, 18, 19, 20, 22]}}
  - {name: GREENWICH, type: variable, fuel: wind, bus: Northwest, max_mw: 99, offer: [[-7.5, 99]],
     costs: {energy: 0}, available: {
     actual:    [41, 38, 34, 30, 28, 26, 25, 24, 22, 18, 16, 15, 14, 15, 16, 16, 17, 16, 17, 17, 18, 23, 30, 37],
     day_ahead: [34, 34, 33, 33, 32, 30, 28, 26, 23, 21, 21, 22, 22, 23, 24, 24, 25, 26, 26, 27, 28, 30, 32, 33]}}
  - {name: GRANDSF, type: variable, fuel: solar, bus: Southwest, max_mw: 100, offer: [[-1, 100]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 3, 16, 34, 52, 69, 82, 86, 77, 66, 65, 60, 45, 27, 10, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 3, 16, 32, 50, 66, 78, 86, 88, 84, 74, 60, 43, 25, 10, 0, 0, 0, 0, 0]}}
  - {name: KINGSTONSF, type: variable, fuel: solar, bus: East, max_mw: 100, offer: [[-1.1, 100]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 3, 16, 34, 52, 69, 82, 90, 88, 73, 58, 52, 43, 26, 10, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 3, 16, 32, 50, 66, 78, 86, 88, 84, 74, 60, 43, 25, 10, 0, 0, 0, 0, 0]}}
  - {name: STONE MILLS SF, type: variable, fuel: solar, bus: East, max_mw: 54, offer: [[-1.2, 54]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 2, 9, 18, 28, 37, 44, 49, 49, 45, 35, 25, 20, 14, 6, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 17, 27, 36, 42, 46, 47, 45, 40, 32, 23, 14, 5, 0, 0, 0, 0, 0]}}
  - {name: SOUTHGATE SF, type: variable, fuel: solar, bus: Southwest, max_mw: 50, offer: [[-1.3, 50]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 2, 8, 17, 26, 34, 41, 43, 39, 33, 32, 30, 22, 13, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 16, 25, 33, 39, 43, 44, 42, 37, 30, 21, 13, 5, 0, 0, 0, 0, 0]}}
  - {name: WINDSOR AIRPORT SF, type: variable, fuel: solar, bus: West, max_mw: 50, offer: [[-1.4, 50]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 2, 8, 17, 26, 34, 41, 45, 44, 37, 29, 26, 21, 13, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 16, 25, 33, 39, 43, 44, 42, 37, 30, 21, 13, 5, 0, 0, 0, 0, 0]}}
  - {name: NANTICOKE SOLAR, type: variable, fuel: solar, bus: Southwest, max_mw: 44, offer: [[-1.5, 44]],
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 1, 7, 15, 23, 30, 36, 40, 40, 37, 29, 21, 17, 11, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 1, 7, 14, 22, 29, 34, 38, 39, 37, 33, 26, 19, 11, 4, 0, 0, 0, 0, 0]}}
  - {name: NORTHLAND POWER SOLAR, type: variable, fuel: solar, bus: Northeast, max_mw: 40, offer: [[-1.6, 40]],
    
     costs: {energy: 0}, available: {
     actual:    [0, 0, 0, 0, 0, 1, 7, 13, 21, 28, 33, 34, 31, 26, 26, 24, 18, 11, 4, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 1, 6, 13, 20, 26, 31, 34, 35, 33, 30, 24, 17, 10, 4, 0, 0, 0, 0, 0]}}

# Non-dispatchable load. The forecasts have one value an hour; `actual` has one every five minutes, an hour to a line.
demand:
  - bus: Toronto
    day_ahead: [5380, 5130, 4980, 4940, 5050, 5340, 5800, 6260, 6600, 6850, 7060, 7270,
                7440, 7570, 7690, 7860, 7990, 7940, 7780, 7570, 7270, 6810, 6220, 5720]
    peak: [5450, 5190, 5040, 5000, 5110, 5400, 5870, 6340, 6680, 6930, 7150, 7360,
           7530, 7660, 7780, 7950, 8080, 8040, 7870, 7660, 7360, 6890, 6300, 5790]
    pre_dispatch: [5380, 5130, 4980, 4960, 5090, 5470, 6050, 6600, 6960, 7170, 7310, 7480,
                   7630, 7750, 7920, 8150, 8340, 8340, 8170, 7900, 7480, 6870, 6220, 5720]
    actual: [5527, 5505, 5479, 5458, 5429, 5411, 5385, 5364, 5329, 5308, 5274, 5240,
             5220, 5196, 5181, 5178, 5154, 5134, 5120, 5108, 5090, 5073, 5062, 5050,
             5029, 5016, 5005, 4989, 4983, 4973, 4977, 4974, 4971, 4965, 4962, 4948,
             4941, 4945, 4933, 4941, 4933, 4941, 4939, 4949, 4955, 4954, 4972, 4991,
             5001, 5011, 5023, 5031, 5053, 5064, 5080, 5095, 5115, 5134, 5174, 5205,
             5245, 5280, 5311, 5347, 5382, 5421, 5458, 5499, 5536, 5580, 5643, 5690,
             5735, 5792, 5856, 5896, 5947, 5993, 6031, 6089, 6140, 6193, 6238, 6293,
             6339, 6387, 6427, 6465, 6522, 6559, 6601, 6638, 6671, 6703, 6743, 6774,
             6804, 6836, 6875, 6907, 6934, 6952, 6962, 6994, 7023, 7041, 7064, 7087,
             7110, 7131, 7140, 7167, 7167, 7189, 7206, 7225, 7252, 7272, 7268, 7262,
             7282, 7284, 7297, 7317, 7314, 7310, 7331, 7348, 7362, 7378, 7385, 7388,
             7405, 7413, 7416, 7440, 7457, 7477, 7482, 7491, 7498, 7507, 7525, 7534,
             7553, 7570, 7601, 7597, 7616, 7624, 7634, 7629, 7637, 7655, 7664, 7674,
             7680, 7700, 7708, 7696, 7702, 7698, 7685, 7702, 7736, 7753, 7758, 7767,
             7796, 7814, 7830, 7845, 7861, 7885, 7905, 7923, 7931, 7957, 7972, 8005,
             8015, 8037, 8061, 8072, 8114, 8148, 8159, 8186, 8208, 8202, 8229, 8252,
             8275, 8284, 8301, 8317, 8342, 8353, 8356, 8373, 8367, 8364, 8347, 8368,
             8379, 8388, 8392, 8389, 8389, 8383, 8378, 8374, 8382, 8375, 8359, 8337,
             8315, 8316, 8301, 8282, 8258, 8229, 8212, 8203, 8178, 8154, 8129, 8107,
             8066, 8040, 8008, 7992, 7957, 7936, 7922, 7886, 7846, 7815, 7780, 7734,
             7703, 7684, 7639, 7594, 7542, 7503, 7448, 7394, 7360, 7302, 7261, 7220,
             7164, 7110, 7068, 7004, 6940, 6872, 6819, 6778, 6728, 6662, 6599, 6540,
             6488, 6433, 6382, 6332, 6280, 6231, 6186, 6140, 6098, 6067, 6024, 5978,
             5921, 5884, 5831, 5785, 5759, 5731, 5698, 5656, 5626, 5594, 5573, 5563]
  - bus: Southwest
    day_ahead: [3010, 2890, 2820, 2800, 2850, 2990, 3220, 3440, 3610, 3730, 3830, 3940,
                4020, 4080, 4140, 4220, 4280, 4260, 4180, 4080, 3940, 3710, 3420, 3180]
    peak: [3050, 2930, 2850, 2830, 2880, 3030, 3260, 3490, 3650, 3780, 3880, 3980,
           4070, 4130, 4190, 4270, 4340, 4320, 4230, 4130, 3980, 3760, 3460, 3220]
    pre_dispatch: [3010, 2890, 2820, 2810, 2870, 3050, 3340, 3610, 3780, 3880, 3960, 4040,
                   4110, 4170, 4250, 4370, 4460, 4460, 4380, 4240, 4040, 3740, 3420, 3180]
    actual: [3085, 3073, 3057, 3041, 3030, 3019, 3004, 2994, 2980, 2974, 2967, 2959,
             2946, 2937, 2925, 2914, 2904, 2891, 2879, 2876, 2868, 2862, 2858, 2844,
             2836, 2831, 2828, 2822, 2822, 2820, 2814, 2809, 2811, 2812, 2804, 2808,
             2809, 2812, 2809, 2807, 2802, 2811, 2809, 2815, 2813, 2816, 2813, 2817,
             2827, 2828, 2839, 2847, 2850, 2856, 2863, 2873, 2883, 2893, 2908, 2921,
             2934, 2953, 2976, 2990, 3010, 3027, 3044, 3069, 3090, 3120, 3141, 3167,
             3191, 3214, 3243, 3267, 3295, 3318, 3337, 3361, 3386, 3415, 3435, 3460,
             3476, 3504, 3523, 3539, 3562, 3588, 3601, 3616, 3633, 3647, 3668, 3683,
             3697, 3717, 3729, 3747, 3756, 3765, 3770, 3793, 3803, 3816, 3826, 3837,
             3846, 3864, 3866, 3867, 3871, 3875, 3888, 3901, 3904, 3906, 3913, 3928,
             3922, 3933, 3936, 3950, 3952, 3959, 3960, 3964, 3980, 3992, 3997, 3999,
             3998, 4005, 4014, 4021, 4029, 4031, 4038, 4046, 4059, 4074, 4077, 4077,
             4082, 4084, 4086, 4092, 4093, 4103, 4108, 4114, 4118, 4120, 4120, 4125,
             4128, 4136, 4141, 4140, 4147, 4147, 4152, 4158, 4156, 4166, 4176, 4183,
             4189, 4195, 4199, 4207, 4214, 4224, 4228, 4240, 4252, 4263, 4273, 4288,
             4291, 4307, 4320, 4333, 4346, 4353, 4361, 4376, 4388, 4400, 4402, 4417,
             4433, 4447, 4455, 4451, 4462, 4464, 4452, 4458, 4453, 4450, 4451, 4462,
             4463, 4467, 4478, 4486, 4483, 4480, 4471, 4466, 4467, 4465, 4460, 4459,
             4447, 4439, 4434, 4428, 4424, 4416, 4404, 4396, 4379, 4360, 4353, 4342,
             4331, 4310, 4296, 4281, 4265, 4241, 4229, 4223, 4211, 4193, 4177, 4165,
             4133, 4117, 4103, 4088, 4076, 4060, 4038, 4014, 3992, 3963, 3935, 3912,
             3893, 3862, 3832, 3803, 3781, 3752, 3730, 3697, 3668, 3639, 3614, 3591,
             3556, 3525, 3501, 3473, 3443, 3426, 3406, 3385, 3361, 3344, 3321, 3304,
             3279, 3255, 3237, 3216, 3202, 3186, 3167, 3152, 3136, 3126, 3110, 3095]
  - bus: West
    day_ahead: [1620, 1550, 1510, 1500, 1530, 1610, 1730, 1850, 1940, 2000, 2060, 2110,
                2160, 2190, 2220, 2270, 2300, 2290, 2240, 2190, 2110, 1990, 1840, 1700]
    peak: [1640, 1570, 1530, 1520, 1550, 1630, 1750, 1870, 1960, 2030, 2080, 2140,
           2180, 2220, 2250, 2290, 2330, 2320, 2270, 2220, 2140, 2010, 1860, 1730]
    pre_dispatch: [1620, 1550, 1510, 1510, 1540, 1640, 1790, 1940, 2030, 2080, 2120, 2170,
                   2210, 2240, 2280, 2340, 2390, 2390, 2350, 2280, 2170, 2010, 1840, 1700]
    actual: [1655, 1651, 1648, 1644, 1636, 1629, 1624, 1616, 1606, 1600, 1594, 1586,
             1577, 1569, 1566, 1560, 1555, 1552, 1549, 1544, 1541, 1535, 1531, 1525,
             1525, 1521, 1517, 1514, 1512, 1512, 1508, 1506, 1505, 1510, 1511, 1509,
             1509, 1512, 1510, 1508, 1509, 1509, 1510, 1508, 1513, 1516, 1518, 1520,
             1518, 1522, 1525, 1529, 1533, 1536, 1537, 1543, 1548, 1554, 1561, 1569,
             1574, 1587, 1597, 1610, 1623, 1632, 1638, 1647, 1657, 1669, 1683, 1693,
             1708, 1720, 1735, 1750, 1763, 1777, 1789, 1801, 1811, 1825, 1844, 1861,
             1876, 1889, 1898, 1913, 1922, 1932, 1940, 1949, 1957, 1966, 1972, 1980,
             1994, 2001, 2008, 2016, 2024, 2027, 2033, 2041, 2047, 2052, 2061, 2063,
             2067, 2070, 2078, 2077, 2080, 2083, 2089, 2095, 2102, 2101, 2107, 2109,
             2111, 2116, 2117, 2115, 2119, 2120, 2123, 2130, 2135, 2143, 2146, 2146,
             2148, 2150, 2151, 2157, 2160, 2159, 2166, 2170, 2175, 2179, 2184, 2187,
             2193, 2196, 2199, 2203, 2201, 2203, 2205, 2208, 2207, 2215, 2217, 2216,
             2214, 2217, 2220, 2221, 2225, 2227, 2232, 2234, 2238, 2244, 2254, 2253,
             2254, 2255, 2261, 2262, 2264, 2269, 2271, 2274, 2279, 2280, 2284, 2291,
             2300, 2307, 2309, 2316, 2326, 2334, 2340, 2343, 2351, 2356, 2359, 2364,
             2375, 2381, 2388, 2390, 2396, 2395, 2395, 2403, 2405, 2402, 2402, 2402,
             2406, 2403, 2398, 2398, 2398, 2399, 2403, 2402, 2403, 2396, 2396, 2398,
             2394, 2389, 2384, 2383, 2374, 2368, 2364, 2361, 2353, 2347, 2340, 2333,
             2326, 2315, 2308, 2304, 2293, 2285, 2280, 2269, 2261, 2250, 2245, 2242,
             2236, 2223, 2213, 2201, 2189, 2181, 2164, 2154, 2140, 2130, 2115, 2098,
             2084, 2070, 2055, 2041, 2024, 2004, 1993, 1981, 1967, 1952, 1940, 1923,
             1907, 1893, 1881, 1864, 1854, 1840, 1825, 1816, 1804, 1790, 1778, 1769,
             1761, 1749, 1739, 1731, 1719, 1711, 1702, 1692, 1683, 1676, 1669, 1661]
  - bus: Essa
    day_ahead: [950, 910, 880, 870, 890, 940, 1020, 1100, 1160, 1210, 1240, 1280,
                1310, 1330, 1350, 1380, 1400, 1390, 1360, 1330, 1280, 1200, 1100, 1010]
    peak: [960, 920, 890, 890, 900, 960, 1040, 1120, 1180, 1220, 1260, 1290,
           1320, 1340, 1370, 1400, 1420, 1410, 1380, 1340, 1290, 1210, 1110, 1020]
    pre_dispatch: [950, 910, 880, 880, 900, 970, 1070, 1160, 1220, 1260, 1280, 1310,
                   1340, 1360, 1390, 1430, 1460, 1460, 1430, 1390, 1310, 1210, 1100, 1010]
    actual: [976, 971, 968, 964, 960, 957, 953, 951, 945, 941, 936, 934,
             931, 924, 919, 917, 914, 911, 908, 905, 903, 900, 898, 892,
             891, 887, 886, 884, 882, 882, 880, 879, 877, 877, 877, 878,
             878, 879, 878, 878, 878, 879, 878, 878, 879, 880, 880, 883,
             884, 887, 888, 891, 894, 896, 901, 905, 910, 915, 918, 923,
             929, 934, 941, 946, 951, 957, 962, 970, 977, 985, 994, 1004,
             1011, 1019, 1027, 1035, 1043, 1055, 1063, 1073, 1080, 1090, 1099, 1107,
             1117, 1128, 1136, 1143, 1149, 1157, 1163, 1170, 1176, 1184, 1187, 1192,
             1199, 1203, 1207, 1212, 1214, 1219, 1227, 1233, 1234, 1236, 1239, 1244,
             1246, 1248, 1253, 1257, 1259, 1260, 1260, 1262, 1262, 1267, 1269, 1273,
             1279, 1283, 1282, 1286, 1290, 1290, 1291, 1293, 1293, 1298, 1296, 1298,
             1300, 1303, 1306, 1309, 1311, 1316, 1314, 1317, 1318, 1321, 1324, 1325,
             1326, 1330, 1332, 1333, 1339, 1344, 1342, 1344, 1349, 1350, 1351, 1351,
             1351, 1352, 1352, 1355, 1356, 1357, 1357, 1359, 1360, 1362, 1366, 1369,
             1372, 1375, 1377, 1379, 1381, 1384, 1385, 1391, 1394, 1396, 1399, 1401,
             1406, 1409, 1415, 1418, 1418, 1421, 1422, 1427, 1434, 1439, 1441, 1444,
             1452, 1456, 1459, 1463, 1469, 1471, 1470, 1470, 1471, 1469, 1467, 1467,
             1466, 1466, 1467, 1471, 1469, 1469, 1468, 1468, 1469, 1466, 1462, 1457,
             1454, 1453, 1451, 1447, 1444, 1441, 1440, 1436, 1432, 1426, 1421, 1421,
             1413, 1409, 1405, 1400, 1395, 1390, 1386, 1381, 1372, 1367, 1361, 1355,
             1349, 1345, 1339, 1332, 1326, 1320, 1314, 1307, 1298, 1288, 1279, 1267,
             1258, 1247, 1237, 1225, 1215, 1206, 1199, 1191, 1181, 1171, 1161, 1152,
             1142, 1134, 1127, 1117, 1106, 1097, 1087, 1078, 1073, 1066, 1056, 1050,
             1045, 1037, 1030, 1023, 1017, 1012, 1008, 1004, 999, 995, 990, 983]
  - bus: Ottawa
    day_ahead: [980, 930, 910, 900, 920, 970, 1050, 1140, 1200, 1240, 1280, 1320,
                1350, 1370, 1390, 1420, 1440, 1440, 1410, 1370, 1320, 1230, 1130, 1040]
    peak: [990, 950, 920, 910, 930, 980, 1070, 1150, 1210, 1260, 1290, 1330,
           1360, 1390, 1410, 1440, 1460, 1450, 1420, 1390, 1330, 1250, 1140, 1050]
    pre_dispatch: [980, 930, 910, 900, 930, 990, 1100, 1200, 1260, 1300, 1320, 1350,
                   1380, 1400, 1430, 1470, 1510, 1510, 1480, 1430, 1350, 1250, 1130, 1040]
    actual: [1006, 1001, 997, 992, 989, 984, 978, 976, 972, 968, 965, 961,
             957, 950, 946, 942, 938, 935, 934, 931, 927, 926, 923, 919,
             917, 915, 912, 911, 909, 907, 907, 907, 906, 906, 905, 908,
             906, 907, 906, 905, 906, 906, 907, 907, 907, 907, 909, 911,
             914, 916, 919, 923, 925, 925, 926, 928, 934, 938, 944, 950,
             958, 965, 971, 976, 983, 989, 995, 1003, 1012, 1018, 1027, 1035,
             1045, 1055, 1064, 1074, 1081, 1091, 1099, 1109, 1117, 1123, 1131, 1141,
             1152, 1161, 1169, 1175, 1185, 1195, 1201, 1206, 1210, 1217, 1227, 1233,
             1240, 1245, 1247, 1254, 1256, 1259, 1264, 1269, 1273, 1277, 1279, 1280,
             1283, 1286, 1287, 1289, 1292, 1293, 1295, 1296, 1301, 1305, 1311, 1312,
             1313, 1318, 1320, 1322, 1327, 1329, 1329, 1329, 1333, 1336, 1336, 1338,
             1342, 1345, 1347, 1350, 1354, 1353, 1355, 1358, 1359, 1358, 1361, 1365,
             1370, 1368, 1375, 1375, 1378, 1382, 1385, 1386, 1385, 1387, 1387, 1384,
             1391, 1394, 1398, 1397, 1401, 1404, 1408, 1408, 1407, 1408, 1406, 1406,
             1409, 1410, 1413, 1416, 1423, 1428, 1430, 1435, 1436, 1439, 1444, 1445,
             1449, 1451, 1456, 1463, 1465, 1470, 1471, 1473, 1476, 1483, 1492, 1496,
             1497, 1502, 1504, 1507, 1509, 1511, 1512, 1511, 1510, 1508, 1508, 1506,
             1507, 1507, 1508, 1510, 1508, 1507, 1507, 1508, 1511, 1511, 1508, 1508,
             1502, 1502, 1498, 1489, 1492, 1492, 1486, 1483, 1479, 1475, 1468, 1463,
             1459, 1455, 1453, 1447, 1446, 1439, 1433, 1424, 1416, 1413, 1405, 1400,
             1393, 1385, 1378, 1370, 1362, 1357, 1350, 1341, 1331, 1323, 1313, 1305,
             1300, 1290, 1279, 1268, 1256, 1245, 1234, 1224, 1214, 1206, 1196, 1186,
             1175, 1168, 1159, 1152, 1144, 1136, 1127, 1119, 1113, 1103, 1096, 1089,
             1081, 1074, 1068, 1059, 1052, 1044, 1037, 1031, 1025, 1020, 1016, 1009]
  - bus: East
    day_ahead: [810, 780, 760, 750, 760, 800, 860, 920, 970, 1000, 1030, 1060,
                1080, 1090, 1110, 1130, 1150, 1140, 1120, 1090, 1060, 1000, 920, 850]
    peak: [820, 780, 770, 760, 770, 810, 870, 940, 980, 1010, 1040, 1070,
           1090, 1110, 1120, 1150, 1160, 1160, 1140, 1110, 1070, 1010, 930, 860]
    pre_dispatch: [810, 780, 760, 750, 770, 820, 900, 970, 1010, 1040, 1060, 1080,
                   1100, 1120, 1140, 1170, 1200, 1200, 1170, 1140, 1080, 1000, 920, 850]
    actual: [828, 826, 824, 821, 816, 813, 810, 807, 802, 799, 799, 793,
             791, 789, 785, 784, 780, 778, 777, 774, 771, 769, 767, 766,
             763, 762, 759, 758, 757, 754, 754, 753, 752, 754, 753, 751,
             753, 753, 754, 754, 753, 753, 754, 755, 755, 755, 756, 757,
             760, 761, 762, 763, 766, 768, 770, 772, 775, 776, 779, 785,
             789, 794, 800, 806, 810, 817, 822, 827, 833, 839, 844, 851,
             857, 862, 869, 875, 882, 887, 893, 900, 907, 913, 921, 926,
             933, 941, 946, 952, 959, 964, 968, 973, 979, 981, 985, 988,
             992, 995, 999, 1004, 1007, 1011, 1015, 1017, 1021, 1026, 1028, 1030,
             1032, 1033, 1036, 1040, 1041, 1043, 1046, 1047, 1049, 1050, 1051, 1052,
             1057, 1058, 1059, 1060, 1062, 1064, 1066, 1071, 1072, 1075, 1077, 1078,
             1077, 1079, 1080, 1081, 1080, 1083, 1085, 1086, 1087, 1089, 1091, 1091,
             1092, 1094, 1096, 1097, 1098, 1099, 1101, 1104, 1104, 1107, 1110, 1110,
             1112, 1111, 1110, 1110, 1111, 1113, 1114, 1116, 1116, 1119, 1119, 1121,
             1122, 1123, 1124, 1126, 1129, 1133, 1136, 1138, 1139, 1142, 1146, 1146,
             1152, 1155, 1157, 1161, 1166, 1169, 1173, 1175, 1180, 1184, 1186, 1190,
             1192, 1194, 1194, 1195, 1198, 1196, 1198, 1199, 1199, 1196, 1197, 1199,
             1198, 1199, 1195, 1197, 1197, 1199, 1196, 1198, 1197, 1197, 1195, 1192,
             1194, 1191, 1188, 1185, 1182, 1182, 1182, 1178, 1173, 1172, 1171, 1168,
             1166, 1160, 1156, 1150, 1145, 1143, 1138, 1138, 1133, 1127, 1124, 1121,
             1116, 1109, 1104, 1100, 1094, 1087, 1082, 1076, 1068, 1061, 1053, 1047,
             1040, 1034, 1027, 1018, 1011, 1005, 998, 992, 984, 975, 969, 960,
             951, 946, 938, 931, 923, 916, 910, 904, 899, 892, 888, 881,
             875, 872, 867, 861, 859, 853, 850, 846, 843, 839, 836, 831]
  - bus: Niagara
    day_ahead: [500, 480, 470, 460, 470, 500, 530, 570, 600, 620, 640, 650,
                670, 680, 690, 700, 710, 710, 690, 680, 650, 620, 570, 530]
    peak: [510, 490, 470, 470, 480, 500, 540, 580, 610, 630, 640, 660,
           670, 680, 700, 710, 720, 720, 700, 680, 660, 620, 570, 530]
    pre_dispatch: [500, 480, 470, 470, 480, 510, 550, 600, 630, 640, 660, 670,
                   680, 690, 710, 720, 740, 740, 730, 700, 670, 620, 570, 530]
    actual: [512, 510, 508, 505, 504, 502, 500, 500, 497, 495, 493, 490,
             489, 488, 486, 483, 482, 481, 479, 478, 475, 474, 473, 471,
             471, 469, 469, 468, 467, 466, 465, 466, 465, 465, 466, 466,
             467, 466, 465, 466, 466, 466, 466, 467, 467, 468, 469, 469,
             470, 471, 472, 473, 475, 476, 477, 478, 480, 483, 485, 486,
             488, 491, 495, 498, 502, 504, 507, 511, 515, 518, 522, 527,
             530, 534, 538, 541, 545, 550, 554, 557, 562, 566, 571, 576,
             579, 583, 587, 590, 593, 596, 600, 603, 605, 608, 611, 613,
             615, 617, 619, 622, 623, 627, 630, 632, 633, 636, 638, 639,
             640, 641, 643, 644, 647, 647, 648, 648, 651, 651, 652, 653,
             655, 655, 655, 655, 657, 658, 658, 659, 660, 661, 663, 665,
             664, 665, 666, 668, 668, 669, 670, 672, 673, 674, 675, 676,
             675, 677, 678, 679, 681, 683, 682, 682, 684, 686, 686, 685,
             686, 686, 686, 687, 687, 687, 689, 690, 691, 693, 695, 695,
             696, 697, 699, 701, 701, 702, 704, 706, 709, 711, 712, 713,
             714, 716, 718, 722, 723, 722, 723, 725, 726, 727, 729, 732,
             733, 734, 737, 738, 738, 738, 738, 739, 738, 739, 740, 740,
             741, 740, 742, 743, 743, 741, 740, 741, 742, 742, 742, 740,
             738, 737, 736, 733, 732, 732, 729, 727, 726, 723, 720, 719,
             717, 715, 715, 712, 709, 707, 704, 701, 699, 696, 693, 691,
             689, 686, 683, 680, 678, 674, 671, 666, 661, 656, 651, 648,
             644, 639, 634, 629, 624, 619, 615, 610, 606, 602, 597, 592,
             587, 585, 579, 577, 573, 569, 564, 561, 559, 554, 550, 548,
             544, 542, 538, 535, 531, 530, 526, 522, 520, 518, 517, 514]
  - bus: Northeast
    day_ahead: [980, 970, 970, 960, 970, 980, 990, 1010, 1020, 1030, 1040, 1040,
                1050, 1050, 1060, 1060, 1070, 1070, 1060, 1050, 1040, 1030, 1010, 990]
    peak: [990, 980, 980, 980, 980, 990, 1010, 1020, 1030, 1040, 1050, 1060,
           1060, 1070, 1070, 1080, 1080, 1080, 1070, 1070, 1060, 1040, 1020, 1000]
    pre_dispatch: [980, 970, 970, 960, 970, 980, 1000, 1020, 1030, 1040, 1050, 1050,
                   1060, 1060, 1070, 1070, 1080, 1080, 1080, 1070, 1050, 1030, 1010, 990]
    actual: [984, 983, 983, 984, 983, 983, 982, 980, 979, 978, 976, 976,
             974, 975, 975, 974, 972, 971, 971, 971, 971, 971, 969, 969,
             966, 967, 967, 966, 967, 967, 963, 964, 962, 964, 967, 966,
             966, 965, 965, 966, 967, 965, 967, 966, 966, 967, 968, 967,
             966, 966, 966, 968, 967, 968, 970, 971, 972, 974, 975, 977,
             978, 980, 979, 981, 981, 982, 982, 981, 983, 984, 987, 987,
             991, 994, 995, 996, 997, 998, 999, 1002, 1004, 1004, 1006, 1007,
             1010, 1014, 1017, 1018, 1017, 1017, 1017, 1020, 1021, 1023, 1024, 1025,
             1029, 1029, 1030, 1030, 1032, 1032, 1031, 1031, 1031, 1033, 1038, 1037,
             1039, 1040, 1039, 1039, 1040, 1039, 1043, 1041, 1042, 1043, 1043, 1044,
             1045, 1046, 1047, 1048, 1045, 1048, 1051, 1052, 1053, 1050, 1050, 1050,
             1049, 1051, 1050, 1051, 1049, 1050, 1051, 1050, 1050, 1054, 1053, 1052,
             1052, 1054, 1058, 1058, 1057, 1057, 1058, 1057, 1059, 1061, 1061, 1061,
             1062, 1064, 1062, 1063, 1062, 1061, 1062, 1062, 1061, 1059, 1059, 1062,
             1065, 1066, 1067, 1067, 1067, 1067, 1066, 1065, 1066, 1067, 1067, 1068,
             1069, 1071, 1072, 1072, 1073, 1074, 1074, 1074, 1076, 1078, 1080, 1078,
             1079, 1079, 1080, 1080, 1080, 1081, 1082, 1080, 1083, 1084, 1083, 1084,
             1083, 1084, 1084, 1082, 1082, 1081, 1082, 1082, 1082, 1081, 1076, 1077,
             1075, 1076, 1077, 1078, 1077, 1076, 1076, 1075, 1074, 1072, 1073, 1073,
             1073, 1072, 1071, 1070, 1069, 1069, 1068, 1066, 1064, 1065, 1063, 1061,
             1062, 1061, 1060, 1057, 1059, 1057, 1055, 1052, 1048, 1045, 1044, 1042,
             1040, 1037, 1033, 1032, 1029, 1029, 1029, 1030, 1029, 1026, 1022, 1016,
             1014, 1013, 1013, 1012, 1011, 1009, 1008, 1008, 1005, 1003, 999, 1000,
             1000, 999, 996, 995, 993, 992, 990, 990, 988, 988, 987, 986]
  - bus: Northwest
    day_ahead: [405, 402, 400, 399, 400, 405, 411, 418, 423, 426, 429, 432,
                435, 436, 438, 441, 442, 442, 439, 436, 432, 426, 417, 410]
    peak: [410, 406, 404, 404, 405, 409, 416, 423, 428, 431, 434, 437,
           440, 442, 443, 446, 448, 447, 445, 442, 437, 431, 422, 415]
    pre_dispatch: [405, 402, 400, 399, 401, 406, 415, 423, 428, 431, 433, 435,
                   437, 439, 442, 445, 448, 448, 445, 441, 435, 427, 417, 410]
    actual: [407, 407, 406, 406, 406, 406, 405, 404, 404, 403, 404, 404,
             402, 402, 401, 401, 400, 401, 401, 401, 400, 401, 400, 400,
             400, 400, 400, 399, 399, 399, 399, 399, 399, 400, 400, 400,
             400, 399, 399, 398, 399, 399, 399, 399, 399, 399, 399, 399,
             399, 400, 401, 401, 401, 402, 402, 403, 404, 404, 404, 404,
             404, 405, 405, 404, 404, 404, 405, 406, 406, 407, 409, 409,
             411, 413, 412, 414, 414, 415, 416, 416, 416, 417, 417, 418,
             418, 418, 420, 420, 421, 421, 421, 422, 423, 423, 424, 425,
             425, 426, 427, 427, 428, 428, 428, 429, 429, 430, 430, 431,
             431, 431, 432, 432, 431, 431, 432, 431, 431, 431, 432, 433,
             432, 433, 432, 434, 433, 432, 433, 433, 433, 432, 433, 434,
             433, 434, 434, 436, 436, 436, 437, 437, 436, 437, 437, 436,
             437, 437, 437, 437, 436, 436, 436, 436, 437, 438, 437, 438,
             438, 438, 438, 438, 439, 439, 439, 439, 439, 439, 439, 440,
             439, 440, 441, 441, 441, 441, 441, 442, 441, 442, 442, 443,
             444, 444, 445, 445, 445, 446, 446, 447, 447, 447, 447, 447,
             447, 446, 447, 447, 448, 449, 449, 449, 449, 449, 448, 449,
             449, 448, 448, 448, 448, 448, 448, 447, 446, 447, 447, 447,
             447, 447, 446, 446, 446, 446, 445, 445, 445, 445, 445, 444,
             444, 444, 444, 443, 442, 442, 441, 441, 440, 440, 439, 438,
             438, 438, 437, 437, 436, 435, 434, 434, 434, 434, 432, 432,
             431, 429, 430, 429, 428, 428, 428, 427, 426, 424, 423, 423,
             422, 422, 421, 420, 419, 419, 418, 417, 417, 416, 416, 415,
             414, 413, 413, 412, 412, 411, 411, 411, 409, 409, 408, 407]
  - bus: Bruce
    day_ahead: [81, 79, 78, 78, 79, 81, 83, 86, 88, 90, 91, 92,
                93, 94, 95, 96, 96, 96, 95, 94, 92, 89, 86, 83]
    peak: [82, 80, 79, 79, 80, 81, 84, 87, 89, 91, 92, 93,
           94, 95, 96, 97, 97, 97, 96, 95, 93, 90, 87, 84]
    pre_dispatch: [81, 79, 78, 78, 79, 81, 85, 88, 90, 91, 92, 93,
                   94, 95, 96, 97, 98, 98, 97, 96, 93, 90, 86, 83]
    actual: [82, 82, 81, 81, 81, 81, 81, 81, 81, 80, 80, 80,
             80, 80, 79, 79, 79, 79, 79, 79, 79, 79, 79, 79,
             79, 79, 79, 79, 78, 78, 78, 78, 78, 78, 78, 78,
             78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78,
             78, 79, 79, 79, 79, 79, 79, 79, 79, 79, 80, 80,
             80, 80, 80, 80, 81, 81, 81, 81, 82, 82, 82, 83,
             83, 83, 83, 84, 84, 84, 85, 85, 85, 86, 86, 86,
             86, 86, 87, 87, 87, 87, 88, 88, 88, 89, 89, 89,
             89, 90, 90, 90, 90, 90, 90, 91, 91, 91, 91, 91,
             91, 91, 91, 91, 91, 92, 92, 92, 92, 92, 92, 92,
             92, 92, 92, 92, 92, 92, 92, 92, 93, 93, 93, 93,
             93, 93, 93, 93, 93, 94, 93, 93, 93, 93, 93, 94,
             94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94,
             94, 94, 94, 94, 94, 94, 94, 95, 95, 95, 95, 95,
             95, 95, 95, 95, 95, 96, 96, 96, 96, 96, 96, 96,
             97, 97, 97, 97, 97, 97, 97, 98, 98, 98, 98, 98,
             98, 98, 98, 98, 98, 98, 98, 98, 98, 98, 98, 98,
             99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 98, 98,
             98, 98, 98, 98, 98, 97, 97, 97, 97, 97, 97, 97,
             97, 97, 97, 97, 96, 96, 96, 96, 96, 95, 95, 95,
             94, 94, 94, 94, 94, 93, 93, 93, 92, 92, 92, 92,
             91, 91, 91, 90, 90, 90, 89, 89, 89, 89, 88, 88,
             88, 87, 87, 87, 86, 86, 86, 85, 85, 85, 85, 84,
             84, 84, 83, 83, 83, 83, 83, 82, 82, 82, 82, 82]
