package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// The finishing rows and the cuts make a lane's worth depend on the run length, so without a
// pool they are priced for one run length at a time.
const (
	// FinishingItems is the most items for which that is quick enough.
	FinishingItems = 80
	// One run length gets this much work in a sample and for a bound, and yields this many columns.
	sampledWork  = 50_000
	boundingWork = 500_000
	runColumns   = 3
	// A sample has sampledRuns lengths, and one more for every itemsPerSample items.
	// They are chosen to finish a width with about sampledLanes lanes beyond the first.
	sampledRuns    = 3
	itemsPerSample = 16
	sampledLanes   = 1.5
)

// SampleRuns offers columns of a few run lengths, drawn at random, that undercut
// the prices by more than the margin.
func (pr *Pricer) SampleRuns(p *model.Subproblem, prices *Prices, margin float64, offer Offer) {
	pr.priceRuns(p, prices, margin, sampledWork, offer, pr.sampleRuns)
}

// AllRuns is SampleRuns for every run length that matters, and so bounds the excess.
func (pr *Pricer) AllRuns(p *model.Subproblem, prices *Prices, margin float64, offer Offer) {
	prices.Excess = pr.priceRuns(p, prices, margin, boundingWork, offer, turningRuns) * float64(p.Settings[p.AllSettings()].Hi)
}

// priceRuns returns a bound on how far any column of the chosen lengths undercuts the prices.
func (pr *Pricer) priceRuns(p *model.Subproblem, prices *Prices, margin float64, work int64, offer Offer, choose chooser) float64 {
	most := margin
	whole := pr.eachRun(p, prices, choose, func(k *knapsack.Problem, family *model.Family, run int, setting float64) bool {
		found, gain := pr.best(k, (setting+margin)/float64(run), runColumns, work)
		most = max(most, gain*float64(run)-setting)
		for _, one := range found {
			pr.offerOn(p, prices, one.Setting, family.Groups[one.Stock], run, offer)
		}
		return true
	})
	if !whole {
		return math.Inf(1)
	}
	return most
}

// eachRun states the knapsack of each family and chosen run length, whose setting has
// the price given. It reports whether it got through them all.
func (pr *Pricer) eachRun(p *model.Subproblem, prices *Prices, choose chooser, visit func(k *knapsack.Problem, family *model.Family, run int, setting float64) bool) bool {
	pr.load(p, prices)
	for f := range p.Families {
		k := pr.state(p, prices, f, 0)
		if k == nil {
			continue
		}
		view := &p.WidthDemands[p.Families[f].Cluster]
		setting := k.Setup
		k.Setup = 0
		k.MinRun = 1
		k.Exact = nil
		for t := range k.Stocks {
			k.Stocks[t].MinRun = 0
		}
		for _, run := range choose(p, view) {
			pr.stateRun(p, prices, k, f, run)
			own := setting - prices.ofLength(p, run)
			if pr.meter.Stopped() || !visit(k, &p.Families[f], run, own) {
				return false
			}
		}
	}
	return true
}

// stateRun restates the items of a family's knapsack for one run length.
func (pr *Pricer) stateRun(p *model.Subproblem, prices *Prices, k *knapsack.Problem, f, run int) {
	t := &pr.tariff
	line := p.Families[f].Cluster
	view := &p.WidthDemands[line]
	t.extras = t.extras[:0]
	for w, worth := range t.lane[f] {
		if math.IsInf(worth, -1) {
			continue
		}
		it := &k.Items[w]
		from := len(t.extras)
		it.Room = view.Room[w] / run
		for count := 1; count <= it.Room && int64(count)*it.Size <= p.MaxSize; count++ {
			if len(t.rewards) > 0 {
				t.extras = append(t.extras, t.rewards[line][w][count*run]/float64(run))
			} else if prices.Finish[w] > 0 {
				t.extras = append(t.extras, prices.Finish[w]*view.Finishing(method.Lane{Item: int32(w), Count: int32(count)}, run)/float64(run))
			}
		}
		it.Extra = t.extras[from:]
	}
}

// chooser picks run lengths.
type chooser func(*model.Subproblem, *model.WidthDemand) []int

// turningRuns returns the run lengths at which some setting's reduced cost can
// be least. Between them it changes in a straight line, except as far as a cut reaches.
func turningRuns(p *model.Subproblem, view *model.WidthDemand) []int {
	longest := longestRun(view)
	runs := []int{view.MinRun, longest}
	every := 0
	for _, cut := range p.Cuts {
		if cut.Entries != nil {
			every = max(every, len(cut.ByUnits))
		}
	}
	for _, span := range p.RunRanges {
		runs = append(runs, span.Lo, span.Hi)
	}
	for run := view.MinRun; run <= min(every, longest); run++ {
		runs = append(runs, run)
	}
	for w, room := range view.Room {
		for count := 1; count*view.MinRun <= room && int64(count)*p.Items[w].Size <= p.MaxSize; count++ {
			runs = append(runs, room/count, method.CeilDiv(view.Need[w], count))
		}
	}
	runs = slices.DeleteFunc(runs, func(run int) bool { return run < view.MinRun || run > longest || !p.MayRun(run) })
	slices.Sort(runs)
	return slices.Compact(runs)
}

// sampleRuns draws a few run lengths that would finish some width, and under cuts also shorter ones.
func (pr *Pricer) sampleRuns(p *model.Subproblem, view *model.WidthDemand) []int {
	const triesEach = 10
	count := method.CeilDiv(sampledRuns+p.LiveItems()/itemsPerSample, len(p.Families))
	var runs []int
	for tries := 0; len(runs) < count && tries < triesEach*count+len(p.Items); tries++ {
		w := pr.meter.Random.IntN(len(p.Items))
		lanes := 1 + int(sampledLanes*pr.meter.Random.ExpFloat64())
		run := view.Room[w] / lanes
		if view.Need[w] > 0 && pr.meter.Random.IntN(2) == 0 {
			run = method.CeilDiv(view.Need[w], lanes)
		}
		if len(p.Cuts) > 0 && pr.meter.Random.IntN(2) == 0 {
			run = 1 + pr.meter.Random.IntN(max(1, run))
		}
		run = max(min(run, view.MaxRun), view.MinRun)
		if view.Room[w] > 0 && p.MayRun(run) && !slices.Contains(runs, run) {
			runs = append(runs, run)
		}
	}
	return runs
}
