package method

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// New restates a valid batch as a problem.
func New(batch *trim.Batch) *Problem {
	p := &Problem{Batch: batch, MaxChanges: Unlimited, slitters: batch.Slitters()}
	b := &builder{problem: p, batch: batch, rolls: newRawRolls(batch), locked: p.lockedPlan()}
	p.FirmProfit = b.locked.Profit
	b.indexStocks()
	b.addTotals()
	b.addItems()
	b.addSources()
	b.addMachineRules()

	p.RollStep = commonStep(b.costTerms)
	for _, slitter := range p.slitters {
		b.costTerms = append(b.costTerms, *slitter.ChangeCost)
	}
	p.Step = commonStep(b.costTerms)
	return p
}

// builder holds what New needs on its way.
type builder struct {
	problem   *Problem
	batch     *trim.Batch
	rolls     *rawRolls
	locked    *trim.Plan     // the locked patterns by themselves
	costTerms []trim.Decimal // every plan's cost is a sum of whole multiples of these

	stockByID       map[string]int
	everyStock      []int
	machinesOfStock []MachineSet // those that take it

	unclassed map[*rawRoll][]Source // those of the machine and the stock at hand
	remnants  map[*rawRoll]*remnant
}

// indexStocks numbers the stocks, and finds the machines that take each.
func (b *builder) indexStocks() {
	b.stockByID = map[string]int{}
	for s := range b.batch.Stock {
		b.stockByID[b.batch.Stock[s].ID] = s
		b.everyStock = append(b.everyStock, s)
	}
	b.machinesOfStock = make([]MachineSet, len(b.batch.Stock))
	for m := range b.problem.slitters {
		for _, s := range b.stocksIn(b.problem.slitters[m].Stock) {
			b.machinesOfStock[s] |= 1 << m
		}
	}
}

// stocksIn returns the stocks that a list allows. The result must not be changed.
func (b *builder) stocksIn(list trim.IDs) []int {
	ids := list.List()
	if ids == nil {
		return b.everyStock
	}
	var stocks []int
	for _, id := range ids {
		if s, known := b.stockByID[id]; known {
			stocks = append(stocks, s)
		}
	}
	return stocks
}

// machinesWhere returns the machines that pass a test.
func (b *builder) machinesWhere(test func(*trim.Machine) bool) (set MachineSet) {
	for m := range b.problem.slitters {
		if test(&b.problem.slitters[m]) {
			set |= 1 << m
		}
	}
	return set
}

// addTotals sets the limits on raw rolls of each machine and each stock. A single
// machine's total is also that of all rolls.
func (b *builder) addTotals() {
	p := b.problem
	var shared []int32
	if len(p.slitters) > 1 {
		shared = []int32{p.addTotal(Unlimited)}
	}
	for _, slitter := range p.slitters {
		onMachine := func(pattern trim.Pattern) bool { return pattern.Machine == slitter.ID }
		own := b.addLimit(slitter.MaxRolls, onMachine)
		p.Machines = append(p.Machines, Machine{Totals: append(slices.Clone(shared), own)})
	}
	for _, stock := range b.batch.Stock {
		fromStock := func(pattern trim.Pattern) bool { return pattern.Stock == stock.ID }
		p.Stocks = append(p.Stocks, b.addLimit(stock.Available, fromStock))
	}
}

// addLimit adds the total of a batch's limit, less the locked rolls that it counts. Nil is no limit.
func (b *builder) addLimit(most *int, counts func(trim.Pattern) bool) int32 {
	if most == nil {
		return b.problem.addTotal(Unlimited)
	}
	left := min(*most, Unlimited-1)
	for _, pattern := range b.batch.Locked {
		if counts(pattern) {
			left -= pattern.Rolls
		}
	}
	if left < 0 {
		b.problem.Infeasible = true
	}
	return b.problem.addTotal(max(0, left))
}

// addTotal appends a total and returns its index.
func (p *Problem) addTotal(most int) int32 {
	p.Totals = append(p.Totals, most)
	return int32(len(p.Totals) - 1)
}

// addMachineRules completes the machines, once the items are known.
func (b *builder) addMachineRules() {
	for m, slitter := range b.problem.slitters {
		machine := &b.problem.Machines[m]
		machine.ChangeCost = slitter.ChangeCost.Float64()
		machine.MaxSettings = orUnlimited(slitter.MaxSettings)
		machine.RunMultiple = max(1, slitter.RunMultiple)
		machine.MinRun = CeilDiv(max(1, slitter.MinRun), machine.RunMultiple) * machine.RunMultiple

		widths := b.widthsOnKnives(&slitter)
		machine.FirstFree = len(widths) == 0
		machine.OnKnives = b.problem.settingWith(widths)
	}
}

// widthsOnKnives counts the pieces of each width on a machine after its locked patterns.
func (b *builder) widthsOnKnives(slitter *trim.Machine) map[trim.Width]int32 {
	counts := map[trim.Width]int32{}
	for _, width := range slitter.CurrentSetting {
		counts[width]++
	}
	for _, pattern := range b.locked.Patterns {
		if pattern.Machine == slitter.ID {
			clear(counts)
			for _, piece := range pattern.Pieces {
				counts[piece.Width] += int32(piece.Count)
			}
		}
	}
	return counts
}

// settingWith returns the setting with these counts of each width, or nil if one of the widths has no item.
func (p *Problem) settingWith(counts map[trim.Width]int32) Lanes {
	var setting Lanes
	for i, item := range p.Items {
		if count := counts[item.Width]; count > 0 && int(item.Lead) == i {
			setting = append(setting, Lane{Item: item.Lead, Count: count})
		}
	}
	if len(setting) < len(counts) {
		return nil
	}
	return setting
}
