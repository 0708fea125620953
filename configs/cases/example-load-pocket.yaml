format: 1
name: example-load-pocket
about: >-
  M1-M4. From 08:00 to 20:00 a load pocket needs more than its line can bring, and its one generator offers $300 for
  energy that costs it $40. Mitigation holds the price there to $40. The data are invented, and the thresholds are
  ours, not the IESO's. To see the day without it, add --set settings.mitigation.enabled=false.
date: 2025-06-24
network:
  buses: [hub, pocket]
  lines: [{name: feeder, from: hub, to: pocket, limit: 100}]
demand:
  - {bus: hub, actual: 200}
  - {bus: pocket, actual: {"00:00": 80, "08:00": 160, "20:00": 80}}
resources:
  - {name: far, type: quick_start, bus: hub, max_mw: 500, offer: [[20, 500]]}
  # As offered, congestion is $280, over the broad threshold of $25 (M1). $300 is over $40 + $100 (M2), and it raises
  # the price by $260, where $40 is allowed (M3). At night the line has room, so the offer is not tested.
  - {name: near, type: quick_start, bus: pocket, max_mw: 150, offer: [[300, 150]], costs: {energy: 40}}
settings:
  mitigation: {enabled: true}
