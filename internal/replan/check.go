package replan

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// conflicts says how the batch disagrees with what has been cut. Validation
// would refuse most of it too, but by a path into a list that the planner never wrote.
type conflicts struct {
	causes []message.Message
	said   map[string]bool
}

func (c *conflicts) add(format string, args ...any) {
	cause := message.New(format, args...)
	if c.said == nil {
		c.said = map[string]bool{}
	}
	if !c.said[cause.String()] {
		c.said[cause.String()] = true
		c.causes = append(c.causes, cause)
	}
}

// err lists the conflicts as a batch's other faults are listed.
func (c *conflicts) err() error {
	if len(c.causes) == 0 {
		return nil
	}
	faulty := &trim.BatchError{}
	for _, cause := range c.causes {
		faulty.Faults = append(faulty.Faults, trim.Fault{Cause: cause.String()})
	}
	return message.New("%w", faulty).Plainly("%s", finding.List(c.causes))
}

// checkRoom refuses a batch that cannot lock the rolls as it stands.
func checkRoom(b *trim.Batch, done []trim.Pattern) error {
	if err := checkNames(b, done); err != nil {
		return err
	}
	var locked []trim.Pattern
	for _, p := range done {
		p.Cut = false // or validation would leave it to cuts.Follow
		locked = append(locked, AsLocked(p))
	}
	if err := checkAmounts(b, locked); err != nil {
		return err
	}
	whole := new(*b)
	whole.Locked = slices.Concat(locked, stillToCut(b.Locked, done))
	return whole.Validate()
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
			c.add("machine %q has cut rolls, but is no longer listed; keep it, with %s at what it has cut", pattern.Machine, field.MaxRolls)
		}
		if !slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.ID == pattern.Stock }) {
			c.add("stock %q has been cut, but is no longer listed; keep it, and count what has been cut as available", pattern.Stock)
		}
		for _, piece := range pattern.Pieces {
			if width, listed := widths[piece.Order]; !listed {
				c.add("order %q has gone, but rolls have been cut for it; keep it, with a %s of 0 and a %s that covers them",
					piece.Order, field.Min, field.Max)
			} else if piece.Width != 0 && piece.Width != width {
				c.add("order %q has been cut %s wide, but is now %s wide; list the new width as an order of its own",
					piece.Order, piece.Width, width)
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
			c.add("order %q is already over its %s of %d %s, with %s cut; raise its %s to cover them",
				order.ID, field.Max, order.Max, cmp.Or(string(order.Measure), "rolls"), amount, field.Max)
		}
	}
	drawn := map[string]int{}
	for _, pattern := range done {
		drawn[pattern.Stock] += pattern.Rolls
	}
	for _, stock := range b.Stock {
		if stock.Available != nil && drawn[stock.ID] > *stock.Available {
			c.add("stock %q has %d available, but %d cut already; count what has been cut as available",
				stock.ID, *stock.Available, drawn[stock.ID])
		}
	}
	return c.err()
}
