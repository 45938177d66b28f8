package rules

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/trim"
)

// Breaches returns the rules that one unlocked pattern breaks by itself, on a
// stock and one of b.Slitters() in place of its own. It asks trim.Check, so it
// knows every rule. Quantities and the rules on a setting's whole run are left out,
// as other patterns bear on them.
//
// A piece that names no order of the batch counts by its width alone. The error
// is that of trim.Price.
func Breaches(b *trim.Batch, pattern trim.Pattern, stock trim.Stock, machine trim.Machine) ([]finding.Breach, error) {
	alone := new(*b)
	alone.Stock = []trim.Stock{stock}
	alone.Machines = []trim.Machine{machine}
	alone.Locked = nil
	for _, rule := range field.Rules {
		if rule.SpansPatterns {
			rule.Clear(alone)
			rule.Clear(&alone.Machines[0])
		}
	}
	pattern.Stock = stock.ID
	pattern.Machine = machine.ID
	pattern.Rolls = 1
	pattern.Locked = false
	alone.Orders, pattern.Pieces = ordersOf(b, pattern, stock)

	plan, err := trim.Price(alone, []trim.Pattern{pattern})
	if err != nil {
		return nil, err
	}
	breaches := finding.Breaches(trim.Check(alone, plan))
	return slices.DeleteFunc(breaches, func(breach finding.Breach) bool { return breach.Pattern == 0 }), nil
}

// ordersOf returns the orders of a pattern, and its pieces with an order each.
// A piece that has none gets one that restricts nothing.
func ordersOf(b *trim.Batch, pattern trim.Pattern, stock trim.Stock) ([]trim.Order, []trim.Piece) {
	var orders []trim.Order
	for _, order := range b.Orders {
		if slices.ContainsFunc(pattern.Pieces, func(piece trim.Piece) bool { return piece.Order == order.ID }) {
			orders = append(orders, order)
		}
	}
	var setLength trim.Decimal
	if len(orders) > 0 && b.MadeToLength(stock) {
		setLength = orders[0].LengthM
	}
	pieces := slices.Clone(pattern.Pieces)
	named := len(orders)
	for i, piece := range pieces {
		if slices.ContainsFunc(orders[:named], func(order trim.Order) bool { return order.ID == piece.Order }) {
			continue
		}
		pieces[i].Order = "\x00" + piece.Width.String() // no valid id holds a NUL
		orders = append(orders, trim.Order{ID: pieces[i].Order, Width: piece.Width, LengthM: setLength})
	}
	return orders, pieces
}
