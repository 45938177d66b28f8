package knapsack

import (
	"math"
	"math/bits"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/vec"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// maxCells keeps a table within 32 MiB.
	maxCells = 4 << 20
	// layerWork is the work of starting on a layer.
	layerWork = 250
	// cellsPerUnitOfWork is the number of cells that one unit of work updates.
	cellsPerUnitOfWork = 3
	// noResource stands in place of an index into method.Resources.
	noResource = -1
)

// table is the dynamic programme that gives the search its completion bounds. The most that
// the layers below l can add to a setting, which has some space and some of one resource left, is
//
//	slope·space + cells[l][left][space >> shift]
//
// It relaxes the problem: sizes are rounded to buckets, and the other resources and the subset
// rows are dropped. The slope is the least price of a unit of size. Taking it out of the values
// keeps a bucket that spans several sizes from crediting lanes for space that is not there.
type table struct {
	params *TableParams

	// The resolution, which the solver adapts between builds.
	doublings   int  // of the initial number of buckets
	hasResource bool // one resource has a dimension
	resource    int  // which one

	// The shape that build has given it.
	layers    []layer
	capacity  int64 // the size of the widest stock
	cellLimit int
	shift     int // a bucket spans 2^shift sizes
	slope     float64
	buckets   int
	levels    int // amounts of the resource that can be left; 1 if none has a dimension
	stageSize int // the cells of one layer: levels·buckets

	cells []float64
	spare []float64 // one more stage, for intermediate results
}

// bound returns the most that the layers below the given one can add.
func (t *table) bound(layer, left int, space int64) float64 {
	// The mask spares the compiler's check for a shift of 64 or more.
	return t.slope*float64(space) + t.cells[layer*t.stageSize+min(left, t.levels-1)*t.buckets+int(space>>(t.shift&63))]
}

// build fills the table for a problem that may take the given effort, and returns the work done.
func (t *table) build(p *Problem, effort int64, dropWorthless bool) (work int64) {
	t.cellLimit = int(min(maxCells, effort*t.params.CellsPerWork))
	allowed, maxWaste := t.measureStocks(p)
	t.makeLayers(p, &allowed, dropWorthless)
	t.chooseLevels(&allowed)
	t.chooseBuckets()

	size := (len(t.layers) + 1) * t.stageSize
	t.cells = slices.Grow(t.cells[:0], size)[:size]
	t.spare = slices.Grow(t.spare[:0], t.stageSize)[:t.stageSize]
	t.fillBase(maxWaste)
	for l := range t.layers {
		passes := t.fillStage(p, l)
		work += int64(passes*t.stageSize/cellsPerUnitOfWork + layerWork)
	}
	return work
}

// measureStocks sets the capacity and the slope. It returns the most of each resource
// that any stock allows, and the most space that any may leave unused.
func (t *table) measureStocks(p *Problem) (allowed method.Uses, maxWaste int64) {
	t.capacity = 0
	t.slope = math.Inf(1)
	for k := range p.Stocks {
		stock := &p.Stocks[k]
		if !stock.usable() {
			continue
		}
		t.capacity = max(t.capacity, stock.Deckle.MaxSize)
		t.slope = min(t.slope, max(0, stock.Price)/float64(stock.Deckle.MaxSize))
		maxWaste = max(maxWaste, stock.Deckle.MaxSize-stock.Deckle.MinSize)
		for r := range allowed {
			allowed[r] = max(allowed[r], stock.Deckle.Most[r])
		}
	}
	return allowed, maxWaste
}

// chooseLevels gives the resource its dimension, unless that would leave too few buckets.
func (t *table) chooseLevels(allowed *method.Uses) {
	amount := int(allowed[t.resource])
	t.hasResource = t.hasResource && amount < t.affordable(t.params.MinBuckets)
	t.levels = 1
	if !t.hasResource {
		return
	}
	t.levels += amount
	if !t.countsWidths() {
		for l := range t.layers {
			t.layers[l].use = int(t.layers[l].item.Uses[t.resource])
		}
	}
}

