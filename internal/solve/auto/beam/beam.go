// Package beam is a beam search for plans with few settings. Each level adds one setting
// to each of many unfinished plans, and keeps those that look cheapest to finish.
//
// The estimate has two terms. Planes of prices bound what the rolls will cost, and each
// item's outlook guesses at its share of the settings.
package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// A lot is asked for leastEach settings, or for more if so many lots of each state,
	// lotsEach, would not fill the beam.
	leastEach = 2
	lotsEach  = 8
	// A setting that costs nothing is reckoned worth leastWorth of the model's money.
	leastWorth = 0.001
	// A level learns up to mostLessons planes. It is made again if they show that
	// its best state is worse by remakeAt settings than it looked.
	mostLessons = 4
	remakeAt    = 1
	// The work of sorting one state.
	sortWork = 100
)

// Task is one search.
type Task struct {
	Restriction *model.Restriction // tightened
	// Join turns runs of the part into runs of the whole, with those that it leaves out.
	Join func(method.Solution) method.Solution

	Weights Weights
	Width   int
	Cutoff  float64
	Until   int64      // the work at which to give up
	Tabu    method.Run // must not be repeated, so that the search finds something new
}

// Search belongs to one model and one thread. It keeps its planes from task to task.
type Search struct {
	params *Params
	solver *master.Solver
	atlas  atlas

	task    Task
	worth   float64 // of a setting
	items   []outlook
	keys    []uint64 // by item, at random
	shelves []shelf
	mixes   [][]shelf
	planes  planes
	best    *state

	// The level in the making. A state must have an estimate below threshold to get in.
	next      []*state
	threshold float64
	each      int // settings that a lot is asked for

	parent expansion
	lot    lot
	filler
}

// New returns a search for parts of a root.
func New(solver *master.Solver, root *model.Subproblem, params *Params) *Search {
	return &Search{params: params, solver: solver, atlas: atlas{root: root}}
}

// Run returns the best solution of the whole that it finds under the cutoff, or nil.
func (s *Search) Run(task Task) method.Solution {
	start := s.solver.Meter.Work
	level := s.begin(task)
	first := s.meanLeft(level)
	for depth := 0; len(level) > 0 && depth < s.task.Restriction.Subproblem.Settings[s.task.Restriction.Subproblem.AllSettings()].Hi; depth++ {
		s.task.Weights.rescale(s, first, s.meanLeft(level))
		s.extend(level)
		if s.learn(s.next) > remakeAt*s.worth {
			s.extend(level)
			s.learn(s.next)
		}
		for _, parent := range level {
			parent.tally = tally{}
		}
		level = slices.DeleteFunc(s.next, func(c *state) bool { return s.cheapest(c)+s.task.Restriction.Subproblem.ChangeCost >= s.task.Cutoff })
	}
	s.atlas.earn(s.solver.Meter.Work - start)
	if s.best == nil {
		return nil
	}
	return s.task.Join(s.runs(s.best))
}

// begin sets up a task, and returns the level with nothing cut.
func (s *Search) begin(task Task) []*state {
	s.task = task
	s.best = nil
	s.worth = max(task.Restriction.Subproblem.SettingWorth, leastWorth*task.Restriction.Subproblem.CostScale())
	s.items = s.items[:0]
	s.keys = s.keys[:0]
	for i := range s.task.Restriction.Subproblem.Items {
		s.items = append(s.items, newOutlook(s.task.Restriction.Subproblem, i))
		s.keys = append(s.keys, s.solver.Meter.Random.Uint64())
	}
	s.reset(len(s.task.Restriction.Subproblem.Items))
	s.stock()
	s.planes = newPlanes(s.task.Restriction.Subproblem)
	for _, prices := range s.atlas.known(s.solver) {
		s.addPlane(prices)
	}
	level := []*state{{cost: s.task.Restriction.Subproblem.FinalCost(), changes: s.task.Restriction.Subproblem.FinalCost(), tally: s.newTally(nil)}}
	level[0].floor, _ = s.floorOf(level[0])
	s.learn(level)
	_, plane := s.floorOf(level[0])
	for i := range s.items {
		s.items[i].aim = s.planes.aims[i][plane]
	}
	s.task.Weights.weigh(s)
	return level
}

// extend makes the next level, the best state first.
func (s *Search) extend(level []*state) {
	s.next = nil
	s.threshold = math.Inf(1)
	s.each = max(leastEach, s.task.Width/len(level)/lotsEach)
	for _, parent := range level {
		s.expand(parent)
		if s.solver.Meter.Past(s.task.Until) {
			s.next = nil
			return
		}
	}
	s.thin()
	for _, c := range s.next {
		s.count(c)
	}
}

// thin keeps the best of the next level, and of states that have made the same only one.
func (s *Search) thin() {
	s.solver.Meter.Spend(sortWork * len(s.next))
	slices.SortStableFunc(s.next, byEstimate)
	seen := make(map[uint64]bool, len(s.next))
	kept := s.next[:0]
	for _, c := range s.next {
		if seen[c.key] {
			continue
		}
		seen[c.key] = true
		kept = append(kept, c)
		if len(kept) == s.task.Width {
			s.threshold = c.estimate
			break
		}
	}
	s.next = kept
}

func byEstimate(a, b *state) int { return cmp.Compare(a.estimate, b.estimate) }

// learn solves the relaxation of a level's best state, until that is as good as it
// looks. It returns by how much the best estimate has risen.
func (s *Search) learn(level []*state) float64 {
	if len(level) == 0 {
		return 0
	}
	before := level[0].estimate
	for range mostLessons {
		best := level[0]
		prices := s.atlas.solve(s.solver, func() method.Solution { return s.task.Join(s.runs(best)) })
		if prices == nil || s.floorAt(best, prices) < best.floor+leastLesson*s.worth {
			break
		}
		s.atlas.keep(prices)
		s.addPlane(prices)
		for _, c := range level {
			old := s.outlay(c)
			c.floor = max(c.floor, s.floorAt(c, prices))
			c.estimate += s.outlay(c) - old
		}
		slices.SortStableFunc(level, byEstimate)
		if level[0] == best {
			break
		}
	}
	return level[0].estimate - before
}

// meanLeft returns the bulk that a level's states have yet to cut of the average item.
func (s *Search) meanLeft(level []*state) float64 {
	bulk := 0.0
	for _, c := range level {
		bulk += s.left(c) / float64(len(level))
	}
	return max(bulk, float64(s.task.Restriction.Subproblem.MaxSize)) / float64(len(s.items))
}
