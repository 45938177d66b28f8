package beam

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// dualPool holds dual vectors of the whole model's LP relaxation with free changes. Each is optimal for what some
// partial plan left to cut, and feasible for all, so the pool serves every task.
type dualPool struct {
	params *DualParams
	solver *master.Solver
	root   *model.Subproblem

	vectors    []*pricing.Prices
	relaxation *master.Node // the root with free changes; nil if the model is too large
	rollCharge float64      // what the relaxation adds to the cost of every roll
	rollStep   float64      // divides the cost of any set of rolls; 0 if all rolls are free
	budget     int64        // the work that relaxations may still take
}

// all returns the vectors, of which there is at least one.
func (p *dualPool) all() []*pricing.Prices {
	if p.vectors == nil {
		p.initialise()
	}
	return p.vectors
}

// initialise finds the first vector: the root's duals, or failing that the prices of the items' material.
func (p *dualPool) initialise() {
	problem := p.root.Problem
	items := len(p.root.Items)
	p.vectors = []*pricing.Prices{pricing.MaterialPrices(p.root)}
	p.rollStep = problem.RollStep.Float64()
	if items+len(problem.Stocks) > p.params.MaxRows {
		return
	}
	rollsAreLimited := p.root.Rolls[method.AllRolls].Hi < method.Unlimited
	if p.rollStep == 0 && rollsAreLimited {
		p.rollCharge = p.params.FreeRollCharge * p.root.SettingWorth
	}
	freeChanges := p.root.Variant(problem.WithChangeCost(0).WithRollCharge(p.rollCharge))
	p.relaxation = master.NewNode(freeChanges, pricing.MaterialPrices(freeChanges), nil)
	if duals := p.solveAfter(nil); duals != nil {
		p.vectors[0] = duals
	}
	p.budget = p.params.InitialWork * int64(items*items)
}

// earn adds to the budget its share of a search's work.
func (p *dualPool) earn(work int64) { p.budget += int64(p.params.WorkShare * float64(work)) }

// canSolve reports whether solveAfter may be called.
func (p *dualPool) canSolve() bool { return p.relaxation != nil && p.budget >= 0 }

// solveAfter returns the optimal duals for what some runs of the whole model leave to cut, or nil if it finds none.
func (p *dualPool) solveAfter(runs method.Solution) *pricing.Prices {
	node := p.relaxation.Child(func(rest *model.Subproblem) {
		for _, run := range runs {
			rest.CutRolls(run)
		}
		// The duals must be feasible for every pattern, not only for those that the items still have room for.
		for i, demand := range p.relaxation.Subproblem.Demands {
			rest.Demands[i].Room = demand.Room
		}
	})
	startWork := p.solver.Meter.Work
	duals := p.solver.Duals(node)
	p.budget -= p.solver.Meter.Work - startWork
	if duals == nil {
		return nil
	}
	// Only the upper limits on rolls hold for every state, and their prices are not positive.
	for total, price := range duals.Row.Rolls {
		duals.Row.Rolls[total] = min(0, price)
	}
	duals.Row.Rolls[method.AllRolls] -= p.rollCharge
	p.relaxation.LP = node.LP // the next solve starts from this basis
	return duals
}

// add keeps a vector. A full pool drops its oldest, but never the root's.
func (p *dualPool) add(duals *pricing.Prices) {
	p.vectors = append(p.vectors, duals)
	if len(p.vectors) > p.params.PoolSize {
		p.vectors = slices.Delete(p.vectors, 1, 2)
	}
}
