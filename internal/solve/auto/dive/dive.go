// Package dive builds solutions from a relaxation. A dive fixes its columns one move
// after another, and solves what remains after each.
package dive

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// A node is given up after so many moves have failed.
	failedMoves = 4
	// ManyItems is where one relaxation starts to take seconds.
	ManyItems = 250
	// crowdedBulk is the Bulk where one relaxation for each setting would take too long.
	crowdedBulk = 0.4
	// A move of several columns that fails is tried again with this many times fewer.
	bulkShrink = 3
)

// Rounding is a way to turn a relaxation's columns into moves.
type Rounding interface {
	// Strategy draws a way of diving. No one way is best on all batches, and a mix
	// does as well as the best.
	Strategy(m *model.Model, meter *effort.Meter) Strategy
	// steps returns the single steps worth trying, and sure a move to try before them all.
	steps(d *Dive, n *master.Node) []step
	sure(n *master.Node) move
	// crowded reports whether so many live items make relaxations slow.
	crowded(items int) bool
}

// Strategy says how a dive chooses.
type Strategy struct {
	Relaxation    master.Options
	Discrepancies int     // times to take a move other than the best (Harvey and Ginsberg 1995)
	Noise         float64 // in ranking the moves
	// Closing gives a setting on an even line no more rolls than one move cuts. It can then be
	// on one source only, but the finishing rows still hold for its widths.
	Closing bool
	Bulk    float64 // share of the relaxation's columns to fix in one move
}

// step is a column, the rolls to cut of it, and how promising that is.
type step struct {
	*model.Column
	rolls int
	merit float64
}

// move is the steps between two relaxations.
type move []step

// Dive is one dive toward a goal.
type Dive struct {
	Params   *Params
	Solver   *master.Solver
	Goal     *master.Goal
	Rounding Rounding
	Strategy Strategy
	// Tabu is a run that the dive must not repeat, so that it finds something new.
	// With no rolls it stands for all runs of its setting.
	Tabu method.Run
}

// From relaxes a node and dives below it.
func (d *Dive) From(n *master.Node) {
	open := d.Solver.Relax(n, d.Goal.Cutoff, d.Strategy.Relaxation)
	if open && d.Tabu.Setting != nil && n.Pool != nil && n.Subproblem.ClassOf(d.Tabu.Machine, d.Tabu.Setting) != nil {
		lo := 0
		hi := model.Endless
		if d.Tabu.Rolls > 0 {
			lo = d.Tabu.Rolls / n.Subproblem.Problem.Machines[d.Tabu.Machine].RunMultiple
			hi = lo
		}
		n.Pool = n.Pool.Without(n.Subproblem, d.Tabu.Machine, d.Tabu.Setting, lo, hi)
		open = d.Solver.Relax(n, d.Goal.Cutoff, d.Strategy.Relaxation)
	}
	if open {
		d.descend(n, d.Strategy.Discrepancies)
	}
}

func (d *Dive) descend(n *master.Node, discrepancies int) {
	d.Goal.TakeIncumbent(n)
	if !n.HasSolution() || n.Bound >= d.Goal.Cutoff || d.Solver.Meter.Past(d.Goal.Until) {
		return
	}
	if (n.Depth == 0 && !n.Subproblem.RollsSetTheCost()) || (n.Subproblem.Rolls[method.AllRolls].Lo == 0 && cramped(n)) {
		if children := n.SplitRolls(method.AllRolls); children != nil {
			d.descendEither(children, discrepancies)
			return
		}
	}
	failures := failedMoves
	for _, m := range d.moves(n) {
		child := d.apply(n, m)
		switch {
		case child == nil:
		case d.relaxed(child):
			d.descend(child, discrepancies)
			discrepancies--
		default:
			failures--
		}
		if failures == 0 || discrepancies < 0 || n.Bound >= d.Goal.Cutoff || d.Solver.Meter.Past(d.Goal.Until) {
			return
		}
	}
}

func (d *Dive) relaxed(n *master.Node) bool {
	return d.Solver.Relax(n, d.Goal.Cutoff, d.Strategy.Relaxation) && n.HasSolution()
}

