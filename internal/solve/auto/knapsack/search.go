package knapsack

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// A search counts its effort in steps. Bounding one choice is one step.
const (
	// descendSteps is the steps for entering a choice.
	descendSteps = 4
	// exactSteps is the steps for a call of Problem.Exact.
	exactSteps = 10
	// layersPerStep is the number of layers that can be passed over in one step.
	layersPerStep = 2
)

// The status of an item in a search. Adding a direction of track turns available into onPath, and back.
const (
	available = 0
	onPath    = 1
	barred    = 2 // by diversify
)

// search is depth-first branch and bound over one stock at a time. A node's children
// each add some lanes from one lower layer, so every setting is reached once.
type search struct {
	params  *SearchParams
	problem *Problem
	table   table

	floor        float64 // a setting must gain more
	enumerating  bool    // it lists every such setting, and does not look for the best
	listLimit    int     // the most settings that an enumeration may list
	stepsLeft    int64
	firstDescent bool // it may overdraw the steps, so that even a short search reaches a leaf

	// The current path.
	stock          int
	path           []method.Lane
	choices        []choice       // a stack of the unvisited children of its nodes
	status         []int32        // by item
	widthHolders   []int32        // by item: the lanes and bundles on the path that have its width
	membersPresent []int32        // by subset row
	memberships    [][]membership // by item

	// The results.
	found          []Found
	incumbent      []method.Lane // the best path so far
	incumbentStock int
	arena          []method.Lane // the memory of the settings found

	corrections   int                        // calls of Problem.Exact
	skippedCounts bool                       // some lane counts were not tried
	stoppedBy     [len(method.Resources)]int // how often each resource has run out
}

// choice is a child of a state, with an upper bound on the gain that it can lead to.
type choice struct {
	layer, count int32
	bound        float64
	overlap      laneSum // of the parent, once it has passed the layers above this one
}

// membership says that an item is a member of a subset row, if it has count lanes or more.
type membership struct{ row, count int32 }

// reset prepares a search of the problem for which the table was built.
func (s *search) reset(p *Problem, floor float64, steps int64) {
	s.problem = p
	s.floor = floor
	s.stepsLeft = steps
	s.enumerating = false
	s.found = s.found[:0]
	s.incumbent = s.incumbent[:0]
	s.corrections = 0
	s.skippedCounts = false
	clear(s.stoppedBy[:])

	items := len(p.Items)
	s.status = zeros(s.status, items)
	s.widthHolders = zeros(s.widthHolders, items)
	s.membersPresent = zeros(s.membersPresent, len(p.SubsetRows))
	s.memberships = slices.Grow(s.memberships[:0], items)[:items]
	for i := range s.memberships {
		s.memberships[i] = s.memberships[i][:0]
	}
	for r, row := range p.SubsetRows {
		for _, member := range row.Members {
			s.memberships[member.Item] = append(s.memberships[member.Item], membership{row: int32(r), count: member.Count})
		}
	}
}

// zeros returns n zeros, in the old slice's memory if they fit.
func zeros(old []int32, n int) []int32 {
	s := slices.Grow(old[:0], n)[:n]
	clear(s)
	return s
}

// maximise looks for the best setting, and returns an upper bound on the gain of all.
// A stock that was not searched in full counts with the table's bound.
func (s *search) maximise() float64 {
	unsearched := math.Inf(-1)
	for root := range s.roots {
		s.firstDescent = true
		s.visit(&root)
		if !s.exhaustive() {
			unsearched = max(unsearched, s.upperBound(&root))
		}
	}
	s.keepIncumbent()
	return max(s.floor, unsearched)
}

// enumerate lists up to limit settings that beat the floor, and reports whether those are all.
func (s *search) enumerate(limit int) bool {
	s.enumerating = true
	s.listLimit = limit
	for root := range s.roots {
		s.visit(&root)
	}
	return s.exhaustive() && len(s.found) <= limit
}

