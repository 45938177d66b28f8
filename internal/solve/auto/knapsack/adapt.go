package knapsack

import "math/bits"

// This file adapts the table to the problems at hand. The table starts coarse. It is refined
// whenever a search has cost more than a finer table would, and coarsened when searches are easy.

// stepsBeforeRefining returns the search steps after which a better table would have been cheaper.
func (s *Solver) stepsBeforeRefining() int64 {
	params := &s.params.Table
	return int64(len(s.search.table.cells)/params.CellsPerExtraStep + params.BaseSteps)
}

// canRefine reports whether a better table can be had.
func (s *Solver) canRefine() bool {
	t := &s.search.table
	canSplitBuckets := t.shift > 0 && t.wantedBuckets() < t.affordable(t.levels)
	return s.canAddResource() || canSplitBuckets
}

// canAddResource reports whether a dimension for some resource is worth a try.
func (s *Solver) canAddResource() bool {
	return !s.search.table.hasResource && !s.triedResource && s.bindingResource() != noResource
}

// adaptTable sets the resolution of the next table from the steps that a search took on the last.
func (s *Solver) adaptTable(steps int64, complete bool) {
	params := &s.params.Table
	t := &s.search.table
	switch {
	case complete:
		s.triedResource = false
		oversized := steps*params.OversizeCellsPerStep < int64(len(t.cells))
		if oversized && s.calls%params.CoarsenEvery == 0 {
			doublingsInUse := bits.Len(uint(t.buckets / params.InitialBuckets))
			t.doublings = max(0, min(t.doublings, doublingsInUse)-1)
		}
	case s.canAddResource():
		t.resource = s.bindingResource()
		t.hasResource = true
		s.triedResource = true
	case t.shift > 0:
		t.doublings = min(t.doublings+params.RefineDoublings, params.MaxDoublings)
	}
}

// bindingResource returns the resource that most often stopped the last search, or
// noResource if none did so often enough to earn a dimension.
func (s *Solver) bindingResource() int {
	binding := noResource
	mostStops := s.params.Table.BindingCount
	for r, stops := range s.search.stoppedBy {
		if stops > mostStops {
			binding = r
			mostStops = stops
		}
	}
	return binding
}