// cramped reports whether the lanes could barely fill the relaxation's rolls,
// rounded up, to their least engagement.
func cramped(n *master.Node) bool {
	return float64(n.Subproblem.Fillable) < math.Ceil(n.LP.Activity.Rolls[method.AllRolls])+1 && n.Subproblem.MinSize > 1
}

// descendEither relaxes nodes and dives into the most promising, and into the others as discrepancies.
func (d *Dive) descendEither(nodes []*master.Node, discrepancies int) {
	nodes = slices.DeleteFunc(nodes, func(n *master.Node) bool { return !d.relaxed(n) })
	slices.SortStableFunc(nodes, func(a, b *master.Node) int { return cmp.Compare(a.LP.Objective, b.LP.Objective) })
	for k, n := range nodes {
		if k <= discrepancies {
			d.descend(n, discrepancies-k)
		}
	}
}

// moves returns the ways on from a solved node, the most promising first.
func (d *Dive) moves(n *master.Node) []move {
	steps := d.Rounding.steps(d, n)
	first := d.Rounding.sure(n)
	steps = slices.DeleteFunc(steps, func(s step) bool {
		return (s.rolls == d.Tabu.Rolls || d.Tabu.Rolls == 0) && n.Subproblem.MachineOf(s.Source) == d.Tabu.Machine && slices.Equal(s.Setting, d.Tabu.Setting)
	})
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(b.merit, a.merit) })
	var moves []move
	if len(first) > 0 {
		moves = append(moves, first)
	}
	bulk := d.Strategy.Bulk
	columns := 0.0
	if d.Rounding.crowded(n.Subproblem.LiveItems()) {
		bulk = crowdedBulk
	}
	for _, c := range n.LP.Columns {
		if c.Open == nil {
			columns += c.Value
		}
	}
	for count := int(bulk * min(columns, float64(len(steps)))); count > 1; count /= bulkShrink {
		moves = append(moves, steps[:count])
	}
	for k := range steps {
		moves = append(moves, steps[k:k+1])
	}
	return moves
}

// apply returns the child in which a move is made, as far as its steps fit, or nil.
func (d *Dive) apply(n *master.Node, m move) *master.Node {
	moved := false
	child := n.Child(func(p *model.Subproblem) {
		for _, s := range m {
			c := fitted(p, s.Column)
			if rolls := p.Shorten(&c, s.rolls); rolls > 0 {
				p.Fix(&c, rolls)
				if open := p.OpenOf(p.MachineOf(c.Source), c.Setting); open != nil && c.Open == nil && d.Strategy.Closing && p.Clusters[open.Class.Cluster].Uniform {
					open.Rolls.Hi = open.Rolls.Lo
				}
				moved = true
			}
		}
	})
	if !moved {
		return nil
	}
	return child
}

// fitted returns a column with each lane given to an item of its width that has room.
func fitted(p *model.Subproblem, c *model.Column) model.Column {
	fit := *c
	if !p.UnitYields {
		fit.Lanes = p.Fit(c)
	}
	return fit
}

// RoundDown cuts the whole rolls of a solved node, and fills the rest greedily.
// With many items that loses little, and a dive would take long.
func RoundDown(builder *greedy.Builder, n *master.Node) method.Solution {
	rest := n.Subproblem.Clone()
	runs := method.Solution{}
	for k := range n.LP.Columns {
		c := fitted(rest, &n.LP.Columns[k])
		rolls := min(int(c.Value*n.Subproblem.RollsOf(&c)+model.WholeTolerance), rest.Available(c.Source))
		if run := rest.RunOf(&c, n.Subproblem.WholeRun(n.Subproblem.MachineOf(c.Source), rest.RunLimit(c.Lanes, c.Source, rolls))); run.Rolls > 0 {
			rest.Cut(run)
			runs = append(runs, run)
		}
	}
	for i, want := range n.Subproblem.Demands { // the relaxation has chosen the quantities
		planned := want.Need + int(n.LP.Activity.Item[i]) - (want.Room - rest.Demands[i].Room)
		rest.Raise(int32(i), min(planned, rest.Demands[i].Room))
	}
	return append(runs, builder.Build(rest)...).Merged()
}
