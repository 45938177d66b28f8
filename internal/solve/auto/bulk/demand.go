package bulk

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/fluid"
	"github.com/deckle/deckle/internal/solve/method"
)

// demand is an item in a pass, in its units. Its losses are against the best that it could do at its price.
type demand struct {
	terms fluid.Demand
	price float64
	// target is the amount that earns most at that price: Min, and the surplus that is worth more.
	target int
	// A further run can be counted on to give any amount from least to most, or a multiple of one.
	least float64
	most  float64
	// unfinished is the loss for needing such a run.
	unfinished float64
	// stranded is the loss for a need that no such run can meet. It is finite, as a rare roll may yet do.
	stranded float64
	// A lumpy item has a curve, which says more than least and most. Its misses are sampled from
	// that, at even steps down from the target. They are what the best further lanes lose.
	curve  fluid.Curve
	misses []float32
	step   float64

	made    int
	pending float64 // is expectedLoss(made)
	open    bool    // it is expected to gain by another run

	worth float64 // of its lanes so far, at its price
	lost  float64 // their share of what their runs have lost
}

func (b *Planner) newDemand(i int) demand {
	item := &b.problem.Items[i]
	params := b.params
	d := demand{terms: fluid.Demand{Min: item.Min, Max: item.Max, Tiers: item.Tiers}, least: math.Inf(1)}
	d.curve = b.relaxed.Curves[i]
	for _, yield := range item.Yields {
		if yield > 0 {
			d.least = min(d.least, float64(yield))
			d.most = max(d.most, float64(yield))
		}
	}
	share := float64(item.Size) / b.rollSize
	// Where rolls cost nothing, a lane must still be worth cutting.
	d.price = max(b.relaxed.Prices[i], params.LeastPrice*share*b.rollWorth/d.most)

	machine := &b.problem.Machines[b.problem.Sources[b.ranking[0]].Machine]
	d.unfinished = params.FinishingWorth * share * b.settingWorth(machine)
	d.stranded = params.StrandedRolls * b.rollWorth
	if spread := d.most - d.least; spread > 0 && d.curve == nil {
		d.unfinished += params.UnevenLoss * d.price * spread
		d.least += params.RareYields * spread
		d.most -= params.RareYields * spread
	}
	d.least *= float64(machine.MinRun)
	d.most *= float64(machine.MinRun)
	if machine.MinRun > machine.RunMultiple { // longer runs fill the gaps between the multiples
		d.most *= 2
	}
	d.aim(true, params.Samples)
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
func (d *demand) aim(appetite bool, samples int) {
	if !appetite {
		d.terms.Tiers = slices.Clone(d.terms.Tiers)
		for k := range d.terms.Tiers {
			d.terms.Tiers[k].Value = min(d.terms.Tiers[k].Value, d.price)
		}
	}
	d.target = d.terms.Target(d.price)
	if d.curve != nil && d.target > 0 {
		d.step = float64(d.target) / float64(samples)
		best := method.Worth(d.terms.Tiers, d.target-d.terms.Min)
		d.misses = make([]float32, samples+2) // the last is only interpolated with
		for k := range d.misses {
			left := float64(k) * d.step
			d.misses[k] = float32(min(d.stranded, d.curve.Finish(&d.terms, float64(d.target)-left)+best-d.price*left))
		}
	}
	d.deliver(0)
}

// deliver records that some more units have been made.
func (d *demand) deliver(units int) {
	d.made += units
	d.pending = d.expectedLoss(d.made)
	d.open = d.made < d.terms.Min || d.pending < d.finalLoss(d.made)
}

// finalLoss returns the loss if the item ends with an amount; +Inf if it may not.
func (d *demand) finalLoss(made int) float64 {
	if made < d.terms.Min || made > d.terms.Max {
		return math.Inf(1)
	}
	return method.Worth(d.terms.Tiers, d.target-d.terms.Min) - method.Worth(d.terms.Tiers, made-d.terms.Min) + d.price*float64(made-d.target)
}

// expectedLoss returns the loss that is likely in the end, once an amount has been made.
func (d *demand) expectedLoss(made int) float64 {
	if made >= d.target {
		return d.finalLoss(made)
	}
	loss := d.unfinished + d.miss(made)
	if made < d.terms.Min {
		return loss
	}
	return min(loss, d.finalLoss(made))
}

// miss returns what further runs are likely to lose, once an amount under the target has been made.
func (d *demand) miss(made int) float64 {
	left := float64(d.target - made)
	if d.misses != nil {
		steps := left / d.step
		k := int(steps)
		return float64(d.misses[k]) + (steps-float64(k))*float64(d.misses[k+1]-d.misses[k])
	}
	runs := math.Floor(left / d.least)
	if runs*d.most >= left {
		return 0
	}
	// So many runs give too little, and one more too much.
	miss := min(d.stranded, d.finalLoss(made+int((runs+1)*d.least)))
	if runs > 0 {
		miss = min(miss, d.finalLoss(made+int(runs*d.most)))
	}
	return miss
}

// premium returns what a lane of some yield costs beyond the price of its units.
func (d *demand) premium(yield int) float64 {
	if d.curve == nil {
		return 0
	}
	return d.curve.At(float64(yield)) - d.price*float64(yield)
}

// value returns what some more units are worth. They must be within the item's Max.
func (d *demand) value(units int) float64 {
	return d.price*float64(units) + d.pending - d.expectedLoss(d.made+units)
}
