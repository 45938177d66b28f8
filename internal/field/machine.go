package field

import "slices"

// Machine lists the fields of one slitter.
var Machine = slices.Concat(Table{MachineID}, Rules, Table{MachineStock, RollCost, MaxRolls, MachinePieces})

// The fields that only a machine has.
var (
	MachineID = &Field{
		Name: "id", Type: Text,
		OtherNames: []string{"name"},
		Label:      "Name",
		About:      "Unique among the machines. Default: its position, from 1.",
		Help:       "As the sheet and the operator's screen call it.",
	}
	MachineStock = &Field{
		Name: "stock", Type: IDs, Refers: Stocks,
		Label: "Stock that it takes",
		About: "The stocks that it takes. Default: any.",
		Help:  "Their names, with commas between. Default: any.",
		Loosen: Loosening{
			Way: Lift, Rank: 150,
			Change: "letting ${owner} take any stock (no stock list)",
			Stands: "only stock ${value}${on}",
			Blame:  "A machine's stock list blocks: the orders cannot be cut with ${limits}.",
		},
	}
	RollCost = &Field{
		Name: "roll_cost", Type: Money,
		Label: "Cost of slitting a raw roll",
		About: "Cost of slitting one raw roll.",
		Help:  "Beside the material, so that the cheaper slitter gets the work.",
	}
	MaxRolls = &Field{
		Name: "max_rolls", Type: Count,
		Label: "Most raw rolls",
		About: "Most raw rolls. Default: no limit.",
		Help:  "What it can cut in one plan. Default: no limit.",
		Loosen: Loosening{
			Way: RaiseToAllRolls, Rank: 30, Noun: "raw roll",
			Change: "${steps} ${units}${on}",
			Stands: "${value}${on}",
			Blame:  "The limit ${rule} blocks: the orders cannot be cut with only ${limits}.",
		},
		SpansPatterns: true,
	}
	MachinePieces = &Field{
		Name: "max_pieces", Type: Limit,
		Label: "Most pieces across",
		About: "Most pieces across a raw roll, beside the stock's limit.",
		Help:  "Where it has fewer knives than the raw roll allows.",
		Loosen: Loosening{
			Way: RaiseToAllPieces, Rank: 120, Noun: "piece",
			Change: "${steps} ${units} across a roll${on}",
			Stands: "${value}${on}",
			Blame:  "The limit ${rule} blocks: the orders cannot be cut with only ${limits}.",
		},
	}
)
