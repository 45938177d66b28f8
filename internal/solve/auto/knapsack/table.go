package knapsack

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/vec"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	fewestBuckets = 256
	mostDoublings = 16
	// A table has at most cellsPerWork for the effort allowed, and never more than mostCells: 32 MiB.
	cellsPerWork = 4
	mostCells    = 4 << 20
	// stepWork is the work of one step of the search; a cell of the table takes
	// about a third of 1, and starting a layer takes layerWork.
	stepWork  = 8
	layerWork = 250
	// A resource is worth a dimension once it has stopped a search so often. Every
	// forgetEvery calls the table goes without, and every coarsenEvery it may shrink.
	oftenBlocked = 100
	forgetEvery  = 64
	coarsenEvery = 8
	// none stands in place of a resource.
	none = -1
)

// layer offers the search from low to high pieces of one item.
type layer struct {
	*Item
	item      int32
	low, high int32
	charge    float64 // of taking low
	use       int     // of the table's resource, by one lane
}

// table bounds what the layers below l can add to a setting that has size
// units of space and some resource left:
//
//	slope·space + cells[l][left][space >> shift]
//
// Where a bucket spans several sizes, taking out the slope keeps the bound from
// crediting pieces for space that is not there.
type table struct {
	p         *Problem
	layers    []layer
	cells     []float64
	spare     []float64
	resource  int // that has a dimension, if counting
	counting  bool
	fineness  int // doublings of fewestBuckets
	shift     int
	slope     float64
	buckets   int
	levels    int // of the resource
	plane     int // cells in a layer
	capacity  int64
	mostCells int
}

// build lays out the layers and fills the table.
func (s *Solver) build(p *Problem, dropWorthless bool) {
	t := &s.table
	t.p = p
	t.capacity = 0
	t.slope = math.Inf(1)
	slack := int64(0)
	most := method.Uses{}
	for _, stock := range p.Stocks {
		if !math.IsInf(stock.Price, 1) && stock.Deckle.MaxSize >= stock.Deckle.MinSize {
			t.capacity = max(t.capacity, stock.Deckle.MaxSize)
			slack = max(slack, stock.Deckle.MaxSize-stock.Deckle.MinSize)
			t.slope = min(t.slope, max(0, stock.Price)/float64(stock.Deckle.MaxSize))
			for r := range most {
				most[r] = max(most[r], stock.Deckle.Most[r])
			}
		}
	}
	t.layOut(&most, dropWorthless)

	t.levels = 1
	t.counting = t.counting && int(most[t.resource]) < t.affordable(fewestBuckets/4)
	if t.counting {
		t.levels += int(most[t.resource])
	}
	for l := range t.layers {
		if y := &t.layers[l]; t.counting && !t.countsWidths() {
			y.use = int(y.Uses[t.resource])
		}
	}
	wanted := max(fewestBuckets/4, min(fewestBuckets<<t.fineness, t.affordable(t.levels)))
	t.shift = bits.Len64(uint64(t.capacity / int64(wanted)))
	if t.shift == 0 {
		t.slope = 0
	}
	t.buckets = int(t.capacity>>t.shift) + 1
	t.plane = t.levels * t.buckets
	size := (len(t.layers) + 1) * t.plane
	t.cells = slices.Grow(t.cells[:0], size)[:size]
	t.spare = slices.Grow(t.spare[:0], t.plane)[:t.plane]

	for c := range t.buckets {
		t.cells[c] = math.Inf(-1)
		if space := int64(c) << t.shift; space <= slack {
			t.cells[c] = -t.slope * float64(space)
		}
	}
	for level := 1; level < t.levels; level++ {
		copy(t.cells[level*t.buckets:], t.cells[:t.buckets])
	}
	for l := range t.layers {
		s.Work += int64(t.fill(l)*t.plane/3 + layerWork)
	}
}

// affordable returns how far one side of a plane can reach if the other is n long.
func (t *table) affordable(n int) int { return t.mostCells / (len(t.layers) + 1) / n }

// layOut orders the layers so that the search, which starts from the last,
// decides first what limits the run, and then the wide before the narrow.
func (t *table) layOut(allowed *method.Uses, dropWorthless bool) {
	p := t.p
	t.layers = t.layers[:0]
	for i := range p.Items {
		item := &p.Items[i]
		if item.Room == 0 || (dropWorthless && item.Value <= 0 && len(item.Extra) == 0) {
			continue
		}
		most := item.fitting(allowed, int(min(int64(item.Room/p.MinRun), t.capacity/item.Size)))
		for low := 1; low <= most; {
			high := most
			if p.Setup > 0 && !t.countsWidths() {
				high = min(most, low+(low-1)/2)
			}
			t.layers = append(t.layers, layer{item, int32(i), int32(low), int32(high), p.charge(item, low), 0})
			low = high + 1
		}
	}
	slices.SortFunc(t.layers, func(a, b layer) int {
		switch {
		case a.charge != b.charge:
			return cmp.Compare(a.charge, b.charge)
		case a.Size != b.Size:
			return cmp.Compare(a.Size, b.Size)
		}
		return cmp.Or(cmp.Compare(a.item, b.item), cmp.Compare(a.low, b.low))
	})
}

