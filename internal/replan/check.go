package replan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// conflicts says how the batch disagrees with what has been cut. Validation
// would refuse most of it too, but by a path into a list that the planner never wrote.
type conflicts struct {
	faults []trim.Fault
	said   map[string]bool
}

func (c *conflicts) add(format string, args ...any) {
	cause := fmt.Sprintf(format, args...)
	if c.said == nil {
		c.said = map[string]bool{}
	}
	if !c.said[cause] {
		c.said[cause] = true
		c.faults = append(c.faults, trim.Fault{Cause: cause})
	}
}

func (c *conflicts) err() error {
	if len(c.faults) == 0 {
		return nil
	}
	return &trim.BatchError{Faults: c.faults}
}

// checkNames finds the machines, stock and orders that have been used but are gone.
func checkNames(b *trim.Batch, done []trim.Pattern) error {
	var c conflicts
	widths := make(map[string]trim.Width, len(b.Orders))
	for _, order := range b.Orders {
		widths[order.ID] = order.Width
	}
	machines := b.Slitters()
	for _, pattern := range done {
		switch {
		case slices.ContainsFunc(machines, func(m trim.Machine) bool { return m.ID == pattern.Machine }):
		case pattern.Machine == "":
			c.add("the batch has machines, but the earlier plan names none")
		default:
			c.add("machine %q has cut rolls, but is no longer listed; keep it, with max_rolls at what it has cut", pattern.Machine)
		}
		if !slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.ID == pattern.Stock }) {
			c.add("stock %q has been cut, but is no longer listed; keep it, and count what has been cut as available", pattern.Stock)
		}
		for _, piece := range pattern.Pieces {
			if width, listed := widths[piece.Order]; !listed {
				c.add("order %q has gone, but rolls have been cut for it; keep it, with a min of 0 and a max that covers them", piece.Order)
			} else if piece.Width != 0 && piece.Width != width {
				c.add("order %q has been cut %s wide, but is now %s wide; list the new width as an order of its own", piece.Order, piece.Width, width)
			}
		}
	}
	return c.err()
}

// checkAmounts finds the orders and stock of which more has been cut than the batch allows.
func checkAmounts(b *trim.Batch, done []trim.Pattern) error {
	priced, err := trim.Price(b, done)
	if err != nil {
		return err
	}
	var c conflicts
	for i, order := range b.Orders {
		made := priced.Production[i]
		amount := cmp.Or(made.Amount, new(trim.NewDecimal(int64(made.Quantity), 0)))
		if amount.Cmp(trim.NewDecimal(int64(order.Max), 0)) > 0 {
			c.add("order %q is already over its max of %d %s, with %s cut; raise its max to cover them",
				order.ID, order.Max, cmp.Or(string(order.Measure), "rolls"), amount)
		}
	}
	drawn := map[string]int{}
	for _, pattern := range done {
		drawn[pattern.Stock] += pattern.Rolls
	}
	for _, stock := range b.Stock {
		if stock.Available != nil && drawn[stock.ID] > *stock.Available {
			c.add("stock %q has %d available, but %d cut already; count what has been cut as available", stock.ID, *stock.Available, drawn[stock.ID])
		}
	}
	return c.err()
}
