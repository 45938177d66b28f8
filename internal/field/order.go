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
	}
)

// On which terms.
var (
	Price = &Field{
		Name: "price", Type: Money,
		Label: "Price",
		About: "Price of one unit of the measure.",
	}
	Discount = &Field{
		Name: "discount", Type: Money,
		Label: "Discount on surplus",
		About: "Taken off the price of each unit beyond min.",
	}
	Due = &Field{
		Name: "due", Type: Time,
		OtherNames: []string{"deadline"},
		Label:      "Due time",
		About:      "When min should have been cut. Needs schedule.",
	}
	Group = &Field{
		Name: "group", Type: Text,
		Label: "Group",
		About: "A pattern holds at most one group. Default: goes with any.",
	}
	Customer = &Field{
		Name: "customer", Type: Text,
		OtherNames: []string{"client"},
		Label:      "Customer",
		About:      "Shown on sheets and in views.",
	}
	OrderStock = &Field{
		Name: "stock", Type: IDs, Refers: Stocks,
		Label: "Stock that it may be cut from",
		About: "The stocks that it may be cut from. Default: any.",
	}
	OrderMachines = &Field{
		Name: "machines", Type: IDs, Refers: Machines,
		OtherNames: []string{"slitters"},
		Label:      "Machines that may cut it",
		About:      "The machines that may cut it. Default: any.",
	}
)

// How much. MinKg and MaxKg are not held: they are read into Min and Max.
var (
	ShortfallCost = &Field{
		Name: "shortfall_cost", Type: Money,
		Label: "Cost of each unit short",
		About: "Lets the order end below min. Each unit short earns no price and costs this.",
	}
	Least = &Field{
		Name: "least", Type: Count,
		Label: "Least delivery",
		About: "With shortfall_cost: the firm floor.",
	}
	Min = &Field{
		Name: "min", Type: Count, Required: true,
		OtherNames: []string{"quantity", "qty", "demand", "count", "rolls"},
		Label:      "Quantity",
		About:      "The quantity ordered; firm unless there is a shortfall_cost.",
	}
	Max = &Field{
		Name: "max", Type: Count,
		Label: "Greatest quantity",
		About: "Most that the customer takes. Default: min, and room for the lane that completes it.",
	}
	MinKg = &Field{
		Name: "min_kg", Type: Kilograms, InsteadOf: Min,
		Label: "Weight",
		About: "In place of min, rounded up to whole rolls. Needs web.",
	}
	MaxKg = &Field{
		Name: "max_kg", Type: Kilograms, InsteadOf: Max,
		Label: "Greatest weight",
		About: "In place of max, rounded down to whole rolls. Needs web.",
	}
)
