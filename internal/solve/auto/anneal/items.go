package anneal

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// item is one of the problem's items, with what the state makes of it.
type item struct {
	need, room int // the units that must and that may be made
	size       int64
	tiers      []method.Tier // what the units beyond the need earn
	unitCost   float64       // of the material in one unit

	made    int
	weight  float64 // of its penalty
	energy  float64 // energyAt(made)
	pending int     // the units that the move being evaluated would add
}

func (it *item) unitsOutOfRange(made int) int { return max(0, it.need-made, made-it.room) }

// energyAt returns the item's part of the energy at some quantity: its penalty, less what its surplus earns.
func (it *item) energyAt(made int) float64 {
	return it.weight*it.unitCost*float64(it.unitsOutOfRange(made)) - method.Worth(it.tiers, made-it.need)
}

// quantityChanges evaluates what a move does to the items, without making it. The move calls add for each of its
// lanes, then evaluate, and if it is accepted commit.
type quantityChanges struct {
	touched []*item
	changes []quantityChange
}

// quantityChange is what an item would become.
type quantityChange struct {
	item   *item
	made   int
	energy float64
}

// add notes that the move makes more units of an item, or fewer.
func (q *quantityChanges) add(it *item, units int) {
	if it.pending == 0 {
		q.touched = append(q.touched, it)
	}
	it.pending += units
}

// evaluate returns the rise in the items' energy, and clears the notes for the next move.
func (q *quantityChanges) evaluate() float64 {
	rise := 0.0
	q.changes = q.changes[:0]
	for _, it := range q.touched {
		if it.pending == 0 {
			continue
		}
		made := it.made + it.pending
		energy := it.energyAt(made)
		rise = rise + energy - it.energy
		q.changes = append(q.changes, quantityChange{item: it, made: made, energy: energy})
		it.pending = 0
	}
	q.touched = q.touched[:0]
	return rise
}

// commit makes the changes last evaluated.
func (q *quantityChanges) commit() {
	for _, change := range q.changes {
		change.item.made = change.made
		change.item.energy = change.energy
	}
}

// sizeBuckets is the resolution of a sizeIndex. It need not be exact, as a move takes a random neighbour of the item.
const sizeBuckets = 1024

// sizeIndex finds in constant time the widest item that fits a gap.
type sizeIndex struct {
	items  []int32            // the narrowest first
	widest [sizeBuckets]int32 // by gap >> shift: a rank in items
	shift  int
}

func (x *sizeIndex) build(items []item) {
	for i := range items {
		x.items = append(x.items, int32(i))
	}
	slices.SortStableFunc(x.items, func(a, b int32) int { return cmp.Compare(items[a].size, items[b].size) })
	largest := items[x.items[len(x.items)-1]].size
	x.shift = bits.Len64(uint64(largest / (sizeBuckets - 1)))
	rank := 0
	for bucket := range x.widest {
		gap := int64(bucket) << x.shift
		for rank+1 < len(x.items) && items[x.items[rank+1]].size <= gap {
			rank++
		}
		x.widest[bucket] = int32(rank)
	}
}

// near returns the item that is offset ranks wider than the widest that fits a gap, or the nearest that there is.
func (x *sizeIndex) near(gap int64, offset int) int32 {
	bucket := min(max(0, gap)>>x.shift, sizeBuckets-1)
	rank := int(x.widest[bucket]) + offset
	return x.items[min(max(rank, 0), len(x.items)-1)]
}
