// Package manual turns what a planner did by hand into figures that can stand
// beside Deckle's.
package manual

import "github.com/deckle/deckle/trim"

// Source says where a manual figure came from.
type Source string

// The sources. An import overrides the batch's own figure, and a baseline
// serves only batches that have neither.
const (
	Imported  Source = "import"
	WithBatch Source = "batch"
	Baseline  Source = "baseline"
)

// Figure is the outcome of planning one batch by hand.
type Figure struct {
	Source      Source
	TrimPercent *float64   // nil if the patterns cannot be measured
	Plan        *trim.Plan // the priced patterns, if there are any
	Fault       string     // why the plan's profit may not be compared
}

// Comparable reports whether the figure has a profit that was earned under the
// batch's own rules.
func (f *Figure) Comparable() bool { return f.Plan != nil && f.Fault == "" }

// Of returns the figure that came with the batch, or nil.
func Of(b *trim.Batch) *Figure {
	if b == nil || b.Manual == nil || b.Manual.TrimPercent == nil {
		return nil
	}
	return &Figure{Source: WithBatch, TrimPercent: new(b.Manual.TrimPercent.Float64())}
}
