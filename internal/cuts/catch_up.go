package cuts

import (
	"errors"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// ErrLacking says that a plan cannot take in what has been cut, and so must be made again.
var ErrLacking = errors.New("the plan lacks a roll that has been cut")

// CatchUp returns a batch and its plan as they are with the whole record: the same
// rolls, of which those that have been cut since plan.RecordEntries come first and are
// marked. The error is ErrLacking if the plan lacks one of them.
func CatchUp(b *trim.Batch, plan *trim.Plan, record Record) (*trim.Batch, *trim.Plan, error) {
	followed, _ := Follow(b, record, plan.RecordEntries)
	if sameLocks(b.Locked, followed.Locked) {
		plan = new(*plan)
		plan.RecordEntries = len(record)
		return b, plan, nil
	}
	rest := runs(slices.Clone(plan.Patterns))
	for _, p := range followed.Locked {
		if rest.take(p) > 0 {
			return nil, nil, ErrLacking
		}
	}
	caught := bestOrder(followed, rest)
	if caught == nil { // what is left of a run is too short to stand by itself
		rest = lockShortened(followed, plan.Patterns, rest)
		caught = bestOrder(followed, rest)
	}
	if caught == nil {
		return nil, nil, ErrLacking
	}
	caught.Reason = plan.Reason
	caught.PlainReason = plan.PlainReason
	caught.Nodes = plan.Nodes
	caught.Seconds = plan.Seconds
	caught.Notes = plan.Notes
	caught.RecordEntries = len(record)
	if plan.Bound != nil && onlyNarrows(b, followed) && plan.Bound.Cmp(caught.Profit) >= 0 {
		caught.SetBound(*plan.Bound)
	}
	return followed, caught, nil
}

func sameLocks(a, b []trim.Pattern) bool {
	return rules.SameCuts(a, b) && slices.EqualFunc(a, b, func(p, q trim.Pattern) bool { return p.Cut == q.Cut })
}

// bestOrder returns the plan that cuts the rest after a batch's locked patterns, or nil if that breaks
// a rule. The rest keeps its order, unless it saves a change to go on with what is on the knives.
func bestOrder(b *trim.Batch, rest runs) *trim.Plan {
	onKnives := map[string]rules.Setting{}
	for _, p := range b.Locked {
		onKnives[p.Machine] = rules.SettingOf(p)
	}
	goesOn := func(p trim.Pattern) bool { return rules.SettingOf(p) == onKnives[p.Machine] }
	asPlanned := checkedPlan(b, rest)
	goingOn := checkedPlan(b, slices.Concat(keep(rest, goesOn), slices.DeleteFunc(slices.Clone(rest), goesOn)))
	if asPlanned != nil && goingOn != nil && goingOn.Changes < asPlanned.Changes {
		return goingOn
	}
	return asPlanned
}

func checkedPlan(b *trim.Batch, rest runs) *trim.Plan {
	if b.Validate() != nil {
		return nil
	}
	var patterns []trim.Pattern
	for _, machine := range b.Slitters() {
		for i, p := range slices.Concat(b.Locked, rest) {
			if p.Machine == machine.ID {
				p.Locked = i < len(b.Locked)
				p.Cut = p.Cut && p.Locked
				p.Knives = trim.Knives(b, p)
				patterns = append(patterns, p)
			}
		}
	}
	plan, err := trim.Price(b, patterns)
	if err != nil || trim.Check(b, plan) != nil {
		return nil
	}
	return plan
}

// lockShortened locks in b the rest of each setting whose run is not as it was planned, and returns the others.
func lockShortened(b *trim.Batch, planned, rest runs) (free runs) {
	change := map[runKey]int{}
	count := func(patterns runs, sign int) {
		for _, p := range patterns {
			if !p.Locked {
				change[runOf(p)] += sign * p.Rolls
			}
		}
	}
	count(planned, -1)
	count(rest, 1)
	for _, p := range rest {
		if p.Locked || change[runOf(p)] != 0 {
			b.Locked = append(b.Locked, asLocked(p))
		} else {
			free = append(free, p)
		}
	}
	return free
}

// onlyNarrows reports whether every plan of the followed batch is one of b too, so that
// b's bound holds. Its locks must begin with b's, and no rule may count over several
// patterns, as it would no longer count those that are cut.
func onlyNarrows(b, followed *trim.Batch) bool {
	for _, machine := range b.Slitters() {
		spans := func(f *field.Field) bool { return f.SpansPatterns && f.Restricts(&machine) }
		isOwn := func(p trim.Pattern) bool { return p.Machine == machine.ID }
		if slices.ContainsFunc(field.Rules.Leaves(), spans) || !beginsWith(keep(followed.Locked, isOwn), keep(b.Locked, isOwn)) {
			return false
		}
	}
	return true
}

// beginsWith reports whether a machine's first rolls are those of the start.
func beginsWith(patterns, start []trim.Pattern) bool {
	all := runsOf(patterns)
	first := runsOf(start)
	if len(first) == 0 || len(first) > len(all) {
		return len(first) == 0
	}
	last := len(first) - 1
	all[last].Rolls = min(all[last].Rolls, first[last].Rolls)
	return rules.SameCuts(all[:len(first)], first)
}
