package planner

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// line is a pattern while a plan is being edited.
type line struct {
	trim.Pattern
	cut  bool // and so locked too
	open bool // its editor stays open
}

// linesOf copies patterns, of which cut says how many come first on each machine and are cut.
func linesOf(patterns []trim.Pattern, cut map[string]int) []line {
	lines := make([]line, len(patterns))
	seen := map[string]int{}
	for i, p := range patterns {
		p.Pieces = slices.Clone(p.Pieces)
		seen[p.Machine]++
		lines[i] = line{Pattern: p, cut: seen[p.Machine] <= cut[p.Machine]}
	}
	return lines
}

// stage orders a machine's patterns: what is cut, what is locked, and then the rest.
func (l line) stage() int {
	switch {
	case l.cut:
		return 0
	case l.Locked:
		return 1
	}
	return 2
}

// assemble sorts the lines into cutting order, and prices them as an edit of a
// solved step. The plan may break rules, but its batch is valid.
func assemble(origin *store.DeskStep, lines []line) (*store.DeskStep, error) {
	b := new(*origin.Batch)
	machines := origin.Batch.Slitters()
	place := func(l line) int {
		return slices.IndexFunc(machines, func(m trim.Machine) bool { return m.ID == l.Machine })
	}
	slices.SortStableFunc(lines, func(x, y line) int { return cmp.Or(place(x)-place(y), x.stage()-y.stage()) })

	step := &store.DeskStep{StepSetup: store.StepSetup{Batch: b, Cut: map[string]int{}, Origin: origin.ID, Draft: origin.Draft}}
	patterns := make([]trim.Pattern, len(lines))
	b.Locked = nil
	for i, l := range lines {
		patterns[i], patterns[i].Knives = l.Pattern, trim.Knives(b, l.Pattern)
		if l.Locked {
			b.Locked = append(b.Locked, trim.Pattern{Machine: l.Machine, Stock: l.Stock, Rolls: l.Rolls, Pieces: l.Pieces, Remnant: l.Remnant})
		}
		if l.cut {
			step.Cut[l.Machine]++
		}
	}
	if err := b.Validate(); err != nil {
		return nil, refuse("That cannot be locked or marked as cut: %v.", err)
	}
	plan, err := trim.Price(b, patterns)
	if err != nil {
		return nil, refuse("That cannot be priced: %v.", err)
	}
	plan.Reason = report.Edited
	plan.Nodes = origin.Plan.Nodes
	plan.Seconds = origin.Plan.Seconds
	if bound := origin.Plan.Bound; bound != nil && boundHolds(origin.Batch, b, patterns) && trim.Check(b, plan) == nil {
		plan.SetBound(*bound)
	}
	step.Plan = plan
	return step, nil
}

// boundHolds reports whether every plan of the edited batch is one of the solved
// batch too. Locking does not always narrow the choice, as it lifts rules.
func boundHolds(solved, edited *trim.Batch, patterns []trim.Pattern) bool {
	if sameCuts(solved.Locked, edited.Locked) {
		return true
	}
	countsSettings := func(m trim.Machine) bool { return m.MinRun > 1 || m.RunMultiple > 1 || m.MaxSettings > 0 }
	if len(solved.Locked) > 0 || slices.ContainsFunc(solved.Slitters(), countsSettings) {
		return false
	}
	free := slices.Clone(patterns)
	for i := range free {
		free[i].Locked = false
	}
	plan, err := trim.Price(solved, free)
	return err == nil && trim.Check(solved, plan) == nil
}

// sameCuts reports whether two lists cut the same, in the same order.
func sameCuts(a, b []trim.Pattern) bool {
	return slices.EqualFunc(a, b, func(p, q trim.Pattern) bool { return p.Rolls == q.Rolls && alike(p, q) })
}

// alike reports whether two patterns differ in nothing but their rolls.
func alike(p, q trim.Pattern) bool {
	return p.Machine == q.Machine && p.Stock == q.Stock && p.Remnant == q.Remnant &&
		slices.EqualFunc(p.Pieces, q.Pieces, func(x, y trim.Piece) bool { return x.Order == y.Order && x.Count == y.Count })
}
