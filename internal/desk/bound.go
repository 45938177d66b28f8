package desk

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// keepBound gives an edited plan the bound of the search that it came from, if
// the plan is valid and the bound holds for its batch.
func keepBound(solved *store.DeskStep, edited *trim.Batch, plan *trim.Plan) {
	bound := solved.Plan.Bound
	if bound != nil && boundHolds(solved.Batch, edited, plan.Patterns) && trim.Check(edited, plan) == nil {
		plan.SetBound(*bound)
	}
}

// boundHolds reports whether every plan of the edited batch is one of the solved
// batch too. The two differ only in what is locked.
//
// Locking does not always narrow the choice, as it lifts the slitter's rules from
// a pattern. So the locked patterns must keep those rules by themselves, and no
// rule may count over several patterns: the rest could then do what the solved
// batch forbade. Unlocking widens the choice.
func boundHolds(solved, edited *trim.Batch, patterns []trim.Pattern) bool {
	if rules.SameCuts(solved.Locked, edited.Locked) {
		return true
	}
	if len(solved.Locked) > 0 || slices.ContainsFunc(solved.Slitters(), countsOverPatterns) {
		return false
	}
	free := slices.Clone(patterns)
	for i := range free {
		free[i].Locked = false
	}
	plan, err := trim.Price(solved, free)
	return err == nil && trim.Check(solved, plan) == nil
}

// countsOverPatterns reports whether a machine has a rule on its runs or settings, to which locked patterns do not count.
func countsOverPatterns(m trim.Machine) bool {
	return slices.ContainsFunc(field.Rules.Leaves(), func(f *field.Field) bool { return f.SpansPatterns && f.Restricts(&m) })
}
