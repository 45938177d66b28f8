package columntest

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Columns lists every column of a tightened subproblem, whose model must not be
// approximate or have bundles. Those of open settings come last.
func Columns(p *model.Subproblem) []model.Column {
	var columns []model.Column
	for source := range int32(len(p.Problem.Sources)) {
		if p.Available(source) == 0 {
			continue
		}
		for _, lanes := range patterns(p, source) {
			columns = append(columns, columnsOf(p, source, lanes)...)
		}
	}
	for _, open := range p.Opens {
		for _, source := range open.Class.Sources {
			possible := p.Supply(source) > 0
			if !open.Unsourced() {
				possible = p.Available(source) > 0 && hasRoom(p, source, open.Setting, 1)
			}
			if possible && open.Rolls.Hi > 0 {
				columns = append(columns, model.Column{Setting: open.Setting, Lanes: open.Setting, Open: open.Opening, Source: source})
			}
		}
	}
	return columns
}

// patterns lists every way to slit one roll of a source that the items have room for.
func patterns(p *model.Subproblem, source int32) []method.Lanes {
	s := &p.Problem.Sources[source]
	all := []method.Lanes{nil}
	for i := range int32(len(p.Items)) {
		if p.Items[i].Yield(s) == 0 {
			continue
		}
		for _, without := range all {
			for count := int32(1); ; count++ {
				with := append(slices.Clone(without), method.Lane{Item: i, Count: count})
				if p.Size(with) > s.Deckle.MaxSize || !hasRoom(p, source, with, 1) {
					break
				}
				all = append(all, with)
			}
		}
	}
	return slices.DeleteFunc(all, func(lanes method.Lanes) bool {
		var uses method.Uses
		for _, lane := range lanes {
			for r, use := range p.Items[lane.Item].Uses[s.Machine] {
				if !method.Resources[r].PerWidth {
					use *= lane.Count
				}
				uses[r] += use
			}
		}
		return len(lanes) == 0 || !s.Deckle.Takes(p.Size(lanes), &uses)
	})
}

func hasRoom(p *model.Subproblem, source int32, lanes method.Lanes, rolls int) bool {
	return !slices.ContainsFunc(lanes, func(lane method.Lane) bool {
		return rolls*int(lane.Count)*p.Yield(lane.Item, source) > p.Demands[lane.Item].Room
	})
}

// columnsOf returns the single roll of a pattern, or each of its runs where settings count.
func columnsOf(p *model.Subproblem, source int32, lanes method.Lanes) []model.Column {
	c := model.Column{Setting: lanes, Lanes: lanes, Source: source}
	machine := p.MachineOf(source)
	limits := &p.WidthDemands[p.ClusterOf(source)]
	if !p.CountsSettings {
		forbidden := slices.ContainsFunc(p.SubsetRows, func(row model.SubsetRow) bool { return row.Most == 0 && row.Applies(lanes) })
		if forbidden || p.OpenOf(machine, lanes) != nil || limits.MaxRun < 1 {
			return nil
		}
		return []model.Column{c}
	}
	// Even its shortest run would waste more than a solution can, by a whole unit of size.
	if float64(p.MaxSize-p.Size(lanes)-1) >= p.Waste/float64(p.Problem.Machines[machine].MinRun) {
		return nil
	}
	var runs []model.Column
	for c.Run = limits.MinRun; c.Run <= limits.MaxRun && hasRoom(p, source, lanes, int(p.RollsOf(&c))); c.Run++ {
		if p.MayRun(c.Run) {
			runs = append(runs, c)
		}
	}
	return runs
}
