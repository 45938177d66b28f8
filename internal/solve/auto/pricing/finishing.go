package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// The finishing rows make a lane's worth depend on the run length, so without a
// pool they are priced for one run length at a time.
const (
	// FinishingItems is the most items for which that is quick enough.
	FinishingItems = 80
	// One run length gets this much work in a sample and for a bound, and yields this many columns.
	sampledWork, boundingWork, runColumns = 50_000, 500_000, 3
	// A sample has sampledRuns lengths, and one more for every itemsPerSample items.
	// They are chosen to finish a width with about sampledLanes lanes beyond the first.
	sampledRuns, itemsPerSample, sampledLanes = 3, 16, 1.5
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
		view, setting := &p.Views[p.Families[f].Line], k.Setup
		k.Setup, k.MinRun, k.Exact = 0, 1, nil
		for t := range k.Stocks {
			k.Stocks[t].MinRun = 0
		}
		for _, run := range choose(p, view) {
			for w, worth := range pr.tariff.lane[f] {
				if it, half := &k.Items[w], prices.Finish[w]/2/float64(run); !math.IsInf(worth, -1) {
					it.Room, it.Bonus, it.Finish, it.Enough = view.Room[w]/run, half, half, method.CeilDiv(view.Need[w], run)
				}
			}
			if pr.Stopped() || !visit(k, &p.Families[f], run, setting) {
				return false
			}
		}
	}
	return true
}

// chooser picks run lengths.
type chooser func(*model.Subproblem, *model.View) []int

// turningRuns returns the run lengths at which some setting's reduced cost can
// be least. Between them it changes in a straight line.
func turningRuns(p *model.Subproblem, view *model.View) []int {
	runs := []int{view.MinRun, view.MaxRun}
	for w, room := range view.Room {
		for count := 1; count*view.MinRun <= room && int64(count)*p.Items[w].Size <= p.High; count++ {
			runs = append(runs, room/count, method.CeilDiv(view.Need[w], count))
		}
	}
	runs = slices.DeleteFunc(runs, func(run int) bool { return run < view.MinRun || run > view.MaxRun })
	slices.Sort(runs)
	return slices.Compact(runs)
}

// sampleRuns draws a few run lengths that would finish some width.
func (pr *Pricer) sampleRuns(p *model.Subproblem, view *model.View) []int {
	const triesEach = 10
	count := method.CeilDiv(sampledRuns+p.Live()/itemsPerSample, len(p.Families))
	var runs []int
	for tries := 0; len(runs) < count && tries < triesEach*count+len(p.Items); tries++ {
		w := pr.Random.IntN(len(p.Items))
		lanes := 1 + int(sampledLanes*pr.Random.ExpFloat64())
		run := view.Room[w] / lanes
		if view.Need[w] > 0 && pr.Random.IntN(2) == 0 {
			run = method.CeilDiv(view.Need[w], lanes)
		}
		if run = max(min(run, view.MaxRun), view.MinRun); view.Room[w] > 0 && !slices.Contains(runs, run) {
			runs = append(runs, run)
		}
	}
	return runs
}
