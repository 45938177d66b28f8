package lns

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// The work of setting up a step.
const (
	stepSetupWork = 3000 // in any case
	itemWork      = 30   // for each item and each total of the whole problem
	keptRunWork   = 40   // for each run that is kept
)

// residual is what remains to be cut beside the runs that a step keeps.
// It is a problem of its own, with only the items and stocks that the step may use.
type residual struct {
	restriction *model.Restriction
	root        *master.Node // starts from the whole problem's prices, and from the freed runs as columns
	kept        method.Solution
}

// newResidual returns the problem that the kept runs leave, or nil if that can have no solution. It has the widths
// that are in need or freed, and with the given chance each other width that may still be cut.
func (s *Search) newResidual(destroyed partition, optionalChance float64) *residual {
	rest := s.problem.After(destroyed.kept)
	s.meter.Spend(stepSetupWork + itemWork*(len(rest.Items)+len(rest.Rolls)) + keptRunWork*len(destroyed.kept))
	if len(destroyed.kept) > 0 {
		optionalChance = min(optionalChance, s.params.Residual.MaxOptionalItems/float64(rest.LiveItems()))
		s.sampleStocks(rest, destroyed.freed)
	}
	restriction, possible := rest.Restrict(s.sampleWidths(rest, destroyed.freed, optionalChance))
	if !possible {
		return nil
	}
	var columns []model.Column
	for _, run := range destroyed.freed {
		run.Setting = restriction.FromWhole(run.Setting)
		run.Lanes = restriction.FromWhole(run.Lanes)
		columns = append(columns, restriction.Subproblem.ColumnOf(run))
	}
	return &residual{
		restriction: restriction,
		root:        master.NewNode(restriction.Subproblem, restrictPrices(s.Root.Prices, restriction), columns),
		kept:        destroyed.kept,
	}
}

// restrictPrices returns the whole problem's prices for the rows of a restriction.
func restrictPrices(whole *pricing.Prices, restriction *model.Restriction) *pricing.Prices {
	prices := pricing.NewPrices(restriction.Subproblem)
	for own, item := range restriction.WholeIndex {
		prices.Row.Item[own] = whole.Row.Item[item]
	}
	copy(prices.Row.Rolls, whole.Row.Rolls)
	copy(prices.Row.Settings, whole.Row.Settings)
	prices.Excess = whole.Excess
	return prices
}

// sampleWidths marks the widths of a residual problem, each at its Lead, the first item of that width.
func (s *Search) sampleWidths(rest *model.Subproblem, freed method.Solution, optionalChance float64) []bool {
	widths := make([]bool, len(rest.Items))
	include := func(setting method.Lanes) {
		for _, lane := range setting {
			widths[lane.Item] = true
		}
	}
	for _, run := range freed {
		include(run.Setting)
	}
	for _, open := range rest.Opens {
		if open.Rolls.Lo > 0 || open.Optional {
			include(open.Setting)
		}
	}
	for i, demand := range rest.Demands {
		lead := rest.Items[i].Lead
		switch {
		case widths[lead]:
		case demand.Need > 0:
			widths[lead] = true
		case demand.Room > 0:
			widths[lead] = s.meter.Random.Float64() < optionalChance
		}
	}
	return widths
}

// sampleStocks leaves a residual problem the stocks of the freed runs, and a random few of the others.
// That matters where there are hundreds, such as single coils.
func (s *Search) sampleStocks(rest *model.Subproblem, freed method.Solution) {
	var others []int32 // their totals
	for stock, total := range rest.Problem.Stocks {
		cutFromIt := func(run method.Run) bool { return int(rest.Problem.Sources[run.Source].Stock) == stock }
		if rest.Rolls[total].Hi > 0 && !slices.ContainsFunc(freed, cutFromIt) {
			others = append(others, total)
		}
	}
	params := &s.params.Residual
	missingRolls := max(0, rest.UnmetSize()/float64(rest.MaxSize)-float64(freed.Rolls()))
	wanted := params.SpareStocks + params.StocksPerMissingRoll*missingRolls
	if wanted >= float64(len(others)) {
		return
	}
	for _, total := range others {
		if s.meter.Random.Float64()*float64(len(others)) > wanted {
			rest.Rolls[total].Hi = 0
		}
	}
}

// startFrom gives a residual problem that has every item the columns of the whole problem's relaxation.
func (r *residual) startFrom(whole *master.Node) {
	ofOpenSetting := func(c model.Column) bool { return c.Open != nil } // the restriction has numbered those afresh
	r.root.StartFrom(slices.DeleteFunc(slices.Clone(whole.LP.Columns), ofOpenSetting))
}

// tabu restates a freed run as one that a dive must not repeat.
// Where its length does not say what it makes, all runs of its setting are tabu.
func (r *residual) tabu(run method.Run) method.Run {
	p := r.restriction.Subproblem
	run.Setting = r.restriction.FromWhole(run.Setting)
	if !p.Definite(p.ClassOf(run.Machine, run.Setting), run.Setting) {
		run.Rolls = 0
	}
	return run
}

// withKept turns runs of the residual problem into a solution of the whole.
func (r *residual) withKept(runs method.Solution) method.Solution {
	all := slices.Clone(r.kept)
	for _, run := range runs {
		run.Setting = r.restriction.ToWhole(run.Setting)
		run.Lanes = r.restriction.ToWhole(run.Lanes)
		all = append(all, run)
	}
	return all.Merged()
}
