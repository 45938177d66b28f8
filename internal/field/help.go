package field

import "cmp"

// Help returns a line for a planner, to stand below the field on a form.
func (f *Field) Help() string { return cmp.Or(plainAbout[f], f.About) }

// plainAbout stands in where About is written for a programmer, or only the object has one.
var plainAbout = map[*Field]string{
	Currency:         "A label for the money, such as EUR. Nothing is converted.",
	Unit:             "Also of the orders' widths, where they name none.",
	RemnantWidth:     "A strip at least this wide may go back into store.",
	RemnantWorth:     "The share of its cost that such a strip is still worth.",
	WebLength:        "Length of a raw roll, to weigh rolls by their grammage.",
	WebGrammage:      "Weight of the material, for orders by weight.",
	NarrowBelow:      "A piece below this width counts as narrow.",
	MaxNarrow:        "Most narrow pieces in one pattern.",
	Start:            "When the first raw roll is begun.",
	MinutesPerRoll:   "Time to cut one raw roll. With it, due times count.",
	MinutesPerChange: "Time to move the knives to another setting.",
	MachineID:        "As the sheet and the operator's screen call it.",
	StockID:          "As the sheet calls it.",
	StockLength:      "Length of one raw roll, for orders in metres.",
	StockWeight:      "Weight of one raw roll, for orders by weight.",
	CostPerKg:        "In place of the cost of a raw roll.",
	OrderID:          "The order's number. No other order may have it.",
	Measure:          "What its quantities and prices count.",
	Price:            "For one roll, metre or kilogram.",
	Discount:         "Taken off the price of each unit beyond the quantity.",
	Due:              "When it should have been cut. Needs the machine's times.",
	Customer:         "Shown on sheets and labels.",
	Group:            "Only orders of one group share a raw roll. Default: goes with any.",
	ShortfallCost:    "Lets the order end short, at this cost for each unit.",
	Least:            "The firm floor of an order that may end short.",
	Min:              "All that is ordered, with what has been cut of it.",
	Max:              "Most that the customer takes. It follows a change of the quantity.",
}

var typeUnits = map[Type]string{Metres: "m", Kilograms: "kg", Grammage: "g/m²", Minutes: "min"}

// UnitIn returns what the field is measured in, where widths and money have these units. A count has none.
func (f *Field) UnitIn(widths, currency string) string {
	switch f.Type {
	case Width, Widths:
		return widths
	case Money:
		return currency
	}
	return typeUnits[f.Type]
}