// exhaustive reports whether the search so far has left out only what its bounds exclude.
func (s *search) exhaustive() bool { return s.stepsLeft > 0 && !s.skippedCounts }

func (s *search) hasSteps() bool { return s.stepsLeft > 0 || s.firstDescent }

func (s *search) overListLimit() bool { return s.enumerating && len(s.found) > s.listLimit }

// visit searches a state and all below it.
func (s *search) visit(at *state) {
	s.consider(at)
	base := len(s.choices)
	s.pushChoices(at)
	if !s.enumerating {
		bestLast(s.choices[base:]) // it usually raises the floor above the others
	}
	for len(s.choices) > base && s.hasSteps() && !s.overListLimit() {
		top := len(s.choices) - 1
		next := s.choices[top]
		s.choices = s.choices[:top]
		if next.bound > s.floor {
			s.descend(at, next)
		}
	}
	s.choices = s.choices[:base]
	s.firstDescent = false
}

// bestLast moves the choice with the highest bound to the end.
func bestLast(choices []choice) {
	last := len(choices) - 1
	for k := range last {
		if choices[k].bound > choices[last].bound {
			choices[k], choices[last] = choices[last], choices[k]
		}
	}
}

// descend visits one child of a state.
func (s *search) descend(at *state, c choice) {
	layer := &s.table.layers[c.layer]
	next := *at
	next.layer = int(c.layer)
	next.overlap = c.overlap
	s.extend(&next, &next, c.count)
	s.stepsLeft -= descendSteps

	next.value -= s.track(layer, c.count, entering)
	s.path = append(s.path, method.Lane{Item: layer.index, Count: c.count})
	s.visit(&next)
	s.path = s.path[:len(s.path)-1]
	s.track(layer, c.count, leaving)
}

// pushChoices pushes the children of a state that may beat the floor. It walks down the
// layers until those that remain cannot.
func (s *search) pushChoices(at *state) {
	countsPerEnd := s.params.CountsPerEnd
	minRun := s.problem.Stocks[s.stock].MinRun
	passed := *at // the same lanes, with the layers from passed.layer on passed over
	lastFitted := true
	for passed.layer > 0 && s.hasSteps() {
		// Passing over a layer that did not fit hardly changes the bound, so the look-up is saved.
		if lastFitted && s.upperBound(&passed) <= s.floor {
			break
		}
		passed.layer--
		layer := &s.table.layers[passed.layer]
		item := layer.item
		lastFitted = int64(layer.minCount)*item.Size <= at.space
		if status := s.status[layer.index]; status != available {
			if status == onPath {
				// The table stops offering this layer's lanes, so they leave the overlap.
				passed.overlap.add(layer, -layer.lanes())
			}
			continue
		}
		for count := layer.minCount; count <= layer.maxCount; count++ {
			if int64(count)*item.Size > at.space || int(count)*minRun > item.Room {
				break
			}
			s.stepsLeft--
			if count-layer.minCount > countsPerEnd {
				count = s.skipCounts(at, layer, count)
			}
			var child state
			s.extend(&child, &passed, count)
			if resource := child.overdrawn(); resource != noResource {
				s.stoppedBy[resource]++
				break
			}
			if bound := s.upperBound(&child); bound > s.floor {
				s.choices = append(s.choices, choice{layer: int32(passed.layer), count: count, bound: bound, overlap: passed.overlap})
			}
		}
	}
	s.stepsLeft -= int64(at.layer-passed.layer) / layersPerStep
}

// skipCounts returns the next count to try of an item that fits hundreds of times. It thins
// out the middle of the range, after which the search is not exhaustive.
func (s *search) skipCounts(at *state, layer *layer, count int32) int32 {
	fitting := min(int64(layer.maxCount), at.space/layer.item.Size)
	maxCount := int32(layer.item.maxLanes(&at.left, int(fitting)))
	toUpperEnd := maxCount - s.params.CountsPerEnd - count
	if toUpperEnd <= 0 {
		return count
	}
	s.skippedCounts = true
	return count + toUpperEnd/s.params.SkipDivisor
}
