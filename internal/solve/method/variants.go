package method

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// A variant of a problem has other costs or limits, but the same items and
// sources. A solution of one can therefore be submitted as a solution of another.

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

// WithRollCharge returns the variant in which every raw roll costs charge more. It is
// only for relaxations, as it keeps the Step.
func (p *Problem) WithRollCharge(charge float64) *Problem {
	v := *p
	v.Sources = slices.Clone(p.Sources)
	for k := range v.Sources {
		v.Sources[k].Cost += charge
	}
	return &v
}

// WithMaxChanges returns the variant in which a plan has at most this number of changes,
// those among its locked patterns included.
func (p *Problem) WithMaxChanges(changes int) *Problem {
	v := *p
	locked := p.lockedPlan()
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
