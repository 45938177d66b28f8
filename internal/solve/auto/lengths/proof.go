package lengths

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/milp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// levelWork is the work of looking at one level.
const levelWork = 50

// Proof goes through every vector of lengths that a solution under the cutoff can have. It can be paused and resumed.
type Proof struct {
	meter  *effort.Meter
	params *Params
	root   *model.Subproblem

	flat      bool           // a plan's cost is that of its level
	exhausted map[level]bool // no solution of these is under the cutoff

	current   level
	lengths   []int // the next vector of the current level; nil before the first level
	highsWork int64 // the limit for that vector
	undecided bool  // HiGHS has ended on some vector without a proof, so there can be none
}

// NewProof returns a proof for a root, or nil unless that has only one source, and nothing on the knives.
func NewProof(meter *effort.Meter, params *Params, root *model.Subproblem) *Proof {
	if !Suits(root, params) || len(root.Problem.Sources) != 1 || len(root.Problem.Machines) > 1 || len(root.Opens) > 0 {
		return nil
	}
	source := &root.Problem.Sources[0]
	varies := func(item model.Item) bool {
		return item.Cost(source) != 0 || slices.ContainsFunc(item.Tiers, func(tier method.Tier) bool { return tier.Value != 0 })
	}
	flat := !source.KeepsRemnant() && !slices.ContainsFunc(root.Items, varies)
	return &Proof{meter: meter, params: params, root: root, flat: flat, exhausted: map[level]bool{}}
}

// Outcome is how a turn of a proof has ended.
type Outcome int

const (
	// Paused is a turn whose work has run out, or that has found a better solution.
	Paused Outcome = iota
	// Proved says that no solution is under the goal's cutoff.
	Proved
	// OutOfReach says that there are too many vectors, unless the cutoff falls or the bound rises, or that HiGHS has failed.
	OutOfReach
)

// Advance works until the goal's work is spent. No solution under the cutoff may cost less than bound.
func (f *Proof) Advance(goal *master.Goal, bound float64) Outcome {
	p := f.root.Clone()
	if !p.Tighten(goal.Cutoff) {
		return Proved
	}
	l := newLevels(p, 0)
	open, withinReach := f.openLevels(&l, goal.Cutoff, bound)
	if !withinReach || f.undecided {
		return OutOfReach
	}
	gauge := newGauge(f.meter, &f.params.Load, &l)
	if at := slices.Index(open, f.current); at > 0 {
		open[0], open[at] = open[at], open[0]
	}
	for _, at := range open {
		if at != f.current {
			f.current = at
			f.lengths = l.first(at)
			f.highsWork = f.params.FirstProofWork
		}
		if !f.exhaust(&l, gauge, goal) {
			return Paused
		}
		f.exhausted[at] = true
		if goal.Found { // this level no longer covers those with fewer rolls
			return Paused
		}
	}
	return Proved
}

// openLevels returns the levels that are still to be searched, and false if they have too many vectors.
func (f *Proof) openLevels(l *levels, cutoff, bound float64) (open []level, withinReach bool) {
	vectors := 0.0
	for settings := 1; settings <= l.mostSettings; settings++ {
		rolls := l.rollsFor(settings, cutoff)
		for at := (level{settings: settings, rolls: rolls.Hi}); at.rolls >= rolls.Lo; at.rolls -= l.machine.RunMultiple {
			f.meter.Spend(levelWork)
			if f.flat && l.cost(at) < bound-l.p.Step/2 {
				break
			}
			if !f.exhausted[at] {
				open = append(open, at)
				vectors += l.size(at)
			}
			if vectors > f.params.MaxVectors {
				return nil, false
			}
			if f.coversFewerRolls(l, at) {
				break
			}
		}
	}
	return open, true
}

// coversFewerRolls reports whether any plan with fewer rolls can be lengthened to one of this level. That is so if the
// overrun is free, and each item has room for all the lanes that could fit. If this level is empty, so are they.
func (f *Proof) coversFewerRolls(l *levels, at level) bool {
	for i, demand := range l.p.Demands {
		lanes := int(l.source.Deckle.MaxSize / l.p.Items[i].Size)
		if demand.Room < lanes*at.rolls {
			return false
		}
	}
	return f.flat
}

// exhaust goes on through the current level, and reports whether it has come to the end.
func (f *Proof) exhaust(l *levels, gauge *gauge, goal *master.Goal) bool {
	for !f.meter.Past(goal.Until) && !goal.Found && !f.undecided {
		if gauge.load(f.lengths, overfull) <= overfull && !f.settle(l.p, goal) {
			f.highsWork *= f.params.ProofWorkGrowth
			continue
		}
		f.highsWork = f.params.FirstProofWork
		if !l.next(f.lengths) {
			return true
		}
	}
	return false
}

// settle has HiGHS solve the current vector, and reports whether it holds no solution under the goal's cutoff afterwards.
func (f *Proof) settle(p *model.Subproblem, goal *master.Goal) bool {
	result := milp.ForLengths(p, 0, f.lengths).Solve(f.meter, goal.Cutoff, f.highsWork)
	if result.Found {
		goal.Take(p, result.Runs, result.Cost)
	}
	settled := result.Bound >= goal.Cutoff
	f.undecided = result.Finished && !result.Found && !settled
	return settled
}
