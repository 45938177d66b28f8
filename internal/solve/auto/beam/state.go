package beam

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// Where rolls come in coarse steps of cost, one more step counts stepWeight times
	// on top of the planes. A state may spend what is left of a roll, but not start another.
	stepWeight = 2
	// planeError is the share of a setting by which rounding may have raised a plane.
	planeError = 1e-6
	// The work of weighing a state, and of keeping it; and for each of its items.
	stateWork = 100
	keepWork  = 300
	itemWork  = 4
)

// state is an unfinished plan: a setting and its rolls, after those of another.
type state struct {
	before   *state
	lanes    method.Lanes
	portions []portion
	tally           // for as long as its level is in use
	key      uint64 // stands for what it has made

	cost, changes float64 // so far; and the part of that which is not for this search's rolls
	floor         float64 // the highest plane's bound on the rest
	estimate      float64
}

// tally is what a state has used: units by item, rolls by total and settings by machine.
type tally struct{ made, drawn, setups []int }

// newTally returns a copy of a tally, or with nil an empty one.
func (s *Search) newTally(from *tally) tally {
	items := len(s.task.Restriction.Subproblem.Items)
	totals := len(s.task.Restriction.Subproblem.Items) + len(s.task.Restriction.Subproblem.Rolls)
	all := make([]int, totals+len(s.task.Restriction.Subproblem.Settings))
	t := tally{all[:items], all[items:totals], all[totals:]}
	if from != nil {
		copy(t.made, from.made)
		copy(t.drawn, from.drawn)
		copy(t.setups, from.setups)
	}
	s.solver.Meter.Spend(stateWork + 2*len(all))
	return t
}

// count gives a state its tally.
func (s *Search) count(c *state) {
	c.tally = s.newTally(&c.before.tally)
	for _, p := range c.portions {
		for _, lane := range c.lanes {
			c.made[lane.Item] += p.rolls * int(lane.Count) * s.task.Restriction.Subproblem.Yield(lane.Item, p.source)
		}
		s.draw(c.drawn, p.source, p.rolls)
	}
	c.setups[s.task.Restriction.Subproblem.MachineOf(c.portions[0].source)]++
}

func (s *Search) draw(drawn []int, source int32, rolls int) {
	for _, total := range s.task.Restriction.Subproblem.Problem.Sources[source].Totals {
		drawn[total] += rolls
	}
}

// left returns the bulk that a state has yet to cut.
func (s *Search) left(c *state) (bulk float64) {
	for i := range s.items {
		bulk += float64(max(0, s.items[i].target-c.made[i])) * s.items[i].bulk
	}
	return bulk
}

// runs returns those of a state and of all before it.
func (s *Search) runs(last *state) (runs method.Solution) {
	for c := last; c != nil; c = c.before {
		for _, p := range c.portions {
			runs = append(runs, method.Run{Setting: s.task.Restriction.Subproblem.SettingOf(c.lanes), Lanes: c.lanes, Machine: s.task.Restriction.Subproblem.MachineOf(p.source), Source: p.source, Rolls: p.rolls})
		}
	}
	return runs
}

// cheapest returns the least that a state can cost in the end, were further settings free.
func (s *Search) cheapest(c *state) float64 {
	rolls := c.cost - c.changes + c.floor - planeError*s.worth
	switch step := s.atlas.rollStep; {
	case step > 0:
		return c.changes + math.Ceil(rolls/step)*step
	case rolls > 0: // they cost nothing, so the planes say that there are too few
		return math.Inf(1)
	}
	return c.changes
}

// outlay is the estimate without the items' burdens.
func (s *Search) outlay(c *state) float64 {
	if s.atlas.rollStep < s.worth {
		return c.cost + c.floor
	}
	return c.cost + c.floor + stepWeight*(s.cheapest(c)-c.changes)
}

// expansion is the state that is being extended.
type expansion struct {
	*state
	live   []int32   // the items that have room
	toGo   []float64 // by item
	burden float64   // of all items
	plane  int       // its highest
}

// expand proposes the settings that could follow a state.
func (s *Search) expand(c *state) {
	e := &s.parent
	e.state = c
	e.live = e.live[:0]
	e.toGo = e.toGo[:0]
	e.burden = 0
	c.floor, e.plane = s.floorOf(c)
	for i := range s.items {
		o := &s.items[i]
		e.toGo = append(e.toGo, o.toGo(c.made[i]))
		e.burden = e.burden + o.burden(c.made[i])
		if c.made[i] < o.room {
			e.live = append(e.live, int32(i))
		}
	}
	s.solver.Meter.Spend(5 * itemWork * len(s.items))
	c.estimate = s.outlay(c) + e.burden
	if bulk := s.left(c); bulk > 0 {
		s.tryLots(bulk)
	}
}

// propose makes a state of the lot and the counts in hand. It reports false if that turns
// out to be of no use, or far worse than the estimate which the parent's plane promised.
func (s *Search) propose(promised float64) bool {
	if promised >= s.threshold {
		return true
	}
	lot := &s.lot
	parent := &s.parent
	c := state{before: parent.state, key: parent.key, cost: parent.cost + lot.cost, changes: parent.changes + lot.change}
	lanes := s.lanes[:0]
	burden := parent.burden
	surplus := 0.0
	needy := int64(0)
	s.planes.branch()
	for i := range s.items {
		o := &s.items[i]
		made := parent.made[i]
		if count := s.counts[i]; count > 0 {
			units := int(count) * lot.times * lot.yields[i]
			lanes = append(lanes, method.Lane{Item: int32(i), Count: count})
			c.cost = c.cost + float64(int(count)*lot.times)*lot.costs[i]
			c.key = c.key + s.keys[i]*uint64(units)
			s.advance(i, made, units)
			burden = burden + o.burden(made+units) - o.burden(made)
			made = made + units
		}
		surplus += o.worth(made)
		if made < o.need {
			needy += o.size
		}
	}
	s.solver.Meter.Spend(stateWork + itemWork*len(s.items))
	s.lanes, c.floor = lanes, s.floorAfter(lot.portions)
	c.estimate = s.outlay(&c) + burden

	solves := needy == 0 && c.cost-surplus < s.task.Cutoff
	goesOn := c.estimate < s.threshold && s.cheapest(&c)+s.task.Restriction.Subproblem.ChangeCost*float64(max(1, method.CeilDiv(needy, s.task.Restriction.Subproblem.MaxSize))) < s.task.Cutoff
	tabu := lot.machine == s.task.Tabu.Machine && lot.portions[0].rolls == s.task.Tabu.Rolls && slices.Equal(lanes, s.task.Tabu.Lanes)
	if tabu || (!solves && !goesOn) {
		return false
	}
	kept := c
	kept.lanes = slices.Clone(lanes)
	kept.portions = slices.Clone(lot.portions)
	s.solver.Meter.Spend(keepWork)
	if solves {
		s.best, s.task.Cutoff = &kept, s.task.Restriction.Subproblem.CutoffFor(c.cost-surplus)
	}
	if goesOn {
		s.next = append(s.next, &kept)
		if len(s.next) > s.task.Width+s.task.Width/2 {
			s.thin()
		}
	}
	return c.estimate < promised+s.worth
}
