package field

import "slices"

// Batch lists the fields at the top of a batch.
var Batch = slices.Concat(Heading, Material, Search, Rules, Table{Machines, Schema, Stocks, Orders, Manual, Locked, NetOfCut})

// The parts of Batch that no machine has.
var (
	Heading  = Table{BatchID, Unit, Currency, Date, BatchLabels}
	Material = Table{TrimCost, Kerf, Remnant, Web}
	Search   = Table{Alternatives, TimeLimit, GapLimit, Method}
)

// What the batch is called.
var (
	BatchID = &Field{
		Name: "id", Type: Text, Most: 64 << 10,
		OtherNames: []string{"name"},
		Label:      "Name",
		About:      "The publisher's name for the batch. Required on the queue; for a file, its name.",
	}
	Unit = &Field{
		Name: "unit", Type: Choice, Choices: []string{"mm", "cm", "m", "in"},
		Label: "Unit of widths",
		About: "The unit of every width.",
		Help:  "Also of the orders' widths, where they name none.",
	}
	Currency = &Field{
		Name: "currency", Type: Text,
		Label: "Currency",
		About: "A label for the money, never converted.",
		Help:  "A label for the money, such as EUR. Nothing is converted.",
	}
	Date = &Field{
		Name: "date", Type: Day,
		Label: "Production day",
		About: "The production day.",
	}
	BatchLabels = &Field{
		Name: "labels", Type: Labels,
		Label: "Labels",
		About: "Text to text, for grouping results.",
	}
	Schema = &Field{
		Name: "$schema", Type: Ignored,
		Label: "Schema",
		About: "Names this schema, for editors.",
	}
)

// The material, and what is lost and kept of it.
var (
	TrimCost = &Field{
		Name: "trim_cost", Type: Money,
		Label:  "Cost of a unit of trim",
		About:  "Disposal cost per unit width of trim.",
		Help:   "Of disposing of a strip one unit wide, for each raw roll.",
		Option: Option{Name: "trim-cost", Usage: "`cost` of disposing of one unit width of trim"},
	}
	Kerf = &Field{
		Name: "kerf", Type: Width,
		Label:  "Kerf",
		About:  "Width lost between two neighbouring pieces.",
		Help:   "What a saw or a razor takes between two pieces.",
		Option: Option{Name: "kerf", Usage: "`width` lost between two pieces"},
	}
	Remnant = object(Field{
		Name:  "remnant",
		Label: "Remnants",
		About: "Lets a pattern keep one strip of at least min_width, at this share of its cost.",
	}, RemnantWidth, RemnantWorth)
	RemnantWidth = &Field{
		Name: "min_width", Type: Width, Required: true, Positive: true,
		Label:  "Narrowest remnant",
		Help:   "A strip at least this wide may go back into store.",
		Option: Option{Name: "remnant-min-width", Usage: "keep a strip of at least this `width` as a remnant"},
	}
	RemnantWorth = &Field{
		Name: "worth", Type: Share, Required: true, Example: "0.7 is 70 % of its cost",
		Label:  "Worth of a remnant",
		Help:   "The share of its cost that such a strip is still worth.",
		Option: Option{Name: "remnant-worth", Usage: "`share` of its cost that a remnant is worth, such as 70%", Hint: "70%"},
	}
	Web = object(Field{
		Name:  "web",
		Label: "Material",
		About: "The material, which gives every width a weight.",
	}, WebLength, WebGrammage)
	WebLength = &Field{
		Name: "length_m", Type: Metres, Positive: true, Most: MaxMoney,
		Label:  "Metres, for weighing",
		Help:   "Length of a raw roll, to weigh rolls by their grammage.",
		Option: Option{Name: "length", Usage: "`metres` on a roll, for orders by weight"},
	}
	WebGrammage = &Field{
		Name: "grammage_gsm", Type: Grammage, Required: true, Positive: true,
		Label:  "Grammage",
		Help:   "Weight of the material, for orders by weight.",
		Option: Option{Name: "grammage", Usage: "`grams` per square metre, for orders by weight"},
	}
)

// How the batch is solved.
var (
	Alternatives = &Field{
		Name: "alternatives", Type: Count, Most: MaxAlternatives,
		Label: "Alternatives",
		About: "Most further plans to give, each with fewer changes.",
	}
	TimeLimit = &Field{
		Name: "time_limit_seconds", Type: Seconds, Positive: true,
		OtherNames: []string{"timeout"},
		Label:      "Time limit",
		About:      "Wall time for the solve.",
	}
	GapLimit = &Field{
		Name: "gap_limit", Type: Share, Example: "0.01 is 1 %",
		Label: "Gap that is good enough",
		About: "Stop once the gap is at most this; 0.01 is 1 %.",
	}
	Method = &Field{
		Name: "method", Type: Choice, Choices: []string{"auto", "assignment"},
		Label: "Method",
	}
)

// The lists.
var (
	Stocks = &Field{
		Name: "stock", Type: List, Parts: Stock, Noun: "stock", Required: true, Positive: true, Most: MaxStockItems,
		Label: "Stock",
	}
	Orders = &Field{
		Name: "orders", Type: List, Parts: Order, Noun: "order", Required: true, Positive: true, Most: MaxOrders,
		OtherNames: []string{"items"},
		Label:      "Orders",
	}
	Machines = &Field{
		Name: "machines", Type: List, Parts: Machine, Noun: "machine", Most: MaxMachines,
		OtherNames: []string{"slitters"},
		Label:      "Machines",
		About:      "The slitters. Where one lacks a rule, a change cost, a current setting or a schedule, it has the batch's.",
	}
	Locked = &Field{
		Name: "locked", Type: List, Parts: Pattern, Noun: "pattern", Most: maxPatterns,
		Label: "Locked patterns", ItemLabel: "locked pattern",
		About: "Patterns already cut, or fixed by the planner. They come first on their machine.",
		Loosen: Loosening{
			Rank:  170,
			Blame: "The locked patterns block: what is left of the orders cannot be cut after ${limits}.",
		},
	}
)

// NetOfCut says how a batch counts in the middle of a shift.
var NetOfCut = &Field{
	Name: "net_of_cut", Type: Flag,
	Label: "Quantities are what is left",
	About: "The quantities and the stock leave out what has been cut, as an export of open orders does. Deckle adds it back.",
}

// What the planner did by hand.
var (
	Manual = object(Field{
		Name:  "manual",
		Label: "Manual plan",
		About: "What the planner did by hand.",
	}, ManualTrim, ManualPatterns)
	ManualPatterns = &Field{
		Name: "patterns", Type: List, Parts: Pattern, Noun: "pattern", Required: true, Most: maxPatterns,
		Label: "Patterns of the manual plan", ItemLabel: "manual pattern",
	}
	ManualTrim = &Field{
		Name: "trim_percent", Type: Percent, InsteadOf: ManualPatterns,
		Label: "Trim of the manual plan",
	}
)
