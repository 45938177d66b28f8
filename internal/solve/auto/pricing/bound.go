package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// relativeError covers the rounding of a bound's sum and that of the pricing.
const relativeError = 1e-14

// LagrangianBound returns a lower bound on the cost of a tightened subproblem's solutions
// under the cutoff. It is the Lagrangian: the right-hand sides at these prices,
// less all that the variables can undercut them by.
func (pr *Pricer) LagrangianBound(p *model.Subproblem, prices *Prices) float64 {
	var sum, size float64
	add := func(term float64) {
		sum = sum + term
		size = size + math.Abs(term)
	}
	within := func(price float64, r model.Range, most int) {
		if price != 0 {
			add(min(price*float64(r.Lo), price*float64(min(r.Hi, most))))
		}
	}

	add(p.Cost)
	for i := range p.Demands {
		want := &p.Demands[i]
		add(prices.Item[i] * float64(want.Need))
		if p.NeedsSetting[i] {
			add(prices.Finish[i])
		}
		if want.Room > want.Need {
			for count, value := range p.Surplus(i) {
				add(min(0, (prices.Item[i]-value)*float64(count)))
			}
		}
	}
	for k := range p.Opens {
		open := &p.Opens[k]
		if open.Rolls.Hi == 0 {
			continue
		}
		least := pr.priceOpen(p, prices, open, nil)
		if !math.IsInf(least, 1) {
			within(least, open.Rolls, p.MostRolls+p.UnsourcedRolls)
		} else if open.Rolls.Lo > 0 {
			return least // no source is left for them
		}
	}
	for total, rolls := range p.Rolls {
		within(prices.Rolls[total], rolls, p.Fillable+p.UnsourcedRolls)
	}
	for m, count := range p.Settings {
		within(prices.Settings[m], count.Range, count.Hi)
		if count.MayIdle {
			add(min(0, prices.Setting(p, int32(m))))
		}
	}
	for k, price := range prices.SubsetRow {
		add(price * float64(p.SubsetRows[k].Most))
	}
	for k, price := range prices.RunCount {
		within(price, p.RunCounts[k].Range, p.Settings[p.AllSettings()].Hi)
	}
	for k, price := range prices.Cut {
		add(price * p.Cuts[k].Least)
	}
	for k, price := range prices.SourceBound {
		within(price, p.SourceBounds[k].Range, p.SourceBounds[k].Hi)
	}
	return sum - prices.Excess - size*relativeError*math.Sqrt(float64(len(p.Items)))
}

// CapSurplus is reduced-cost fixing on the surplus: it leaves each item only as much
// as can be cut before its loss at these prices fills the gap. It reports whether it took any.
func CapSurplus(p *model.Subproblem, prices *Prices, gap float64) bool {
	const slack = 1e-6 // of a unit, against rounding
	capped := false
	for i := range p.Demands {
		want := &p.Demands[i]
		left := gap
		units := 0.0
		for count, value := range p.Surplus(i) {
			loss := max(0, prices.Item[i]-value)
			if loss*float64(count) > left {
				units += left / loss
				break
			}
			units = units + float64(count)
			left = left - loss*float64(count)
		}
		if room := want.Need + int(units+slack); room < want.Room {
			want.Room = room
			capped = true
		}
	}
	return capped
}
