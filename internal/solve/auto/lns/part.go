package lns

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// A part has about mostOptional items that nothing asks for. Beside the stocks that
	// it frees it has about spareStocks, and stocksPerRoll for each roll that they cannot cover.
	mostOptional  = 25
	spareStocks   = 8
	stocksPerRoll = 3
	// The work of making a part, and for each item and kept run of the whole.
	partWork = 3000
	itemWork = 30
	runWork  = 40
)

// part is what remains of a problem beside some runs that are kept, as a problem
// of its own with only the items and stocks that it may cut.
type part struct {
	restriction *model.Restriction
	root        *master.Node
	kept        method.Solution
}

// newPart returns the part beside the kept runs, or nil if it can have no solution.
// It has the widths that are in need or freed, and each other that has room with the given chance.
func (s *Search) newPart(cut division, chance float64) *part {
	rest := s.Root.Subproblem.After(cut.kept)
	s.Solver.Meter.Spend(partWork + itemWork*(len(rest.Items)+len(rest.Rolls)) + runWork*len(cut.kept))
	if len(cut.kept) > 0 {
		chance = min(chance, mostOptional/float64(rest.LiveItems()))
		s.dropStocks(rest, cut.freed)
	}
	restricted, possible := rest.Restrict(s.chooseWidths(rest, cut.freed, chance))
	if !possible {
		return nil
	}
	p := &part{restriction: restricted, kept: cut.kept}
	prices := pricing.NewPrices(p.restriction.Subproblem)
	for k, i := range p.restriction.WholeIndex {
		prices.Item[k] = s.Root.Prices.Item[i]
	}
	copy(prices.Rolls, s.Root.Prices.Rolls)
	copy(prices.Settings, s.Root.Prices.Settings)
	prices.Excess = s.Root.Prices.Excess
	var columns []model.Column
	for _, run := range cut.freed {
		run.Setting = p.restriction.FromWhole(run.Setting)
		run.Lanes = p.restriction.FromWhole(run.Lanes)
		columns = append(columns, p.restriction.Subproblem.ColumnOf(run))
	}
	p.root = master.NewNode(p.restriction.Subproblem, prices, columns)
	return p
}

func (s *Search) chooseWidths(rest *model.Subproblem, freed method.Solution, chance float64) []bool {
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
	for i, want := range rest.Demands {
		if lead := rest.Items[i].Lead; !widths[lead] {
			widths[lead] = want.Need > 0 || (want.Room > 0 && s.Solver.Meter.Random.Float64() < chance)
		}
	}
	return widths
}

// dropStocks leaves a part only some of many stocks, such as single coils.
func (s *Search) dropStocks(rest *model.Subproblem, freed method.Solution) {
	var others []int32
	for t, total := range rest.Problem.Stocks {
		if rest.Rolls[total].Hi > 0 && !slices.ContainsFunc(freed, func(run method.Run) bool { return int(rest.Problem.Sources[run.Source].Stock) == t }) {
			others = append(others, total)
		}
	}
	wanted := spareStocks + stocksPerRoll*max(0, rest.UnmetSize()/float64(rest.MaxSize)-float64(freed.Rolls()))
	for _, total := range others {
		if wanted < float64(len(others)) && s.Solver.Meter.Random.Float64()*float64(len(others)) > wanted {
			rest.Rolls[total].Hi = 0
		}
	}
}

// startFrom gives a part that has every item the columns of the whole's relaxation.
func (p *part) startFrom(whole *master.Node) {
	p.root.StartFrom(slices.DeleteFunc(slices.Clone(whole.LP.Columns), func(c model.Column) bool { return c.Open != nil }))
}

// tabu returns a freed run as one that a dive must not repeat.
func (p *part) tabu(run method.Run) method.Run {
	run.Setting = p.restriction.FromWhole(run.Setting)
	if !p.restriction.Subproblem.Definite(p.restriction.Subproblem.ClassOf(run.Machine, run.Setting), run.Setting) {
		run.Rolls = 0
	}
	return run
}

// joined returns runs of the part together with the kept ones.
func (p *part) joined(runs method.Solution) method.Solution {
	all := slices.Clone(p.kept)
	for _, run := range runs {
		run.Setting = p.restriction.ToWhole(run.Setting)
		run.Lanes = p.restriction.ToWhole(run.Lanes)
		all = append(all, run)
	}
	return all.Merged()
}
