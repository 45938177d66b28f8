package method

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

const (
	// trimResolution is the share of a plan's trim by which another must undercut it
	// to count, where trim comes in no whole steps.
	trimResolution = 1e-5
	// creditTolerance is the share by which the material in a unit may differ between
	// stocks and still count as equal. It covers the rounding of yields to thousandths.
	creditTolerance = 1e-5
)

// WithTrimPenalty returns the variant that breaks ties in profit by less trim. It
// reports false if the given plan loses nothing.
//
// Trim is a ratio, lost / material, so the variant takes one step of Dinkelbach's
// method (1967). With share as the given plan's ratio, it adds to the cost
//
//	penalty × (lost − share × material)
//
// which is negative just for the plans with a lower ratio. The penalty is so light
// that all the given plan's loss is worth one Step, so no plan gives up profit for it.
func (p *Problem) WithTrimPenalty(plan *trim.Plan) (*Problem, bool) {
	rolls := newRawRolls(p.Batch)
	share := plan.TrimPercent / 100
	lost := p.lostMaterial(plan, share, rolls)
	if lost == 0 {
		return nil, false
	}
	penalty := 1 / lost // if all plans cost nothing, any will do
	if p.Step.Sign() > 0 {
		penalty = p.Step.Float64() / lost
	}

	// A roll is charged as if all of it were lost, and its lanes and remnant earn their part back.
	v := *p
	v.Items = slices.Clone(p.Items)
	v.Sources = slices.Clone(p.Sources)
	for k := range v.Sources {
		source := &v.Sources[k]
		source.Cost += penalty * source.material * (1 - share)
		if source.remnant != nil {
			source.creditRemnant(penalty * source.material / p.Batch.Stock[source.Stock].Width.Decimal().Float64())
		}
	}
	for i := range v.Items {
		v.creditDelivery(&v.Items[i], rolls, penalty)
	}

	leastGain := trimResolution * lost
	if !rolls.sized {
		leastGain = max(leastGain, p.trimStep().Decimal().Float64())
	}
	powerOfTen := int(math.Floor(math.Log10(penalty * leastGain)))
	v.Step = trim.NewDecimal(1, -powerOfTen)
	v.RollStep = v.Step
	return &v, true
}

// lostMaterial returns a share of the material of a plan's raw rolls.
func (p *Problem) lostMaterial(plan *trim.Plan, share float64, rolls *rawRolls) float64 {
	lost := 0.0
	for _, pattern := range plan.Patterns {
		stock := slices.IndexFunc(p.Batch.Stock, func(s trim.Stock) bool { return s.ID == pattern.Stock })
		order := slices.IndexFunc(p.Batch.Orders, func(o trim.Order) bool { return o.ID == pattern.Pieces[0].Order })
		lost += share * float64(pattern.Rolls) * rolls.holding(stock, order).material.Float64()
	}
	return lost
}

// trimStep returns a width that divides the trim of every pattern.
func (p *Problem) trimStep() trim.Width {
	step := GCD(p.grid, p.Batch.Kerf)
	for _, source := range p.Sources {
		stock := &p.Batch.Stock[source.Stock]
		step = GCD(step, stock.Width)
		if source.remnant != nil {
			step = GCD(step, stock.MaxUsed)
		}
	}
	return step
}

// creditDelivery lowers the cost of an item's lanes by the penalty on the material
// that they deliver. If that goes with their yield, it adds to the tiers instead.
func (p *Problem) creditDelivery(item *Item, rolls *rawRolls, penalty float64) {
	order := item.Orders[0].Order
	credits := make([]float64, len(item.Yields))
	leastPerUnit := math.Inf(1)
	mostPerUnit := 0.0
	for stock, yield := range item.Yields {
		if yield == 0 {
			continue
		}
		roll := rolls.holding(stock, order)
		_, lengthShare := rolls.lane(stock, order, math.MaxInt)
		credits[stock] = penalty * roll.material.Float64() * lengthShare * float64(item.Width) / float64(roll.width)
		leastPerUnit = min(leastPerUnit, credits[stock]/float64(yield))
		mostPerUnit = max(mostPerUnit, credits[stock]/float64(yield))
	}
	if mostPerUnit-leastPerUnit <= creditTolerance*mostPerUnit {
		item.Tiers = slices.Clone(item.Tiers)
		for k := range item.Tiers {
			item.Tiers[k].Value += leastPerUnit
		}
		return
	}
	costs := make([]float64, len(credits))
	for stock, credit := range credits {
		costs[stock] = -credit
		if item.Costs != nil {
			costs[stock] += item.Costs[stock]
		}
	}
	item.Costs = costs
}
