package method

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/deckle/deckle/trim"
)

// mostSourceTotals is the most sources that each get a total to branch on. Every
// node of a search carries all totals, and with more sources no proof is in reach.
const mostSourceTotals = 100

// Source is one way to slit a raw roll: a stock on a machine, which together are
// its mount, for one class of each separation, with or without a remnant.
type Source struct {
	Machine, Stock, Mount int32
	Classes               Classes
	Deckle                Deckle

	Cost     float64 // of a roll without lanes
	SizeCost float64 // of each unit of size that the lanes take from the remnant
	// Totals count its rolls. Supply is the last of them: those that are not its machine's.
	Totals, Supply []int32

	material float64
	remnant  *remnant
}

// Deckle is what a raw roll allows across its width: lanes whose sizes add up to
// between Low and High, and whose uses add up to between Least and Most.
type Deckle struct {
	MinSize, MaxSize int64 // Low ≥ 1
	Least, Most      Uses
}

// Takes reports whether lanes of this size and these uses are allowed.
func (d *Deckle) Takes(size int64, uses *Uses) bool {
	for k, use := range uses {
		if use < d.Least[k] || use > d.Most[k] {
			return false
		}
	}
	return d.MinSize <= size && size <= d.MaxSize
}

// remnant is the strip beside a source's lanes. It takes all the width that they
// leave, since a wider one is worth more and leaves less trim.
type remnant struct {
	span, grid trim.Width
	// Its worth is width × rate / per, in millionths; only the fraction of that is kept here.
	rate, per uint64
}

func (r *remnant) beside(size int64) trim.Width { return r.span - trim.Width(size)*r.grid }

// Rounding returns what a roll with lanes of this size costs beyond Cost and the
// lanes' own, as its remnant's worth is rounded down. It is under a millionth.
func (s *Source) Rounding(size int64) float64 {
	if s.remnant == nil {
		return 0
	}
	high, low := bits.Mul64(uint64(s.remnant.beside(size)), s.remnant.rate)
	return float64(bits.Rem64(high, low, s.remnant.per)) / float64(s.remnant.per) / math.Pow10(trim.Places)
}

// KeepsRemnant reports whether the source's rolls keep a remnant.
func (s *Source) KeepsRemnant() bool { return s.remnant != nil }

func (p *Problem) mount(machine, stock int) int { return machine*len(p.Batch.Stock) + stock }

func (r *restater) addSources() {
	for m := range r.slitters {
		for t := range r.Batch.Stock {
			var items []*Item
			for i := range r.Items {
				if r.Items[i].Yields[r.mount(m, t)] > 0 {
					items = append(items, &r.Items[i])
				}
			}
			if len(items) > 0 {
				r.separate(Source{Machine: int32(m), Stock: int32(t), Mount: int32(r.mount(m, t))}, items, 0)
			}
		}
	}
	perStock := make([]int, len(r.Stocks))
	for _, s := range r.Sources {
		perStock[s.Stock]++
	}
	for k := range r.Sources {
		s := &r.Sources[k]
		own := r.Machines[s.Machine].Totals
		s.Totals = append(slices.Clone(own), r.Stocks[s.Stock])
		if perStock[s.Stock] > 1 && len(r.Sources) <= mostSourceTotals {
			s.Totals, r.Totals = append(s.Totals, int32(len(r.Totals))), append(r.Totals, Unlimited)
		}
		s.Supply = s.Totals[len(own):]
	}
}

// separate adds a source for each way to choose classes for some items, from one separation on.
func (r *restater) separate(s Source, items []*Item, rule int) {
	if rule == len(Separations) {
		r.addSource(s, r.rolls.holding(int(s.Stock), items[0].Orders[0].Order))
		return
	}
	var classes []int32
	if Separations[rule].Applies(r.Batch, &r.Batch.Stock[s.Stock]) {
		for _, item := range items {
			if item.Classes[rule] != 0 {
				classes = append(classes, item.Classes[rule])
			}
		}
	}
	if classes == nil {
		classes = []int32{0}
	}
	slices.Sort(classes)
	for _, s.Classes[rule] = range slices.Compact(classes) {
		r.separate(s, slices.DeleteFunc(slices.Clone(items), func(item *Item) bool { return !item.Classes.Admits(&s.Classes) }), rule+1)
	}
}

// addSource completes a source, and adds it with and without a remnant.
func (r *restater) addSource(s Source, roll *rawRoll) {
	b := r.Batch
	machine := &r.slitters[s.Machine]
	stock := &r.Batch.Stock[s.Stock]
	cost := roll.cost.Add(machine.RollCost).Add(b.TrimCost.Mul(stock.Width.Decimal()))
	r.amounts = append(r.amounts, cost)
	s.Cost = cost.Float64()
	s.material = roll.material.Float64()
	s.Deckle.MinSize = max(1, int64(CeilDiv(stock.MinUsed+b.Kerf, r.grid)))
	s.Deckle.MaxSize = int64((stock.MaxUsed + b.Kerf) / r.grid)
	for k, resource := range Resources {
		least, most := resource.Range(machine, stock)
		s.Deckle.Least[k] = int32(least)
		s.Deckle.Most[k] = int32(min(most, Unlimited))
	}
	r.addIfOpen(s)
	if b.Remnant == nil {
		return
	}

	s.Deckle.MinSize = 1
	s.Deckle.MaxSize = int64((stock.MaxUsed - b.Remnant.MinWidth) / r.grid)
	for k, resource := range Resources {
		s.Deckle.Least[k] = max(0, s.Deckle.Least[k]-int32(resource.Remnant))
		if s.Deckle.Most[k] != Unlimited {
			s.Deckle.Most[k] -= int32(resource.Remnant)
		}
	}
	worth := new(big.Rat).Quo(ratOf(b.Remnant.Worth.Mul(roll.cost)), ratOf(stock.Width.Decimal()))
	s.remnant = &remnant{span: stock.MaxUsed, grid: r.grid, per: 1}
	if worth.Denom().IsUint64() {
		s.remnant.rate = new(big.Int).Mod(worth.Num(), worth.Denom()).Uint64()
		s.remnant.per = worth.Denom().Uint64()
	}
	perWidth, _ := worth.Float64()
	s.creditRemnant(perWidth + b.TrimCost.Float64())
	if worth.Sign() > 0 {
		r.amounts = append(r.amounts, trim.NewDecimal(1, trim.Places))
	}
	r.amounts = append(r.amounts, b.TrimCost.Mul(GCD(stock.MaxUsed, r.grid).Decimal()))
	r.addIfOpen(s)
}

// creditRemnant lowers a roll's cost by so much for each unit of its remnant's width.
func (s *Source) creditRemnant(perWidth float64) {
	s.Cost = max(0, s.Cost-perWidth*s.remnant.span.Decimal().Float64())
	s.SizeCost += perWidth * s.remnant.grid.Decimal().Float64()
}

func (r *restater) addIfOpen(s Source) {
	for k, most := range s.Deckle.Most {
		if most < s.Deckle.Least[k] {
			return
		}
	}
	if s.Deckle.MinSize <= s.Deckle.MaxSize {
		r.Sources = append(r.Sources, s)
	}
}
