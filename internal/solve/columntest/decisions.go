package columntest

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// decisions give an instance each kind of row that a tree can. Each does nothing where a tree would not make it.
var decisions = []func(*Instance){
	(*Instance).FixColumn,
	(*Instance).addSubsetRows,
	(*Instance).OpenSetting,
	(*Instance).boundTotals,
	(*Instance).addRunCount,
	(*Instance).addCuts,
}

func (in *Instance) anyNewColumn() *model.Column {
	columns := in.NewColumns()
	return &columns[in.Random.IntN(len(columns))]
}

// FixColumn cuts the rolls of a random column.
func (in *Instance) FixColumn() {
	p := in.Subproblem
	c := in.anyNewColumn()
	if rolls := p.FixableRolls(c, int(p.RollsOf(c))); rolls > 0 {
		p.Fix(c, rolls)
	}
}

// OpenSetting opens a random setting, and bounds its rolls on one source.
func (in *Instance) OpenSetting() {
	p := in.Subproblem
	c := in.anyNewColumn()
	machine := p.MachineOf(c.Source)
	if p.OpenOf(machine, c.Setting) != nil {
		return
	}
	bound := model.SourceBound{Open: p.OpenSetting(machine, c.Setting).Index, Source: c.Source, Item: model.Any}
	bound.Lo = in.Random.IntN(2)
	bound.Hi = bound.Lo + in.Random.IntN(3)
	p.SourceBounds = append(p.SourceBounds, bound)
}

// boundTotals narrows the number of rolls to near the fewest possible, and raises the fewest settings.
func (in *Instance) boundTotals() {
	p := in.Subproblem
	rolls := &p.Rolls[method.AllRolls]
	fewest := int(math.Ceil(p.UnmetSize() / float64(p.MaxSize)))
	rolls.Lo = min(rolls.Hi, fewest+in.Random.IntN(2))
	rolls.Hi = min(rolls.Hi, rolls.Lo+in.Random.IntN(3))
	if p.CountsSettings {
		settings := &p.Settings[p.AllSettings()]
		settings.Lo = min(settings.Hi, settings.Lo+in.Random.IntN(3))
	}
}

// addSubsetRows limits or forbids the rolls that hold two of some lanes.
func (in *Instance) addSubsetRows() {
	p := in.Subproblem
	if p.CountsSettings || !p.UnitYields || len(p.Opens) > 0 {
		return
	}
	const rows = 5
	for range rows {
		row := model.SubsetRow{Quorum: 2, Most: min(1, in.Random.IntN(rows))}
		for _, lane := range in.anyNewColumn().Lanes {
			row.Members = append(row.Members, method.Lane{Item: lane.Item, Count: 1 + in.Random.Int32N(lane.Count)})
		}
		p.SubsetRows = append(p.SubsetRows, row)
	}
}

// addRunCount bounds the number of long runs from above or below.
func (in *Instance) addRunCount() {
	p := in.Subproblem
	if !p.CountsSettings {
		return
	}
	count := p.RunsFrom(max(2, in.anyNewColumn().Run))
	if in.Random.IntN(2) == 0 {
		count.Lo = 1
	} else {
		count.Hi = in.Random.IntN(2)
	}
}

// addCuts adds rows whose entries rise or fall with an item's output in random steps.
func (in *Instance) addCuts() {
	p := in.Subproblem
	if !p.CountsSettings || !p.Undecided() {
		return
	}
	for _, lane := range in.anyNewColumn().Lanes {
		sign := float64(1 - 2*in.Random.IntN(2))
		entries := make([]float64, 2+in.Random.IntN(p.Demands[lane.Item].Room))
		for units := 1; units < len(entries); units++ {
			entries[units] = entries[units-1] + sign*float64(in.Random.IntN(3))/2
		}
		p.AddCuts(model.Cut{Entries: &model.Entries{Item: lane.Item, ByUnits: entries}, Least: entries[len(entries)-1]})
	}
}
