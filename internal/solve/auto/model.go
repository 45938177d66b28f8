package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const unlimited = method.Unlimited

// model is the part of a problem that a search does not change. The search
// minimises cost, which is the gain with its sign turned.
type model struct {
	items   []item
	stocks  []method.Stock
	classes *classes

	// wholeRuns says that settings count: a column is then a setting with its
	// run length, and otherwise a setting on one roll.
	wholeRuns bool
	setup     float64 // cost of each setting
	// grain is what a setting is reckoned to be worth in the heuristics: its
	// cost, or something like it where only their number is limited.
	grain     float64
	minRun    int
	maxWidths int
	maxNarrow int
	// rigid says that every quantity is exact, which leaves small changes no room.
	rigid bool
	// spare says that any piece can be left out of any setting, so that a
	// column may cover more than is wanted.
	spare bool

	step      float64 // a better solution is better by this at least
	tolerance float64 // by which a proof may miss a step that is too fine
	noise     float64 // of a cost, from rounding
	rollUnit  float64 // the largest amount that one roll or piece moves
	cheapest  float64 // cost of a roll
	perSize   float64 // least cost of a unit of size
	low, high int64   // over all stocks
}

// item is a piece, or a group of pieces that branching has tied together.
type item struct {
	size           int64
	pieces, narrow int
	tiers          []method.Tier
	parts          []int32 // of a group: its pieces' items, with repeats
}

// newModel returns the model of a problem and the node that asks for all of it.
func newModel(p *method.Problem) *node {
	m := &model{
		stocks: p.Stocks, classes: &classes{stocks: p.Stocks},
		setup: p.ChangeCost, minRun: p.MinRun, maxWidths: p.MaxWidths, maxNarrow: p.MaxNarrow,
		wholeRuns: p.ChangeCost > 0 || p.MinRun > 1 || p.MaxSettings != unlimited,
	}
	root := &node{model: m, bound: math.Inf(-1), rolls: span{hi: unlimited}, settings: span{hi: p.MaxSettings}}
	for _, stock := range p.Stocks {
		root.stocks = append(root.stocks, span{hi: stock.Available})
	}
	m.spare = !m.wholeRuns && !slices.ContainsFunc(p.Stocks, func(stock method.Stock) bool {
		return len(p.Items) > 0 && stock.Available > 0 && stock.Low > p.Items[len(p.Items)-1].Size
	})
	for _, source := range p.Items {
		it := item{size: source.Size, pieces: 1}
		if source.Narrow {
			it.narrow = 1
		}
		want := demand{need: source.Min, room: source.Min}
		for _, tier := range source.Tiers {
			if tier.Value > 0 || !m.spare {
				it.tiers = append(it.tiers, tier)
				want.room += tier.Count
			}
		}
		m.items, root.items = append(m.items, it), append(root.items, want)
	}
	if m.wholeRuns {
		// The first setting is free. The empty plan, which has none, is offered apart.
		root.cost, root.settings.lo = -m.setup, 1
	}
	m.rigid = !slices.ContainsFunc(m.items, func(it item) bool { return it.tiers != nil })
	m.measure(root, p.Step.Float64())
	if m.grain = m.setup; p.MaxSettings != unlimited {
		m.grain = max(m.setup, m.rollUnit/4, m.step, m.perSize*root.shortfall()/float64(p.MaxSettings)/200)
	}
	return root
}

// measure sets the scales and tolerances.
func (m *model) measure(root *node, step float64) {
	m.cheapest, m.perSize, m.low = math.MaxFloat64, math.MaxFloat64, math.MaxInt64
	for t, stock := range m.stocks {
		if root.stocks[t].hi == 0 || stock.High < stock.Low {
			root.stocks[t].hi = 0
			continue
		}
		m.cheapest, m.perSize = min(m.cheapest, stock.Cost), min(m.perSize, stock.Cost/float64(stock.High))
		m.low, m.high = min(m.low, stock.Low), max(m.high, stock.High)
		m.rollUnit = max(m.rollUnit, stock.Cost)
	}
	if m.high == 0 {
		m.cheapest, m.perSize, m.high = 0, 0, 1
	}
	magnitude := m.rollUnit + m.setup*float64(len(m.items))
	for i, it := range m.items {
		magnitude += m.perSize * float64(it.size) * float64(root.items[i].need)
		for _, tier := range it.tiers {
			m.rollUnit = max(m.rollUnit, math.Abs(tier.Value))
			magnitude += math.Abs(tier.Value) * float64(tier.Count)
		}
	}
	// Floating point cannot resolve a step that is too fine for the amounts.
	m.step = max(step, min(2e-11*magnitude, method.Precision/2))
	if loose := min(1e-9*magnitude, method.Precision/2); loose > step {
		m.tolerance = loose
	}
	if m.step == 0 {
		m.step = 1 // every plan costs nothing
	}
	m.noise = min(m.step/2, 1e-13*magnitude+1e-9*m.step)
}

// below returns the cutoff for solutions better than one of the given cost.
func (m *model) below(cost float64) float64 { return cost - m.step + m.noise }

// unit is the scale of the costs; it is never 0.
func (m *model) unit() float64 { return max(m.rollUnit+m.setup, m.step) }

// class is a set of stocks: those that some setting fits. Its other fields are
// scratch for a pass over many settings.
type class struct {
	stocks []int32

	price float64 // the least among its stocks
	stock int32   // which has it
	rolls int     // available in all
}

// classes makes one class for each set of stocks.
type classes struct {
	stocks []method.Stock
	all    []*class
}

// classOf returns the class of the stocks that a setting fits.
func (m *model) classOf(cuts method.Setting) *class {
	size, pieces := m.sizeOf(cuts), 0
	for _, cut := range cuts {
		pieces += int(cut.Count) * m.items[cut.Item].pieces
	}
	fits := make([]int32, 0, 8)
	for t, stock := range m.stocks {
		if stock.Low <= size && size <= stock.High && pieces <= stock.MaxPieces {
			fits = append(fits, int32(t))
		}
	}
	for _, known := range m.classes.all {
		if slices.Equal(known.stocks, fits) {
			return known
		}
	}
	found := &class{stocks: slices.Clone(fits)}
	m.classes.all = append(m.classes.all, found)
	return found
}

func (m *model) sizeOf(cuts method.Setting) int64 {
	size := int64(0)
	for _, cut := range cuts {
		size += int64(cut.Count) * m.items[cut.Item].size
	}
	return size
}

// flatten restates a setting that may hold groups in terms of pieces.
func (m *model) flatten(cuts method.Setting) method.Setting {
	if m.items[cuts[len(cuts)-1].Item].parts == nil { // groups come last
		return cuts
	}
	var flat method.Setting
	for _, cut := range cuts {
		if m.items[cut.Item].parts == nil {
			flat = plus(flat, cut.Item, cut.Count)
		}
		for _, part := range m.items[cut.Item].parts {
			flat = plus(flat, part, cut.Count)
		}
	}
	return flat
}

// plus adds count pieces of an item to a setting, in place; count may be negative.
func plus(cuts method.Setting, item, count int32) method.Setting {
	at, found := slices.BinarySearchFunc(cuts, item, func(cut method.Cut, item int32) int { return int(cut.Item - item) })
	if !found {
		return slices.Insert(cuts, at, method.Cut{Item: item, Count: count})
	}
	if cuts[at].Count += count; cuts[at].Count == 0 {
		return slices.Delete(cuts, at, at+1)
	}
	return cuts
}

func countOf(cuts method.Setting, item int32) int32 {
	for _, cut := range cuts {
		if cut.Item == item {
			return cut.Count
		}
	}
	return 0
}
