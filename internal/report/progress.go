package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// tally lays the record over the plan.
func (r Result) tally() cuts.Tally {
	return cuts.Count(r.Batch, r.Plan, r.Revision, r.Record, r.solved().RecordEntries)
}

// runs lays the plan out as things stand: on each machine what has been cut, and then
// what is left. A pattern that is cut in part gives one run of each kind.
func (r Result) runs() []run { return r.runsFrom(0) }

// runsFrom is runs, with the pattern at a position as the next of its machine.
func (r Result) runsFrom(next int) []run {
	planned := layOut(r.Batch, r.Plan.Patterns)
	cut := r.tally().Cut
	onKnives := map[string]trim.Pattern{}
	for _, p := range r.Record.Runs() {
		onKnives[p.Machine] = p
	}
	var runs []run
	for _, m := range r.Batch.Slitters() {
		var done, first, rest []run
		for i, whole := range planned {
			if whole.Machine != m.ID {
				continue
			}
			if cut[i] > 0 {
				done = append(done, whole.cutPart(cut[i]))
			}
			switch {
			case cut[i] == whole.Rolls:
			case whole.Position == next:
				first = append(first, whole.restAfter(cut[i]))
			default:
				rest = append(rest, whole.restAfter(cut[i]))
			}
		}
		own := slices.Concat(done, first, rest)
		walkMachine(r.Batch, m, own, onKnives[m.ID])
		runs = append(runs, own...)
	}
	return runs
}

func (r run) cutPart(rolls int) run {
	r = r.withRolls(rolls)
	r.Done = true
	return r
}

func (r run) restAfter(cut int) run {
	r = r.withRolls(r.Rolls - cut)
	r.rollsBefore = cut
	return r
}

func (r run) withRolls(rolls int) run {
	r.Rolls = rolls
	r.Blocks = slices.Clone(r.Blocks)
	for i, b := range r.Blocks {
		r.Blocks[i].lanes = b.Count * rolls
	}
	return r
}

// split parts a machine's list into what has been cut and what is left.
func (l cuttingList) split() (done, left cuttingList) {
	done = l
	left = l
	done.runs = slices.DeleteFunc(slices.Clone(l.runs), func(r run) bool { return !r.Done })
	left.runs = l.runs[len(done.runs):]
	return done, left
}

func (l cuttingList) rolls() (rolls int) {
	for _, r := range l.runs {
		rolls += r.Rolls
	}
	return rolls
}

// cautions say why the plan should not be cut as it stands.
func (r Result) cautions() []string {
	if r.Superseded {
		return []string{r.supersession()}
	}
	return withoutEmpty([]string{r.successorNote(), r.lackingNote(), r.predecessorNote()})
}

func (r Result) successorNote() string {
	if r.Handover.Successor == "" || !slices.ContainsFunc(r.runs(), func(r run) bool { return !r.Done }) {
		return ""
	}
	return fmt.Sprintf("Do not cut: the batch %s has taken over what is left of this plan.", brief(r.Handover.Successor))
}

// lackingNote warns of recorded rolls that are not in the plan, as it may then make their orders twice.
func (r Result) lackingNote() string {
	rolls := cuts.Record(r.tally().Lacking).Rolls()
	if rolls == 0 {
		return ""
	}
	return fmt.Sprintf("This plan lacks %s already cut, so it may make too much. The planner must plan again.",
		counted(rolls, "raw roll"))
}

func (r Result) predecessorNote() string {
	const note = "Since this plan was made from %s, that batch has had %s %s, so this one may make too %s. " +
		"The planner must start it again from there."
	from := brief(r.Handover.Predecessor)
	switch rolls := r.Handover.CutSince; {
	case rolls > 0:
		return fmt.Sprintf(note, from, counted(rolls, "raw roll"), "cut", "much")
	case rolls < 0:
		return fmt.Sprintf(note, from, counted(-rolls, "raw roll"), "taken back", "little")
	}
	return ""
}

// doneGrid lists the runs that have been cut, or is nil.
func doneGrid(done cuttingList) *grid {
	if len(done.runs) == 0 {
		return nil
	}
	g := newGrid("Pattern", "Cut", "Into")
	for _, r := range done.runs {
		g.add(strconv.Itoa(r.Number), r.rawRolls()+" of "+brief(r.stockName()), r.pieceSummary())
	}
	return g
}

// notes say what had to change in the batch for it to hold the rolls that have been cut.
func (r Result) notes() []string { return slices.Collect(mapped(r.solved().Notes, plain)) }
