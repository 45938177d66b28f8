// Package dive finds solutions by diving in column generation. A dive fixes promising columns of a node's LP
// relaxation, solves the relaxation of what remains, and repeats until the solution is whole or the node fails.
//
// It backtracks by limited discrepancy search (Harvey and Ginsberg 1995): only a few times on any path may it take
// another move than the first that succeeds. A Rounding ranks the columns, and there is one for each formulation.
package dive

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Rounding turns the columns of a relaxation into fixings.
type Rounding interface {
	// Strategy returns the strategy for one dive, which may be drawn at random.
	Strategy(m *model.Model, meter *effort.Meter) Strategy

	// fixings returns the single fixings that are worth trying at a solved node, with their scores.
	fixings(d *Dive, n *master.Node) []fixing
	// safeMove returns a move to try before any of those, or nil.
	safeMove(n *master.Node) move
	// isLarge reports whether a node with this many live items should fix many columns at once.
	isLarge(items int) bool
}

// Strategy says how one dive chooses its moves.
type Strategy struct {
	// Relaxation says how far each relaxation is solved.
	Relaxation master.Options
	// Discrepancies is how often on one path the dive may take a further move after one has succeeded.
	Discrepancies int
	// Noise is the size of the random part of a fixing's score.
	Noise float64
	// BatchShare is the share of the relaxation's columns that the dive tries to fix in one move.
	BatchShare float64
	// CloseSettings gives a new setting on a uniform cluster no more rolls than the move that opens it. The setting
	// then runs on one source only, but the finishing rows still hold for its widths.
	CloseSettings bool
}

// Dive is one dive.
type Dive struct {
	Params   *Params
	Solver   *master.Solver
	Goal     *master.Goal // holds the cutoff and the limit on work, and receives the result
	Rounding Rounding
	Strategy Strategy
	// Tabu is a run that the dive must not fix, so that it finds something new. The dive may still come to the same
	// rolls in shorter runs. A tabu of no rolls rules that out, as it stands for all runs of its setting.
	Tabu method.Run
}

// From solves a node's relaxation and dives below it. The goal then holds the best solution found under its cutoff,
// or else the partial solution that came nearest.
func (d *Dive) From(n *master.Node) {
	if !d.relax(n) {
		return
	}
	if d.dropTabuFromPool(n) && !d.relax(n) {
		return
	}
	d.descend(n, d.Strategy.Discrepancies)
}

// relax solves a node's relaxation, and reports whether the node may hold a solution under the cutoff.
func (d *Dive) relax(n *master.Node) bool {
	return d.Solver.Relax(n, d.Goal.Cutoff, d.Strategy.Relaxation)
}

// solve is relax, but also requires an LP solution to go on from.
func (d *Dive) solve(n *master.Node) bool { return d.relax(n) && n.HasSolution() }

// dropTabuFromPool takes the tabu run out of a node's enumerated columns, so that the relaxation cannot lean on it.
// It reports false if there is no such run or no pool.
func (d *Dive) dropTabuFromPool(n *master.Node) bool {
	tabu := &d.Tabu
	sub := n.Subproblem
	if tabu.Setting == nil || n.Pool == nil || sub.ClassOf(tabu.Machine, tabu.Setting) == nil {
		return false
	}
	shortest := 0
	longest := model.Endless
	if tabu.Rolls > 0 {
		shortest = tabu.Rolls / sub.Problem.Machines[tabu.Machine].RunMultiple
		longest = shortest
	}
	n.Pool = n.Pool.Without(sub, tabu.Machine, tabu.Setting, shortest, longest)
	return true
}

// descend searches below a relaxed node, with some discrepancies left.
func (d *Dive) descend(n *master.Node, discrepancies int) {
	d.Goal.TakeIncumbent(n)
	if !n.HasSolution() || d.shouldLeave(n) {
		return
	}
	if needsWholeRollCount(n) {
		if children := n.SplitRolls(method.AllRolls); children != nil {
			d.descendBranches(children, discrepancies)
			return
		}
	}
	failures := 0
	for _, m := range d.moves(n) {
		if child := d.childAfter(n, m); child != nil {
			if d.solve(child) {
				d.descend(child, discrepancies)
				discrepancies--
			} else {
				failures++
			}
		}
		if failures >= d.Params.MaxFailedMoves || discrepancies < 0 || d.shouldLeave(n) {
			return
		}
	}
}

// shouldLeave reports whether a node can no longer beat the cutoff, or the work is spent.
func (d *Dive) shouldLeave(n *master.Node) bool {
	return n.Bound >= d.Goal.Cutoff || d.Solver.Meter.Past(d.Goal.Until)
}

// needsWholeRollCount reports whether to branch on the total of rolls before fixing any column, because the rounding
// of that total decides which patterns are good.
func needsWholeRollCount(n *master.Node) bool {
	sub := n.Subproblem
	if n.Depth == 0 && !sub.RollsSetTheCost() {
		return true // the last roll may or may not pay for itself in surplus
	}
	// Under a least used width, the lanes may barely suffice to fill the last roll.
	undecided := sub.Rolls[method.AllRolls].Lo == 0
	roundedUp := math.Ceil(n.LP.Activity.Rolls[method.AllRolls])
	return undecided && sub.MinSize > 1 && float64(sub.Fillable) < roundedUp+1
}

// descendBranches dives into the branch with the cheapest relaxation, and into the others as discrepancies.
func (d *Dive) descendBranches(branches []*master.Node, discrepancies int) {
	branches = slices.DeleteFunc(branches, func(n *master.Node) bool { return !d.solve(n) })
	slices.SortStableFunc(branches, func(a, b *master.Node) int { return cmp.Compare(a.LP.Objective, b.LP.Objective) })
	for rank, n := range branches {
		if rank <= discrepancies {
			d.descend(n, discrepancies-rank)
		}
	}
}
