package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// maxListed is the most additions, and the most removals, that are listed. The steps run out before more are tried.
	maxListed = 128
	// visitSteps is what a node of the search counts, in steps.
	visitSteps = 5
	// rejectionSteps is what a child counts that was evaluated in vain.
	rejectionSteps = 30
	// stepWork is the work of one step.
	stepWork = 4
	// lossWork is the work of computing the loss of one option.
	lossWork = 16
	// listWork is the work of inserting one change in its list.
	listWork = 20
)

// coreSearch turns the knapsack's Lagrangian solution into settings, in the manner of an expanding core (Pisinger
// 1995). It searches depth first among the changes to that solution that lose least. It adds lanes while they fit
// and removes lanes while they do not, so it never strays far from a full deckle.
//
// A setting's gain falls short of the Lagrangian bound by exactly
//
//	loss = Σ the reduced costs of its changes + multiplier·slack
//
// The search deepens iteratively on that loss, so that it meets the better settings first.
type coreSearch struct {
	params   *CoreParams
	meter    *effort.Meter
	knapsack *laneKnapsack // its counts are the current setting
	// offer takes the current setting with its predicted estimate, and reports whether it counts as a child.
	offer func(predicted float64) bool

	// The current task.
	sub          *model.Subproblem
	settingWorth float64
	typicalLoss  float64 // a moving average of maxLoss in the last pass, over candidates that gave children

	// The current candidate run.
	deckle              *method.Deckle
	multiplier          float64
	bestEstimate        float64       // of a child that loses nothing
	additions, removals []countChange // by rising loss
	stepsLeft           int
	children            int
	maxChildren         int

	// The current pass offers the settings with minLoss ≤ loss < maxLoss.
	minLoss, maxLoss float64

	// The current setting.
	changed []bool // by item
	uses    method.Uses
}

// countChange gives one item another count of lanes than the Lagrangian solution does. Its size, uses and lanes are
// differences, and negative for a removal.
type countChange struct {
	loss  float64 // its reduced cost
	size  int64
	uses  method.Uses
	item  int32
	lanes int32
}

// reset prepares for a task.
func (c *coreSearch) reset(sub *model.Subproblem, settingWorth float64) {
	c.sub = sub
	c.settingWorth = settingWorth
	c.typicalLoss = 0
	c.changed = make([]bool, len(sub.Items))
}

// search offers about wanted settings for a run, with estimates from bestEstimate to below threshold.
// The knapsack's counts must be the solution of relaxed.
func (c *coreSearch) search(run *candidate, relaxed relaxation, bestEstimate, threshold float64, wanted int) {
	lossLimit := threshold - bestEstimate
	steps := c.params.StepsPerChild * wanted
	c.deckle = run.deckle
	c.multiplier = relaxed.multiplier
	c.bestEstimate = bestEstimate
	c.stepsLeft = steps
	c.children = 0
	c.maxChildren = c.params.MaxChildrenFactor * wanted
	c.listChanges(run.machine, lossLimit)

	firstLoss := max(c.params.FirstLoss*c.settingWorth, c.params.TypicalLossShare*c.typicalLoss)
	c.minLoss = math.Inf(-1)
	c.maxLoss = min(lossLimit, firstLoss)
	lastLoss := 0.0
	for c.stepsLeft > 0 && c.minLoss < lossLimit && c.children < wanted {
		lastLoss = c.maxLoss
		c.visit(c.additions, c.removals, 0, int64(relaxed.slack), 0)
		c.minLoss = c.maxLoss
		c.maxLoss = min(lossLimit, c.maxLoss*c.params.LossGrowth)
	}
	if c.children > 0 {
		c.typicalLoss += c.params.TypicalLossSmoothing * (lastLoss - c.typicalLoss)
	}
	c.meter.Spend(stepWork * (steps - c.stepsLeft))
}

