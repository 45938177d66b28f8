package knapsack

import "math"

// stepWork is the work of one step of the search, which is about that of bounding one choice.
const stepWork = 8

// Solver solves one problem after another, and carries the table's resolution
// over from each to the next. It belongs to one thread.
type Solver struct {
	// Work counts the effort spent, in roughly nanoseconds but the same on every run.
	Work int64

	params *Params
	search search
	calls  int // of Best
	// triedResource says that a resource has been given a dimension since the last
	// complete search. If that did not help, only finer buckets are left to try.
	triedResource bool
}

// New returns a solver.
func New(params *Params) *Solver {
	s := &Solver{params: params}
	s.search.params = &params.Search
	s.search.table.params = &params.Table
	return s
}

// Best returns about want settings that gain more than floor, and an upper bound on the gain
// of all settings, which is at least floor. The first setting attains that bound unless the
// search stopped early, having found something or spent the effort given.
func (s *Solver) Best(p *Problem, floor float64, want int, effort int64) ([]Found, float64) {
	search := &s.search
	table := &search.table
	s.calls++
	if s.calls%s.params.Table.DropResourceEvery == 0 {
		table.hasResource = false
	}
	bound := math.Inf(1)
	workLimit := s.Work + effort
	dropWorthless := floor >= 0 && p.downwardClosed()
	for {
		s.Work += table.build(p, effort, dropWorthless)
		steps := s.stepsBeforeRefining()
		lastTry := !s.canRefine() || s.Work > workLimit
		if lastTry {
			steps = max(steps, (workLimit-s.Work)/stepWork)
		}
		search.reset(p, floor, steps)
		bound = min(bound, search.maximise())
		spent := steps - search.stepsLeft
		complete := search.stepsLeft > 0
		s.Work += spent * stepWork
		s.adaptTable(spent, complete)
		if complete || lastTry || len(search.found) > 0 {
			s.Work += search.diversify(&s.params.Diversity, floor, want, effort) * stepWork
			return search.found, bound
		}
	}
}

// All returns every setting that gains more than floor, and true. It returns false if
// there are more than limit, or too many to find with the effort given.
func (s *Solver) All(p *Problem, floor float64, limit int, effort int64) ([]Found, bool) {
	search := &s.search
	s.Work += search.table.build(p, effort, false)
	steps := effort / stepWork
	search.reset(p, floor, steps)
	complete := search.enumerate(limit)
	s.Work += (steps - max(0, search.stepsLeft)) * stepWork
	return search.found, complete
}
