// Package manual turns what a planner did by hand into figures that can stand
// beside Deckle's.
//
// A manual plan is often written down in part: with widths in place of orders,
// and with no stock or machine. So it is first matched to its batch (record.go) and
// completed in the planner's favour (choose.go, allocate.go, mend.go, locked.go).
// Then package trim prices and checks it like any other plan. short.go keeps
// what Deckle leaves undelivered from passing for a saving.
package manual

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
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

	// Why the plan's profit may not be compared: as it is stored, and for a front end to word.
	Fault string
	Cause message.Message

	RemnantPercent float64 // of the material, what the patterns keep as remnants
}

// Comparable reports whether the figure has a profit that was earned under the
// batch's own rules.
func (f *Figure) Comparable() bool { return f.Plan != nil && f.Fault == "" }

// PointsSaved is how much less a plan for the batch trims, in percentage points,
// less PointsShort. A remnant is no saving: it is the difference with or without
// both sides' remnants, whichever is less. TrimPercent must not be nil.
func (f *Figure) PointsSaved(b *trim.Batch, plan *trim.Plan) float64 {
	return f.lead(b, plan) - f.PointsShort(b, plan)
}

// PointsShort is the part of a plan's lead that is no saving, because it delivers less
// than the planner. It can use a saving up, but makes no loss. TrimPercent must not be nil.
func (f *Figure) PointsShort(b *trim.Batch, plan *trim.Plan) float64 {
	return min(ShortPoints(b, plan, f.Plan), max(0, f.lead(b, plan)))
}

func (f *Figure) lead(b *trim.Batch, plan *trim.Plan) float64 {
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

// StockIsPriced reports whether the cost of a plan's raw rolls is money. That of a
// stock without a price is its material.
func StockIsPriced(b *trim.Batch, plan *trim.Plan) bool {
	each, _, err := trim.Uses(b, plan.Patterns)
	if err != nil {
		return false
	}
	for i, use := range each {
		stock := stockOf(b, plan.Patterns[i].Stock)
		if stock.CostPerKg == nil && use.Cost.Equal(use.Material) {
			return false
		}
	}
	return plan.StockCost.Sign() > 0
}

// Of returns the figure that came with the batch, or nil.
func Of(b *trim.Batch) *Figure {
	if b == nil || b.Manual == nil {
		return nil
	}
	if percent := b.Manual.TrimPercent; percent != nil {
		return &Figure{Source: WithBatch, TrimPercent: new(percent.Float64())}
	}
	var plan []written
	for _, pattern := range withWidths(b, b.Manual.Patterns) {
		plan = append(plan, written{pattern: pattern})
	}
	return assess(b, plan, WithBatch)
}

// assess completes a planner's patterns, and measures them. Of the ways to read them
// beside the batch's locked patterns, it takes the one that best matches the orders.
func assess(b *trim.Batch, plan []written, source Source) *Figure {
	var best *Figure
	for _, reading := range readings(b) {
		figure := assessAfterLocked(reading, plan, source)
		if best == nil || matchesBetter(b, figure, best) {
			best = figure
		}
	}
	return best
}

// assessAfterLocked takes all the batch's locked patterns for a part of the plan.
func assessAfterLocked(b *trim.Batch, plan []written, source Source) *Figure {
	c := newChooser(b)
	figure := measure(b, c.complete(plan), source)
	if valid := c.mend(plan, figure); valid != nil {
		return valid
	}
	// A fault should number the patterns as the planner did, though allocate has split
	// some. Without quantities nothing splits, and only the faults of patterns remain.
	if patterns := c.withStock(plan); len(allocate(b, patterns)) > len(patterns) {
		loose := withoutQuantities(b)
		if unsplit := measure(loose, newChooser(loose).complete(plan), source); !unsplit.Cause.IsZero() {
			figure.flag(unsplit.Cause)
		}
	}
	return figure
}

func withoutQuantities(b *trim.Batch) *trim.Batch {
	loose := new(*b)
	loose.Orders = slices.Clone(b.Orders)
	for i := range loose.Orders {
		loose.Orders[i].Least = 0
		loose.Orders[i].Min = 0
		loose.Orders[i].Max = math.MaxInt32
	}
	return loose
}

// measure prices and checks a completed plan.
func measure(b *trim.Batch, given []trim.Pattern, source Source) *Figure {
	f := &Figure{Source: source}
	wider, patterns, stray := admitStrays(b, given)
	plan, err := trim.Price(wider, patterns)
	if err != nil {
		f.flag(cmp.Or(stray, finding.Of(err)))
		return f
	}
	if stray.IsZero() {
		f.flag(finding.Of(trim.Check(b, plan)))
	} else {
		f.flag(stray)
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

func (f *Figure) flag(cause message.Message) {
	f.Cause = cause
	f.Fault = cause.String()
}
