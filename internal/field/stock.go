package field

// Stock lists the fields of one kind of raw roll.
var Stock = Table{StockID, StockWidth, EdgeTrim, MinUsed, StockPieces, Available, StockLength, StockWeight, MaxUsed, Cost, CostPerKg}

// The fields of a stock.
var (
	StockID = &Field{
		Name: "id", Type: Text,
		OtherNames: []string{"name"},
		Label:      "Name",
		About:      "Unique among the stock. Default: its position, from 1.",
		Help:       "As the sheet calls it.",
	}
	StockWidth = &Field{
		Name: "width", Type: Width, Required: true, Positive: true,
		OtherNames: []string{"size"},
		Label:      "Raw roll width",
		About:      "Width of the raw roll.",
	}
	EdgeTrim = &Field{
		Name: "edge_trim", Type: Width,
		Label:  "Trim at each edge",
		About:  "Width lost at each of the two edges.",
		Option: Option{Name: "edge-trim", Usage: "`width` lost at each edge of a raw roll"},
	}
	MinUsed = &Field{
		Name: "min_used", Type: Width,
		Label:  "Least width used",
		About:  "Least width that a pattern must use.",
		Option: Option{Name: "min-used", Usage: "least `width` that a pattern must use"},
		Loosen: Loosening{
			Way: Lower, Rank: 100,
			Change: "using ${steps} of ${owner}",
		},
		ForcesSurplus: true,
	}
	MaxUsed = &Field{
		Name: "max_used", Type: Width, Positive: true,
		Label: "Greatest width used",
		About: "Most width that a pattern may use. Default: the width less both edge trims.",
		Loosen: Loosening{
			Way: RaiseToUsableWidth, Rank: 110,
			Change: "using ${steps} of ${owner}",
			Stands: "${value}${on}",
			Blame:  "The limit ${rule} blocks: the orders cannot be cut within ${limits}.",
		},
	}
	StockPieces = &Field{
		Name: "max_pieces", Type: Limit,
		Label:  "Most pieces across",
		About:  "Most pieces across a raw roll.",
		Help:   "As many as the knives and the rewind shafts allow.",
		Option: Option{Name: "max-pieces", Usage: "greatest `number` of pieces across a raw roll"},
		Loosen: Loosening{
			Way: RaiseToAllPieces, Rank: 120, Noun: "piece",
			Change: "${steps} ${units} across a roll of ${owner}",
			Stands: "${value}${on}",
			Blame:  "The limit ${rule} blocks: the orders cannot be cut with only ${limits}.",
		},
	}
	Available = &Field{
		Name: "available", Type: Count,
		Label: "Raw rolls in store",
		About: "Raw rolls in store; 0 means none. Default: no limit.",
		Help:  "With those that this plan has cut. Default: no limit.",
		Option: Option{
			Name:  "available",
			Usage: "`number` of raw rolls of each stock, or unlimited",
			Label: "Raw rolls of each stock",
			Today: true,
		},
		Loosen: Loosening{
			Way: RaiseToAllRolls, Rank: 10, Noun: "roll",
			Change: "${steps} of ${owner}",
		},
		SpansPatterns: true,
	}
	StockLength = &Field{
		Name: "length_m", Type: Metres, Positive: true,
		Label:  "Metres on a raw roll",
		About:  "Length of one raw roll. Default: the web's; without either, and without a weight, it is made to length.",
		Help:   "Length of one raw roll, for orders in metres.",
		Option: Option{Name: "stock-length", Usage: "`metres` on one raw roll, for orders in metres or cut from parent rolls"},
	}
	StockWeight = &Field{
		Name: "weight_kg", Type: Kilograms, Positive: true,
		Label:  "Kilograms of a raw roll",
		About:  "Weight of one raw roll. Default: width × length × the web's grammage.",
		Help:   "Weight of one raw roll, for orders by weight.",
		Option: Option{Name: "stock-weight", Usage: "`kilograms` of one raw roll, for orders by weight"},
	}
	Cost = &Field{
		Name: "cost", Type: Money,
		OtherNames: []string{"price"},
		Label:      "Cost of a raw roll",
		About:      "Cost of one raw roll. Default: its material.",
		Help:       "Default: its width, area or weight.",
		Option:     Option{Name: "stock-cost", Usage: "`cost` of one raw roll (default: its width, area or weight)"},
	}
	CostPerKg = &Field{
		Name: "cost_per_kg", Type: Money, InsteadOf: Cost,
		Label:  "Cost of a kilogram",
		About:  "In place of cost.",
		Help:   "In place of the cost of a raw roll.",
		Option: Option{Name: "cost-per-kg", Usage: "`cost` of one kilogram of stock, in place of --stock-cost"},
	}
)
