// Package milp hands HiGHS the integer programmes on which it beats the trees and the heuristics.
//
// What a run makes is its rolls times its lanes, so a linear programme must fix one of the two:
//
//   - A slot (slots.go) is a run whose rolls are given. HiGHS chooses its lanes.
//   - A setting (settings.go) is a run whose lanes are given. HiGHS chooses its rolls.
//
// Both feed the same rows:
//
//	minimise  Σ cost of rolls, lanes and changes − Σ value·surplus
//
//	item      Σ yield·lanes − Σ surplus = need
//	tier      Σ min(yield, end)·lanes − Σ surplus of the tiers up to that end ≥ need
//	total     Σ rolls ≤ most
//
// A tier row says that no lane fills a tier further than to its end. Without it the relaxation would meet
// a small order exactly, with a part of one heavy lane, and never pay for the overrun.
package milp

import (
	"context"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// largestWhole is the largest coefficient with which a row is left in whole numbers, which helps HiGHS to cut.
	// A row with a larger one is divided by it, as HiGHS's tolerances are meant for entries near 1.
	largestWhole = 1e4
	// scaledRollCost is about what a roll and a change cost in HiGHS's objective. Its absolute
	// tolerances then come to a billionth of that, in any currency.
	scaledRollCost = 1 << 12
)

// mostLanes is the most lanes in all for which HiGHS's tolerance on a whole number, a millionth, cannot hide a lane.
const mostLanes = 1_000_000

// Suits reports whether a tightened subproblem's counts are small enough for HiGHS to be trusted with.
func Suits(p *model.Subproblem) bool {
	lanes := 0
	for i, demand := range p.Demands {
		item := &p.Items[i]
		lanes += min(demand.Room/item.LeastYield, p.Fillable*int(p.MaxSize/item.Size))
	}
	return lanes <= mostLanes
}

// Programme is an integer programme for a subproblem without branching rows. It can be solved once.
type Programme struct {
	p        *model.Subproblem
	highs    *highs.Model
	scale    float64 // of the objective
	constant float64 // the cost that no variable changes
	integers []int
	entries  int

	outputs [][]term // by item: the units that each variable makes
	draws   [][]term // by total: the rolls that each variable takes

	// runHiGHS is highs.Run, but in the test of an overrun.
	runHiGHS func(context.Context) (highs.Status, error)
	// decode returns the runs that some values stand for, and false if they stand for none.
	decode func(values []float64) (method.Solution, bool)
}

// term is a multiple of a variable.
type term struct {
	coefficient float64
	variable    int
}

func times[T int | int32 | int64](coefficient T, variable int) term {
	return term{coefficient: float64(coefficient), variable: variable}
}

func newProgramme(p *model.Subproblem) *Programme {
	g := &Programme{
		p:       p,
		highs:   highs.New(),
		scale:   math.Exp2(math.Round(math.Log2(scaledRollCost / p.CostScale()))), // a power of two loses no digit
		outputs: make([][]term, len(p.Items)),
		draws:   make([][]term, len(p.Rolls)),
	}
	g.highs.Minimise()
	g.runHiGHS = g.highs.Run
	return g
}

// addContinuous adds a variable from 0 to most, and returns its index.
func (g *Programme) addContinuous(cost, most float64) int {
	return g.highs.AddColumn(cost*g.scale, 0, most, nil, nil)
}

// addInteger adds a variable that takes the whole numbers of a range, and returns its index.
func (g *Programme) addInteger(cost float64, r model.Range) int {
	variable := g.highs.AddColumn(cost*g.scale, float64(r.Lo), float64(r.Hi), nil, nil)
	g.integers = append(g.integers, variable)
	return variable
}

// between adds the row lower ≤ Σ terms ≤ upper. No variable may come twice.
func (g *Programme) between(lower, upper float64, terms ...term) {
	largest := 0.0
	for _, t := range terms {
		largest = max(largest, math.Abs(t.coefficient))
	}
	divisor := 1.0
	if largest > largestWhole {
		divisor = largest
	}
	variables := make([]int32, 0, len(terms))
	coefficients := make([]float64, 0, len(terms))
	for _, t := range terms {
		if t.coefficient != 0 {
			variables = append(variables, int32(t.variable))
			coefficients = append(coefficients, t.coefficient/divisor)
		}
	}
	g.highs.AddRow(lower/divisor, upper/divisor, variables, coefficients)
	g.entries += len(variables)
}

func (g *Programme) atMost(upper float64, terms ...term)  { g.between(-highs.Inf, upper, terms...) }
func (g *Programme) atLeast(lower float64, terms ...term) { g.between(lower, highs.Inf, terms...) }

// with returns some terms and one more, and leaves the list as it is.
func with(terms []term, last term) []term { return append(slices.Clip(terms), last) }

// draw records that each unit of a variable takes some rolls of a source.
func (g *Programme) draw(source int32, rolls, variable int) {
	for _, total := range g.p.Problem.Sources[source].Totals {
		g.draws[total] = append(g.draws[total], times(rolls, variable))
	}
}

// addSharedRows adds the rows of the totals and the items. It returns each item's surplus, tier by tier.
func (g *Programme) addSharedRows() (surpluses [][]tier) {
	for total, draws := range g.draws {
		if most := g.p.Rolls[total].Hi; most != method.Unlimited && len(draws) > 0 {
			g.atMost(float64(most), draws...)
		}
	}
	for i := range g.p.Items {
		surpluses = append(surpluses, g.addItemRows(i))
	}
	return surpluses
}

// tier is the variable for one tier of an item's surplus, which counts in lanes so that its range is small.
type tier struct {
	variable int
	lanes    float64 // its upper bound
}

// addItemRows adds an item's surplus, its own row and those of its tiers.
func (g *Programme) addItemRows(i int) (tiers []tier) {
	laneUnits := g.p.Items[i].MostYield
	need := g.p.Demands[i].Need
	var surplus []term
	end := need
	for count, value := range g.p.Surplus(i) {
		g.addTierRow(i, end, surplus)
		lanes := float64(count) / float64(laneUnits)
		variable := g.addContinuous(-value*float64(laneUnits), lanes)
		tiers = append(tiers, tier{variable: variable, lanes: lanes})
		surplus = append(surplus, times(-laneUnits, variable))
		end += count
	}
	g.between(float64(need), float64(need), slices.Concat(g.outputs[i], surplus)...)
	return tiers
}

// addTierRow adds the row for the units of an item up to some end, if a single lane can pass that.
func (g *Programme) addTierRow(i, end int, surplus []term) {
	passes := func(t term) bool { return t.coefficient > float64(end) }
	if end == 0 || !slices.ContainsFunc(g.outputs[i], passes) {
		return
	}
	capped := slices.Clone(g.outputs[i])
	for k := range capped {
		capped[k].coefficient = min(capped[k].coefficient, float64(end))
	}
	g.atLeast(float64(g.p.Demands[i].Need), append(capped, surplus...)...)
}

// whole returns the value of an integer variable.
func whole(values []float64, variable int) int { return int(math.Round(values[variable])) }

// runOf returns some rolls of a source with the same lanes as a run. It reports false if the source does not take
// the lanes, which HiGHS's tolerances can hide on a fine grid.
func (g *Programme) runOf(source int32, lanes method.Lanes, rolls int) (method.Run, bool) {
	column := model.Column{Setting: g.p.SettingOf(lanes), Lanes: lanes, Source: source}
	class := g.p.ClassOf(g.p.MachineOf(source), column.Setting)
	return g.p.RunOf(&column, rolls), class != nil && slices.Contains(class.Sources, source)
}
