currency: EUR
stock:
  - {id: foil, width: 1600, edge_trim: 5, length_m: 6000, weight_kg: 1040, cost_per_kg: 3.1}
change_cost: 80
remnant: {min_width: 300, worth: 0.7}