// fill computes the plane above layer l and returns the passes that it took.
func (t *table) fill(l int) int {
	y := &t.layers[l]
	below := t.cells[l*t.plane : (l+1)*t.plane]
	above := t.cells[(l+1)*t.plane : (l+2)*t.plane]
	count := int(y.high - y.low + 1)
	if width := t.countsWidths() && !t.bundled(y); width || len(y.Extra) > 0 {
		keep := below
		for k := 1; k <= count; k++ {
			use := k * y.use
			if width {
				use = int(y.Uses[t.resource])
			}
			t.pass(above, keep, below, y, k, use)
			keep = above
		}
		return count
	}
	// Lots of 1, 2, 4, … pieces make up every count.
	passes := bits.Len(uint(count))
	from := below
	to := above
	other := t.spare
	if passes%2 == 0 {
		to, other = other, to
	}
	for lot := 1; count > 0; lot *= 2 {
		k := min(lot, count)
		t.pass(to, from, from, y, k, k*y.use)
		from, to, other = to, other, to
		count -= k
	}
	return passes
}

// countsWidths reports whether the table's resource is used by a layer, not by its lanes.
func (t *table) countsWidths() bool { return t.counting && perWidth[t.resource] }

func (t *table) lookUp(layer, left int, space int64) float64 {
	return t.slope*float64(space) + t.cells[layer*t.plane+min(left, t.levels-1)*t.buckets+int(space>>(t.shift&63))]
}

// bundled reports whether a layer may share a width with another, so that it
// need not add one to a setting.
func (t *table) bundled(y *layer) bool {
	if y.Widths != nil {
		return true
	}
	for i := len(t.p.Items) - 1; t.p.Items[i].Widths != nil; i-- { // bundles come last
		if slices.Contains(t.p.Items[i].Widths, y.item) {
			return true
		}
	}
	return false
}

// pass sets each cell of dst to the better of keep and of adding k pieces to src.
func (t *table) pass(dst, keep, src []float64, y *layer, k, use int) {
	size := int64(k) * y.Size
	value := y.worth(k) - t.slope*float64(size)
	offset := min(int(size>>t.shift), t.buckets)
	straddles := size&(1<<t.shift-1) != 0 && offset < t.buckets
	for level := range t.levels {
		at := level * t.buckets
		end := (level + 1) * t.buckets
		if level < use {
			copy(dst[at:end], keep[at:end])
			continue
		}
		from := src[(level-use)*t.buckets:]
		copy(dst[at:at+offset], keep[at:])
		vec.MaxPlus(dst[at+offset:end], keep[at+offset:], from, value)
		if straddles {
			vec.MaxPlus(dst[at+offset+1:end], dst[at+offset+1:], from, value)
		}
	}
}

// patience returns the steps after which a better table would have been cheaper.
func (t *table) patience() int64 { return int64(len(t.cells)/6 + 5000) }

// finest reports whether no better table can be had.
func (s *Solver) finest() bool {
	return (s.counting || s.blocker() == none || s.triedResource) &&
		(s.shift == 0 || fewestBuckets<<s.fineness >= s.affordable(s.levels))
}

// adapt moves towards the table that costs about as much as the search.
func (s *Solver) adapt(steps int64, complete bool) {
	switch {
	case complete:
		s.triedResource = false
		if steps*32 < int64(len(s.cells)) && s.calls%coarsenEvery == 0 {
			s.fineness = max(0, min(s.fineness, bits.Len(uint(s.buckets/fewestBuckets)))-1)
		}
	case !s.counting && !s.triedResource && s.blocker() != none:
		s.resource = s.blocker()
		s.counting = true
		s.triedResource = true
	case s.shift > 0:
		s.fineness = min(s.fineness+2, mostDoublings)
	}
}

// blocker returns the resource that most often stopped the last search, if any did often.
func (s *Solver) blocker() int {
	worst := none
	count := oftenBlocked
	for r, n := range s.blocked {
		if n > count {
			worst = r
			count = n
		}
	}
	return worst
}
