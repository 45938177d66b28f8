package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// node is what remains of a problem after some decisions, and what its
// relaxation has shown. The trees and the dives all consist of nodes.
type node struct {
	*model
	items    []demand
	stocks   []span // rolls still to be drawn from each
	rolls    span   // rolls still to be given a setting
	settings span
	pending  []pending
	rules    []rule
	fixed    *fixed
	cost     float64 // of the decisions so far, without the pending rolls
	depth    int
	rounds   int // of cuts so far

	bound    float64 // no solution under the cutoff costs less
	prices   *prices // that gave the bound
	state    state
	columns  []column
	outlook  float64 // the cost of those columns
	cutShort bool    // the relaxation stopped at a limit of work

	list   []entry
	listed bool // list holds every column that a solution under the cutoff can use
	shared bool // list is still the parent's

	finishing bool    // the relaxation has the finishing rows though there is no list
	steered   bool    // it was only a guide for a dive
	strain    float64 // by which it made each setting dearer

	// Set by tighten.
	reach     int     // rolls that the items could fill at most
	mostRolls int     // in a solution under the cutoff
	waste     float64 // the most size that those rolls can leave unused
}

type state uint8

const (
	fresh  state = iota
	solved       // its columns hold a solution of the relaxation
	stuck        // no solution was found, and no proof that there is none
)

// demand is what remains of an item.
type demand struct {
	need, room int // pieces that must and that may be cut
	sold       int // surplus pieces already in the node's cost

	surplus       float64 // in the relaxation
	tight, finish bool    // whether its rows were binding there
}

// span is the range of a total, and its value in the relaxation.
type span struct {
	lo, hi int
	value  float64
	tight  bool
}

func (s *span) spend(n int) {
	s.lo = max(0, s.lo-n)
	if s.hi != unlimited {
		s.hi -= n
	}
}

// pending is rolls whose setting is fixed but fits several stocks. Changing the
// stock is no change of setting, so the relaxation shares them out.
type pending struct {
	class *class
	rolls int
	drawn []float64 // in the relaxation, from each of the class's stocks
}

// rule limits the rolls that hold at least quorum of the members.
type rule struct {
	members []method.Cut
	quorum  int
	most    int
	tight   bool
	cut     bool // implied by the demands, so it may be dropped
}

func (r *rule) applies(cuts method.Setting) bool {
	present := 0
	for _, member := range r.members {
		if countOf(cuts, member.Item) >= member.Count {
			present++
		}
	}
	return present >= r.quorum
}

// column is a variable of the relaxation: run rolls of one stock with one setting.
type column struct {
	cuts  method.Setting
	class *class
	stock int32
	run   int32
	value float64
	basic bool
}

// columnOf returns the column that stands for a run, hinted as basic.
func (m *model) columnOf(run method.Run) column {
	c := column{cuts: run.Setting, stock: int32(run.Stock), run: 1, basic: true}
	if m.wholeRuns {
		c.class, c.run = m.classOf(c.cuts), int32(run.Rolls)
	}
	return c
}

// fixed is a decided run, linked to those before it.
type fixed struct {
	before *fixed
	method.Run
	class *class // set if the stock is pending
}

// child returns a copy of the node, to be changed by one decision.
func (n *node) child() *node {
	c := *n
	c.items, c.stocks = slices.Clone(n.items), slices.Clone(n.stocks)
	c.pending, c.rules = slices.Clone(n.pending), slices.Clone(n.rules)
	c.prices = n.prices.clone()
	c.state, c.shared, c.strain = fresh, true, 0
	c.depth++
	return &c
}

// longest returns the most rolls that can still be cut as a column says.
func (n *node) longest(c *column) int {
	most := n.stocks[c.stock].hi
	if n.wholeRuns {
		most = n.available(c.class)
	}
	return n.runLimit(c.cuts, min(most, n.rolls.hi))
}

func (n *node) available(c *class) int {
	sum := 0
	for _, t := range c.stocks {
		sum += n.stocks[t].hi
	}
	return min(sum, unlimited)
}

// fix decides to cut some rolls, no more than longest, as a column says.
func (n *node) fix(c *column, rolls int) {
	run := &fixed{before: n.fixed, Run: method.Run{Setting: c.cuts, Stock: int(c.stock), Rolls: rolls}}
	n.fixed = run
	for r := range n.rules {
		if n.rules[r].applies(c.cuts) {
			n.rules[r].most = max(0, n.rules[r].most-rolls)
		}
	}
	if n.wholeRuns {
		n.cost += n.setup
		n.settings.spend(1)
	}
	if !n.wholeRuns || len(c.class.stocks) == 1 {
		n.cut(run.Run)
		return
	}
	run.class = c.class
	n.produce(c.cuts, rolls)
	at := slices.IndexFunc(n.pending, func(p pending) bool { return p.class == c.class })
	if at < 0 {
		at, n.pending = len(n.pending), append(n.pending, pending{class: c.class})
	}
	n.pending[at].rolls += rolls
}

