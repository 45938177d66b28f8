package solvetest

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// withTwinsPooled returns an oracle with far fewer states, for the profit alone. Orders
// of single rolls that differ only in quantity and money become one, whose sales are
// those of the best way to share out each quantity.
func withTwinsPooled(b *trim.Batch) *oracle {
	pooled := *b
	pooled.Orders = nil
	var sales [][]money
	for _, order := range b.Orders {
		if len(b.Locked) > 0 || order.Measure != trim.InRolls || !order.LengthM.IsZero() {
			return newOracle(b)
		}
		twin := slices.IndexFunc(pooled.Orders, func(other trim.Order) bool { return areTwins(&order, &other) })
		amounts := make([]int, order.Max+1)
		for rolls := range amounts {
			amounts[rolls] = rolls * thousand
		}
		if own := salesOf(order, amounts); twin < 0 {
			pooled.Orders = append(pooled.Orders, order)
			sales = append(sales, own)
		} else {
			pooled.Orders[twin].Max += order.Max
			sales[twin] = shared(sales[twin], own)
		}
	}
	o := newOracle(&pooled)
	o.sales = sales
	return o
}

// placingFields are those that may bear on where an order's lanes go. A new field is among them until it is left out here.
var placingFields = field.Order.
	Without(field.Quantities...).
	Without(field.OrderID, field.Customer, field.Due, field.Price, field.Discount)

// areTwins reports whether a lane of one order can always stand in for a lane of the other.
func areTwins(a, b *trim.Order) bool {
	return a.Width == b.Width && !slices.ContainsFunc(placingFields, func(f *field.Field) bool { return !f.Same(a, b) })
}

// shared tries every way to share each quantity between two tables of sales.
func shared(a, b []money) []money {
	both := slices.Repeat([]money{unreached}, len(a)+len(b)-1)
	for i, first := range a {
		for j, second := range b {
			if first != unreached && second != unreached {
				both[i+j] = max(both[i+j], first+second)
			}
		}
	}
	return both
}
