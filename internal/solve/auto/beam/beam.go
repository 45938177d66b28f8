package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// sortWork is the work of sorting a level, for each state.
const sortWork = 100

// Task is one search.
type Task struct {
	// Restriction is what there is to cut. Its subproblem must have been tightened.
	Restriction *model.Restriction
	// Join turns runs of the restriction into runs of the whole model, and adds those that the restriction leaves out.
	Join func(method.Solution) method.Solution

	Weights Weights
	Width   int        // the most states in a level
	Cutoff  float64    // a solution must cost less
	Until   int64      // the meter's work at which to give up
	Tabu    method.Run // must not be repeated, so that the search finds something new
}

// Search belongs to one model and one thread. It keeps its dual vectors and its buffers from task to task.
type Search struct {
	params *Params
	meter  *effort.Meter
	duals  dualPool

	// The current task.
	task         Task
	sub          *model.Subproblem // the restriction's
	settingWorth float64
	items        []item
	itemHashes   []uint64 // a random number for each item
	sources      []source
	mixable      [][]source // sets of sources that one run may combine
	bounds       boundTable
	incumbent    *state
	cutoff       float64 // falls with each incumbent

	// The level being built.
	next           []*state
	threshold      float64 // a child needs a lower estimate to get in
	childrenWanted int     // of each candidate run

	// The state being expanded, and the search for its children.
	parent    parent
	candidate candidate
	knapsack  laneKnapsack
	core      coreSearch
	lanes     method.Lanes // a buffer for those of one child
}

// New returns a search for restrictions of a root.
func New(solver *master.Solver, root *model.Subproblem, params *Params) *Search {
	s := &Search{params: params, meter: solver.Meter}
	s.duals = dualPool{params: &params.Duals, solver: solver, root: root}
	s.knapsack = laneKnapsack{params: &params.Knapsack, meter: s.meter}
	s.core = coreSearch{params: &params.Core, meter: s.meter, knapsack: &s.knapsack, offer: s.offerChild}
	return s
}

// Run returns the best solution of the whole model that it finds under the cutoff, or nil.
func (s *Search) Run(task Task) method.Solution {
	startWork := s.meter.Work
	s.prepare(task)
	level := s.firstLevel()
	s.setFixedCoefficients()
	initialMaterial := s.meanMaterialLeft(level)
	maxSettings := s.sub.Settings[s.sub.AllSettings()].Hi
	for depth := 0; len(level) > 0 && depth < maxSettings; depth++ {
		s.setLevelCoefficients(initialMaterial, s.meanMaterialLeft(level))
		level = s.nextLevel(level)
	}
	s.duals.earn(s.meter.Work - startWork)
	if s.incumbent == nil {
		return nil
	}
	return s.solutionOf(s.incumbent)
}

// prepare builds the tables for a task.
func (s *Search) prepare(task Task) {
	s.task = task
	s.sub = task.Restriction.Subproblem
	s.settingWorth = max(s.sub.SettingWorth, s.params.MinSettingWorth*s.sub.CostScale())
	s.incumbent = nil
	s.cutoff = task.Cutoff

	s.items = s.items[:0]
	s.itemHashes = s.itemHashes[:0]
	for i := range s.sub.Items {
		s.items = append(s.items, newItem(s.sub, i))
		s.itemHashes = append(s.itemHashes, s.meter.Random.Uint64())
	}
	s.knapsack.reset(len(s.items), s.settingWorth)
	s.core.reset(s.sub, s.settingWorth)
	s.candidate.mixedLanes = newLaneTable(len(s.items))
	s.listSources()

	s.bounds = newBoundTable(s.meter, task.Restriction, s.items)
	for _, duals := range s.duals.all() {
		s.bounds.add(duals)
	}
}

// firstLevel returns the level in which nothing is cut. Its best dual vector sets the items' targets for the task.
func (s *Search) firstLevel() []*state {
	fixedCost := s.sub.FinalCost()
	empty := &state{cost: fixedCost, otherCost: fixedCost, usage: s.newUsage()}
	empty.rollBound, _ = s.bounds.setParent(empty)
	level := []*state{empty}
	s.refineBounds(level)
	_, best := s.bounds.setParent(empty)
	for i := range s.items {
		s.items[i].target = s.bounds.targets[i][best]
	}
	return level
}

// nextLevel returns the children of a level that are worth extending, the best first.
func (s *Search) nextLevel(level []*state) []*state {
	s.expandAll(level)
	rise := s.refineBounds(s.next)
	if rise > s.params.Duals.RebuildAbove*s.settingWorth {
		s.expandAll(level)
		s.refineBounds(s.next)
	}
	for _, expanded := range level {
		expanded.usage = usage{} // its descendants keep it alive, but need only its run
	}
	return slices.DeleteFunc(s.next, func(child *state) bool {
		return s.lowerBound(child)+s.sub.ChangeCost >= s.cutoff
	})
}

// expandAll fills s.next with the best children of a level. It leaves it empty if the work runs out.
func (s *Search) expandAll(level []*state) {
	params := &s.params.Candidates
	s.next = nil
	s.threshold = math.Inf(1)
	s.childrenWanted = max(params.MinChildren, s.task.Width/len(level)/params.FruitfulPerState)
	for _, st := range level {
		s.expand(st)
		if s.meter.Past(s.task.Until) {
			s.next = nil
			return
		}
	}
	s.truncate()
	for _, child := range s.next {
		child.usage = s.usageOf(child)
	}
}

// truncate sorts s.next and cuts it to the beam's width. Of states that have made the same, it keeps only the best.
func (s *Search) truncate() {
	s.meter.Spend(sortWork * len(s.next))
	slices.SortStableFunc(s.next, byEstimate)
	seen := make(map[uint64]bool, len(s.next))
	kept := s.next[:0]
	for _, child := range s.next {
		if seen[child.hash] {
			continue
		}
		seen[child.hash] = true
		kept = append(kept, child)
		if len(kept) == s.task.Width {
			s.threshold = child.estimate
			break
		}
	}
	s.next = kept
}

func byEstimate(a, b *state) int { return cmp.Compare(a.estimate, b.estimate) }

// refineBounds solves the relaxation of a sorted level's best state. If that raises the state's roll bound, it applies
// the new dual vector to the whole level, sorts it again, and goes on with the new best state. It returns by how much
// the level's best estimate has risen.
func (s *Search) refineBounds(level []*state) float64 {
	if len(level) == 0 {
		return 0
	}
	params := &s.params.Duals
	before := level[0].estimate
	for range params.MaxPerLevel {
		if !s.duals.canSolve() {
			break
		}
		best := level[0]
		duals := s.duals.solveAfter(s.solutionOf(best))
		if duals == nil || s.bounds.under(duals, best) < best.rollBound+params.MinImprovement*s.settingWorth {
			break
		}
		s.duals.add(duals)
		s.bounds.add(duals)
		for _, st := range level {
			old := s.baseEstimate(st)
			st.rollBound = max(st.rollBound, s.bounds.under(duals, st))
			st.estimate += s.baseEstimate(st) - old
		}
		slices.SortStableFunc(level, byEstimate)
		if level[0] == best {
			break
		}
	}
	return level[0].estimate - before
}
