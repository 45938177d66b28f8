package method

import "github.com/deckle/deckle/trim"

// This file holds every rule on a pattern besides its width. The methods loop
// over the two lists and know no rule by name.

// Resource is something that the lanes of a pattern use, within a range.
type Resource struct {
	Name string
	// PerWidth counts the use once for each different width, not for each lane.
	PerWidth bool
	Use      func(m *trim.Machine, width trim.Width) int
	Range    func(m *trim.Machine, s *trim.Stock) (least, most int)
	Remnant  int // what a remnant uses
}

// Resources are the rules that count something on a pattern.
var Resources = [...]Resource{
	{
		Name: "knives", Remnant: 1,
		Use: func(*trim.Machine, trim.Width) int { return 1 },
		Range: func(m *trim.Machine, s *trim.Stock) (int, int) {
			return m.MinPieces, min(limit(m.MaxPieces), limit(s.MaxPieces))
		},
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
		Name: "widths", PerWidth: true,
		Use:   func(*trim.Machine, trim.Width) int { return 1 },
		Range: func(m *trim.Machine, _ *trim.Stock) (int, int) { return 0, limit(m.MaxWidthsPerPattern) },
	},
}

// Uses holds a figure for each of the Resources.
type Uses [len(Resources)]int32

// Separation keeps orders of different classes off one raw roll. An order whose
// class is empty goes with any.
type Separation struct {
	Name    string
	Class   func(o *trim.Order) string
	Applies func(b *trim.Batch, s *trim.Stock) bool
}

// Separations are the rules on what may go together.
var Separations = [...]Separation{
	{
		Name: "length_m", Applies: madeToLength,
		Class: func(o *trim.Order) string {
			if o.LengthM.IsZero() {
				return ""
			}
			return o.LengthM.String()
		},
	},
	{
		Name:    "group",
		Class:   func(o *trim.Order) string { return o.Group },
		Applies: func(*trim.Batch, *trim.Stock) bool { return true },
	},
}

// Classes holds a class for each of the Separations, numbered from 1; 0 goes with any.
type Classes [len(Separations)]int32

// Admits reports whether two sets of classes may meet on a raw roll.
func (c *Classes) Admits(other *Classes) bool {
	for k, class := range c {
		if class != other[k] && class != 0 && other[k] != 0 {
			return false
		}
	}
	return true
}

// mixed is the class of lanes that differ in theirs. No source has it, so they
// lie only on sources to which the separation does not apply.
const mixed = -1

// With returns the classes of two lanes that must lie on one raw roll.
func (c Classes) With(other Classes) Classes {
	for k, class := range other {
		switch {
		case c[k] == 0:
			c[k] = class
		case class != 0 && class != c[k]:
			c[k] = mixed
		}
	}
	return c
}

func limit(n int) int {
	if n <= 0 {
		return Unlimited
	}
	return min(n, Unlimited)
}
