// Package replan carries the raw rolls that have been cut from an earlier plan
// into the batch as it now is, for a user who gives their count. It hands them to
// cuts.Follow as if they were a record. Solving that batch plans the rest of the shift.
package replan

import (
	"fmt"
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// ContinuesLabel names the batch whose shift a batch of another id takes over, so that reports count that shift once.
const ContinuesLabel = "continues"

// Earlier is a plan to go on from. One that is stored also has its batch and its record.
type Earlier struct {
	Plan   *trim.Plan
	Batch  *trim.Batch
	Record cuts.Record
}

// Lock locks in each batch the rolls that have been cut of its earlier plan.
// Batches and plans are paired by id, but a lone batch takes a lone plan
// whatever their ids. A batch that is new since then is left as it is. Every
// error is the user's to mend.
func Lock(batches []*trim.Batch, earlier []Earlier, cut Cut) (warnings []message.Message, err error) {
	paired, err := pair(batches, earlier)
	if err != nil {
		return nil, err
	}
	if err := cut.check(longestLists(batches, paired)); err != nil {
		return nil, err
	}
	var faults []message.Message
	for i, b := range batches {
		from := paired[i]
		notes, err := lock(b, from, firstRolls(b.ID, from.Plan.Patterns, cut))
		if err != nil {
			faults = append(faults, message.New("batch %q cannot follow its earlier plan: %w", b.ID, finding.Of(err)))
		}
		for _, note := range notes {
			warnings = append(warnings, message.New("batch %q: %s", b.ID, note))
		}
		warnings = append(warnings, lockedFewer(b, from.Plan.Patterns)...)
	}
	if len(faults) > 0 {
		return nil, message.Join("\n", faults...)
	}
	return warnings, nil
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

// pair returns the earlier plan of each batch, which is empty for one that is new.
func pair(batches []*trim.Batch, earlier []Earlier) ([]Earlier, error) {
	plans := slices.Repeat([]Earlier{{Plan: new(trim.Plan)}}, len(batches))
	paired := false
	var names []string
	for _, from := range earlier {
		plan := from.Plan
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
			plans[i] = from
			paired = true
		}
	}
	if !paired {
		return nil, message.New("no earlier plan has the id of one of these batches; the plans are for %q, and %s renames a batch",
			names, message.Option{Name: "id"})
	}
	return plans, nil
}

// longestLists gives, under the id of each batch and machine, the most raw rolls on one machine.
func longestLists(batches []*trim.Batch, plans []Earlier) map[string]int {
	longest := map[string]int{}
	for i, b := range batches {
		rolls := rollsByMachine(plans[i].Plan.Patterns)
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

// lock treats the rolls that are done as a record. They are only the user's word, so where the batch has
// no room for them it is refused, unless it is net of cut or the earlier plan has a real record.
func lock(b *trim.Batch, from Earlier, done []trim.Pattern) (notes []string, err error) {
	if id := from.Plan.BatchID; id != b.ID && id != "" {
		labels := map[string]string{ContinuesLabel: id}
		maps.Copy(labels, b.Labels)
		b.Labels = labels
	}
	if len(done) == 0 && len(from.Record) == 0 {
		return nil, nil
	}
	if !b.NetOfCut && len(from.Record) == 0 {
		if err := checkRoom(b, done); err != nil {
			return nil, err
		}
		from.Batch = nil // the sizes are those that it has now
	}
	var said cuts.Record
	for _, p := range done {
		said = append(said, entryOf(p, from.Batch, b))
	}
	record := said.Union(from.Record)
	var own []trim.Pattern
	if len(from.Record) == 0 { // then the batch's locks come on top of what is done, unless the earlier plan had them
		own = stillToCut(b.Locked, done)
		b.Locked = nil
	}
	followed, notes := cuts.Follow(b, record, len(record))
	*b = *followed
	b.Locked = append(b.Locked, own...)
	return notes, b.Validate()
}

// stillToCut takes off a batch's own locked patterns the rolls that the earlier
// plan locked too and that are now done, so that none counts twice.
func stillToCut(own, done []trim.Pattern) []trim.Pattern {
	own = slices.Clone(own)
	for _, past := range done {
		for i := range own {
			if (past.Locked || own[i].Cut) && rules.SamePattern(own[i], past) {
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
