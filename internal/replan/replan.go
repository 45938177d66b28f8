// Package replan carries the raw rolls that have been cut from an earlier plan
// into the batch as it now is, as locked patterns. Solving that batch plans the
// rest of the shift.
package replan

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// Lock locks in each batch the rolls that have been cut of its earlier plan.
// Batches and plans are paired by id, but a lone batch takes a lone plan
// whatever their ids. A batch that is new since then is left as it is. Every
// error is the user's to mend.
func Lock(batches []*trim.Batch, earlier []*trim.Plan, cut Cut) (warnings []message.Message, err error) {
	plans, err := pair(batches, earlier)
	if err != nil {
		return nil, err
	}
	if err := cut.check(longestLists(batches, plans)); err != nil {
		return nil, err
	}
	var faults []message.Message
	for i, b := range batches {
		faults = append(faults, message.Of(LockCut(b, firstRolls(b.ID, plans[i], cut))))
		warnings = append(warnings, lockedFewer(b, plans[i])...)
	}
	if all := message.Join("\n", faults...); !all.IsZero() {
		return nil, all
	}
	return warnings, nil
}

// LockCut puts the patterns that have been cut ahead of those that the batch locks itself.
func LockCut(b *trim.Batch, cut []trim.Pattern) error {
	if err := lock(b, cut); err != nil {
		return message.New("batch %q cannot follow its earlier plan: %w", b.ID, finding.Of(err))
	}
	return nil
}

// lockedFewer names the machines on which a batch locks fewer rolls than its
// earlier plan did. That may be meant, but more often the count was taken from
// where the last one ended, and those rolls would be cut twice.
func lockedFewer(b *trim.Batch, earlier []trim.Pattern) (warnings []message.Message) {
	before := rollsByMachine(slices.DeleteFunc(slices.Clone(earlier), func(p trim.Pattern) bool { return !p.Locked }))
	now := rollsByMachine(b.Locked)
	for _, m := range b.Slitters() {
		if now[m.ID] >= before[m.ID] {
			continue
		}
		place := fmt.Sprintf("batch %q", b.ID)
		if m.ID != "" {
			place += fmt.Sprintf(", machine %q", m.ID)
		}
		warnings = append(warnings, message.New(
			"%s: the earlier plan locked %d raw rolls and this one locks %d; %s counts from the start of the shift",
			place, before[m.ID], now[m.ID], cutOption))
	}
	return warnings
}

func rollsByMachine(patterns []trim.Pattern) map[string]int {
	rolls := map[string]int{}
	for _, pattern := range patterns {
		rolls[pattern.Machine] += pattern.Rolls
	}
	return rolls
}

// pair returns the earlier patterns of each batch.
func pair(batches []*trim.Batch, earlier []*trim.Plan) ([][]trim.Pattern, error) {
	patterns := make([][]trim.Pattern, len(batches))
	paired := false
	var names []string
	for _, plan := range earlier {
		names = append(names, plan.BatchID)
		i := slices.IndexFunc(batches, func(b *trim.Batch) bool { return b.ID == plan.BatchID })
		if len(batches) == 1 && len(earlier) == 1 {
			i = 0
		}
		switch {
		case i < 0:
		case len(plan.Patterns) == 0 && plan.Rolls > 0:
			return nil, message.New("the earlier plan of %q lacks its patterns%s",
				plan.BatchID, message.Syntax.New("; 'deckle show --json' gives it whole"))
		case len(earlier) == 1 && !plan.Status.HasPlan():
			return nil, message.New("the earlier result of %q is %q, so it has no rolls to lock", plan.BatchID, plan.Status)
		default:
			patterns[i] = plan.Patterns
			paired = true
		}
	}
	if !paired {
		return nil, message.New("no earlier plan has the id of one of these batches; the plans are for %q, and %s renames a batch",
			names, message.Option{Name: "id"})
	}
	return patterns, nil
}

// longestLists gives, under the id of each batch and machine, the most raw rolls on one machine.
func longestLists(batches []*trim.Batch, plans [][]trim.Pattern) map[string]int {
	longest := map[string]int{}
	for i, b := range batches {
		rolls := rollsByMachine(plans[i])
		for _, m := range b.Slitters() {
			rolls[m.ID] += 0 // an idle machine is known too
		}
		for machine, count := range rolls {
			longest[b.ID] = max(longest[b.ID], count)
			if machine != "" {
				longest[machine] = max(longest[machine], count)
			}
		}
	}
	return longest
}

// firstRolls returns the patterns that have been cut, the last of a machine perhaps in part.
func firstRolls(batch string, patterns []trim.Pattern, cut Cut) []trim.Pattern {
	var first []trim.Pattern
	taken := map[string]int{}
	for _, pattern := range patterns {
		pattern.Rolls = min(pattern.Rolls, cut.on(batch, pattern.Machine)-taken[pattern.Machine])
		if pattern.Rolls > 0 {
			taken[pattern.Machine] += pattern.Rolls
			first = append(first, pattern)
		}
	}
	return first
}

func lock(b *trim.Batch, done []trim.Pattern) error {
	if len(done) == 0 {
		return nil
	}
	if err := checkNames(b, done); err != nil {
		return err
	}
	var locked []trim.Pattern
	for _, p := range done {
		locked = append(locked, AsLocked(p))
	}
	if err := checkAmounts(b, locked); err != nil {
		return err
	}
	b.Locked = slices.Concat(locked, stillToCut(b.Locked, done))
	return b.Validate()
}

// stillToCut takes off a batch's own locked patterns the rolls that the earlier
// plan locked too and that are now done, so that none counts twice.
func stillToCut(own, done []trim.Pattern) []trim.Pattern {
	own = slices.Clone(own)
	for _, past := range done {
		for i := range own {
			if past.Locked && rules.SamePattern(own[i], past) {
				rolls := min(own[i].Rolls, past.Rolls)
				own[i].Rolls -= rolls
				past.Rolls -= rolls
			}
		}
	}
	return slices.DeleteFunc(own, func(p trim.Pattern) bool { return p.Rolls == 0 })
}

// AsLocked returns a pattern of a plan as a batch locks it: without what pricing has added.
func AsLocked(p trim.Pattern) trim.Pattern {
	return trim.Pattern{Machine: p.Machine, Stock: p.Stock, Rolls: p.Rolls, Pieces: p.Pieces, Remnant: p.Remnant, Cut: p.Cut}
}