// listChanges lists the changes that lose less than lossLimit, and adds up the uses of the Lagrangian solution.
func (c *coreSearch) listChanges(machine int32, lossLimit float64) {
	c.additions = c.additions[:0]
	c.removals = c.removals[:0]
	c.uses = method.Uses{}
	k := c.knapsack
	for _, group := range k.groups {
		options := k.options[group.from:group.to]
		chosen := k.counts[group.item]
		chosenReduced := 0.0
		for _, o := range options {
			if o.count == chosen {
				chosenReduced = o.gain - c.multiplier*o.size
			}
		}
		if chosen > 0 && chosenReduced < lossLimit {
			c.listChange(machine, group.item, 0, chosenReduced)
		}
		for _, o := range options {
			if loss := chosenReduced - o.gain + c.multiplier*o.size; loss < lossLimit && o.count != chosen {
				c.listChange(machine, group.item, o.count, loss)
			}
		}
		for r, use := range usesBetween(&c.sub.Items[group.item].Uses[machine], 0, chosen) {
			c.uses[r] += use
		}
	}
	c.meter.Spend(lossWork*len(k.options) + listWork*(len(c.additions)+len(c.removals)))
}

// listChange lists the change that gives item i another count of lanes.
func (c *coreSearch) listChange(machine, i, count int32, loss float64) {
	it := &c.sub.Items[i]
	chosen := c.knapsack.counts[i]
	change := countChange{
		loss:  loss,
		size:  int64(count-chosen) * it.Size,
		uses:  usesBetween(&it.Uses[machine], chosen, count),
		item:  i,
		lanes: count - chosen,
	}
	if count > chosen {
		c.additions = insertByLoss(c.additions, change)
	} else {
		c.removals = insertByLoss(c.removals, change)
	}
}

// insertByLoss adds a change to a list in order of rising loss. A full list drops its worst.
func insertByLoss(list []countChange, change countChange) []countChange {
	if len(list) < maxListed {
		list = append(list, change)
	} else if change.loss >= list[maxListed-1].loss {
		return list
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].loss > change.loss; at-- {
		list[at] = list[at-1]
	}
	list[at] = change
	return list
}

// usesBetween returns what an item adds to a setting's uses by going from one count of lanes to another.
func usesBetween(lane *method.Uses, from, to int32) (uses method.Uses) {
	for r, use := range lane {
		uses[r] = use * (to - from)
		if method.Resources[r].PerWidth {
			uses[r] = use * (min(to, 1) - min(from, 1))
		}
	}
	return uses
}

// visit offers the current setting if it is within the upper limits, and branches on one more change. The two lists
// hold the changes still allowed on this branch. loss and depth are the sum and number of the changes made so far.
func (c *coreSearch) visit(additions, removals []countChange, loss float64, slack int64, depth int) {
	c.stepsLeft -= visitSteps
	overfull := slack < 0
	for r := range c.uses {
		overfull = overfull || c.uses[r] > c.deckle.Most[r]
	}
	branches := removals
	if !overfull {
		branches = additions
		c.offerIfValid(loss+c.multiplier*float64(slack), slack)
	}
	if depth >= c.params.MaxChanges {
		return
	}
	for k := 0; k < len(branches) && loss+branches[k].loss < c.maxLoss && c.stepsLeft > 0; k++ {
		change := &branches[k]
		c.stepsLeft--
		if overfull {
			removals = branches[k+1:]
		} else {
			additions = branches[k+1:]
		}

		// Most changes neither give a setting of this pass nor leave enough margin for a further change.
		margin := c.maxLoss - loss - change.loss
		newSlack := slack - change.size
		further := additions
		if newSlack < 0 {
			further = removals
		}
		givesSetting := newSlack >= 0 && c.multiplier*float64(newSlack) < margin
		worthVisiting := givesSetting || (len(further) > 0 && further[0].loss < margin)
		if worthVisiting && !c.changed[change.item] {
			c.apply(change, 1)
			c.visit(additions, removals, loss+change.loss, newSlack, depth+1)
			c.apply(change, -1)
		}
	}
}

// offerIfValid offers the current setting if it belongs to this pass and keeps all of the deckle's rules.
func (c *coreSearch) offerIfValid(loss float64, slack int64) {
	if loss >= c.maxLoss || loss < c.minLoss || !c.deckle.Takes(c.deckle.MaxSize-slack, &c.uses) {
		return
	}
	if !c.offer(c.bestEstimate + loss) {
		c.stepsLeft -= rejectionSteps
		return
	}
	c.children++
	if c.children == c.maxChildren {
		c.maxLoss = math.Inf(-1) // ends the pass, as no loss is lower
	}
}

// apply makes a change to the current setting, or with a sign of −1 takes it back.
func (c *coreSearch) apply(change *countChange, sign int32) {
	c.changed[change.item] = sign > 0
	c.knapsack.counts[change.item] += sign * change.lanes
	for r := range change.uses {
		c.uses[r] += sign * change.uses[r]
	}
}