// chooseBuckets makes the buckets as fine as is wanted and affordable.
func (t *table) chooseBuckets() {
	buckets := max(t.params.MinBuckets, min(t.wantedBuckets(), t.affordable(t.levels)))
	t.shift = bits.Len64(uint64(t.capacity / int64(buckets)))
	if t.shift == 0 {
		t.slope = 0 // sizes are exact
	}
	t.buckets = int(t.capacity>>t.shift) + 1
	t.stageSize = t.levels * t.buckets
}

func (t *table) wantedBuckets() int { return t.params.InitialBuckets << t.doublings }

// affordable returns the most buckets that the table can have with n levels, or the reverse.
func (t *table) affordable(n int) int { return t.cellLimit / (len(t.layers) + 1) / n }

// countsWidths reports whether the table's resource is used once by an item, not by each lane.
func (t *table) countsWidths() bool { return t.hasResource && perWidth[t.resource] }

// fillBase fills the stage in which no layer is left: the space that remains is
// wasted, which is infeasible beyond maxWaste.
func (t *table) fillBase(maxWaste int64) {
	for bucket := range t.buckets {
		t.cells[bucket] = math.Inf(-1)
		if space := int64(bucket) << t.shift; space <= maxWaste {
			t.cells[bucket] = -t.slope * float64(space)
		}
	}
	for level := 1; level < t.levels; level++ {
		copy(t.cells[level*t.buckets:], t.cells[:t.buckets])
	}
}

// fillStage computes stage l+1 from stage l, and returns the passes over it that this took.
func (t *table) fillStage(p *Problem, l int) (passes int) {
	layer := &t.layers[l]
	below := t.cells[l*t.stageSize : (l+1)*t.stageSize]
	above := t.cells[(l+1)*t.stageSize : (l+2)*t.stageSize]
	lanes := int(layer.lanes())
	addsWidth := t.countsWidths() && !p.sharesWidth(layer)
	if !addsWidth && len(layer.item.Extra) == 0 {
		return t.fillByBinarySplitting(above, below, layer, lanes)
	}

	// The value or the use is not linear in the lanes, so each count takes a pass.
	best := below
	for count := 1; count <= lanes; count++ {
		use := count * layer.use
		if addsWidth {
			use = int(layer.item.Uses[t.resource])
		}
		t.pass(above, best, below, layer.item, count, use)
		best = above
	}
	return lanes
}

// fillByBinarySplitting offers a layer's lanes in lots of 1, 2, 4, … and a remainder, which
// make up every count. It returns the number of lots.
func (t *table) fillByBinarySplitting(above, below []float64, layer *layer, lanes int) (passes int) {
	passes = bits.Len(uint(lanes))
	from := below
	to := above
	other := t.spare
	if passes%2 == 0 {
		to, other = other, to // the passes alternate, and the last must write to above
	}
	for lot := 1; lanes > 0; lot *= 2 {
		count := min(lot, lanes)
		t.pass(to, from, from, layer.item, count, count*layer.use)
		from = to
		to, other = other, to
		lanes -= count
	}
	return passes
}

// pass is the recurrence for count lanes of an item, which take some use of the resource:
//
//	dst[left][space] = max(keep[left][space], src[left − use][space − size] + value)
func (t *table) pass(dst, keep, src []float64, item *Item, count, use int) {
	size := int64(count) * item.Size
	value := item.valueOf(count) - t.slope*float64(size)
	offset := min(int(size>>t.shift), t.buckets)
	// A size that is no whole number of buckets can lead to either of two.
	straddles := size&(1<<t.shift-1) != 0 && offset < t.buckets
	for level := range t.levels {
		start := level * t.buckets
		end := (level + 1) * t.buckets
		if level < use {
			copy(dst[start:end], keep[start:end])
			continue
		}
		from := src[(level-use)*t.buckets:]
		copy(dst[start:start+offset], keep[start:])
		vec.MaxPlus(dst[start+offset:end], keep[start+offset:], from, value)
		if straddles {
			vec.MaxPlus(dst[start+offset+1:end], dst[start+offset+1:], from, value)
		}
	}
}
