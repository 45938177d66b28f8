package method

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// A variant of a problem has other costs or limits, but the same items and
// sources. A solution of one can therefore be offered as a solution of another.

// WithChangeCost returns the variant in which every change costs this much, and
// their number has no limit.
func (p *Problem) WithChangeCost(cost float64) *Problem {
	v := *p
	v.Machines = slices.Clone(p.Machines)
	v.MaxChanges = Unlimited
	v.Step = p.RollStep
	for m := range v.Machines {
		v.Machines[m].ChangeCost = cost
		v.Machines[m].MaxSettings = Unlimited
	}
	return &v
}

// WithRollCharge returns the variant in which every raw roll costs so much more. It is for relaxations, and keeps the Step.
func (p *Problem) WithRollCharge(charge float64) *Problem {
	v := *p
	v.Sources = slices.Clone(p.Sources)
	for k := range v.Sources {
		v.Sources[k].Cost += charge
	}
	return &v
}

// WithMaxChanges returns the variant in which a plan has at most so many changes.
func (p *Problem) WithMaxChanges(changes int) *Problem {
	v := *p
	locked, _ := trim.Price(p.Batch, p.lockedOn(nil)) // New has priced them
	v.MaxChanges = max(0, changes-locked.Changes)
	v.Infeasible = v.Infeasible || changes < locked.Changes
	return &v
}

// WithOutputOf returns the variant that asks for just what a solution makes, from
// no more rolls of any kind, and in which only changes cost anything.
func (p *Problem) WithOutputOf(s Solution) *Problem {
	v := *p
	v.Items = slices.Clone(p.Items)
	v.Sources = slices.Clone(p.Sources)
	v.Machines = slices.Clone(p.Machines)
	v.Totals = make([]int, len(p.Totals))
	v.Step = trim.NewDecimal(1, 0)
	v.RollStep = trim.Decimal{}
	for m := range v.Machines {
		v.Machines[m].ChangeCost = 1
	}
	for k := range v.Sources {
		v.Sources[k].Cost = 0
		v.Sources[k].SizeCost = 0
		v.Sources[k].remnant = nil
	}
	for i := range v.Items {
		v.Items[i].Min = 0
		v.Items[i].Max = 0
		v.Items[i].Tiers = nil
		v.Items[i].Costs = nil
	}
	for _, run := range s {
		source := &p.Sources[run.Source]
		for _, total := range source.Totals {
			v.Totals[total] += run.Rolls
		}
		for _, lane := range run.Lanes {
			item := &v.Items[lane.Item]
			item.Min += run.Rolls * int(lane.Count) * item.Yield(source)
			item.Max = item.Min
		}
	}
	return &v
}

// trimResolution is the share of a plan's trim by which another must undercut it
// to count, where trim comes in no whole steps.
const trimResolution = 1e-5

// WithTrimPenalty returns the variant that also charges for lost material, so
// lightly that a plan must earn as much as the given one to beat it. The plan's
// own share of all material goes free, so what beats it has a lower share
// (Dinkelbach 1967). It reports false if that plan loses nothing.
func (p *Problem) WithTrimPenalty(plan *trim.Plan) (*Problem, bool) {
	rolls := newRawRolls(p.Batch)
	share := plan.TrimPercent / 100
	lost := 0.0
	for _, pattern := range plan.Patterns {
		stock := slices.IndexFunc(p.Batch.Stock, func(s trim.Stock) bool { return s.ID == pattern.Stock })
		order := slices.IndexFunc(p.Batch.Orders, func(o trim.Order) bool { return o.ID == pattern.Pieces[0].Order })
		lost += share * float64(pattern.Rolls) * rolls.holding(stock, order).material.Float64()
	}
	if lost == 0 {
		return nil, false
	}
	penalty := 1 / lost // if all plans cost nothing, any will do
	if p.Step.Sign() > 0 {
		penalty = p.Step.Float64() / lost
	}

	v := *p
	v.Items = slices.Clone(p.Items)
	v.Sources = slices.Clone(p.Sources)
	grain := GCD(p.grid, p.Batch.Kerf)
	for k := range v.Sources {
		s := &v.Sources[k]
		stock := &p.Batch.Stock[v.Sources[k].Stock]
		s.Cost = s.Cost + penalty*s.material*(1-share)
		grain = GCD(grain, stock.Width)
		if s.remnant != nil {
			s.creditRemnant(penalty * s.material / stock.Width.Decimal().Float64())
			grain = GCD(grain, stock.MaxUsed)
		}
	}
	for i := range v.Items {
		v.creditDelivery(&v.Items[i], rolls, penalty)
	}
	least := trimResolution * lost
	if !rolls.sized {
		least = max(least, grain.Decimal().Float64())
	}
	v.Step = trim.NewDecimal(1, -int(math.Floor(math.Log10(penalty*least))))
	v.RollStep = v.Step
	return &v, true
}

// creditDelivery lowers the cost of an item's lanes by the penalty on the material
// that they deliver. If that goes with their yield, it adds to the tiers instead.
func (p *Problem) creditDelivery(item *Item, rolls *rawRolls, penalty float64) {
	const alike = 1e-5 // amounts are rounded to thousandths
	order := item.Orders[0].Order
	credits := make([]float64, len(item.Yields))
	least := math.Inf(1)
	most := 0.0
	for mount, yield := range item.Yields {
		if stock := mount % len(p.Batch.Stock); yield > 0 {
			roll := rolls.holding(stock, order)
			_, share := rolls.lane(stock, order, math.MaxInt)
			credits[mount] = penalty * roll.material.Float64() * share * float64(item.Width) / float64(roll.width)
			least = min(least, credits[mount]/float64(yield))
			most = max(most, credits[mount]/float64(yield))
		}
	}
	if most-least <= alike*most {
		item.Tiers = slices.Clone(item.Tiers)
		for k := range item.Tiers {
			item.Tiers[k].Value += least
		}
		return
	}
	for mount := range credits {
		credits[mount] = -credits[mount]
		if item.Costs != nil {
			credits[mount] += item.Costs[mount]
		}
	}
	item.Costs = credits
}
