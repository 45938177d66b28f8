package method

import (
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// maxSourceTotals is the most sources that each get a total to branch on. Every
// node of a search carries all totals, and with more sources no proof is in reach.
const maxSourceTotals = 100

// addSources adds the sources of each machine and stock on which some item may lie.
func (b *builder) addSources() {
	p := b.problem
	examples := b.examplesByStock()
	p.Sources = make([]Source, 0, len(p.slitters)*len(b.batch.Stock))
	b.unclassed = map[*rawRoll][]Source{}
	b.remnants = map[*rawRoll]*remnant{}
	for m := range int32(len(p.slitters)) {
		for s := range b.batch.Stock {
			if !b.machinesOfStock[s].Has(m) {
				continue
			}
			items := slices.DeleteFunc(slices.Clone(examples[s]), func(item *Item) bool { return item.Barred.Has(m) })
			if len(items) > 0 {
				clear(b.unclassed)
				b.addEachClass(Source{Machine: m, Stock: int32(s)}, items, 0)
			}
		}
	}
	p.linkTotals()
}

// examplesByStock returns, for each stock, enough of the items that may lie on it to show which
// classes each machine can cut there. Those are few, however many items there are.
func (b *builder) examplesByStock() [][]*Item {
	byClasses := map[Classes][]MachineSet{} // by stock: the machines that have an example
	examples := make([][]*Item, len(b.batch.Stock))
	for i := range b.problem.Items {
		item := &b.problem.Items[i]
		if byClasses[item.Classes] == nil {
			byClasses[item.Classes] = make([]MachineSet, len(examples))
		}
		shown := byClasses[item.Classes]
		for s, yield := range item.Yields {
			if yield > 0 && ^item.Barred&^shown[s] != 0 {
				shown[s] |= ^item.Barred
				examples[s] = append(examples[s], item)
			}
		}
	}
	return examples
}

// addEachClass adds a source for each way to choose the classes of some items. The
// classes of the separations before the given one have been chosen.
func (b *builder) addEachClass(source Source, items []*Item, separation int) {
	if separation == len(Separations) {
		// All the items now have the same raw roll, so any of their orders will do.
		b.addSource(source, b.rolls.holding(int(source.Stock), items[0].Orders[0].Order))
		return
	}
	for _, class := range b.classesAmong(items, separation, &b.batch.Stock[source.Stock]) {
		source.Classes[separation] = class
		isBarred := func(item *Item) bool { return !item.Classes.Admits(&source.Classes) }
		b.addEachClass(source, slices.DeleteFunc(slices.Clone(items), isBarred), separation+1)
	}
}

// classesAmong returns the classes that a separation keeps apart on a stock, or anyClass alone if there are none.
func (b *builder) classesAmong(items []*Item, separation int, stock *trim.Stock) []int32 {
	var classes []int32
	if Separations[separation].Applies(b.batch, stock) {
		for _, item := range items {
			if class := item.Classes[separation]; class != anyClass {
				classes = append(classes, class)
			}
		}
	}
	if classes == nil {
		return []int32{anyClass}
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}

// addSource adds a source, without and with a remnant. Its classes bear on nothing but its raw roll,
// so the exact arithmetic is done once for all those of a machine and a stock.
func (b *builder) addSource(source Source, roll *rawRoll) {
	if b.unclassed[roll] == nil {
		b.unclassed[roll] = b.priced(source, roll)
	}
	for _, priced := range b.unclassed[roll] {
		priced.Classes = source.Classes
		b.problem.addIfUsable(priced)
	}
}

// priced gives a source its cost and its deckle, and returns it without and with a remnant.
func (b *builder) priced(source Source, roll *rawRoll) []Source {
	p := b.problem
	machine := &p.slitters[source.Machine]
	stock := &b.batch.Stock[source.Stock]
	disposal := b.batch.TrimCost.Mul(stock.Width.Decimal())
	cost := roll.cost.Add(machine.RollCost).Add(disposal)
	b.costTerms = append(b.costTerms, cost)
	source.Cost = cost.Float64()
	source.material = roll.material.Float64()

	// A size includes a kerf, and n lanes need only n − 1, so both limits gain one.
	source.Deckle.MinSize = max(1, int64(CeilDiv(stock.MinUsed+b.batch.Kerf, p.grid)))
	source.Deckle.MaxSize = int64((stock.MaxUsed + b.batch.Kerf) / p.grid)
	for r, resource := range Resources {
		least, most := resource.Range(machine, stock)
		source.Deckle.Least[r] = int32(least)
		source.Deckle.Most[r] = int32(min(most, Unlimited))
	}
	if b.batch.Remnant == nil {
		return []Source{source}
	}
	return []Source{source, b.withRemnant(source, roll)}
}

// withRemnant returns the source that keeps a remnant beside its lanes. That fills
// the roll, so there is no least size.
func (b *builder) withRemnant(source Source, roll *rawRoll) Source {
	terms := b.batch.Remnant
	grid := b.problem.grid
	stock := &b.batch.Stock[source.Stock]
	deckle := &source.Deckle
	deckle.MinSize = 1
	deckle.MaxSize = int64((stock.MaxUsed - terms.MinWidth) / grid)
	for r, resource := range Resources {
		deckle.Least[r] = max(0, deckle.Least[r]-int32(resource.Remnant))
		if deckle.Most[r] != Unlimited {
			deckle.Most[r] -= int32(resource.Remnant)
		}
	}

	if b.remnants[roll] == nil {
		b.remnants[roll] = b.remnantOf(stock, roll)
	}
	source.remnant = b.remnants[roll]
	source.creditRemnant(source.remnant.worthPerWidth + b.batch.TrimCost.Float64())
	return source
}

// remnantOf works out what a strip of a raw roll is worth.
func (b *builder) remnantOf(stock *trim.Stock, roll *rawRoll) *remnant {
	grid := b.problem.grid
	rate := new(big.Rat).Quo(ratOf(b.batch.Remnant.Worth.Mul(roll.cost)), ratOf(stock.Width.Decimal()))
	strip := &remnant{span: stock.MaxUsed, grid: grid, denominator: 1}
	if rate.Denom().IsUint64() {
		strip.numerator = new(big.Int).Mod(rate.Num(), rate.Denom()).Uint64()
		strip.denominator = rate.Denom().Uint64()
	}
	strip.worthPerWidth, _ = rate.Float64()

	// A remnant's worth can be any number of millionths. The disposal that it saves
	// goes with its width, which is the span less a multiple of the grid.
	if rate.Sign() > 0 {
		b.costTerms = append(b.costTerms, trim.NewDecimal(1, trim.Places))
	}
	b.costTerms = append(b.costTerms, b.batch.TrimCost.Mul(GCD(stock.MaxUsed, grid).Decimal()))
	return strip
}

// addIfUsable adds a source, unless one of its deckle's ranges is empty.
func (p *Problem) addIfUsable(source Source) {
	for r, most := range source.Deckle.Most {
		if most < source.Deckle.Least[r] {
			return
		}
	}
	if source.Deckle.MinSize <= source.Deckle.MaxSize {
		p.Sources = append(p.Sources, source)
	}
}

// linkTotals tells each source which totals count its rolls. One that shares its
// stock with others also gets a total of its own, without a limit, to branch on.
func (p *Problem) linkTotals() {
	sourcesOfStock := make([]int, len(p.Stocks))
	for _, source := range p.Sources {
		sourcesOfStock[source.Stock]++
	}
	for k := range p.Sources {
		source := &p.Sources[k]
		ofMachine := p.Machines[source.Machine].Totals
		source.Totals = append(slices.Clip(ofMachine), p.Stocks[source.Stock])
		if sourcesOfStock[source.Stock] > 1 && len(p.Sources) <= maxSourceTotals {
			source.Totals = append(source.Totals, p.addTotal(Unlimited))
		}
		source.Supply = source.Totals[len(ofMachine):]
	}
}
