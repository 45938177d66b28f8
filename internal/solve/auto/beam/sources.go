package beam

import "slices"

// sourceItemWork is the work of tabulating one item on one source.
const sourceItemWork = 12

// laneTable is what one lane yields and costs on some raw rolls, by item. A yield of 0 bars the item.
type laneTable struct {
	yields []int
	costs  []float64
}

func newLaneTable(items int) laneTable {
	return laneTable{yields: make([]int, items), costs: make([]float64, items)}
}

// source is one of the problem's sources, tabulated for the items of a task.
type source struct {
	index    int32     // into the problem's sources
	lanes    laneTable // of one roll
	material float64   // of one roll: the deckle, times the mean ratio of an item's yield to its greatest
}

// listSources finds the sources that take some item, and the sets of them that one run may combine.
//
// Combining pays only where rolls yield different amounts, as coils do: the choice of rolls then sets the quantities.
func (s *Search) listSources() {
	s.sources = s.sources[:0]
	s.mixable = s.mixable[:0]
	for _, cluster := range s.sub.Clusters {
		first := len(s.sources)
		for _, index := range cluster.Sources {
			if src := s.newSource(index); src.material != 0 {
				s.sources = append(s.sources, src)
			}
		}
		if !cluster.Uniform {
			s.mixable = append(s.mixable, s.mixableSets(s.sources[first:])...)
		}
	}
}

// mixableSets groups the sources of a cluster that differ only in how much a roll holds. It leaves out groups of one.
func (s *Search) mixableSets(cluster []source) [][]source {
	all := s.sub.Problem.Sources
	var sets [][]source
	for _, src := range cluster {
		this := &all[src.index]
		at := slices.IndexFunc(sets, func(set []source) bool {
			other := &all[set[0].index]
			return other.Deckle == this.Deckle && other.Classes == this.Classes
		})
		if at < 0 {
			sets = append(sets, []source{src})
		} else {
			sets[at] = append(sets[at], src)
		}
	}
	return slices.DeleteFunc(sets, func(set []source) bool { return len(set) == 1 })
}

func (s *Search) newSource(index int32) source {
	from := &s.sub.Problem.Sources[index]
	lanes := newLaneTable(len(s.items))
	sumOfRatios := 0.0
	itemsTaken := 0
	for i := range s.sub.Items {
		it := &s.sub.Items[i]
		if yield := it.Yield(from); yield > 0 {
			lanes.yields[i] = yield
			lanes.costs[i] = it.Cost(from)
			sumOfRatios += float64(yield) / float64(it.MostYield)
			itemsTaken++
		}
	}
	s.meter.Spend(sourceItemWork * len(s.items))
	sizePerItem := float64(from.Deckle.MaxSize) / float64(max(1, itemsTaken))
	return source{index: index, lanes: lanes, material: sumOfRatios * sizePerItem}
}
