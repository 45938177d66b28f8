package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// negligible is a gain, as a share of the model's money, that only rounding can cause.
const negligible = 1e-12

// Offer takes a column that looks good. The taker works out its reduced cost itself.
type Offer func(model.Column)

// Pricer holds the working memory of one thread.
type Pricer struct {
	meter   *effort.Meter
	params  *Params
	solver  *knapsack.Solver
	problem knapsack.Problem
	tariff  tariff
	scratch scratch
}

// New returns a pricer that counts its work on a meter.
func New(meter *effort.Meter, params *Params) *Pricer {
	return &Pricer{meter: meter, params: params, solver: knapsack.New(params.Knapsack)}
}

// tariff is prices as they apply to one unit of run.
type tariff struct {
	lane     [][]float64 // by family and width: the worth of a lane, or −Inf if none can be cut
	roll     []float64   // by group: the least price of a roll, or +Inf
	source   []int32     // by group: which has it
	smallest []int       // by group: the fewest units of run in a roll

	rewards      []rewards // by line; empty unless a cut has a price
	paid, extras []float64 // their memory, and that of a knapsack
}

// load works out the tariff.
func (pr *Pricer) load(p *model.Subproblem, prices *Prices) {
	t := &pr.tariff
	t.lane = slices.Grow(t.lane[:0], len(p.Families))[:len(p.Families)]
	for f := range p.Families {
		worth := slices.Grow(t.lane[f][:0], len(p.Items))[:len(p.Items)]
		for w := range worth {
			worth[w] = math.Inf(-1)
		}
		first := p.Groups[p.Families[f].Groups[0]].Sources[0] // the only one, if a draw covers it
		for _, lane := range p.Families[f].Lanes {
			lane.Cost -= drawPrice(p, prices, nil, first, lane.Item) * p.RollsPerUnit[first]
			price := prices.Item[lane.Item]
			w := p.Items[lane.Item].Lead
			if p.Demands[lane.Item].Room > 0 {
				worth[w] = max(worth[w], max(price*lane.Least, price*lane.Most)-lane.Cost)
			}
		}
		t.lane[f] = worth
	}
	t.roll = t.roll[:0]
	t.source = t.source[:0]
	t.smallest = t.smallest[:0]
	for g := range p.Groups {
		least := math.Inf(1)
		cheapest := int32(-1)
		rolls := 0.0
		for _, k := range p.Groups[g].Sources {
			if p.Available(k) == 0 {
				continue
			}
			source := &p.Problem.Sources[k]
			if price := (source.Cost - prices.ofTotals(source.Totals)) * p.RollsPerUnit[k]; price < least {
				least = price
				cheapest = k
			}
			rolls = max(rolls, p.RollsPerUnit[k])
		}
		t.roll = append(t.roll, least)
		t.source = append(t.source, cheapest)
		t.smallest = append(t.smallest, int(min(model.Endless, 1/rolls)))
	}
	pr.loadRewards(p, prices)
	pr.meter.Spend(5*len(p.Families)*len(p.Items) + 10*len(p.GroupOf))
}

