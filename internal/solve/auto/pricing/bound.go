package pricing

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// relativeError covers the rounding of a bound's sum and that of the pricing behind it. It is a
// share of the sum of the terms' sizes, and is taken to grow with the square root of the number of items.
const relativeError = 1e-14

// LagrangianBound returns a lower bound on the cost of those solutions of a subproblem
// that lie under the cutoff for which it was tightened. With all rows dualised, it is
//
//	cost so far + Σ price·right-hand side + Σ min(0, reduced cost)·upper bound − Excess
//
// The second sum is over the surpluses, the idle settings and the rolls of open settings, and
// Excess stands for all other columns. A row with a range counts at the end that gives less.
func (pr *Pricer) LagrangianBound(p *model.Subproblem, prices *Prices) float64 {
	var sum boundSum
	sum.add(p.Cost)
	sum.addDemands(p, prices)
	for k := range p.Opens {
		open := &p.Opens[k]
		if open.Rolls.Hi == 0 {
			continue
		}
		rollCost := pr.priceOpen(p, prices, open, nil)
		if !math.IsInf(rollCost, 1) {
			sum.addRange(rollCost, open.Rolls, p.MostRolls+p.UnsourcedRolls)
		} else if open.Rolls.Lo > 0 {
			return math.Inf(1) // it needs rolls, and no source is left for them
		}
	}
	sum.addCountingRows(p, prices)
	roundingError := sum.magnitude * relativeError * math.Sqrt(float64(len(p.Items)))
	return sum.value - prices.Excess - roundingError
}

// boundSum adds up the terms of a bound, and their absolute values for its rounding error.
type boundSum struct {
	value, magnitude float64
}

func (s *boundSum) add(term float64) {
	s.value += term
	s.magnitude += math.Abs(term)
}

// addRange adds the least of price·x for x in a range. The limit is one that x keeps
// anyway, and stands in for an upper end that is higher or missing.
func (s *boundSum) addRange(price float64, r model.Range, limit int) {
	if price != 0 {
		s.add(min(price*float64(r.Lo), price*float64(min(r.Hi, limit))))
	}
}

// addDemands adds the terms of the item rows, their surpluses and the finishing rows.
func (s *boundSum) addDemands(p *model.Subproblem, prices *Prices) {
	for i := range p.Demands {
		demand := &p.Demands[i]
		s.add(prices.Row.Item[i] * float64(demand.Need))
		if p.NeedsSetting[i] {
			s.add(prices.Row.Finish[i])
		}
		if demand.Room > demand.Need {
			for count, value := range p.Surplus(i) {
				s.add(min(0, (prices.Row.Item[i]-value)*float64(count)))
			}
		}
	}
}

// addCountingRows adds the terms of the rows that count rolls and settings, and of the cuts.
func (s *boundSum) addCountingRows(p *model.Subproblem, prices *Prices) {
	for total, rolls := range p.Rolls {
		s.addRange(prices.Row.Rolls[total], rolls, p.Fillable+p.UnsourcedRolls)
	}
	for m, count := range p.Settings {
		s.addRange(prices.Row.Settings[m], count.Range, count.Hi)
		if count.MayIdle {
			s.add(min(0, prices.Setting(p, int32(m))))
		}
	}
	for k, price := range prices.Row.SubsetRow {
		s.add(price * float64(p.SubsetRows[k].Most))
	}
	for k, price := range prices.Row.RunCount {
		s.addRange(price, p.RunCounts[k].Range, maxSettings(p))
	}
	for k, price := range prices.Row.Cut {
		s.add(price * p.Cuts[k].Least)
	}
	for k, price := range prices.Row.SourceBound {
		s.addRange(price, p.SourceBounds[k].Range, p.SourceBounds[k].Hi)
	}
}
