package field

import "slices"

// Order lists the fields of one order.
var Order = slices.Concat(Product, Terms, Quantities)

// The parts of Order. A new field belongs among the Terms.
var (
	Product    = Table{OrderID, OrderWidth, OrderLength, Measure}
	Terms      = Table{Price, Discount, Due, Group, Customer, OrderStock, OrderMachines}
	Quantities = Table{ShortfallCost, Least, Min, Max, MinKg, MaxKg}
)

// What is ordered.
var (
	OrderID = &Field{
		Name: "id", Type: Text,
		OtherNames: []string{"name"},
		Label:      "Name",
		About:      "Unique among the orders. Default: its position, from 1.",
		Help:       "The order's number. No other order may have it.",
	}
	OrderWidth = &Field{
		Name: "width", Type: Width, Required: true, Positive: true,
		OtherNames: []string{"size"},
		Label:      "Width",
		About:      "Width of the product roll.",
	}
	OrderLength = &Field{
		Name: "length_m", Type: Metres, Positive: true,
		Label: "Length of a roll",
		About: "Length of one product roll. Default: the raw roll's.",
	}
	Measure = &Field{
		Name: "measure", Type: Choice, Choices: []string{"rolls", "m", "kg"}, Implied: true,
		OtherNames: []string{"unit"},
		Label:      "Unit of the quantity",
		About:      "The unit of least, min, max, price, discount and shortfall_cost.",
		Help:       "What its quantities and prices count.",
	}
)

// On which terms.
var (
	Price = &Field{
		Name: "price", Type: Money,
		Label: "Price",
		About: "Price of one unit of the measure.",
		Help:  "For one roll, metre or kilogram.",
	}
	Discount = &Field{
		Name: "discount", Type: Money,
		Label: "Discount on surplus",
		About: "Taken off the price of each unit beyond min.",
		Help:  "Taken off the price of each unit beyond the quantity.",
	}
	Due = &Field{
		Name: "due", Type: Time,
		OtherNames: []string{"deadline"},
		Label:      "Due time",
		About:      "When min should have been cut. Needs schedule.",
		Help:       "When it should have been cut. Needs the machine's times.",
	}
	Group = &Field{
		Name: "group", Type: Text,
		Label: "Group",
		About: "A pattern holds at most one group. Default: goes with any.",
		Help:  "Only orders of one group share a raw roll. Default: goes with any.",
		Loosen: Loosening{
			Way: Lift, Rank: 160,
			Change: "letting ${owner} go with any group (no group)",
			Stands: "${owner} in group ${value}",
			Blame:  "The groups block: a pattern holds only one, and the orders cannot be cut with ${limits}.",
		},
	}
	Customer = &Field{
		Name: "customer", Type: Text,
		OtherNames: []string{"client"},
		Label:      "Customer",
		About:      "Shown on sheets and in views.",
		Help:       "Shown on sheets and labels.",
	}
	OrderStock = &Field{
		Name: "stock", Type: IDs, Refers: Stocks,
		Label: "Stock that it may be cut from",
		About: "The stocks that it may be cut from. Default: any.",
		Help:  "Their names, with commas between. Default: any.",
		Loosen: Loosening{
			Way: Lift, Rank: 130,
			Change: "cutting ${owner} from any stock (no stock list)",
			Stands: "${owner} only from stock ${value}",
			Blame:  "An order's stock list blocks: the orders cannot be cut with ${limits}.",
		},
	}
	OrderMachines = &Field{
		Name: "machines", Type: IDs, Refers: Machines,
		OtherNames: []string{"slitters"},
		Label:      "Machines that may cut it",
		About:      "The machines that may cut it. Default: any.",
		Help:       "Their names, with commas between. Default: any.",
		Loosen: Loosening{
			Way: Lift, Rank: 140,
			Change: "cutting ${owner} on any machine (no list of machines)",
			Stands: "${owner} only on machine ${value}",
			Blame:  "An order's list of machines blocks: the orders cannot be cut with ${limits}.",
		},
	}
)

// How much. MinKg and MaxKg are not held: they are read into Min and Max.
var (
	ShortfallCost = &Field{
		Name: "shortfall_cost", Type: Money,
		Label: "Cost of each unit short",
		About: "Lets the order end below min. Each unit short earns no price and costs this.",
		Help:  "Lets the order end short, at this cost for each unit.",
	}
	Least = &Field{
		Name: "least", Type: Count,
		Label:  "Least delivery",
		About:  "With shortfall_cost: the firm floor.",
		Help:   "The firm floor of an order that may end short.",
		Loosen: Min.Loosen,
	}
	Min = &Field{
		Name: "min", Type: Count, Required: true,
		OtherNames: []string{"quantity", "qty", "demand", "count", "rolls"},
		Label:      "Quantity",
		About:      "The quantity ordered; firm unless there is a shortfall_cost.",
		Help:       "All that this plan is to make, with what it has cut.",
		Loosen: Loosening{
			Rank:   180,
			Change: "${steps} ${units} of ${owner}",
		},
	}
	Max = &Field{
		Name: "max", Type: Count,
		Label: "Greatest quantity",
		About: "Most that the customer takes. Default: min, and room for the lane that completes it.",
		Help:  "Most that the customer takes. It follows a change of the quantity.",
		Loosen: Loosening{
			Rank:   20,
			Change: "${steps} ${units} of ${owner}",
			Stands: "${owner}",
			Blame:  "The tolerance of ${limits} is too tight for whole lanes.",
		},
	}
	MinKg = &Field{
		Name: "min_kg", Type: Kilograms, InsteadOf: Min, Most: Unlimited,
		Label: "Weight",
		About: "In place of min, rounded up to whole rolls. Needs web.",
	}
	MaxKg = &Field{
		Name: "max_kg", Type: Kilograms, InsteadOf: Max, Most: Unlimited,
		Label: "Greatest weight",
		About: "In place of max, rounded down to whole rolls. Needs web.",
	}
)