// cut takes a run's rolls and pieces off what remains.
func (n *node) cut(run method.Run) {
	n.cost += float64(run.Rolls) * n.model.stocks[run.Stock].Cost
	n.stocks[run.Stock].spend(run.Rolls)
	n.produce(run.Setting, run.Rolls)
}

func (n *node) produce(cuts method.Setting, rolls int) {
	n.rolls.spend(rolls)
	for _, cut := range cuts {
		n.remove(cut.Item, rolls*int(cut.Count))
	}
}

// remove takes pieces of an item off what remains.
func (n *node) remove(i int32, pieces int) {
	n.require(i, pieces)
	n.items[i].need -= pieces
	n.items[i].room -= pieces
	if n.prices != nil {
		n.prices.finish[i] = 0 // its row has changed
	}
}

// require raises an item's need to at least the given count, and books the
// surplus that this sells.
func (n *node) require(i int32, pieces int) {
	want := &n.items[i]
	extra := pieces - want.need
	if extra <= 0 {
		return
	}
	left := extra
	for count, value := range n.surplus(int(i)) {
		count = min(count, left)
		n.cost -= float64(count) * value
		left -= count
	}
	want.need, want.sold = pieces, want.sold+extra
}

// surplus yields the counts and values of the pieces beyond an item's need.
func (n *node) surplus(i int) func(yield func(int, float64) bool) {
	return func(yield func(int, float64) bool) {
		skip, left := n.items[i].sold, n.items[i].room-n.items[i].need
		for _, tier := range n.model.items[i].tiers {
			count := min(tier.Count-skip, left)
			skip = max(0, skip-tier.Count)
			if count > 0 {
				if left -= count; !yield(count, tier.Value) {
					return
				}
			}
		}
	}
}

// shortfall returns the total size of the pieces that must still be cut.
func (n *node) shortfall() float64 {
	sum := 0.0
	for i, want := range n.items {
		sum += float64(want.need) * float64(n.model.items[i].size)
	}
	return sum
}

// runs returns the fixed runs, with the pending ones shared among the stocks as
// in the relaxation. If that does not come to whole rolls it returns nil and
// false, since a run cut short could break the rule on the shortest run.
func (n *node) runs() (method.Solution, bool) {
	left := make([][]int, len(n.pending))
	for k, p := range n.pending {
		for _, drawn := range p.drawn {
			left[k] = append(left[k], int(math.Round(drawn)))
		}
	}
	var runs method.Solution
	for f := n.fixed; f != nil; f = f.before {
		run := f.Run
		run.Setting = n.flatten(run.Setting)
		if f.class == nil {
			runs = append(runs, run)
			continue
		}
		drawn := left[slices.IndexFunc(n.pending, func(p pending) bool { return p.class == f.class })]
		for k := range drawn {
			if rolls := min(run.Rolls, drawn[k]); rolls > 0 {
				runs = append(runs, method.Run{Setting: run.Setting, Stock: int(f.class.stocks[k]), Rolls: rolls})
				run.Rolls, drawn[k] = run.Rolls-rolls, drawn[k]-rolls
			}
		}
		if run.Rolls > 0 {
			return nil, false
		}
	}
	return runs, true
}

// after returns the node that remains once the given runs are cut, and whether
// they keep within its limits. The runs must be merged.
func (n *node) after(runs method.Solution) (*node, bool) {
	rest := n.child()
	for k, run := range runs {
		rest.cut(run)
		if n.wholeRuns && (k == 0 || !slices.Equal(run.Setting, runs[k-1].Setting)) {
			rest.cost += n.setup
			rest.settings.spend(1)
		}
	}
	within := rest.settings.hi >= 0 &&
		!slices.ContainsFunc(rest.stocks, func(s span) bool { return s.hi < 0 }) &&
		!slices.ContainsFunc(rest.items, func(d demand) bool { return d.room < 0 })
	return rest, within
}

// live counts the items that may still be cut.
func (n *node) live() int {
	count := 0
	for _, want := range n.items {
		if want.room > 0 {
			count++
		}
	}
	return count
}

// clip leaves out of a setting the pieces for which there is no room.
func (n *node) clip(cuts method.Setting) method.Setting {
	clipped := make(method.Setting, 0, len(cuts))
	for _, cut := range cuts {
		if cut.Count = min(cut.Count, int32(n.items[cut.Item].room)); cut.Count > 0 {
			clipped = append(clipped, cut)
		}
	}
	return clipped
}

// runLimit returns the longest run of a setting that the items' room allows, up to most.
func (n *node) runLimit(cuts method.Setting, most int) int {
	for _, cut := range cuts {
		if room := n.items[cut.Item].room; most*int(cut.Count) > room {
			most = room / int(cut.Count)
		}
	}
	return most
}
