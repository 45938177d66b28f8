package greedy

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// itemWork is the work of choosing one run, for each item of the subproblem, beside that of its knapsacks.
const itemWork = 100

// pass builds one solution.
type pass struct {
	params   *Params
	meter    *effort.Meter
	knapsack *knapsack.Solver

	// Both subproblems are what the runs so far leave. The runs are chosen for sub, whose needs include any surplus
	// that the pass aims at. actual has the true needs, and so the true cost.
	sub    *model.Subproblem
	actual *model.Subproblem

	balanced bool
	// laneBonus, as a share of a roll, is added to the value of every lane. It is 0 unless the pass is balanced.
	laneBonus float64
	// finishing gives each run the length that finishes the first item in need, and looks for other items that need
	// the same. Otherwise the knapsack chooses the run length together with the lanes.
	finishing bool
}

func (b *Builder) newPass(sub *model.Subproblem, v variant) *pass {
	p := &pass{
		params:    b.params,
		meter:     b.meter,
		knapsack:  b.knapsack,
		sub:       sub.Clone(),
		actual:    sub.Clone(),
		balanced:  v.balanced,
		finishing: sub.CountsSettings && len(sub.Items) > b.params.FinishingAbove,
	}
	if v.withSurplus {
		for i, demand := range sub.Demands {
			p.sub.RaiseNeed(int32(i), demand.Need+payingSurplus(sub, i))
		}
	}
	return p
}

// run adds runs until the true needs are met, and after that for as long as each run lowers the cost.
// It stops early if it finds no run, or the search must end.
func (p *pass) run() method.Solution {
	var runs method.Solution
	initialMeanSize := p.meanSize()
	completeCost := math.Inf(1)
	for {
		if p.actual.UnmetSize() == 0 {
			if p.actual.Cost >= completeCost {
				return runs[:len(runs)-1].Merged() // the last run, all of it surplus, did not pay
			}
			completeCost = p.actual.Cost
		}
		if p.meter.Stopped() || p.sub.UnmetSize() == 0 {
			return runs.Merged()
		}
		if p.balanced { // if the lanes left have become narrower, favour settings with many lanes
			p.laneBonus = math.Copysign(p.params.BalanceBonus, initialMeanSize-p.meanSize())
		}
		run := p.nextRun()
		if run.Rolls == 0 {
			return runs.Merged()
		}
		cut(p.sub, run)
		cut(p.actual, run)
		runs = append(runs, run)
	}
}

// nextRun returns the run to cut next, which has no rolls if there is none. It goes beyond the items' needs only if
// it cannot make a setting otherwise.
func (p *pass) nextRun() method.Run {
	startWork := p.knapsack.Work
	run := p.bestRun(withinNeed)
	if run.Rolls == 0 {
		run = p.bestRun(withinRoom)
	}
	p.meter.Work += p.knapsack.Work - startWork
	p.meter.Spend(itemWork * len(p.sub.Items))
	return run
}

// cut takes a run, as a new setting, off a subproblem.
func cut(sub *model.Subproblem, run method.Run) {
	sub.CutRolls(run)
	if sub.CountsSettings {
		sub.PayChange(run.Machine)
	}
}

// meanSize returns the mean size of the lanes in need.
func (p *pass) meanSize() float64 {
	lanes := 0.0
	for i, demand := range p.sub.Demands {
		lanes += float64(demand.Need) / float64(p.sub.Items[i].MostYield)
	}
	return p.sub.UnmetSize() / max(1, lanes)
}
