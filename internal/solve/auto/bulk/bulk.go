// Package bulk plans a problem that has too many items and sources for any other heuristic. It works on the
// problem itself, as even a model of it would take too long, and goes by the prices of the fluid relaxation.
//
// A pass is a sequential heuristic. It takes the most urgent item that is unfinished, the lead, and draws up a few
// runs of raw rolls that would finish it (runs.go). A small knapsack fills each with lanes (fill.go), and the one
// that loses least against the prices is cut. A lane's worth includes what the rest of its item is then likely
// to lose (demand.go), so runs tend to finish several items at once and with little to spare.
//
// The end of a pass is its worst part, as little is left to choose from. So each pass makes the items
// that fared badly more urgent for the next, as in sequential value correction (Belov and Scheithauer 2007).
package bulk

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/fluid"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/method"
)

// Planner makes one pass after another. It belongs to one thread.
type Planner struct {
	problem  *method.Problem
	relaxed  *fluid.Relaxation
	meter    *effort.Meter
	params   *Params
	knapsack *knapsack.Solver

	yields     [][]int   // by stock and then by item, as a pass reads them
	ranking    []int32   // the sources that have rolls, the most promising first
	drawbacks  []float64 // by source: what it is ranked by, as a share of a roll
	rollPrices []float64 // by source: the cost and the rent of a roll without lanes
	rollWorth  float64   // the price of a full roll of a promising source
	rollSize   float64   // and its size

	haste   float64   // multiplies the loss that a run may have without further tries
	demands []demand  // as a pass finds them
	urgency []float64 // by item: the share by which its lanes are overrated
	// appetite is the share of the items that aim at surplus that pays. It falls while firm items go without rolls.
	appetite float64
	fed      float64 // the greatest appetite with which a pass was complete
	starved  float64 // the least with which one was not
}

// Outcome is the result of a pass.
type Outcome struct {
	Runs     method.Solution // merged. They break no upper limit
	Complete bool            // they also meet every item's Min
	Cost     float64
}

// New returns a planner for a problem that has items and sources.
func New(meter *effort.Meter, p *method.Problem, relaxed *fluid.Relaxation, params *Params) *Planner {
	b := &Planner{
		problem: p, relaxed: relaxed, meter: meter, params: params, knapsack: knapsack.New(params.Knapsack),
		urgency: make([]float64, len(p.Items)), haste: params.FirstHaste, appetite: 1, starved: 1,
	}
	b.yields = make([][]int, len(p.Stocks))
	for s := range b.yields {
		b.yields[s] = make([]int, len(p.Items))
		for i := range p.Items {
			b.yields[s][i] = p.Items[i].Yields[s]
		}
	}
	b.rank()
	for i := range p.Items {
		b.demands = append(b.demands, b.newDemand(i))
	}
	return b
}

// Ranking returns the sources that have rolls, the most promising first. It must not be changed.
func (b *Planner) Ranking() []int32 { return b.ranking }

// rank orders the sources by their loss and their share of a change. Of those that tie,
// one that pays rent comes first: it is cheap, and the rent is lost if it is left over.
func (b *Planner) rank() {
	p := b.problem
	b.measureRoll()
	rollsPerSetting := b.rollsPerSetting()
	b.drawbacks = make([]float64, len(p.Sources))
	b.rollPrices = make([]float64, len(p.Sources))
	for k := range p.Sources {
		source := &p.Sources[k]
		rent := b.relaxed.Rent(source)
		b.rollPrices[k] = source.Cost + rent
		if math.IsInf(b.relaxed.Losses[k], 1) {
			continue
		}
		price := b.fullPrice(int32(k))
		change := p.Machines[source.Machine].ChangeCost / rollsPerSetting / price
		priority := min(b.params.MaxRentPriority, b.params.RentPriority*rent/price)
		b.drawbacks[k] = b.relaxed.Losses[k] + change - priority + b.params.RankNoise*b.meter.Random.Float64()
		b.ranking = append(b.ranking, int32(k))
	}
	slices.SortFunc(b.ranking, func(x, y int32) int { return cmp.Compare(b.drawbacks[x], b.drawbacks[y]) })
	const sourceWork = 300
	b.meter.Spend(sourceWork * len(p.Sources))
}

// measureRoll sets rollWorth and rollSize, from the sources that lose least.
func (b *Planner) measureRoll() {
	least := slices.Min(b.relaxed.Losses)
	count := 0.0
	for k, loss := range b.relaxed.Losses {
		if source := &b.problem.Sources[k]; loss <= least+b.params.PartnerDrawback {
			size := float64(source.Deckle.MaxSize)
			b.rollWorth += source.Cost + source.SizeCost*size + b.relaxed.Rent(source)
			b.rollSize += size
			count++
		}
	}
	b.rollWorth = cmp.Or(b.rollWorth/count, 1) // if rolls cost nothing, any unit of money will do
	b.rollSize /= count
}

// fullPrice returns the price of a full roll of a source, for shares to be taken of. It is never 0.
func (b *Planner) fullPrice(k int32) float64 {
	source := &b.problem.Sources[k]
	return cmp.Or(b.rollPrices[k]+source.SizeCost*float64(source.Deckle.MaxSize), b.rollWorth)
}

// rollsPerSetting estimates the length of a run, if each item is in one setting.
func (b *Planner) rollsPerSetting() float64 {
	var rolls, settings float64
	for i := range b.problem.Items {
		item := &b.problem.Items[i]
		rolls += b.relaxed.Prices[i] * float64(item.Min+item.Max) / 2 / b.rollWorth
		settings += float64(item.Size) / b.rollSize
	}
	return max(1, rolls/settings)
}

// Pass builds one solution, and learns from it.
func (b *Planner) Pass() Outcome {
	s := b.newPass()
	s.run()
	outcome := s.outcome()
	b.haste = 1
	b.correctUrgency(s)
	b.correctAppetite(outcome.Complete)
	return outcome
}

// correctUrgency raises the urgency of the items whose runs lost more than the others', and of those that were not met.
func (b *Planner) correctUrgency(s *pass) {
	var lost, worth float64
	for i := range s.demands {
		lost += s.demands[i].lost
		worth += s.demands[i].worth
	}
	for i := range s.demands {
		d := &s.demands[i]
		excess := 0.0
		switch {
		case d.made < d.terms.Min:
			excess = 1
		case d.worth > 0:
			excess = min(1, d.lost/d.worth-lost/worth)
		}
		b.urgency[i] += b.params.Correction * excess
	}
}

// correctAppetite tries no appetite after the first failure, as a plan comes first, and then bisects.
func (b *Planner) correctAppetite(complete bool) {
	switch {
	case complete:
		b.fed = b.appetite
	case b.appetite == 1:
		b.fed = 0
		b.appetite = 0
		return
	case b.appetite > 0:
		b.starved = b.appetite
	default:
		return
	}
	b.appetite = (b.fed + b.starved) / 2
}
