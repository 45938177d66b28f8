// Package rules answers the small questions about a batch that many packages
// ask: where an order may be cut, whether two patterns are the same, and what a
// pattern's setting and used width are.
//
// trim.Check has the last word on all of them, and this package is tested
// against it. The solvers must not use it, as they share no code with what
// judges their plans.
package rules

import (
	"iter"
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Obstacles is the set of reasons why no pattern on a stock and a machine may
// hold an order. Its zero value is the empty set.
type Obstacles uint

// The obstacles. OnStock finds the first four, and OnMachine the others.
const (
	TooWide            Obstacles = 1 << iota // for the most that a pattern may use of the stock
	TooWideForEdges                          // for the stock's UsableWidth as well
	NoYield                                  // a product roll is longer than the raw roll, or a lane's amount is unknown
	OrderExcludesStock                       // the order lists other stock

	OrderExcludesMachine // the order lists other machines
	MachineExcludesStock // the machine lists other stock
	TooNarrow            // the machine cuts no piece as narrow
)

// Has reports whether any of some obstacles is in the set.
func (o Obstacles) Has(some Obstacles) bool { return o&some != 0 }

// when returns the obstacles if a condition holds, and otherwise none.
func (o Obstacles) when(holds bool) Obstacles {
	if holds {
		return o
	}
	return 0
}

// Between returns all that keeps an order off a stock on a machine, which must
// be one of b.Slitters(). A pattern that meets no obstacle can still break a rule
// on the pattern as a whole: see Breaches.
func Between(b *trim.Batch, order trim.Order, stock trim.Stock, machine trim.Machine) Obstacles {
	return OnStock(b, order, stock) | OnMachine(order, stock, machine)
}

// OnStock returns the part of Between that is the same on every machine.
func OnStock(b *trim.Batch, order trim.Order, stock trim.Stock) Obstacles {
	return TooWide.when(order.Width > stock.MaxUsed) |
		TooWideForEdges.when(order.Width > UsableWidth(stock)) |
		NoYield.when(Yield(b, order, stock) == 0) |
		OrderExcludesStock.when(!order.Stock.Allows(stock.ID))
}

// OnMachine returns the part of Between that depends on the machine.
func OnMachine(order trim.Order, stock trim.Stock, machine trim.Machine) Obstacles {
	narrow := machine.Narrow
	forbidsNarrow := narrow != nil && narrow.MaxPerPattern == 0
	return OrderExcludesMachine.when(!order.Machines.Allows(machine.ID)) |
		MachineExcludesStock.when(!machine.Stock.Allows(stock.ID)) |
		TooNarrow.when(forbidsNarrow && order.Width < narrow.Below)
}

// Places yields each stock and machine where an order meets no obstacle, stock
// by stock in the batch's order.
func Places(b *trim.Batch, order trim.Order) iter.Seq2[trim.Stock, trim.Machine] {
	return func(yield func(trim.Stock, trim.Machine) bool) {
		machines := b.Slitters()
		for _, stock := range b.Stock {
			if OnStock(b, order, stock) != 0 {
				continue
			}
			for _, machine := range machines {
				if OnMachine(order, stock, machine) == 0 && !yield(stock, machine) {
					return
				}
			}
		}
	}
}

// MayShare reports whether two orders that may each be cut from a stock may lie
// side by side on it: they are of one group, of one length if the stock is made to
// length, and have a machine in common.
func MayShare(b *trim.Batch, one, other trim.Order, stock trim.Stock) bool {
	groupsAgree := one.Group == other.Group || one.Group == "" || other.Group == ""
	lengthsAgree := one.LengthM.Equal(other.LengthM) || !b.MadeToLength(stock)
	cutsBoth := func(machine trim.Machine) bool {
		return OnMachine(one, stock, machine)|OnMachine(other, stock, machine) == 0
	}
	machinesAgree := one.Machines == other.Machines || slices.ContainsFunc(b.Slitters(), cutsBoth)
	return groupsAgree && lengthsAgree && machinesAgree
}

// UsableWidth is the width between a stock's edge trims.
func UsableWidth(stock trim.Stock) trim.Width { return stock.Width - 2*stock.EdgeTrim }

// PerUnit is how many of the units of Yield make one roll, metre or kilogram.
// A lane's amount has three decimal places, so thousandths hold it exactly.
const PerUnit = 1000

// Yield is what one lane gives an order on a stock, in thousandths of the order's measure.
func Yield(b *trim.Batch, order trim.Order, stock trim.Stock) int64 {
	if order.Measure == trim.InRolls && order.LengthM.IsZero() {
		return PerUnit // as b.Lane would say, which is slow for millions of pairs
	}
	return Thousandths(b.Lane(stock, order).Amount)
}

// Thousandths converts an amount to the units of Yield.
func Thousandths(amount trim.Decimal) int64 { return int64(math.Round(amount.Float64() * PerUnit)) }
