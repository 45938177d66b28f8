package beam

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/auto/vec"
)

const (
	// addPriceWork is the work of entering one price of a new dual vector.
	addPriceWork = 20
	// itemBoundWork is the work of one item's term under a vector that is not in the table.
	itemBoundWork = 12
	// rowWork is the work of starting on one row of the table, beside one unit for each vector.
	rowWork = 4
	// vectorsPerWork is the number of bounds that vec.AddScaled moves in one unit of work.
	vectorsPerWork = 4
	// replaceTermWork is the work of replacing an item's term in one bound.
	replaceTermWork = 2
)

// boundTable computes roll bounds. It holds the dual vectors as columns, restricted to the items of one task, so that
// one pass along a row updates the bounds under all of them. The highest of many such bounds comes close to a state's
// own relaxation, without solving it.
type boundTable struct {
	meter       *effort.Meter
	restriction *model.Restriction
	items       []item

	itemPrices  [][]float64 // by item, then by vector
	targets     [][]target  // by item, then by vector
	totalPrices [][]float64 // by total of rolls, then by vector

	parent []float64 // by vector: the bounds of the state being expanded
	child  []float64 // by vector: the bounds of the child being evaluated
}

func newBoundTable(meter *effort.Meter, restriction *model.Restriction, items []item) boundTable {
	return boundTable{
		meter:       meter,
		restriction: restriction,
		items:       items,
		itemPrices:  make([][]float64, len(items)),
		targets:     make([][]target, len(items)),
		totalPrices: make([][]float64, len(restriction.Subproblem.Rolls)),
	}
}

// add enters a dual vector of the whole model.
func (b *boundTable) add(duals *pricing.Prices) {
	for i, inWhole := range b.restriction.WholeIndex {
		price := duals.Row.Item[inWhole]
		b.itemPrices[i] = append(b.itemPrices[i], price)
		b.targets[i] = append(b.targets[i], b.items[i].targetAt(price))
	}
	for total, price := range duals.Row.Rolls {
		b.totalPrices[total] = append(b.totalPrices[total], price)
	}
	b.parent = append(b.parent, 0)
	b.child = append(b.child, 0)
	b.meter.Spend(addPriceWork * (len(b.itemPrices) + len(b.totalPrices)))
}

// under returns a state's bound under one dual vector of the whole model, which need not be in the table.
func (b *boundTable) under(duals *pricing.Prices, st *state) float64 {
	bound := 0.0
	for i, inWhole := range b.restriction.WholeIndex {
		it := &b.items[i]
		bound += it.boundTerm(it.targetAt(duals.Row.Item[inWhole]), st.usage.made[i])
	}
	for total, price := range duals.Row.Rolls {
		bound += price * b.rollsLeft(st, total)
	}
	b.meter.Spend(itemBoundWork * len(b.items))
	return bound
}

// rollsLeft returns the rolls of a total that a state could still use.
func (b *boundTable) rollsLeft(st *state, total int) float64 {
	sub := b.restriction.Subproblem
	return float64(min(sub.Rolls[total].Hi, sub.Fillable) - st.usage.rolls[total])
}

// setParent computes a state's bounds under all vectors. It returns the highest, and the index of its vector.
func (b *boundTable) setParent(st *state) (bound float64, vector int) {
	clear(b.parent)
	for i, made := range st.usage.made {
		b.addTerms(b.parent, i, made, 1)
	}
	for total, prices := range b.totalPrices {
		vec.AddScaled(b.parent, prices, b.rollsLeft(st, total))
	}
	rows := len(b.itemPrices) + len(b.totalPrices)
	b.meter.Spend(rows * (rowWork + len(b.parent)))
	bound = highest(b.parent)
	return bound, max(0, slices.Index(b.parent, bound))
}

// addTerms adds item i's term to the bound under each vector, or with a sign of −1 takes it out.
// It is item.boundTerm, with the surplus worked out once for all vectors.
func (b *boundTable) addTerms(bounds []float64, i, made int, sign float64) {
	finished := -b.items[i].surplusValue(made)
	for vector, t := range b.targets[i] {
		term := finished
		if made < t.quantity {
			term = t.costFrom(made)
		}
		bounds[vector] += sign * term
	}
}

// startChild gives the child its parent's bounds. produce and finishChild then apply its run.
func (b *boundTable) startChild() { copy(b.child, b.parent) }

// produce updates the child's bounds for more units of item i, of which the parent has made some.
func (b *boundTable) produce(i, made, units int) {
	if made+units <= b.items[i].need { // no target is below the need, so every term is linear here
		vec.AddScaled(b.child, b.itemPrices[i], -float64(units))
		b.meter.Spend(len(b.child) / vectorsPerWork)
		return
	}
	b.addTerms(b.child, i, made, -1)
	b.addTerms(b.child, i, made+units, 1)
	b.meter.Spend(replaceTermWork * len(b.child))
}

// finishChild updates the child's bounds for the rolls of its run, and returns the highest.
func (b *boundTable) finishChild(rolls []sourceRolls) float64 {
	sources := b.restriction.Subproblem.Problem.Sources
	for _, r := range rolls {
		for _, total := range sources[r.source].Totals {
			vec.AddScaled(b.child, b.totalPrices[total], -float64(r.count))
		}
	}
	b.meter.Spend(len(rolls) * len(b.child))
	return highest(b.child)
}

// highest is slices.Max without its care for NaN, which takes several times as long.
func highest(bounds []float64) float64 {
	most := math.Inf(-1)
	for _, bound := range bounds {
		if bound > most {
			most = bound
		}
	}
	return most
}
