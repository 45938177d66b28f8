package dive

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

const (
	// A dive by runs solves its relaxations to runTolerance of a setting, which it takes
	// to be worth leastSetting of a roll at least.
	runTolerance  = 0.05
	leastSetting  = 0.05
	runNoise      = 0.3
	closingChance = 0.7
	// A run's merit goes with its length to the power lengthWeight, and gains
	// finishingBonus for each item that it finishes.
	lengthWeight   = 0.3
	finishingBonus = 1.5
	// overshootLoss is about the share of its cost that a roll loses when it is cut
	// beyond those of the relaxation. The less likely of two lengths has secondChoice of the merit.
	overshootLoss = 0.0005
	secondChoice  = 0.5
)

// runStyles are the settings that a dive may enumerate, and its discrepancies. Exact
// quantities leave less to gain from each.
var runStyles = map[bool]struct{ pool, discrepancies int }{false: {1000, 2}, true: {300, 1}}

// ByRuns is the rounding where settings count: one run at a time, those first
// that are long and finish their items.
type ByRuns struct{ Params *Params }

// Strategy implements Rounding.
func (ByRuns) Strategy(m *model.Model, meter *effort.Meter) Strategy {
	chosen := runStyles[m.ExactDemand]
	style := Strategy{Discrepancies: chosen.discrepancies, Noise: runNoise, Closing: !m.UnitYields && meter.Random.Float64() < closingChance}
	style.Relaxation.Tolerance = runTolerance * max(m.SettingWorth, leastSetting*m.RollWorth)
	style.Relaxation.PoolLimit = chosen.pool
	return style
}

func (ByRuns) crowded(items int) bool { return items > pricing.FinishingItems }

func (ByRuns) sure(*master.Node) move { return nil }

// steps has two lengths for a run: its own, and the rolls that the relaxation in fact cuts of it.
func (ByRuns) steps(d *Dive, n *master.Node) (steps []step) {
	for k := range n.LP.Columns {
		c := &n.LP.Columns[k]
		if c.Value < model.WholeTolerance || c.Lanes == nil {
			continue
		}
		fit := fitted(n.Subproblem, c)
		rolls := n.Subproblem.RollsOf(c)
		merit := min(c.Value, 1) * math.Pow(rolls, lengthWeight) * math.Exp(d.Strategy.Noise*d.Solver.Meter.Random.NormFloat64())
		if c.Open != nil {
			steps = append(steps, step{c, max(1, int(c.Value+model.WholeTolerance)), merit})
			continue
		}
		rules := &n.Subproblem.Problem.Machines[n.Subproblem.MachineOf(c.Source)]
		cut := max(rules.MinRun, rules.RunMultiple*int(math.Round(c.Value*rolls/float64(rules.RunMultiple))))
		own := n.Subproblem.Shorten(&fit, int(rolls+model.WholeTolerance))
		used := n.Subproblem.Shorten(&fit, cut)
		if own == 0 {
			continue
		}
		for _, lane := range fit.Lanes {
			if need := n.Subproblem.Demands[lane.Item].Need; need > 0 && own*int(lane.Count)*n.Subproblem.Yield(lane.Item, c.Source) >= need {
				merit *= finishingBonus
			}
		}
		switch {
		case used == own:
			steps = append(steps, step{c, own, merit})
		case float64(own-used)*n.Subproblem.RollWorth*overshootLoss > n.Subproblem.SettingWorth:
			steps = append(steps, step{c, own, secondChoice * merit}, step{c, used, merit})
		default:
			steps = append(steps, step{c, own, merit}, step{c, used, secondChoice * merit})
		}
	}
	return steps
}
