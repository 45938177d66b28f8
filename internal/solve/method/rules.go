package method

import (
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// This file holds every rule on a pattern besides its width. The methods loop over
// the two lists and know no rule by name, so a new rule is one entry here.

// Resource is something that the lanes of a pattern use, within a range. It is a
// side constraint of the pricing knapsack.
type Resource struct {
	// Name is that of its rows in the assignment model.
	Name string
	// PerWidth counts the use once for each different width, not for each lane.
	PerWidth bool
	// Use returns what one lane of a width uses on a machine. It is never negative.
	Use func(m *trim.Machine, width trim.Width) int
	// Range returns the limits on a pattern's use. The most may be Unlimited.
	Range func(m *trim.Machine, s *trim.Stock) (least, most int)
	// Remnant is what a remnant uses.
	Remnant int
}

// Resources are the rules that count something on a pattern.
var Resources = [...]Resource{
	{
		Name: "knives",
		Use:  func(*trim.Machine, trim.Width) int { return 1 },
		Range: func(m *trim.Machine, s *trim.Stock) (int, int) {
			return m.MinPieces, min(orUnlimited(m.MaxPieces), orUnlimited(s.MaxPieces))
		},
		Remnant: 1,
	},
	{
		Name: "narrow",
		Use: func(m *trim.Machine, width trim.Width) int {
			if m.Narrow != nil && width < m.Narrow.Below {
				return 1
			}
			return 0
		},
		Range: func(m *trim.Machine, _ *trim.Stock) (int, int) {
			if m.Narrow == nil {
				return 0, Unlimited
			}
			return 0, m.Narrow.MaxPerPattern
		},
	},
	{
		Name:     "widths",
		PerWidth: true,
		Use:      func(*trim.Machine, trim.Width) int { return 1 },
		Range:    func(m *trim.Machine, _ *trim.Stock) (int, int) { return 0, orUnlimited(m.MaxWidthsPerPattern) },
	},
}

// Uses holds a figure for each of the Resources.
type Uses [len(Resources)]int32

// Separation keeps orders of different classes off one raw roll. A stock becomes
// one source for each class, so no method needs a constraint for it.
type Separation struct {
	// Field is the order's field that sets its class. The assignment method refuses it.
	Field *field.Field
	// Class returns the name of an order's class. An empty one goes with any.
	Class func(o *trim.Order) string
	// Applies reports whether the rule holds on a stock.
	Applies func(b *trim.Batch, s *trim.Stock) bool
}

// Separations are the rules on what may go together.
var Separations = [...]Separation{
	{
		Field: field.OrderLength,
		Class: func(o *trim.Order) string {
			if o.LengthM.IsZero() {
				return ""
			}
			return o.LengthM.String()
		},
		Applies: madeToLength,
	},
	{
		Field:   field.Group,
		Class:   func(o *trim.Order) string { return o.Group },
		Applies: func(*trim.Batch, *trim.Stock) bool { return true },
	},
}

// orUnlimited reads a batch's limit, where 0 means none.
func orUnlimited(limit int) int {
	if limit <= 0 {
		return Unlimited
	}
	return min(limit, Unlimited)
}
