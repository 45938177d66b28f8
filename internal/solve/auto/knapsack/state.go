package knapsack

import "github.com/deckle/deckle/internal/solve/method"

// state is a node of the search: a partial setting, to be completed from the layers below its own.
type state struct {
	layer      int
	space      int64       // that is still free
	value      float64     // of the lanes, less the stock's price and the penalties
	setupShare float64     // Setup/run
	left       method.Uses // of each resource
	// overlap is the lanes of the setting that the table offers again: taking from a
	// layer includes its item's lower layers, which the search may not have passed yet.
	overlap laneSum
}

// laneSum is the size, value and use of the table's resource of some lanes together.
type laneSum struct {
	size  int64
	value float64
	use   int
}

func (sum *laneSum) add(layer *layer, count int32) {
	sum.size += int64(count) * layer.item.Size
	sum.value += float64(count) * layer.item.Value
	sum.use += int(count) * layer.use
}

// roots yields the empty setting on each usable stock, and makes that stock the current one.
func (s *search) roots(yield func(state) bool) {
	p := s.problem
	for k := range p.Stocks {
		stock := &p.Stocks[k]
		if !stock.usable() {
			continue
		}
		s.stock = k
		root := state{
			layer:      len(s.table.layers),
			space:      stock.Deckle.MaxSize,
			value:      -stock.Price,
			setupShare: min(0, p.Setup/float64(p.MinRun)),
			left:       stock.Deckle.Most,
		}
		if !yield(root) {
			return
		}
	}
}

// upperBound bounds the gain of every completion of a state.
func (s *search) upperBound(at *state) float64 {
	t := &s.table
	left := int(at.left[t.resource])
	completion := t.bound(at.layer, left, at.space)
	if overlap := &at.overlap; overlap.size > 0 {
		// Any completion together with the overlap is also a solution of the table,
		// which gives a second bound that does not count those lanes twice.
		if second := t.bound(at.layer, left+overlap.use, at.space+overlap.size) - overlap.value; second < completion {
			completion = second
		}
	}
	return at.value - at.setupShare + completion
}

// extend sets next to a state with count lanes from its layer added, but without their
// penalties. The two may be the same.
func (s *search) extend(next, at *state, count int32) {
	layer := &s.table.layers[at.layer]
	item := layer.item
	setupShare := layer.setupShare
	if count > layer.minCount && s.problem.Setup > 0 {
		setupShare = s.problem.setupShare(item, int(count))
	}
	if setupShare < at.setupShare {
		setupShare = at.setupShare
	}
	next.layer = at.layer
	next.setupShare = setupShare
	next.overlap = at.overlap
	if layer.minCount > 1 { // the item's lower layers offer its first minCount − 1 lanes again
		next.overlap.add(layer, layer.minCount-1)
	}
	next.space = at.space - int64(count)*item.Size
	next.value = at.value + item.valueOf(int(count))

	newWidths := int32(0)
	if item.Widths == nil && s.widthHolders[layer.index] == 0 {
		newWidths = 1
	}
	for _, width := range item.Widths {
		if s.widthHolders[width] == 0 {
			newWidths++
		}
	}
	for r, use := range &item.Uses {
		times := count
		if perWidth[r] {
			times = newWidths
		}
		next.left[r] = at.left[r] - times*use
	}
}

// overdrawn returns a resource of which a state uses too much, or noResource.
func (at *state) overdrawn() int {
	for r, left := range &at.left {
		if left < 0 {
			return r
		}
	}
	return noResource
}

// The directions in which track can move lanes.
const (
	entering = 1
	leaving  = -1
)

// track records that count lanes of a layer enter or leave the current path. If they
// enter, it returns the penalties of the subset rows whose quorum they complete.
func (s *search) track(layer *layer, count, direction int32) (penalty float64) {
	s.status[layer.index] += direction
	s.widthHolders[layer.index] += direction
	for _, width := range layer.item.Widths {
		s.widthHolders[width] += direction
	}
	for _, member := range s.memberships[layer.index] {
		if count >= member.count {
			row := &s.problem.SubsetRows[member.row]
			s.membersPresent[member.row] += direction
			if int(s.membersPresent[member.row]) == row.Quorum {
				penalty += row.Penalty
			}
		}
	}
	return penalty
}
