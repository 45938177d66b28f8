# A machine is a batch without orders.
currency: EUR
labels:
  machine: winder 2
stock:
  - id: jumbo
    width: 5600
    edge_trim: 20
    max_pieces: 7
    cost: 2900
change_cost: 150
schedule:
  start: 2026-06-01T06:00:00+02:00
  minutes_per_roll: 25
  minutes_per_change: 10
