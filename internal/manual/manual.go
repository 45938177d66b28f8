// Package manual turns what a planner did by hand into figures that can stand
// beside Deckle's.
package manual

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Source says where a manual figure came from.
type Source string

// The sources. An import overrides the batch's own figure, and a baseline
// serves only batches that have neither.
const (
	Imported  Source = "import"
	WithBatch Source = "batch"
	Assumed   Source = "baseline"
)

// Figure is the outcome of planning one batch by hand.
type Figure struct {
	Source      Source
	TrimPercent *float64   // nil if the patterns cannot be measured
	Plan        *trim.Plan // the priced patterns, if there are any
	Fault       string     // why the plan's profit may not be compared

	RemnantPercent float64 // of the material, what the patterns keep as remnants
}

// Comparable reports whether the figure has a profit that was earned under the
// batch's own rules.
func (f *Figure) Comparable() bool { return f.Plan != nil && f.Fault == "" }

// PointsSaved is how much less a plan for the batch trims, in percentage points.
// A remnant is no saving: it is the difference with or without both sides'
// remnants, whichever is less. TrimPercent must not be nil.
func (f *Figure) PointsSaved(b *trim.Batch, plan *trim.Plan) float64 {
	return *f.TrimPercent - plan.TrimPercent - max(0, RemnantPercent(b, plan)-f.RemnantPercent)
}

// RemnantPercent is the share of a plan's material that it keeps as remnants.
func RemnantPercent(b *trim.Batch, plan *trim.Plan) float64 {
	_, total, err := trim.Uses(b, plan.Patterns)
	if err != nil || total.Material.IsZero() {
		return 0
	}
	return 100 * total.Kept.Float64() / total.Material.Float64()
}

// Of returns the figure that came with the batch, or nil.
func Of(b *trim.Batch) *Figure {
	if b == nil || b.Manual == nil {
		return nil
	}
	return assess(b, *b.Manual, WithBatch)
}

func assess(b *trim.Batch, m trim.Manual, source Source) *Figure {
	f := &Figure{Source: source}
	if m.TrimPercent != nil {
		f.TrimPercent = new(m.TrimPercent.Float64())
		return f
	}
	wider, patterns, stray := admitStrays(b, asPlan(b, m.Patterns))
	plan, err := trim.Price(wider, patterns)
	if err != nil {
		f.Fault = cmp.Or(stray, err.Error())
		return f
	}
	f.Fault = stray
	if stray == "" {
		if err := trim.Check(b, plan); err != nil {
			f.Fault = err.Error()
		}
	}
	// Pieces wider than their roll were never cut, and say nothing about trim.
	if slices.ContainsFunc(plan.Patterns, func(p trim.Pattern) bool { return p.Trim < 0 }) {
		return f
	}
	f.Plan = plan
	if plan.Rolls > 0 {
		f.TrimPercent = &plan.TrimPercent
		f.RemnantPercent = RemnantPercent(wider, plan)
	}
	return f
}

// admitStrays extends a copy of the batch by the stock and orders that the
// patterns use, that it lacks, and whose size is known. Such a plan has no
// profit to compare, but its trim is a fact. The fault names the first stray.
func admitStrays(b *trim.Batch, given []trim.Pattern) (wider *trim.Batch, patterns []trim.Pattern, fault string) {
	wider = new(*b)
	patterns = slices.Clone(given)
	wider.Stock = slices.Clone(b.Stock)
	wider.Orders = slices.Clone(b.Orders)
	known := orderWidths(b)
	admitted := map[string]bool{}
	report := func(format string, args ...any) {
		if fault == "" {
			fault = fmt.Sprintf(format, args...)
		}
	}
	for i := range patterns {
		p := &patterns[i]
		if width, ok := parseWidth(p.Stock); ok && b.Material() == trim.ByWidth && !admitted[p.Stock] && !hasStock(b, p.Stock) {
			admitted[p.Stock] = true
			wider.Stock = append(wider.Stock, trim.Stock{ID: p.Stock, Width: width, MaxUsed: width})
			report("pattern %d is cut from stock %s, which the batch does not have", i+1, p.Stock)
		}
		p.Pieces = slices.Clone(p.Pieces)
		for j := range p.Pieces {
			piece := &p.Pieces[j]
			if known[piece.Order] > 0 || piece.Width <= 0 {
				continue
			}
			if piece.Order == "" {
				report("pattern %d cuts %s %s, which no order asks for", i+1, piece.Width, b.Unit)
			} else {
				report("pattern %d names order %q, which the batch does not have", i+1, piece.Order)
			}
			piece.Order = fmt.Sprintf("stray %d.%d", i+1, j+1)
			wider.Orders = append(wider.Orders, trim.Order{ID: piece.Order, Width: piece.Width, LengthM: setLength(b, *p)})
		}
	}
	return wider, patterns, fault
}

// setLength is the length of a pattern's set, or 0 if its stock has a size of its own.
func setLength(b *trim.Batch, p trim.Pattern) trim.Decimal {
	i := slices.IndexFunc(b.Orders, func(o trim.Order) bool {
		return slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool { return piece.Order == o.ID })
	})
	if i < 0 || !b.MadeToLength(stockOf(b, p.Stock)) {
		return trim.Decimal{}
	}
	return b.Orders[i].LengthM
}

func orderWidths(b *trim.Batch) map[string]trim.Width {
	widths := make(map[string]trim.Width, len(b.Orders))
	for _, o := range b.Orders {
		widths[o.ID] = o.Width
	}
	return widths
}

func hasStock(b *trim.Batch, id string) bool {
	return slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.ID == id })
}

func parseWidth(text string) (trim.Width, bool) {
	var width trim.Width
	err := width.UnmarshalJSON([]byte(text))
	return width, err == nil && width > 0
}
