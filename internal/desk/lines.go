package desk

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// editedReason stands in an edited plan in place of why its search ended.
const editedReason = "Changed by the planner."

// line is a pattern while a plan is being edited.
type line struct {
	trim.Pattern
	cutRolls int  // of its Rolls, by the record
	edited   bool // it is the one that the edit is about
}

func (l line) isCut() bool { return l.Cut || l.cutRolls == l.Rolls }

// linesOf copies patterns, each with the rolls that have been cut of it.
func linesOf(patterns []trim.Pattern, cutRolls []int) []line {
	lines := make([]line, len(patterns))
	for i, p := range patterns {
		p.Pieces = slices.Clone(p.Pieces)
		lines[i] = line{Pattern: p, cutRolls: cutRolls[i]}
	}
	return lines
}

func patternsOf(lines []line) []trim.Pattern {
	patterns := make([]trim.Pattern, len(lines))
	for i, l := range lines {
		patterns[i] = l.Pattern
	}
	return patterns
}

// stage orders a machine's patterns: what is cut, what is locked, and then the rest.
func (l line) stage() int {
	switch {
	case l.Cut:
		return 0
	case l.Locked:
		return 1
	}
	return 2
}

func sortIntoCuttingOrder(lines []line, machines []trim.Machine) {
	place := func(l line) int {
		return slices.IndexFunc(machines, func(m trim.Machine) bool { return m.ID == l.Machine })
	}
	slices.SortStableFunc(lines, func(x, y line) int { return cmp.Or(place(x)-place(y), x.stage()-y.stage()) })
}

// assemble sorts the lines into cutting order, and prices them as an edit of a
// solved step. The plan may break rules, but its batch is valid.
func assemble(origin *store.DeskStep, lines []line) (*store.DeskStep, error) {
	sortIntoCuttingOrder(lines, origin.Batch.Slitters())
	batch := new(*origin.Batch)
	batch.Locked = nil
	patterns := patternsOf(lines)
	for i, l := range lines {
		patterns[i].Knives = trim.Knives(batch, l.Pattern)
		if l.Locked {
			batch.Locked = append(batch.Locked, replan.AsLocked(l.Pattern))
		}
	}
	if err := batch.Validate(); err != nil {
		return nil, refuse(CannotLock, "that cannot be locked: %w", finding.Of(err))
	}
	plan, err := trim.Price(batch, patterns)
	if err != nil {
		return nil, refuse(CannotPrice, "that cannot be priced: %w", finding.Of(err))
	}
	plan.Reason = editedReason
	plan.Nodes = origin.Plan.Nodes
	plan.Seconds = origin.Plan.Seconds
	keepBound(origin, batch, plan)
	return &store.DeskStep{StepSetup: store.StepSetup{Batch: batch}, StepOutcome: store.StepOutcome{Plan: plan}}, nil
}
