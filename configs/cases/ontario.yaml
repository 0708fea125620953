format: 1
name: ontario
about: >-
  An illustrative summer weekday of Ontario's size, not a record of any day. Unit names, capacities and zones follow
  public facts, roughly. Every offer, run time, river lag, reactance, loss factor, forecast and series is invented. The
  morning and the evening turn out hotter, and the afternoon calmer, than the day-ahead market expected, so
  pre-dispatch advances one start and adds others. Line work narrows the way south from the northern rivers.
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

resources:
  # Nuclear. Bruce A 3 and 4 and Darlington 4 are out for refurbishment.
  - {name: BRUCEA-G1, type: fixed, fuel: nuclear, bus: Bruce, output: 810}
  - {name: BRUCEA-G2, type: fixed, fuel: nuclear, bus: Bruce, output: 805}
  - {name: BRUCEB-G5, type: fixed, fuel: nuclear, bus: Bruce, output: 800}
  - {name: BRUCEB-G6, type: fixed, fuel: nuclear, bus: Bruce, output: 810}
  - {name: BRUCEB-G7, type: fixed, fuel: nuclear, bus: Bruce, output: 805}
  - {name: BRUCEB-G8, type: fixed, fuel: nuclear, bus: Bruce, output: 795}
  - {name: DARLINGTON-G1, type: fixed, fuel: nuclear, bus: Toronto, output: 860}
  - {name: DARLINGTON-G2, type: fixed, fuel: nuclear, bus: Toronto, output: 865}
  - {name: DARLINGTON-G3, type: fixed, fuel: nuclear, bus: Toronto, output: 860}
  - {name: PICKERINGB-G5, type: fixed, fuel: nuclear, bus: Toronto, output: 505}
  - {name: PICKERINGB-G6, type: fixed, fuel: nuclear, bus: Toronto, output: 510}
  - {name: PICKERINGB-G7, type: fixed, fuel: nuclear, bus: Toronto, output: 515}
  - {name: PICKERINGB-G8, type: fixed, fuel: nuclear, bus: Toronto, output: 510}

  # Combined cycle plants, as pseudo-units.
  - name: GREENFIELD
    type: combined_cycle
    bus: West
    steam_turbine: {name: GREENFIELD ENERGY CENTRE-G4, max_mw: 495, mlp: [80, 145, 210], duct_firing_mw: 135,
                    ramp_to_mlp: [12], sync_after: 10}
    pseudo_units:
      - {name: GREENFIELD-PSU1, offer: [[29, 320], [51, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 900, initial: {mw: 190, hours: 12},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G1, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
      - {name: GREENFIELD-PSU2, offer: [[30.5, 320], [52.5, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G2, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
      - {name: GREENFIELD-PSU3, offer: [[32, 320], [54, 365]], ramp: [[365, 7, 7]],
         start_up: {hot: 9000, warm: 11700, cold: 15300}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[6.4, 60]], 30R: [[2.1, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: GREENFIELD ENERGY CENTRE-G3, max_mw: 200, mlp: 110, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [38]}}
  - name: GOREWAY
    type: combined_cycle
    bus: Toronto
    steam_turbine: {name: SITHE GOREWAY-G15, max_mw: 345, mlp: [60, 110, 160], duct_firing_mw: 60,
                    ramp_to_mlp: [9], sync_after: 10}
    pseudo_units:
      - {name: GOREWAY-PSU1, offer: [[34, 295], [56, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 7500, warm: 9800, cold: 12800}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.2, 60]], 30R: [[1.6, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: SITHE GOREWAY-G11, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
      - {name: GOREWAY-PSU2, offer: [[35.5, 295], [57.5, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.7, 60]], 30R: [[1.8, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: SITHE GOREWAY-G12, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
      - {name: GOREWAY-PSU3, offer: [[37, 295], [59, 315]], ramp: [[315, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 850, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[6.2, 60]], 30R: [[2, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: SITHE GOREWAY-G13, max_mw: 200, mlp: 105, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [37]}}
  - name: HALTONHILLS
    type: combined_cycle
    bus: Southwest
    steam_turbine: {name: HALTONHILLS-LT.G3, max_mw: 290, mlp: [65, 115], duct_firing_mw: 70,
                    ramp_to_mlp: [10], sync_after: 10}
    pseudo_units:
      - {name: HALTONHILLS-PSU1, offer: [[32, 325], [54, 360]], ramp: [[360, 7, 7]],
         start_up: {hot: 8000, warm: 10400, cold: 13600}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: HALTONHILLS-LT.G1, max_mw: 215, mlp: 115, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [40]}}
      - {name: HALTONHILLS-PSU2, offer: [[33.5, 325], [55.5, 360]], ramp: [[360, 7, 7]],
         start_up: {hot: 8500, warm: 11000, cold: 14400}, speed_no_load: 900, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: HALTONHILLS-LT.G2, max_mw: 215, mlp: 115, mgbrt: 5, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [40]}}
  - name: PORTLANDS
    type: combined_cycle
    bus: Toronto
    steam_turbine: {name: PORTLANDS-G3, max_mw: 220, mlp: [55, 95], duct_firing_mw: 50,
                    ramp_to_mlp: [8], sync_after: 10}
    pseudo_units:
      - {name: PORTLANDS-PSU1, offer: [[38, 275], [60, 300]], ramp: [[155, 4, 8], [275, 7, 7], [300, 3, 5]],
         start_up: {hot: 7000, warm: 9100, cold: 11900}, speed_no_load: 800, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.4, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: PORTLANDS-G1, max_mw: 190, mlp: 100, mgbrt: 4, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [35]}}
      - {name: PORTLANDS-PSU2, offer: [[39.5, 275], [61.5, 300]], ramp: [[155, 4, 8], [275, 7, 7], [300, 3, 5]],
         start_up: {hot: 7500, warm: 9800, cold: 12800}, speed_no_load: 800, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.9, 60]], 30R: [[1.9, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: PORTLANDS-G2, max_mw: 190, mlp: 100, mgbrt: 4, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [35]}}
  - name: NAPANEE
    type: combined_cycle
    bus: East
    steam_turbine: {name: NAPANEE-G3, max_mw: 440, mlp: [95, 170], duct_firing_mw: 120,
                    ramp_to_mlp: [14], sync_after: 10}
    pseudo_units:
      - {name: NAPANEE-PSU1, offer: [[33, 415], [55, 475]], ramp: [[475, 7, 7]],
         start_up: {hot: 12000, warm: 15600, cold: 20400}, speed_no_load: 1200, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5, 60]], 30R: [[1.5, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: NAPANEE-G1, max_mw: 255, mlp: 130, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [46]}}
      - {name: NAPANEE-PSU2, offer: [[34.5, 415], [56.5, 475]], ramp: [[475, 7, 7]],
         start_up: {hot: 12500, warm: 16200, cold: 21200}, speed_no_load: 1200, initial: {mw: 0, hours: 6},
         reserve_offers: {10S: [[5.5, 60]], 30R: [[1.7, 100]]}, reserve_ramp: 6,
         combustion_turbine: {name: NAPANEE-G2, max_mw: 255, mlp: 130, mgbrt: 6, max_starts: 2,
           mgbdt: {hot: 3, warm: 12, cold: 48}, lead_time: {hot: 2, warm: 3, cold: 5}, ramp_to_mlp: [46]}}

  # Other non-quick-start units, each offered whole.
  - {name: TASARNIA, type: non_quick_start, fuel: gas, bus: West, max_mw: 440, mlp: 140,
     offer: [[24, 350], [33, 440]], start_up: 15000, speed_no_load: 600, mgbrt: 8, mgbdt: 6, lead_time: 4,
     ramp: [[440, 5, 5]], ramp_to_mlp: [42], initial: {mw: 140, hours: 48},
     reserve_offers: {10S: [[6, 50]], 30R: [[1.5, 100]]}, reserve_ramp: 5}
  - {name: BRIGHTON BEACH, type: non_quick_start, fuel: gas, bus: West, max_mw: 560, mlp: 220,
     offer: [[43, 460], [52, 560]], start_up: 14000, speed_no_load: 1500, mgbrt: 5, mgbdt: 4, lead_time: 3,
     ramp: [[560, 8, 8]], ramp_to_mlp: [66],
     reserve_offers: {10S: [[7, 80]], 30R: [[1.75, 160]]}, reserve_ramp: 8}
  - {name: STCLAIRCGS, type: non_quick_start, fuel: gas, bus: West, max_mw: 290, mlp: 150,
     offer: [[40, 250], [49, 290]], start_up: 6500, speed_no_load: 800, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[290, 6, 6]], ramp_to_mlp: [45]}
  - {name: GREENFIELD SOUTH, type: non_quick_start, fuel: gas, bus: West, max_mw: 310, mlp: 160,
     offer: [[46, 260], [55, 310]], start_up: 6000, speed_no_load: 800, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[310, 6, 6]], ramp_to_mlp: [48]}
  - {name: THOROLDCGS, type: non_quick_start, fuel: gas, bus: Niagara, max_mw: 290, mlp: 150,
     offer: [[49, 250], [58, 290]], start_up: 5500, speed_no_load: 750, mgbrt: 4, mgbdt: 4, lead_time: 2,
     ramp: [[290, 6, 6]], ramp_to_mlp: [45]}
  - {name: CARDINAL, type: non_quick_start, fuel: gas, bus: East, max_mw: 170, mlp: 90,
     offer: [[53, 150], [62, 170]], start_up: 3000, speed_no_load: 450, mgbrt: 4, mgbdt: 3, lead_time: 2,
     ramp: [[170, 4, 4]], ramp_to_mlp: [27]}
  - {name: ATIKOKAN-G1, type: non_quick_start, fuel: biofuel, bus: Northwest, max_mw: 200, mlp: 40,
     offer: [[110, 150], [119, 200]], start_up: 9000, speed_no_load: 700, mgbrt: 4, mgbdt: 6, lead_time: 6,
     ramp: [[200, 2, 2]], ramp_to_mlp: [12]}
  - {name: LENNOX-G1, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[78, 380], [87, 525]], start_up: 20000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5]}
  - {name: LENNOX-G2, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[81, 380], [90, 525]], start_up: 21000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5]}
  - {name: LENNOX-G3, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[84, 380], [93, 525]], start_up: 22000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5]}
  - {name: LENNOX-G4, type: non_quick_start, fuel: gas, bus: East, max_mw: 525, mlp: 30,
     offer: [[87, 380], [96, 525]], start_up: 23000, speed_no_load: 2500, mgbrt: 4, mgbdt: 6, lead_time: 8,
     ramp: [[100, 2, 3], [525, 6, 6]], ramp_to_mlp: [5]}

  # Peakers.
  - {name: YORKCGS-G1, type: quick_start, fuel: gas, bus: Essa, max_mw: 200, offer: [[72, 200]],
     ramp: [[200, 15, 15]], reserve_offers: {10N: [[4.0, 130]], 30R: [[1.20, 200]]}, reserve_ramp: 13}
  - {name: YORKCGS-G2, type: quick_start, fuel: gas, bus: Essa, max_mw: 200, offer: [[76, 200]],
     ramp: [[200, 15, 15]], reserve_offers: {10N: [[4.2, 130]], 30R: [[1.27, 200]]}, reserve_ramp: 13}
  - {name: EAST WINDSOR-G1, type: quick_start, fuel: gas, bus: West, max_mw: 42, offer: [[80, 42]]}
  - {name: EAST WINDSOR-G2, type: quick_start, fuel: gas, bus: West, max_mw: 42, offer: [[82, 42]]}
  - {name: DESTEC, type: quick_start, fuel: gas, bus: West, max_mw: 120, offer: [[88, 120]]}
  - {name: WESTWINDSOR, type: quick_start, fuel: gas, bus: West, max_mw: 125, offer: [[94, 125]]}
  - {name: TAWINDSOR, type: quick_start, fuel: gas, bus: West, max_mw: 70, offer: [[98, 70]]}
  - {name: GTAA-G1, type: quick_start, fuel: gas, bus: Toronto, max_mw: 45, offer: [[104, 45]]}
  - {name: GTAA-G2, type: quick_start, fuel: gas, bus: Toronto, max_mw: 45, offer: [[108, 45]]}
  - {name: LAKESUPERIOR, type: quick_start, fuel: gas, bus: Northeast, max_mw: 120, offer: [[115, 120]]}
  - {name: NPIROQFALLS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 120, offer: [[92, 120]]}
  - {name: KAPGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[135, 40]]}
  - {name: NORTHBAYGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[140, 40]]}
  - {name: TUNISGS, type: quick_start, fuel: gas, bus: Northeast, max_mw: 40, offer: [[150, 40]]}

  # Self-scheduled cogeneration, biomass and run-of-river stations.
  - {name: WHITBYCGS, type: fixed, fuel: gas, bus: Toronto, output: 50}
  - {name: DOWCHEMICAL, type: fixed, fuel: gas, bus: West, output: 30}
  - {name: TAOHSC, type: fixed, fuel: gas, bus: Ottawa, output: 55}
  - {name: NPKIRKLAND-G1-G5, type: fixed, fuel: gas, bus: Northeast, output: 65}
  - {name: DPNTMTLND, type: fixed, fuel: gas, bus: East, output: 35}
  - {name: CALSTOCKGS, type: fixed, fuel: biofuel, bus: Northeast, output: 25}
  - {name: TBAYBOWATER CTS, type: fixed, fuel: biofuel, bus: Northwest, output: 30}
  - {name: ABKENORA, type: fixed, fuel: hydro, bus: Northwest, output: 10}
  - {name: EARFALLS, type: fixed, fuel: hydro, bus: Northwest, output: 12}
  - {name: FORTFRANCSWC, type: fixed, fuel: hydro, bus: Northwest, output: 8}
  - {name: UMBATAFALLS, type: fixed, fuel: hydro, bus: Northwest, output: 14}
  - {name: APIROQUOIS, type: fixed, fuel: hydro, bus: Northeast, output: 60}
  - {name: CLERGUE, type: fixed, fuel: hydro, bus: Northeast, output: 30}
  - {name: CARMICHAEL, type: fixed, fuel: hydro, bus: Northeast, output: 7}
  - {name: LONGSAULTE, type: fixed, fuel: hydro, bus: Northeast, output: 11}
  - {name: NAGAGAMI, type: fixed, fuel: hydro, bus: Northeast, output: 9}
  - {name: DECEWND1, type: fixed, fuel: hydro, bus: Niagara, output: 12}

  # Dispatchable hydro. A station at the head of a cascade holds the river's daily limit.
  - {name: BECK1, type: hydro, bus: Niagara, max_mw: 450, offer: [[-8, 200], [16, 380], [31, 450]],
     reserve_offers: {10S: [[4.9, 40]], 10N: [[3.4, 60]]}}
  - {name: BECK2, type: hydro, bus: Niagara, max_mw: 1450, offer: [[-12, 700], [14, 1150], [29, 1450]],
     ramp: [[1450, 40, 40]], reserve_offers: {10S: [[4.5, 150]], 10N: [[3, 200]]}, reserve_ramp: 40,
     reserve_loading_point: 400}
  - {name: DECEWFALLS, type: hydro, bus: Niagara, max_mw: 140, offer: [[-4, 70], [21, 140]]}
  - {name: SAUNDERS, type: hydro, bus: East, max_mw: 920, offer: [[-15, 760], [24, 850], [58, 920]], must_run: 700,
     reserve_offers: {10S: [[5.3, 40]], 10N: [[3.8, 60]]}}
  - {name: CHATSFALLS, type: hydro, bus: East, max_mw: 170, offer: [[-3, 60], [27, 120], [52, 170]]}
  - {name: CHENAUX, type: hydro, bus: East, max_mw: 130, offer: [[-2, 50], [30, 95], [55, 130]]}
  - {name: DESJOACHIMS, type: hydro, bus: Essa, max_mw: 425, offer: [[2, 100], [22, 320], [36, 425]],
     max_daily_energy: 4800, min_daily_energy: 2400, reserve_offers: {10S: [[4.1, 60]], 10N: [[2.6, 160]]},
     reserve_loading_point: 50}
  - {name: HOLDEN, type: hydro, bus: Northeast, max_mw: 230, offer: [[3, 60], [20, 170], [35, 230]],
     max_daily_energy: 2600, reserve_offers: {10N: [[2.2, 80]]}}
  - {name: LOWERNOTCH, type: hydro, bus: Northeast, max_mw: 270, offer: [[25, 220], [41, 270]], max_daily_energy: 1200,
     forbidden_regions: [[0, 70], [135, 160]], reserve_offers: {10N: [[2, 120]]}}
  - {name: WELLS, type: hydro, bus: Northeast, max_mw: 230, offer: [[28, 190], [44, 230]], max_daily_energy: 900,
     min_hourly_output: 60, max_starts: 3}
  - {name: AUBREYFALLS, type: hydro, bus: Northeast, max_mw: 160, offer: [[26, 130], [47, 160]], max_daily_energy: 600,
     forbidden_regions: [[0, 40]]}
  - {name: LITTLELONG, type: hydro, bus: Northeast, max_mw: 205, offer: [[4, 50], [18, 205]], max_daily_energy: 2000}
  - {name: SMOKY, type: hydro, bus: Northeast, max_mw: 265, offer: [[5, 200], [19, 265]]}
  - {name: HARMON, type: hydro, bus: Northeast, max_mw: 220, offer: [[6, 160], [17, 220]]}
  - {name: KIPLING, type: hydro, bus: Northeast, max_mw: 230, offer: [[7, 160], [23, 230]]}
  - {name: CANYON, type: hydro, bus: Northeast, max_mw: 345, offer: [[1, 80], [19, 280], [34, 345]],
     max_daily_energy: 3600, reserve_offers: {10S: [[3.9, 40]], 10N: [[2.4, 100]]}}
  - {name: OTTERRAPIDS, type: hydro, bus: Northeast, max_mw: 180, offer: [[8, 140], [22, 180]]}
  - {name: MTNCHUTE, type: hydro, bus: East, max_mw: 170, offer: [[20, 140], [33, 170]], max_daily_energy: 900,
     reserve_offers: {10N: [[2.8, 120]]}}
  - {name: BARRETT, type: hydro, bus: East, max_mw: 175, offer: [[15, 140], [28, 175]],
     reserve_offers: {10N: [[3.2, 110]]}}
  - {name: STEWARTVLE, type: hydro, bus: East, max_mw: 180, offer: [[13, 140], [26, 180]],
     reserve_offers: {10N: [[3.6, 100]]}}
  - {name: ARNPRIOR, type: hydro, bus: East, max_mw: 82, offer: [[11, 65], [25, 82]]}
  - {name: PINEPORTAGE, type: hydro, bus: Northwest, max_mw: 145, offer: [[-1, 60], [15, 145]], max_daily_energy: 2100}
  - {name: CAMERONFALLS, type: hydro, bus: Northwest, max_mw: 92, offer: [[0, 50], [12, 92]]}
  - {name: ALEXANDER, type: hydro, bus: Northwest, max_mw: 68, offer: [[1, 40], [10, 68]]}
  - {name: CARIBOUFALLS, type: hydro, bus: Northwest, max_mw: 90, offer: [[-6, 50], [24, 90]]}
  - {name: WHITEDOG, type: hydro, bus: Northwest, max_mw: 68, offer: [[-5, 37], [31, 68]]}
  - {name: MANITOUFALLS, type: hydro, bus: Northwest, max_mw: 70, offer: [[-4, 38], [38, 70]]}
  - {name: SILVERFALLS, type: hydro, bus: Northwest, max_mw: 48, offer: [[-3, 26], [45, 48]]}
  - {name: AGUASABON, type: hydro, bus: Northwest, max_mw: 48, offer: [[-2, 26], [26, 48]]}
  - {name: KAKABEKA, type: hydro, bus: Northwest, max_mw: 24, offer: [[-1, 13], [33, 24]]}
  - {name: GARTSHORE, type: hydro, bus: Northeast, max_mw: 85, offer: [[0, 47], [40, 85]]}
  - {name: MACKAYGS, type: hydro, bus: Northeast, max_mw: 60, offer: [[1, 33], [47, 60]]}
  - {name: DA WATSON, type: hydro, bus: Northeast, max_mw: 74, offer: [[2, 41], [28, 74]]}
  - {name: RAYNER, type: hydro, bus: Northeast, max_mw: 44, offer: [[3, 24], [35, 44]]}
  - {name: REDROCK, type: hydro, bus: Northeast, max_mw: 42, offer: [[4, 23], [42, 42]]}
  - {name: HOLINGSWTH, type: hydro, bus: Northeast, max_mw: 22, offer: [[5, 12], [49, 22]]}
  - {name: PETER SUTHERLAND SR, type: hydro, bus: Northeast, max_mw: 28, offer: [[6, 15], [30, 28]]}

  # Batteries.
  - {name: ONEIDA ENERGY STORAGE, type: storage, bus: Southwest, max_mw: 250, max_mwh: 1000, initial: {mwh: 300},
     charge_efficiency: 0.93, discharge_efficiency: 0.93, offer: [[6, 250]], reserve_offers: {10S: [[4, 100]]}}
  - {name: YORK BESS, type: storage, bus: Essa, max_mw: 120, max_mwh: 480, initial: {mwh: 150},
     charge_efficiency: 0.92, discharge_efficiency: 0.92, offer: [[7, 120]], reserve_offers: {10S: [[4.2, 50]]}}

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
  - {name: NORTH KENT, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.1, 99]], available: {
     actual:    [37, 39, 40, 40, 37, 30, 25, 21, 20, 18, 19, 20, 19, 17, 15, 15, 15, 16, 20, 23, 24, 27, 29, 33],
     day_ahead: [37, 37, 36, 36, 35, 33, 30, 28, 25, 23, 23, 24, 24, 25, 26, 27, 27, 28, 29, 29, 30, 32, 34, 36]}}
  - {name: EAST LAKE, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.2, 99]], available: {
     actual:    [47, 44, 40, 35, 32, 30, 29, 28, 25, 20, 19, 17, 16, 17, 18, 19, 19, 18, 19, 20, 21, 26, 34, 42],
     day_ahead: [40, 39, 38, 38, 37, 35, 32, 29, 27, 24, 25, 25, 26, 26, 27, 28, 29, 30, 30, 31, 32, 34, 36, 38]}}
  - {name: CEDAR POINT 2, type: variable, fuel: wind, bus: West, max_mw: 100, offer: [[-3.3, 100]], available: {
     actual:    [32, 34, 35, 35, 33, 27, 22, 19, 17, 16, 17, 18, 17, 16, 14, 13, 13, 14, 17, 20, 22, 25, 26, 29],
     day_ahead: [33, 33, 32, 32, 31, 29, 27, 25, 22, 20, 21, 21, 22, 22, 23, 23, 24, 25, 25, 26, 27, 29, 30, 32]}}
  - {name: BELLE RIVER, type: variable, fuel: wind, bus: West, max_mw: 100, offer: [[-3.4, 100]], available: {
     actual:    [27, 28, 30, 31, 29, 25, 20, 17, 14, 13, 14, 15, 15, 14, 13, 11, 11, 12, 15, 18, 20, 22, 24, 26],
     day_ahead: [29, 28, 28, 28, 27, 25, 23, 21, 20, 18, 18, 18, 19, 19, 20, 20, 21, 22, 22, 23, 23, 25, 26, 28]}}
  - {name: ADELAIDE, type: variable, fuel: wind, bus: West, max_mw: 60, offer: [[-3.5, 60]], available: {
     actual:    [26, 23, 21, 21, 22, 21, 20, 17, 14, 11, 10, 10, 11, 12, 12, 12, 11, 9, 10, 12, 14, 19, 24, 27],
     day_ahead: [24, 24, 23, 23, 23, 21, 20, 18, 16, 15, 15, 15, 16, 16, 17, 17, 18, 18, 19, 19, 19, 21, 22, 23]}}
  - {name: COMBER, type: variable, fuel: wind, bus: West, max_mw: 166, offer: [[-3.6, 166]], available: {
     actual:    [65, 60, 53, 47, 45, 42, 42, 39, 35, 28, 25, 23, 23, 24, 26, 27, 26, 24, 26, 27, 30, 38, 49, 60],
     day_ahead: [55, 54, 54, 53, 52, 48, 45, 41, 37, 34, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 47, 50, 54]}}
  - {name: DILLON, type: variable, fuel: wind, bus: West, max_mw: 78, offer: [[-3.7, 78]], available: {
     actual:    [28, 25, 22, 21, 22, 22, 21, 18, 15, 11, 11, 11, 11, 13, 13, 12, 11, 10, 11, 12, 15, 20, 25, 28],
     day_ahead: [25, 25, 25, 24, 24, 22, 21, 19, 17, 15, 16, 16, 17, 17, 17, 18, 18, 19, 19, 20, 20, 22, 23, 25]}}
  - {name: ERIEAU, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-3.8, 99]], available: {
     actual:    [36, 32, 31, 32, 34, 33, 29, 24, 19, 15, 15, 16, 18, 19, 18, 17, 15, 13, 15, 19, 23, 29, 35, 38],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 27, 24, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: GOSFIELDWGS, type: variable, fuel: wind, bus: West, max_mw: 50, offer: [[-3.9, 50]], available: {
     actual:    [20, 21, 22, 23, 22, 19, 15, 13, 11, 10, 11, 11, 11, 11, 10, 9, 8, 8, 11, 13, 15, 17, 18, 19],
     day_ahead: [22, 21, 21, 21, 20, 19, 17, 16, 15, 13, 13, 14, 14, 14, 15, 15, 16, 16, 17, 17, 17, 19, 20, 21]}}
  - {name: JERICHO, type: variable, fuel: wind, bus: West, max_mw: 149, offer: [[-4, 149]], available: {
     actual:    [59, 62, 62, 58, 52, 43, 37, 33, 31, 29, 30, 29, 27, 24, 23, 23, 24, 25, 30, 33, 35, 38, 43, 51],
     day_ahead: [56, 55, 55, 54, 53, 49, 46, 42, 38, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 48, 52, 55]}}
  - {name: PAROCHES, type: variable, fuel: wind, bus: West, max_mw: 49, offer: [[-4.1, 49]], available: {
     actual:    [18, 18, 16, 14, 13, 11, 11, 10, 10, 8, 8, 7, 7, 7, 7, 7, 7, 7, 8, 8, 9, 10, 13, 16],
     day_ahead: [16, 15, 15, 15, 15, 14, 13, 12, 11, 10, 10, 10, 10, 10, 11, 11, 11, 12, 12, 12, 13, 13, 14, 15]}}
  - {name: PORTALMA-T1, type: variable, fuel: wind, bus: West, max_mw: 101, offer: [[-4.2, 101]], available: {
     actual:    [41, 43, 42, 38, 34, 28, 25, 23, 22, 20, 20, 19, 17, 16, 15, 16, 17, 17, 20, 22, 22, 25, 29, 36],
     day_ahead: [38, 37, 37, 36, 36, 33, 31, 28, 26, 23, 24, 24, 25, 25, 26, 27, 28, 28, 29, 30, 31, 33, 35, 37]}}
  - {name: PORTALMA-T3, type: variable, fuel: wind, bus: West, max_mw: 101, offer: [[-4.3, 101]], available: {
     actual:    [31, 27, 26, 26, 27, 27, 24, 21, 16, 13, 12, 13, 14, 15, 15, 14, 13, 11, 13, 15, 18, 24, 29, 32],
     day_ahead: [30, 29, 29, 28, 28, 26, 24, 22, 20, 18, 19, 19, 19, 20, 20, 21, 22, 22, 23, 23, 24, 25, 27, 29]}}
  - {name: RAILBEDWF-LT.AG_SR, type: variable, fuel: wind, bus: West, max_mw: 270, offer: [[-4.4, 270]], available: {
     actual:    [86, 92, 95, 92, 84, 69, 57, 50, 46, 42, 45, 46, 43, 40, 36, 34, 35, 37, 46, 53, 56, 62, 68, 77],
     day_ahead: [87, 86, 84, 83, 82, 76, 70, 65, 59, 53, 54, 55, 57, 58, 60, 61, 63, 65, 67, 68, 70, 75, 80, 84]}}
  - {name: ROMNEY, type: variable, fuel: wind, bus: West, max_mw: 60, offer: [[-4.5, 60]], available: {
     actual:    [24, 21, 20, 20, 21, 21, 19, 16, 13, 10, 9, 10, 11, 12, 12, 11, 10, 9, 10, 11, 14, 18, 22, 24],
     day_ahead: [23, 22, 22, 22, 21, 20, 18, 17, 15, 14, 14, 15, 15, 15, 16, 16, 17, 17, 17, 18, 18, 20, 21, 22]}}
  - {name: SPENCE, type: variable, fuel: wind, bus: West, max_mw: 99, offer: [[-4.6, 99]], available: {
     actual:    [42, 39, 35, 31, 29, 27, 26, 25, 22, 18, 17, 15, 15, 15, 16, 17, 17, 16, 17, 18, 19, 24, 31, 39],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 26, 24, 22, 22, 23, 23, 24, 24, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: BORNISH, type: variable, fuel: wind, bus: West, max_mw: 73, offer: [[-4.7, 73]], available: {
     actual:    [25, 24, 22, 19, 17, 16, 15, 14, 13, 11, 10, 9, 9, 9, 9, 10, 10, 10, 11, 11, 11, 14, 18, 22],
     day_ahead: [21, 21, 21, 20, 20, 19, 17, 16, 14, 13, 13, 14, 14, 14, 15, 15, 15, 16, 16, 17, 17, 18, 19, 21]}}
  - {name: PORT BURWELL, type: variable, fuel: wind, bus: Southwest, max_mw: 99, offer: [[-4.8, 99]], available: {
     actual:    [45, 43, 39, 34, 31, 28, 27, 26, 24, 20, 19, 17, 16, 16, 17, 18, 18, 18, 19, 20, 21, 25, 32, 40],
     day_ahead: [38, 38, 37, 37, 36, 34, 31, 29, 26, 23, 24, 25, 25, 26, 26, 27, 28, 29, 29, 30, 31, 33, 35, 37]}}
  - {name: AMARANTH, type: variable, fuel: wind, bus: Southwest, max_mw: 180, offer: [[-4.9, 180]], available: {
     actual:    [65, 68, 68, 63, 56, 46, 40, 37, 35, 32, 32, 31, 29, 26, 25, 25, 27, 28, 33, 36, 37, 42, 47, 56],
     day_ahead: [61, 61, 60, 59, 58, 54, 50, 46, 42, 38, 38, 39, 40, 41, 42, 44, 45, 46, 47, 48, 49, 53, 56, 60]}}
  - {name: GOSHEN, type: variable, fuel: wind, bus: Southwest, max_mw: 102, offer: [[-5, 102]], available: {
     actual:    [48, 47, 44, 39, 34, 30, 29, 28, 26, 22, 21, 19, 18, 17, 18, 19, 20, 19, 21, 22, 23, 27, 34, 42],
     day_ahead: [42, 41, 40, 40, 39, 36, 34, 31, 28, 25, 26, 27, 27, 28, 29, 29, 30, 31, 32, 33, 33, 36, 38, 40]}}
  - {name: GRANDWF, type: variable, fuel: wind, bus: Southwest, max_mw: 149, offer: [[-5.1, 149]], available: {
     actual:    [47, 50, 52, 52, 48, 40, 33, 28, 25, 23, 25, 26, 25, 23, 20, 19, 19, 20, 26, 30, 32, 36, 39, 43],
     day_ahead: [49, 48, 47, 47, 46, 43, 39, 36, 33, 30, 30, 31, 32, 32, 33, 34, 35, 36, 37, 38, 39, 42, 45, 47]}}
  - {name: SANDUSK-LT.AG_T1, type: variable, fuel: wind, bus: Southwest, max_mw: 104, offer: [[-5.2, 104]], available: {
     actual:    [36, 38, 40, 40, 38, 32, 26, 22, 19, 17, 19, 20, 19, 18, 16, 15, 15, 15, 19, 23, 25, 28, 30, 33],
     day_ahead: [38, 37, 37, 36, 35, 33, 30, 28, 25, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 30, 30, 32, 34, 37]}}
  - {name: SHANNON, type: variable, fuel: wind, bus: Southwest, max_mw: 91, offer: [[-5.3, 91]], available: {
     actual:    [32, 32, 34, 36, 36, 31, 26, 21, 17, 15, 16, 18, 18, 18, 16, 14, 13, 13, 17, 20, 24, 28, 30, 32],
     day_ahead: [35, 34, 34, 33, 33, 30, 28, 26, 23, 21, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 30, 32, 34]}}
  - {name: SUMMERHAVEN, type: variable, fuel: wind, bus: Southwest, max_mw: 124, offer: [[-5.4, 124]], available: {
     actual:    [38, 34, 33, 33, 35, 34, 31, 26, 20, 16, 16, 17, 18, 19, 19, 18, 16, 14, 16, 19, 24, 31, 36, 40],
     day_ahead: [37, 37, 36, 36, 35, 33, 30, 28, 25, 23, 23, 24, 24, 25, 26, 26, 27, 28, 29, 29, 30, 32, 34, 36]}}
  - {name: ZURICH, type: variable, fuel: wind, bus: Southwest, max_mw: 99, offer: [[-5.5, 99]], available: {
     actual:    [35, 36, 38, 38, 36, 30, 24, 20, 18, 17, 18, 19, 18, 17, 15, 14, 14, 15, 19, 22, 24, 27, 28, 31],
     day_ahead: [36, 35, 35, 34, 34, 31, 29, 27, 24, 22, 22, 23, 23, 24, 25, 25, 26, 27, 27, 28, 29, 31, 33, 35]}}
  - {name: BLAKE, type: variable, fuel: wind, bus: Southwest, max_mw: 60, offer: [[-5.6, 60]], available: {
     actual:    [20, 18, 18, 19, 20, 19, 17, 14, 11, 8, 9, 9, 10, 11, 10, 9, 8, 7, 9, 11, 13, 17, 19, 21],
     day_ahead: [20, 20, 20, 20, 19, 18, 17, 15, 14, 12, 13, 13, 13, 14, 14, 14, 15, 15, 16, 16, 16, 18, 19, 20]}}
  - {name: GRAND VALLEY 3, type: variable, fuel: wind, bus: Southwest, max_mw: 40, offer: [[-5.7, 40]], available: {
     actual:    [13, 12, 11, 10, 10, 10, 10, 9, 7, 6, 5, 5, 5, 6, 6, 6, 6, 5, 5, 6, 7, 9, 11, 13],
     day_ahead: [12, 12, 12, 11, 11, 10, 10, 9, 8, 7, 7, 8, 8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 11, 12]}}
  - {name: KINGSBRIDGE, type: variable, fuel: wind, bus: Southwest, max_mw: 40, offer: [[-5.8, 40]], available: {
     actual:    [15, 15, 14, 12, 11, 10, 9, 9, 8, 7, 7, 6, 6, 6, 6, 6, 6, 6, 7, 7, 7, 9, 11, 14],
     day_ahead: [13, 13, 13, 13, 13, 12, 11, 10, 9, 8, 8, 9, 9, 9, 9, 9, 10, 10, 10, 11, 11, 12, 12, 13]}}
  - {name: ARMOW, type: variable, fuel: wind, bus: Bruce, max_mw: 180, offer: [[-5.9, 180]], available: {
     actual:    [83, 74, 66, 61, 61, 61, 59, 53, 44, 34, 31, 30, 32, 35, 36, 36, 34, 30, 32, 35, 41, 54, 69, 82],
     day_ahead: [73, 72, 71, 70, 69, 64, 59, 54, 49, 45, 46, 47, 48, 49, 50, 52, 53, 55, 56, 57, 59, 63, 67, 71]}}
  - {name: K2WIND, type: variable, fuel: wind, bus: Bruce, max_mw: 270, offer: [[-6, 270]], available: {
     actual:    [95, 87, 86, 90, 95, 90, 79, 64, 51, 40, 41, 45, 49, 51, 49, 44, 39, 36, 42, 52, 63, 80, 93, 99],
     day_ahead: [97, 95, 94, 93, 91, 85, 79, 72, 66, 59, 60, 62, 63, 65, 67, 69, 71, 73, 74, 76, 78, 83, 89, 94]}}
  - {name: RIPLEY SOUTH, type: variable, fuel: wind, bus: Bruce, max_mw: 76, offer: [[-6.1, 76]], available: {
     actual:    [27, 26, 26, 27, 29, 26, 23, 18, 15, 12, 12, 14, 15, 15, 14, 13, 11, 10, 13, 16, 19, 24, 27, 28],
     day_ahead: [29, 28, 28, 27, 27, 25, 23, 21, 19, 17, 18, 18, 19, 19, 20, 20, 21, 21, 22, 22, 23, 25, 26, 28]}}
  - {name: UNDERWOOD, type: variable, fuel: wind, bus: Bruce, max_mw: 182, offer: [[-6.2, 182]], available: {
     actual:    [81, 80, 74, 65, 58, 51, 48, 46, 43, 37, 35, 32, 30, 29, 30, 32, 33, 33, 36, 38, 39, 46, 57, 72],
     day_ahead: [70, 69, 68, 67, 66, 62, 57, 52, 48, 43, 44, 45, 46, 47, 48, 50, 51, 53, 54, 55, 57, 60, 64, 68]}}
  - {name: WEST LINCOLN NRWF, type: variable, fuel: wind, bus: Niagara, max_mw: 230, offer: [[-6.3, 230]], available: {
     actual:    [87, 82, 73, 64, 59, 55, 54, 52, 46, 38, 35, 32, 31, 32, 33, 35, 35, 33, 36, 37, 40, 50, 64, 79],
     day_ahead: [74, 73, 71, 70, 69, 65, 60, 55, 50, 45, 46, 47, 48, 49, 51, 52, 54, 55, 57, 58, 59, 63, 67, 71]}}
  - {name: AMHERST ISLAND, type: variable, fuel: wind, bus: East, max_mw: 74, offer: [[-6.4, 74]], available: {
     actual:    [29, 29, 28, 25, 22, 19, 17, 16, 15, 14, 13, 12, 11, 11, 11, 11, 12, 12, 14, 14, 15, 17, 20, 25],
     day_ahead: [26, 25, 25, 25, 24, 22, 21, 19, 17, 16, 16, 16, 17, 17, 18, 18, 19, 19, 20, 20, 21, 22, 23, 25]}}
  - {name: WOLFE ISLAND, type: variable, fuel: wind, bus: East, max_mw: 193, offer: [[-6.5, 193]], available: {
     actual:    [97, 93, 83, 73, 67, 61, 59, 57, 52, 43, 40, 36, 34, 35, 37, 39, 40, 38, 41, 42, 44, 55, 70, 88],
     day_ahead: [82, 81, 80, 79, 78, 72, 67, 61, 56, 50, 52, 53, 54, 55, 57, 58, 60, 62, 63, 65, 66, 71, 76, 80]}}
  - {name: CRYSLER, type: variable, fuel: wind, bus: East, max_mw: 100, offer: [[-6.6, 100]], available: {
     actual:    [45, 41, 36, 33, 31, 30, 30, 28, 24, 19, 17, 16, 16, 17, 18, 19, 18, 17, 18, 19, 21, 27, 35, 43],
     day_ahead: [38, 38, 37, 37, 36, 34, 31, 29, 26, 24, 24, 25, 25, 26, 26, 27, 28, 29, 30, 30, 31, 33, 35, 37]}}
  - {name: HENVEY NORTH, type: variable, fuel: wind, bus: Essa, max_mw: 117, offer: [[-6.7, 117]], available: {
     actual:    [46, 44, 45, 47, 49, 45, 38, 31, 24, 20, 21, 24, 25, 26, 24, 21, 19, 18, 22, 27, 33, 40, 45, 47],
     day_ahead: [48, 48, 47, 46, 46, 43, 39, 36, 33, 30, 30, 31, 32, 32, 33, 34, 35, 36, 37, 38, 39, 42, 44, 47]}}
  - {name: HENVEY SOUTH, type: variable, fuel: wind, bus: Essa, max_mw: 183, offer: [[-6.8, 183]], available: {
     actual:    [53, 56, 59, 60, 57, 47, 39, 32, 28, 26, 28, 30, 29, 27, 24, 22, 22, 23, 29, 34, 38, 42, 46, 50],
     day_ahead: [56, 55, 55, 54, 53, 49, 46, 42, 38, 34, 35, 36, 37, 37, 39, 40, 41, 42, 43, 44, 45, 48, 51, 55]}}
  - {name: PRINCEFARM, type: variable, fuel: wind, bus: Northeast, max_mw: 159, offer: [[-6.9, 159]], available: {
     actual:    [66, 70, 73, 72, 66, 55, 45, 39, 35, 33, 35, 36, 34, 31, 28, 26, 27, 29, 36, 41, 44, 49, 53, 59],
     day_ahead: [67, 66, 66, 65, 64, 59, 55, 50, 46, 41, 42, 43, 44, 45, 46, 48, 49, 51, 52, 53, 54, 58, 62, 66]}}
  - {name: BOW LAKE 2, type: variable, fuel: wind, bus: Northeast, max_mw: 40, offer: [[-7, 40]], available: {
     actual:    [17, 17, 16, 14, 12, 11, 10, 10, 9, 8, 8, 7, 6, 6, 6, 7, 7, 7, 8, 8, 8, 10, 12, 15],
     day_ahead: [15, 15, 14, 14, 14, 13, 12, 11, 10, 9, 9, 9, 10, 10, 10, 10, 11, 11, 11, 12, 12, 13, 14, 14]}}
  - {name: MCLEANSMTNWF-LT.AG_T1, type: variable, fuel: wind, bus: Northeast, max_mw: 60, offer: [[-7.1, 60]], available: {
     actual:    [19, 20, 21, 20, 18, 15, 12, 11, 10, 9, 10, 10, 9, 9, 8, 7, 8, 8, 10, 12, 12, 13, 15, 17],
     day_ahead: [19, 19, 18, 18, 18, 17, 15, 14, 13, 12, 12, 12, 12, 13, 13, 13, 14, 14, 15, 15, 15, 16, 17, 18]}}
  - {name: GREENWICH, type: variable, fuel: wind, bus: Northwest, max_mw: 99, offer: [[-7.2, 99]], available: {
     actual:    [43, 41, 38, 33, 30, 27, 26, 25, 23, 19, 18, 16, 15, 15, 16, 17, 17, 17, 18, 19, 20, 24, 30, 38],
     day_ahead: [36, 36, 35, 35, 34, 32, 30, 27, 25, 22, 23, 23, 24, 24, 25, 26, 27, 27, 28, 29, 29, 31, 33, 35]}}
  - {name: GRANDSF, type: variable, fuel: solar, bus: Southwest, max_mw: 100, offer: [[-1, 100]], available: {
     actual:    [0, 0, 0, 0, 0, 3, 16, 34, 52, 69, 82, 86, 77, 66, 65, 60, 45, 27, 10, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 3, 16, 32, 50, 66, 78, 86, 88, 84, 74, 60, 43, 25, 10, 0, 0, 0, 0, 0]}}
  - {name: KINGSTONSF, type: variable, fuel: solar, bus: East, max_mw: 100, offer: [[-1.1, 100]], available: {
     actual:    [0, 0, 0, 0, 0, 3, 16, 34, 52, 69, 82, 90, 88, 73, 58, 52, 43, 26, 10, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 3, 16, 32, 50, 66, 78, 86, 88, 84, 74, 60, 43, 25, 10, 0, 0, 0, 0, 0]}}
  - {name: STONE MILLS SF, type: variable, fuel: solar, bus: East, max_mw: 54, offer: [[-1.2, 54]], available: {
     actual:    [0, 0, 0, 0, 0, 2, 9, 18, 28, 37, 44, 49, 49, 45, 35, 25, 20, 14, 6, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 17, 27, 36, 42, 46, 47, 45, 40, 32, 23, 14, 5, 0, 0, 0, 0, 0]}}
  - {name: SOUTHGATE SF, type: variable, fuel: solar, bus: Southwest, max_mw: 50, offer: [[-1.3, 50]], available: {
     actual:    [0, 0, 0, 0, 0, 2, 8, 17, 26, 34, 41, 43, 39, 33, 32, 30, 22, 13, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 16, 25, 33, 39, 43, 44, 42, 37, 30, 21, 13, 5, 0, 0, 0, 0, 0]}}
  - {name: WINDSOR AIRPORT SF, type: variable, fuel: solar, bus: West, max_mw: 50, offer: [[-1.4, 50]], available: {
     actual:    [0, 0, 0, 0, 0, 2, 8, 17, 26, 34, 41, 45, 44, 37, 29, 26, 21, 13, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 2, 8, 16, 25, 33, 39, 43, 44, 42, 37, 30, 21, 13, 5, 0, 0, 0, 0, 0]}}
  - {name: NANTICOKE SOLAR, type: variable, fuel: solar, bus: Southwest, max_mw: 44, offer: [[-1.5, 44]], available: {
     actual:    [0, 0, 0, 0, 0, 1, 7, 15, 23, 30, 36, 40, 40, 37, 29, 21, 17, 11, 5, 0, 0, 0, 0, 0],
     day_ahead: [0, 0, 0, 0, 0, 1, 7, 14, 22, 29, 34, 38, 39, 37, 33, 26, 19, 11, 4, 0, 0, 0, 0, 0]}}
  - {name: NORTHLAND POWER SOLAR, type: variable, fuel: solar, bus: Northeast, max_mw: 40, offer: [[-1.6, 40]], available: {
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
    actual: [5527, 5500, 5474, 5442, 5419, 5393, 5379, 5359, 5334, 5313, 5286, 5270,
             5245, 5226, 5195, 5178, 5149, 5121, 5107, 5088, 5077, 5078, 5056, 5038,
             5027, 5018, 5005, 4994, 4990, 4987, 4976, 4972, 4969, 4960, 4960, 4953,
             4958, 4958, 4956, 4952, 4951, 4939, 4935, 4943, 4938, 4954, 4954, 4973,
             4981, 5001, 5017, 5023, 5048, 5072, 5086, 5103, 5124, 5144, 5180, 5208,
             5241, 5271, 5305, 5336, 5385, 5422, 5468, 5509, 5548, 5593, 5639, 5691,
             5741, 5792, 5836, 5885, 5951, 5997, 6038, 6092, 6154, 6192, 6242, 6288,
             6325, 6383, 6432, 6479, 6517, 6563, 6597, 6634, 6662, 6690, 6739, 6768,
             6804, 6835, 6861, 6886, 6919, 6942, 6965, 6988, 7020, 7045, 7066, 7078,
             7083, 7110, 7135, 7149, 7168, 7189, 7209, 7228, 7234, 7258, 7256, 7275,
             7289, 7306, 7331, 7350, 7345, 7339, 7358, 7361, 7374, 7395, 7392, 7388,
             7408, 7425, 7439, 7454, 7461, 7462, 7478, 7485, 7488, 7511, 7526, 7545,
             7550, 7558, 7564, 7572, 7590, 7597, 7615, 7631, 7661, 7655, 7672, 7679,
             7687, 7682, 7689, 7708, 7717, 7729, 7737, 7760, 7769, 7759, 7767, 7765,
             7754, 7773, 7809, 7829, 7837, 7849, 7882, 7904, 7926, 7948, 7971, 8002,
             8030, 8053, 8064, 8092, 8106, 8138, 8144, 8164, 8187, 8198, 8240, 8276,
             8289, 8314, 8332, 8317, 8333, 8341, 8347, 8341, 8344, 8347, 8364, 8369,
             8370, 8387, 8379, 8374, 8356, 8375, 8384, 8387, 8384, 8372, 8360, 8341,
             8322, 8306, 8304, 8288, 8266, 8241, 8216, 8214, 8195, 8171, 8141, 8104,
             8079, 8061, 8029, 7998, 7967, 7940, 7895, 7865, 7828, 7806, 7766, 7738,
             7716, 7672, 7626, 7588, 7546, 7494, 7457, 7429, 7374, 7319, 7256, 7205,
             7140, 7077, 7036, 6973, 6929, 6887, 6833, 6781, 6739, 6676, 6612, 6544,
             6489, 6447, 6399, 6336, 6278, 6227, 6184, 6137, 6094, 6052, 6005, 5963,
             5923, 5882, 5846, 5821, 5785, 5748, 5700, 5672, 5628, 5591, 5572, 5551]
  - bus: Southwest
    day_ahead: [3010, 2890, 2820, 2800, 2850, 2990, 3220, 3440, 3610, 3730, 3830, 3940,
                4020, 4080, 4140, 4220, 4280, 4260, 4180, 4080, 3940, 3710, 3420, 3180]
    peak: [3050, 2930, 2850, 2830, 2880, 3030, 3260, 3490, 3650, 3780, 3880, 3980,
           4070, 4130, 4190, 4270, 4340, 4320, 4230, 4130, 3980, 3760, 3460, 3220]
    pre_dispatch: [3010, 2890, 2820, 2810, 2870, 3050, 3340, 3610, 3780, 3880, 3960, 4040,
                   4110, 4170, 4250, 4370, 4460, 4460, 4380, 4240, 4040, 3740, 3420, 3180]
    actual: [3085, 3071, 3053, 3041, 3027, 3020, 3017, 3005, 2989, 2973, 2963, 2951,
             2937, 2928, 2915, 2911, 2906, 2901, 2890, 2884, 2875, 2865, 2856, 2844,
             2833, 2832, 2826, 2823, 2823, 2814, 2810, 2810, 2811, 2808, 2811, 2810,
             2805, 2801, 2804, 2805, 2798, 2804, 2806, 2812, 2811, 2813, 2813, 2827,
             2830, 2841, 2843, 2850, 2850, 2857, 2868, 2873, 2888, 2902, 2912, 2926,
             2941, 2959, 2976, 2992, 3010, 3027, 3042, 3065, 3091, 3110, 3135, 3159,
             3182, 3213, 3237, 3269, 3291, 3317, 3340, 3361, 3388, 3412, 3439, 3462,
             3481, 3505, 3529, 3555, 3571, 3591, 3602, 3625, 3638, 3649, 3668, 3691,
             3700, 3712, 3725, 3736, 3754, 3765, 3775, 3792, 3800, 3814, 3820, 3826,
             3829, 3850, 3858, 3869, 3877, 3886, 3895, 3911, 3912, 3911, 3914, 3916,
             3929, 3941, 3943, 3943, 3950, 3965, 3959, 3971, 3974, 3988, 3990, 3997,
             3998, 4002, 4018, 4029, 4034, 4036, 4034, 4040, 4048, 4056, 4063, 4064,
             4071, 4078, 4092, 4106, 4108, 4108, 4113, 4114, 4115, 4120, 4120, 4129,
             4134, 4140, 4144, 4145, 4146, 4152, 4156, 4164, 4171, 4171, 4179, 4180,
             4186, 4193, 4192, 4203, 4214, 4223, 4231, 4240, 4246, 4257, 4267, 4281,
             4288, 4303, 4317, 4329, 4338, 4352, 4354, 4369, 4382, 4395, 4408, 4415,
             4424, 4438, 4448, 4456, 4453, 4460, 4469, 4475, 4475, 4466, 4473, 4472,
             4459, 4464, 4458, 4455, 4455, 4466, 4465, 4466, 4474, 4477, 4469, 4459,
             4444, 4433, 4428, 4423, 4415, 4412, 4398, 4389, 4383, 4374, 4367, 4355,
             4339, 4326, 4306, 4284, 4274, 4260, 4248, 4224, 4208, 4191, 4171, 4145,
             4129, 4119, 4104, 4082, 4063, 4048, 4013, 3993, 3974, 3954, 3937, 3914,
             3887, 3859, 3833, 3802, 3773, 3750, 3731, 3701, 3671, 3643, 3621, 3591,
             3569, 3535, 3507, 3480, 3458, 3437, 3407, 3381, 3361, 3336, 3310, 3295,
             3277, 3259, 3238, 3224, 3204, 3191, 3171, 3152, 3138, 3121, 3111, 3098]
  - bus: West
    day_ahead: [1620, 1550, 1510, 1500, 1530, 1610, 1730, 1850, 1940, 2000, 2060, 2110,
                2160, 2190, 2220, 2270, 2300, 2290, 2240, 2190, 2110, 1990, 1840, 1700]
    peak: [1640, 1570, 1530, 1520, 1550, 1630, 1750, 1870, 1960, 2030, 2080, 2140,
           2180, 2220, 2250, 2290, 2330, 2320, 2270, 2220, 2140, 2010, 1860, 1730]
    pre_dispatch: [1620, 1550, 1510, 1510, 1540, 1640, 1790, 1940, 2030, 2080, 2120, 2170,
                   2210, 2240, 2280, 2340, 2390, 2390, 2350, 2280, 2170, 2010, 1840, 1700]
    actual: [1655, 1647, 1640, 1633, 1629, 1621, 1614, 1611, 1609, 1605, 1598, 1591,
             1587, 1579, 1571, 1566, 1561, 1554, 1547, 1541, 1539, 1533, 1530, 1527,
             1525, 1521, 1519, 1515, 1512, 1509, 1511, 1510, 1508, 1507, 1506, 1507,
             1503, 1502, 1501, 1506, 1508, 1507, 1508, 1511, 1511, 1511, 1515, 1518,
             1521, 1522, 1529, 1534, 1538, 1541, 1540, 1546, 1551, 1558, 1567, 1574,
             1579, 1589, 1597, 1607, 1616, 1626, 1632, 1647, 1659, 1674, 1691, 1703,
             1712, 1724, 1736, 1749, 1764, 1773, 1788, 1798, 1813, 1827, 1840, 1854,
             1866, 1878, 1887, 1900, 1917, 1932, 1944, 1954, 1960, 1972, 1979, 1987,
             1993, 2001, 2007, 2014, 2018, 2024, 2036, 2041, 2046, 2052, 2059, 2060,
             2064, 2071, 2076, 2080, 2088, 2089, 2093, 2095, 2103, 2100, 2103, 2105,
             2111, 2116, 2123, 2121, 2127, 2129, 2131, 2136, 2137, 2136, 2139, 2140,
             2144, 2150, 2155, 2163, 2166, 2165, 2167, 2169, 2170, 2176, 2178, 2177,
             2184, 2187, 2192, 2196, 2201, 2204, 2209, 2212, 2215, 2218, 2215, 2217,
             2219, 2222, 2221, 2228, 2231, 2230, 2229, 2232, 2236, 2238, 2242, 2245,
             2251, 2253, 2257, 2264, 2275, 2274, 2277, 2279, 2286, 2289, 2293, 2300,
             2304, 2308, 2314, 2315, 2319, 2326, 2333, 2340, 2342, 2349, 2359, 2368,
             2373, 2376, 2384, 2386, 2386, 2387, 2394, 2395, 2399, 2398, 2401, 2399,
             2399, 2407, 2408, 2405, 2404, 2404, 2407, 2403, 2396, 2393, 2391, 2388,
             2388, 2385, 2382, 2374, 2371, 2372, 2368, 2363, 2356, 2354, 2343, 2335,
             2329, 2323, 2314, 2306, 2297, 2289, 2281, 2269, 2261, 2255, 2243, 2233,
             2226, 2213, 2204, 2191, 2184, 2178, 2171, 2156, 2144, 2129, 2114, 2103,
             2084, 2071, 2055, 2043, 2028, 2011, 1997, 1984, 1969, 1955, 1938, 1918,
             1907, 1894, 1880, 1867, 1856, 1841, 1827, 1815, 1806, 1791, 1782, 1769,
             1756, 1749, 1738, 1725, 1716, 1709, 1703, 1693, 1686, 1680, 1670, 1664]
  - bus: Essa
    day_ahead: [950, 910, 880, 870, 890, 940, 1020, 1100, 1160, 1210, 1240, 1280,
                1310, 1330, 1350, 1380, 1400, 1390, 1360, 1330, 1280, 1200, 1100, 1010]
    peak: [960, 920, 890, 890, 900, 960, 1040, 1120, 1180, 1220, 1260, 1290,
           1320, 1340, 1370, 1400, 1420, 1410, 1380, 1340, 1290, 1210, 1110, 1020]
    pre_dispatch: [950, 910, 880, 880, 900, 970, 1070, 1160, 1220, 1260, 1280, 1310,
                   1340, 1360, 1390, 1430, 1460, 1460, 1430, 1390, 1310, 1210, 1100, 1010]
    actual: [976, 972, 967, 962, 958, 954, 949, 945, 942, 938, 935, 932,
             929, 927, 922, 919, 914, 913, 911, 905, 901, 899, 897, 895,
             892, 890, 888, 886, 885, 881, 881, 880, 880, 879, 878, 878,
             877, 876, 874, 875, 875, 877, 877, 878, 879, 880, 882, 884,
             886, 887, 889, 892, 893, 897, 899, 903, 906, 911, 916, 921,
             929, 935, 943, 950, 955, 960, 967, 974, 982, 989, 995, 1004,
             1010, 1021, 1029, 1038, 1047, 1057, 1063, 1070, 1078, 1085, 1094, 1106,
             1114, 1124, 1130, 1139, 1147, 1154, 1162, 1171, 1177, 1183, 1187, 1193,
             1198, 1204, 1209, 1216, 1217, 1221, 1226, 1230, 1232, 1235, 1237, 1241,
             1248, 1253, 1253, 1255, 1257, 1262, 1263, 1265, 1269, 1272, 1274, 1274,
             1274, 1276, 1276, 1280, 1282, 1286, 1292, 1296, 1296, 1299, 1303, 1304,
             1304, 1306, 1306, 1311, 1309, 1310, 1313, 1316, 1319, 1322, 1323, 1328,
             1326, 1328, 1330, 1332, 1335, 1336, 1337, 1340, 1343, 1343, 1348, 1353,
             1351, 1353, 1358, 1360, 1360, 1361, 1361, 1362, 1363, 1366, 1367, 1368,
             1369, 1371, 1373, 1375, 1380, 1383, 1387, 1390, 1393, 1397, 1400, 1405,
             1407, 1413, 1417, 1419, 1422, 1424, 1428, 1431, 1437, 1440, 1440, 1443,
             1444, 1449, 1455, 1459, 1459, 1460, 1464, 1465, 1466, 1468, 1472, 1474,
             1473, 1473, 1473, 1471, 1469, 1469, 1467, 1466, 1466, 1468, 1464, 1462,
             1459, 1457, 1455, 1451, 1446, 1441, 1437, 1435, 1433, 1427, 1423, 1420,
             1417, 1411, 1407, 1399, 1393, 1392, 1383, 1378, 1374, 1368, 1362, 1356,
             1350, 1344, 1335, 1328, 1321, 1313, 1307, 1301, 1294, 1284, 1277, 1269,
             1261, 1252, 1241, 1231, 1222, 1210, 1201, 1190, 1180, 1168, 1158, 1149,
             1142, 1134, 1124, 1115, 1105, 1098, 1089, 1082, 1077, 1069, 1059, 1050,
             1042, 1034, 1029, 1023, 1015, 1011, 1007, 1001, 995, 989, 985, 981]
  - bus: Ottawa
    day_ahead: [980, 930, 910, 900, 920, 970, 1050, 1140, 1200, 1240, 1280, 1320,
                1350, 1370, 1390, 1420, 1440, 1440, 1410, 1370, 1320, 1230, 1130, 1040]
    peak: [990, 950, 920, 910, 930, 980, 1070, 1150, 1210, 1260, 1290, 1330,
           1360, 1390, 1410, 1440, 1460, 1450, 1420, 1390, 1330, 1250, 1140, 1050]
    pre_dispatch: [980, 930, 910, 900, 930, 990, 1100, 1200, 1260, 1300, 1320, 1350,
                   1380, 1400, 1430, 1470, 1510, 1510, 1480, 1430, 1350, 1250, 1130, 1040]
    actual: [1006, 1003, 999, 996, 992, 988, 981, 976, 972, 967, 964, 959,
             954, 952, 949, 945, 942, 940, 937, 931, 927, 924, 920, 918,
             917, 915, 911, 912, 910, 907, 907, 907, 906, 906, 905, 904,
             904, 904, 903, 904, 903, 906, 905, 907, 907, 908, 909, 912,
             915, 917, 918, 919, 922, 925, 929, 933, 937, 943, 947, 950,
             955, 959, 968, 974, 982, 989, 998, 1006, 1013, 1020, 1029, 1038,
             1046, 1055, 1066, 1073, 1082, 1090, 1099, 1109, 1117, 1127, 1133, 1144,
             1152, 1161, 1169, 1174, 1181, 1189, 1198, 1205, 1212, 1215, 1224, 1232,
             1237, 1241, 1244, 1250, 1259, 1263, 1268, 1272, 1273, 1278, 1279, 1282,
             1285, 1290, 1293, 1296, 1297, 1298, 1301, 1303, 1304, 1305, 1307, 1308,
             1309, 1310, 1315, 1319, 1325, 1325, 1327, 1331, 1334, 1336, 1341, 1343,
             1343, 1343, 1347, 1350, 1350, 1351, 1355, 1358, 1360, 1363, 1366, 1365,
             1367, 1370, 1371, 1370, 1372, 1376, 1381, 1379, 1386, 1385, 1388, 1392,
             1394, 1395, 1394, 1397, 1397, 1394, 1402, 1405, 1409, 1409, 1413, 1417,
             1420, 1421, 1420, 1422, 1420, 1420, 1424, 1426, 1430, 1435, 1443, 1449,
             1452, 1458, 1460, 1463, 1468, 1469, 1472, 1474, 1478, 1486, 1488, 1492,
             1494, 1496, 1498, 1504, 1510, 1512, 1510, 1512, 1511, 1513, 1513, 1514,
             1515, 1513, 1512, 1509, 1509, 1507, 1508, 1507, 1507, 1507, 1503, 1500,
             1497, 1496, 1497, 1496, 1492, 1491, 1485, 1484, 1479, 1470, 1471, 1469,
             1462, 1457, 1452, 1447, 1439, 1433, 1429, 1424, 1421, 1414, 1412, 1403,
             1396, 1386, 1377, 1373, 1364, 1357, 1349, 1340, 1331, 1321, 1312, 1304,
             1295, 1284, 1273, 1264, 1254, 1246, 1241, 1231, 1220, 1210, 1198, 1187,
             1175, 1166, 1156, 1148, 1139, 1130, 1120, 1115, 1108, 1102, 1095, 1088,
             1079, 1072, 1068, 1059, 1053, 1048, 1042, 1036, 1031, 1024, 1019, 1012]
  - bus: East
    day_ahead: [810, 780, 760, 750, 760, 800, 860, 920, 970, 1000, 1030, 1060,
                1080, 1090, 1110, 1130, 1150, 1140, 1120, 1090, 1060, 1000, 920, 850]
    peak: [820, 780, 770, 760, 770, 810, 870, 940, 980, 1010, 1040, 1070,
           1090, 1110, 1120, 1150, 1160, 1160, 1140, 1110, 1070, 1010, 930, 860]
    pre_dispatch: [810, 780, 760, 750, 770, 820, 900, 970, 1010, 1040, 1060, 1080,
                   1100, 1120, 1140, 1170, 1200, 1200, 1170, 1140, 1080, 1000, 920, 850]
    actual: [828, 823, 820, 816, 814, 811, 807, 806, 803, 801, 797, 794,
             791, 788, 784, 782, 782, 778, 776, 774, 772, 771, 767, 765,
             764, 762, 760, 759, 757, 758, 756, 756, 754, 755, 754, 751,
             751, 751, 750, 752, 751, 750, 752, 753, 755, 756, 756, 757,
             759, 762, 763, 765, 766, 767, 771, 773, 775, 778, 782, 787,
             791, 795, 800, 803, 807, 813, 818, 824, 831, 838, 844, 853,
             860, 865, 873, 879, 885, 891, 897, 901, 908, 914, 920, 925,
             932, 939, 945, 950, 957, 961, 966, 973, 977, 981, 987, 991,
             995, 999, 1004, 1005, 1008, 1010, 1013, 1015, 1018, 1022, 1024, 1027,
             1031, 1032, 1035, 1040, 1042, 1043, 1045, 1046, 1049, 1052, 1052, 1054,
             1057, 1058, 1060, 1060, 1061, 1062, 1067, 1068, 1069, 1070, 1072, 1075,
             1077, 1081, 1082, 1085, 1086, 1088, 1087, 1088, 1090, 1091, 1089, 1092,
             1094, 1095, 1096, 1097, 1100, 1100, 1100, 1102, 1104, 1105, 1106, 1106,
             1108, 1111, 1111, 1114, 1117, 1117, 1119, 1118, 1118, 1118, 1120, 1122,
             1123, 1126, 1125, 1129, 1129, 1131, 1134, 1135, 1137, 1139, 1143, 1148,
             1152, 1154, 1157, 1159, 1163, 1164, 1169, 1171, 1174, 1178, 1182, 1186,
             1190, 1192, 1196, 1199, 1199, 1202, 1202, 1201, 1200, 1199, 1201, 1199,
             1200, 1201, 1201, 1198, 1198, 1199, 1198, 1198, 1194, 1195, 1193, 1193,
             1189, 1189, 1187, 1186, 1183, 1180, 1181, 1177, 1174, 1171, 1166, 1165,
             1164, 1160, 1153, 1152, 1149, 1146, 1143, 1137, 1133, 1126, 1120, 1117,
             1111, 1110, 1104, 1098, 1093, 1090, 1084, 1076, 1069, 1064, 1056, 1048,
             1042, 1034, 1025, 1018, 1010, 1003, 996, 991, 984, 975, 968, 962,
             955, 949, 941, 933, 927, 919, 911, 907, 900, 894, 888, 881,
             875, 870, 866, 860, 856, 851, 847, 844, 840, 835, 834, 830]
  - bus: Niagara
    day_ahead: [500, 480, 470, 460, 470, 500, 530, 570, 600, 620, 640, 650,
                670, 680, 690, 700, 710, 710, 690, 680, 650, 620, 570, 530]
    peak: [510, 490, 470, 470, 480, 500, 540, 580, 610, 630, 640, 660,
           670, 680, 700, 710, 720, 720, 700, 680, 660, 620, 570, 530]
    pre_dispatch: [500, 480, 470, 470, 480, 510, 550, 600, 630, 640, 660, 670,
                   680, 690, 710, 720, 740, 740, 730, 700, 670, 620, 570, 530]
    actual: [512, 510, 508, 506, 504, 503, 500, 499, 496, 494, 493, 491,
             489, 489, 487, 484, 483, 481, 480, 479, 477, 475, 474, 473,
             471, 470, 468, 467, 467, 466, 466, 466, 466, 466, 465, 464,
             464, 464, 464, 464, 465, 465, 466, 466, 466, 467, 468, 469,
             470, 471, 472, 474, 475, 476, 477, 478, 480, 482, 485, 487,
             490, 493, 495, 499, 502, 504, 506, 510, 515, 518, 523, 526,
             530, 535, 540, 543, 547, 551, 554, 558, 562, 564, 569, 574,
             577, 581, 586, 589, 594, 598, 600, 603, 606, 608, 611, 613,
             617, 619, 621, 623, 625, 626, 628, 630, 631, 633, 634, 637,
             640, 641, 642, 645, 646, 647, 648, 649, 651, 652, 654, 654,
             655, 655, 657, 657, 658, 660, 661, 661, 662, 662, 663, 664,
             665, 665, 666, 667, 669, 671, 670, 671, 672, 674, 674, 675,
             675, 677, 678, 679, 680, 681, 680, 682, 683, 684, 685, 687,
             686, 686, 689, 690, 690, 690, 690, 691, 691, 692, 692, 693,
             695, 696, 697, 699, 701, 702, 703, 704, 707, 709, 710, 712,
             714, 716, 720, 722, 723, 724, 724, 726, 728, 732, 733, 733,
             734, 736, 736, 737, 738, 739, 739, 739, 740, 740, 740, 739,
             739, 740, 739, 740, 741, 741, 741, 740, 741, 741, 740, 738,
             736, 736, 736, 735, 734, 732, 730, 728, 727, 724, 723, 722,
             719, 715, 714, 711, 707, 705, 704, 701, 700, 697, 694, 691,
             687, 684, 681, 677, 674, 672, 669, 666, 662, 658, 654, 649,
             646, 640, 635, 629, 625, 621, 617, 612, 608, 603, 598, 593,
             589, 583, 579, 576, 571, 567, 563, 561, 556, 554, 551, 547,
             543, 540, 538, 534, 531, 529, 526, 525, 522, 520, 516, 515]
  - bus: Northeast
    day_ahead: [980, 970, 970, 960, 970, 980, 990, 1010, 1020, 1030, 1040, 1040,
                1050, 1050, 1060, 1060, 1070, 1070, 1060, 1050, 1040, 1030, 1010, 990]
    peak: [990, 980, 980, 980, 980, 990, 1010, 1020, 1030, 1040, 1050, 1060,
           1060, 1070, 1070, 1080, 1080, 1080, 1070, 1070, 1060, 1040, 1020, 1000]
    pre_dispatch: [980, 970, 970, 960, 970, 980, 1000, 1020, 1030, 1040, 1050, 1050,
                   1060, 1060, 1070, 1070, 1080, 1080, 1080, 1070, 1050, 1030, 1010, 990]
    actual: [984, 983, 979, 979, 978, 980, 979, 978, 978, 979, 978, 978,
             977, 975, 974, 973, 972, 972, 970, 971, 971, 970, 968, 968,
             968, 968, 968, 968, 967, 967, 964, 965, 965, 965, 966, 967,
             963, 963, 962, 964, 967, 966, 965, 965, 966, 966, 968, 967,
             969, 967, 968, 970, 970, 969, 969, 969, 970, 972, 972, 973,
             975, 977, 978, 981, 983, 984, 986, 988, 987, 990, 990, 991,
             992, 991, 993, 995, 998, 998, 1002, 1004, 1005, 1006, 1007, 1008,
             1010, 1012, 1014, 1014, 1016, 1017, 1019, 1023, 1025, 1026, 1025, 1024,
             1024, 1027, 1027, 1029, 1030, 1031, 1034, 1034, 1035, 1034, 1037, 1036,
             1036, 1035, 1035, 1037, 1041, 1040, 1042, 1043, 1042, 1042, 1043, 1042,
             1046, 1043, 1045, 1046, 1045, 1046, 1048, 1048, 1049, 1050, 1048, 1050,
             1054, 1055, 1055, 1053, 1053, 1052, 1052, 1054, 1053, 1053, 1051, 1052,
             1053, 1053, 1053, 1056, 1055, 1054, 1054, 1056, 1060, 1060, 1059, 1059,
             1060, 1059, 1061, 1063, 1063, 1063, 1064, 1066, 1064, 1065, 1065, 1064,
             1064, 1064, 1063, 1062, 1062, 1065, 1068, 1069, 1071, 1070, 1070, 1071,
             1070, 1070, 1071, 1072, 1071, 1073, 1073, 1076, 1076, 1077, 1078, 1078,
             1078, 1079, 1080, 1082, 1084, 1081, 1081, 1081, 1081, 1081, 1081, 1082,
             1082, 1081, 1083, 1084, 1083, 1084, 1083, 1084, 1083, 1082, 1081, 1080,
             1080, 1080, 1079, 1078, 1073, 1073, 1071, 1072, 1074, 1074, 1073, 1072,
             1071, 1070, 1069, 1067, 1068, 1067, 1067, 1066, 1065, 1063, 1063, 1062,
             1061, 1059, 1056, 1057, 1055, 1053, 1053, 1052, 1051, 1048, 1049, 1046,
             1044, 1041, 1037, 1033, 1032, 1031, 1029, 1026, 1022, 1020, 1017, 1017,
             1017, 1019, 1018, 1014, 1011, 1005, 1003, 1002, 1003, 1002, 1001, 1000,
             999, 999, 996, 994, 991, 992, 992, 992, 989, 988, 987, 986]
  - bus: Northwest
    day_ahead: [405, 402, 400, 399, 400, 405, 411, 418, 423, 426, 429, 432,
                435, 436, 438, 441, 442, 442, 439, 436, 432, 426, 417, 410]
    peak: [410, 406, 404, 404, 405, 409, 416, 423, 428, 431, 434, 437,
           440, 442, 443, 446, 448, 447, 445, 442, 437, 431, 422, 415]
    pre_dispatch: [405, 402, 400, 399, 401, 406, 415, 423, 428, 431, 433, 435,
                   437, 439, 442, 445, 448, 448, 445, 441, 435, 427, 417, 410]
    actual: [407, 407, 407, 406, 406, 406, 405, 405, 404, 404, 404, 404,
             403, 402, 402, 402, 402, 402, 401, 400, 400, 400, 399, 400,
             399, 400, 399, 399, 399, 399, 399, 399, 399, 399, 399, 399,
             399, 399, 399, 400, 400, 400, 400, 398, 399, 399, 400, 400,
             399, 399, 400, 400, 400, 400, 400, 401, 402, 403, 403, 404,
             405, 406, 406, 406, 407, 407, 408, 408, 408, 408, 408, 408,
             409, 410, 410, 412, 413, 414, 415, 417, 417, 418, 419, 419,
             420, 420, 421, 421, 421, 422, 422, 422, 423, 424, 424, 424,
             424, 425, 425, 426, 427, 427, 428, 428, 429, 429, 430, 430,
             430, 430, 431, 431, 432, 432, 433, 433, 433, 433, 432, 433,
             433, 432, 432, 432, 434, 434, 433, 434, 434, 435, 434, 433,
             434, 434, 434, 433, 434, 435, 434, 435, 435, 437, 437, 437,
             438, 438, 437, 438, 437, 437, 438, 438, 438, 438, 437, 437,
             437, 437, 437, 438, 438, 439, 439, 439, 439, 439, 440, 440,
             440, 440, 440, 440, 441, 441, 441, 441, 442, 442, 443, 443,
             443, 443, 443, 443, 444, 445, 446, 446, 447, 447, 447, 448,
             448, 449, 449, 448, 449, 449, 448, 447, 447, 448, 448, 449,
             450, 449, 449, 449, 448, 449, 449, 448, 448, 448, 447, 447,
             447, 446, 445, 446, 445, 445, 446, 446, 445, 444, 444, 444,
             444, 443, 443, 443, 443, 442, 442, 441, 441, 440, 439, 439,
             438, 437, 437, 436, 436, 435, 434, 434, 433, 433, 432, 430,
             430, 429, 430, 429, 428, 427, 426, 424, 425, 424, 424, 423,
             423, 422, 421, 420, 418, 418, 418, 417, 417, 416, 415, 415,
             414, 414, 413, 413, 412, 412, 410, 410, 411, 410, 409, 409]
  - bus: Bruce
    day_ahead: [81, 79, 78, 78, 79, 81, 83, 86, 88, 90, 91, 92,
                93, 94, 95, 96, 96, 96, 95, 94, 92, 89, 86, 83]
    peak: [82, 80, 79, 79, 80, 81, 84, 87, 89, 91, 92, 93,
           94, 95, 96, 97, 97, 97, 96, 95, 93, 90, 87, 84]
    pre_dispatch: [81, 79, 78, 78, 79, 81, 85, 88, 90, 91, 92, 93,
                   94, 95, 96, 97, 98, 98, 97, 96, 93, 90, 86, 83]
    actual: [82, 82, 81, 81, 81, 81, 81, 81, 80, 80, 81, 80,
             80, 80, 80, 80, 79, 79, 79, 79, 79, 79, 78, 79,
             78, 79, 79, 78, 79, 78, 79, 79, 79, 78, 78, 78,
             78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78,
             78, 79, 79, 79, 79, 79, 79, 79, 79, 79, 79, 80,
             80, 80, 80, 81, 81, 81, 81, 81, 81, 82, 82, 82,
             83, 83, 84, 84, 84, 85, 85, 85, 85, 85, 86, 86,
             86, 87, 87, 87, 88, 88, 88, 88, 88, 88, 89, 89,
             89, 89, 89, 90, 90, 90, 90, 90, 90, 91, 91, 91,
             91, 91, 91, 91, 92, 92, 92, 92, 92, 92, 92, 92,
             92, 92, 92, 92, 93, 93, 93, 93, 93, 93, 93, 93,
             93, 93, 93, 93, 93, 93, 93, 94, 94, 94, 94, 94,
             94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94,
             95, 95, 95, 95, 95, 94, 95, 95, 95, 95, 95, 95,
             95, 95, 95, 95, 95, 96, 96, 96, 96, 96, 96, 96,
             97, 97, 97, 97, 97, 97, 97, 97, 98, 98, 98, 98,
             98, 98, 98, 99, 99, 99, 99, 99, 99, 98, 98, 98,
             98, 98, 98, 98, 98, 99, 99, 99, 99, 99, 99, 98,
             98, 98, 98, 98, 98, 98, 98, 98, 97, 97, 97, 97,
             97, 97, 96, 96, 96, 96, 96, 96, 96, 95, 95, 95,
             95, 94, 94, 94, 94, 93, 93, 93, 93, 92, 92, 91,
             91, 91, 90, 90, 90, 90, 89, 89, 89, 88, 88, 88,
             87, 87, 87, 87, 86, 86, 86, 86, 85, 85, 85, 84,
             84, 84, 84, 83, 83, 83, 83, 82, 82, 82, 82, 82]
