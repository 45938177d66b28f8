package cuts

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// alike reports whether two patterns make the same of a raw roll on one machine. Unlike
// rules.SamePattern it ignores the order of the lanes, which each new plan may change.
func alike(a, b trim.Pattern) bool {
	if a.Machine != b.Machine || a.Stock != b.Stock || a.Remnant != b.Remnant {
		return false
	}
	return slices.Equal(a.Pieces, b.Pieces) || maps.Equal(lanesOf(a), lanesOf(b))
}

// lanesOf counts a pattern's lanes of each order and width. The keys have no Count.
func lanesOf(p trim.Pattern) map[trim.Piece]int {
	lanes := make(map[trim.Piece]int, len(p.Pieces))
	for _, piece := range p.Pieces {
		lanes[trim.Piece{Order: piece.Order, Width: piece.Width}] += piece.Count
	}
	return lanes
}

// runKey is what min_run and run_multiple count raw rolls by.
type runKey struct {
	machine string
	setting rules.Setting
}

func runOf(p trim.Pattern) runKey { return runKey{p.Machine, rules.SettingOf(p)} }

// runs are patterns in cutting order, to which rolls are added and from which they are taken.
type runs []trim.Pattern

// add puts a pattern's rolls last on their machine. Negative rolls take off the last that are alike.
func (r *runs) add(p trim.Pattern) {
	if p.Rolls < 0 {
		slices.Reverse(*r)
		r.take(withRolls(p, -p.Rolls))
		slices.Reverse(*r)
		return
	}
	for i, last := range slices.Backward(*r) {
		if last.Machine != p.Machine {
			continue
		}
		if rules.SamePattern(last, p) && alike(last, p) {
			(*r)[i].Rolls += p.Rolls
			return
		}
		break
	}
	if p.Rolls > 0 {
		*r = append(*r, p)
	}
}

// take takes a pattern's rolls off the first that are alike, and returns how many it did not find.
func (r *runs) take(p trim.Pattern) (missing int) {
	missing = max(p.Rolls, 0)
	for i := range *r {
		if run := &(*r)[i]; missing > 0 && alike(*run, p) {
			found := min(run.Rolls, missing)
			run.Rolls -= found
			missing -= found
		}
	}
	*r = slices.DeleteFunc(*r, func(run trim.Pattern) bool { return run.Rolls == 0 })
	return missing
}

// beyond returns those of the rolls that the others do not hold.
func (r runs) beyond(others runs) (rest runs) {
	others = slices.Clone(others)
	for _, p := range r {
		rest.add(withRolls(p, others.take(p)))
	}
	return rest
}

func runsOf(patterns []trim.Pattern) (all runs) {
	for _, p := range patterns {
		all.add(p)
	}
	return all
}

func withRolls(p trim.Pattern, rolls int) trim.Pattern {
	p.Rolls = rolls
	return p
}

// asLocked returns a pattern as a batch locks it: without what pricing has added.
func asLocked(p trim.Pattern) trim.Pattern {
	return trim.Pattern{Machine: p.Machine, Stock: p.Stock, Rolls: p.Rolls, Pieces: p.Pieces, Remnant: p.Remnant, Locked: true}
}

func isCut(p trim.Pattern) bool { return p.Cut }

func isUncut(p trim.Pattern) bool { return !p.Cut }
