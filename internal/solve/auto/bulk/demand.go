package bulk

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// demand is an item in a pass, in its units. Its losses are against the best that it could do at its price.
type demand struct {
	min   int
	max   int
	price float64
	tiers []method.Tier
	// target is the amount that earns most at that price: Min, and the surplus that is worth more.
	target int
	// A further run can be counted on to give any amount from least to most, or a multiple of one.
	least float64
	most  float64
	// unfinished is the loss for needing such a run.
	unfinished float64
	// stranded is the loss for a need that no such run can meet. It is finite, as a rare roll may yet do.
	stranded float64

	made    int
	pending float64 // is expectedLoss(made)
	open    bool    // it is expected to gain by another run

	worth float64 // of its lanes so far, at its price
	lost  float64 // their share of what their runs have lost
}

func (b *Planner) newDemand(i int) demand {
	item := &b.problem.Items[i]
	params := b.params
	d := demand{min: item.Min, max: item.Max, tiers: item.Tiers, price: b.relaxed.Prices[i], least: math.Inf(1)}
	for _, yield := range item.Yields {
		if yield > 0 {
			d.least = min(d.least, float64(yield))
			d.most = max(d.most, float64(yield))
		}
	}
	share := float64(item.Size) / b.rollSize
	// Where rolls cost nothing, a lane must still be worth cutting.
	d.price = max(d.price, params.LeastPrice*share*b.rollWorth/d.most)

	machine := &b.problem.Machines[b.problem.Sources[b.ranking[0]].Machine]
	d.unfinished = params.FinishingWorth * share * b.settingWorth(machine)
	d.stranded = params.StrandedRolls * b.rollWorth
	if spread := d.most - d.least; spread > 0 {
		d.unfinished += params.UnevenLoss * d.price * spread
		d.least += params.RareYields * spread
		d.most -= params.RareYields * spread
	}
	d.least *= float64(machine.MinRun)
	d.most *= float64(machine.MinRun)
	if machine.MinRun > machine.RunMultiple { // longer runs fill the gaps between the multiples
		d.most *= 2
	}
	return d
}

// settingWorth returns what a pass takes a new setting to cost.
func (b *Planner) settingWorth(machine *method.Machine) float64 {
	least := b.params.LeastSettingWorth
	if machine.MaxSettings != method.Unlimited {
		least = b.params.LimitedSettingWorth
	}
	return max(machine.ChangeCost, least*b.rollWorth)
}

// aim sets the target. Without appetite, no surplus counts as worth its price.
func (d *demand) aim(appetite bool) {
	d.target = d.min
	if !appetite {
		d.tiers = slices.Clone(d.tiers)
		for k := range d.tiers {
			d.tiers[k].Value = min(d.tiers[k].Value, d.price)
		}
	}
	for _, tier := range d.tiers {
		if tier.Value > d.price {
			d.target += tier.Count
		}
	}
	d.deliver(0)
}

// deliver records that some more units have been made.
func (d *demand) deliver(units int) {
	d.made += units
	d.pending = d.expectedLoss(d.made)
	d.open = d.made < d.min || d.pending < d.finalLoss(d.made)
}

// finalLoss returns the loss if the item ends with an amount; +Inf if it may not.
func (d *demand) finalLoss(made int) float64 {
	if made < d.min || made > d.max {
		return math.Inf(1)
	}
	return method.Worth(d.tiers, d.target-d.min) - method.Worth(d.tiers, made-d.min) + d.price*float64(made-d.target)
}

// expectedLoss returns the loss that is likely in the end, once an amount has been made.
func (d *demand) expectedLoss(made int) float64 {
	if made >= d.target {
		return d.finalLoss(made)
	}
	left := float64(d.target - made)
	runs := math.Floor(left / d.least)
	miss := 0.0
	if runs*d.most < left { // so many runs give too little, and one more too much
		miss = min(d.stranded, d.finalLoss(made+int((runs+1)*d.least)))
		if runs > 0 {
			miss = min(miss, d.finalLoss(made+int(runs*d.most)))
		}
	}
	if made < d.min {
		return d.unfinished + miss
	}
	return min(d.unfinished+miss, d.finalLoss(made))
}

// value returns what some more units are worth. They must be within the item's Max.
func (d *demand) value(units int) float64 {
	return d.price*float64(units) + d.pending - d.expectedLoss(d.made+units)
}