// state writes the knapsack of one family at the loaded tariff, with each setting
// made cheaper by relief. It returns nil if the family can start no run.
func (pr *Pricer) state(p *model.Subproblem, prices *Prices, f int, relief float64) *knapsack.Problem {
	family := &p.Families[f]
	k := &pr.problem
	line := &p.Clusters[family.Cluster]
	view := &p.WidthDemands[family.Cluster]
	if view.MaxRun < view.MinRun {
		return nil
	}
	*k = knapsack.Problem{
		Items: k.Items[:0], Stocks: k.Stocks[:0], Rules: k.Rules[:0],
		MinRun: view.MinRun, MaxRun: view.MaxRun, Setup: prices.Setting(p, line.Machine) - relief,
	}
	for w, worth := range pr.tariff.lane[f] {
		it := &p.Items[w]
		item := knapsack.Item{Size: it.Size, Uses: it.Uses[line.Machine], Widths: slices.Compact(slices.Clone(it.Bundled))}
		if !math.IsInf(worth, -1) {
			item.Room = view.Room[w]
			item.Value = worth
		}
		k.Items = append(k.Items, item)
	}
	for j := 0; p.Approximate && j < len(family.Lanes); j++ { // the view's room may be that of other families
		i := family.Lanes[j].Item
		k.Items[p.Items[i].Lead].Most += p.Demands[i].Room / p.Items[i].LeastYield
	}
	for _, g := range family.Groups {
		stock := knapsack.Stock{Deckle: p.Groups[g].Deckle, Price: pr.tariff.roll[g]}
		if !line.Uniform {
			stock.MinRun = pr.tariff.smallest[g]
		}
		if p.CountsSettings {
			stock.Deckle.MinSize = max(stock.Deckle.MinSize, int64(max(0, float64(p.MaxSize)-p.Waste/float64(p.Problem.Machines[line.Machine].MinRun))))
		}
		k.Stocks = append(k.Stocks, stock)
	}
	for r, limit := range p.SubsetRows {
		penalty := -prices.SubsetRow[r]
		if limit.Most == 0 {
			penalty = math.Inf(1)
		}
		if penalty > 0 {
			k.Rules = append(k.Rules, knapsack.Rule{Members: limit.Members, Quorum: limit.Quorum, Penalty: penalty})
		}
	}
	// Where settings are free, an open one would be found again without its draws.
	if barOpen := !p.CountsSettings && len(p.Opens) > 0; barOpen || p.Approximate {
		k.Exact = func(lanes []method.Lane, stock int) float64 {
			if barOpen && p.OpenOf(line.Machine, slices.SortedFunc(slices.Values(lanes), byItem)) != nil {
				return math.Inf(-1)
			}
			_, cost := pr.cheapest(p, prices, lanes, p.Groups[family.Groups[stock]].Sources)
			return -cost
		}
	}
	return k
}

func byItem(a, b method.Lane) int { return int(a.Item - b.Item) }

// best solves the stated knapsack, and counts its work.
func (pr *Pricer) best(k *knapsack.Problem, floor float64, want int, work int64) ([]knapsack.Found, float64) {
	before := pr.solver.Work
	found, gain := pr.solver.Best(k, floor, want, work)
	pr.meter.Work += pr.solver.Work - before
	return found, gain
}

// PriceByKnapsack offers about want new columns, and bounds the excess of the prices. It
// leaves out the finishing rows, and gives each family so much work at most.
func (pr *Pricer) PriceByKnapsack(p *model.Subproblem, prices *Prices, want int, work int64, offer Offer) {
	pr.load(p, prices)
	excess := 0.0
	for f := range p.Families {
		k := pr.state(p, prices, f, 0)
		if k == nil {
			continue
		}
		if f > 0 && pr.meter.Stopped() {
			prices.Excess = math.Inf(1)
			return
		}
		family := &p.Families[f]
		units := p.Clusters[family.Cluster].MostUnits
		found, gain := pr.best(k, negligible*p.CostScale()/units, max(2, want/len(p.Families)), work)
		excess = max(excess, gain*units*float64(p.MostRolls))
		for _, one := range found {
			run := 0
			if p.CountsSettings {
				run = k.MinRun
				if k.Setup >= 0 {
					run = p.WidthDemands[family.Cluster].RunLimit(one.Setting)
				}
			}
			pr.offerOn(p, prices, one.Setting, family.Groups[one.Stock], run, offer)
		}
	}
	prices.Excess = excess
}

// offerOn offers a setting on the best source of a group.
func (pr *Pricer) offerOn(p *model.Subproblem, prices *Prices, setting method.Lanes, group int32, run int, offer Offer) {
	source := pr.tariff.source[group]
	if p.Approximate {
		source, _ = pr.cheapest(p, prices, setting, p.Groups[group].Sources)
	}
	if source >= 0 {
		offer(model.Column{Setting: setting, Lanes: lanesFor(p, prices, setting, source, nil), Source: source, Run: run})
	}
}
