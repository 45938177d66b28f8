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
	}
	MachineStock = &Field{
		Name: "stock", Type: IDs, Refers: Stocks,
		Label: "Stock that it takes",
		About: "The stocks that it takes. Default: any.",
	}
	RollCost = &Field{
		Name: "roll_cost", Type: Money,
		Label: "Cost of slitting a raw roll",
		About: "Cost of slitting one raw roll.",
	}
	MaxRolls = &Field{
		Name: "max_rolls", Type: Count,
		Label: "Most raw rolls",
		About: "Most raw rolls. Default: no limit.",
	}
	MachinePieces = &Field{
		Name: "max_pieces", Type: Limit,
		Label: "Most pieces across",
		About: "Most pieces across a raw roll, beside the stock's limit.",
	}
)
