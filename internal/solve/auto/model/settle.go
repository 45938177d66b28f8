package model

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file reads a solution from an LP solution that is whole.

// Settle returns the subproblem with all the single rolls of an LP solution cut, if
// they are whole. If not, or if there are none, it returns p itself.
func (p *Subproblem) Settle(columns []Column) *Subproblem {
	hasSingleRolls := false
	for k := range columns {
		c := &columns[k]
		if c.Run > 0 {
			continue
		}
		if c.Open == nil && Fraction(c.Value) > 0 {
			return p
		}
		hasSingleRolls = hasSingleRolls || (c.Value > WholeTolerance && c.Lanes != nil)
	}
	if !hasSingleRolls {
		return p
	}
	tallies := p.Tallies(columns)
	if slices.ContainsFunc(tallies, func(t Tally) bool { return Fraction(t.Value) > 0 }) {
		return p
	}

	settled := p.Clone()
	for _, c := range columns {
		if c.Run == 0 && c.Open == nil {
			settled.fixRolls(c)
		}
	}
	for _, t := range tallies {
		if t.Item == Any && !p.Opens[t.Open].Unsourced() {
			settled.fixOpenRolls(t, tallies)
		}
	}
	return settled
}

// fixRolls cuts as many rolls as a column's value. Covering columns may make too much,
// so its later rolls leave out the lanes that no longer have room.
func (p *Subproblem) fixRolls(c Column) {
	for left := int(math.Round(c.Value)); left > 0; {
		c.Lanes = p.Fit(&c)
		rolls := p.FixableRolls(&c, left)
		if len(c.Lanes) == 0 || rolls == 0 {
			return
		}
		c.Setting = p.SettingOf(c.Lanes)
		p.Fix(&c, rolls)
		left -= rolls
	}
}

// fixOpenRolls cuts the rolls that an open setting has on one source.
func (p *Subproblem) fixOpenRolls(rolls Tally, tallies []Tally) {
	lanesLeft := map[int32]int{} // by item, of those that share their width
	for _, t := range tallies {
		if t.Open == rolls.Open && t.Source == rolls.Source && t.Item != Any {
			lanesLeft[t.Item] = int(math.Round(t.Value))
		}
	}
	setting := p.Opens[rolls.Open].Setting
	for left := int(math.Round(rolls.Value)); left > 0; {
		lanes, repeats := p.nextLanes(setting, lanesLeft, left)
		for _, lane := range lanes {
			lanesLeft[lane.Item] -= repeats * int(lane.Count)
		}
		p.Fix(&Column{Setting: setting, Lanes: lanes, Source: rolls.Source}, repeats)
		left -= repeats
	}
}

// nextLanes gives each width of a setting to its items in turn, while they have lanes
// left. It also returns how many rolls can be cut that way, up to most.
func (p *Subproblem) nextLanes(setting method.Lanes, lanesLeft map[int32]int, most int) (lanes method.Lanes, repeats int) {
	repeats = most
	for _, width := range setting {
		items := p.Items[width.Item].SameWidth
		unassigned := width.Count
		for k, i := range items {
			count := unassigned
			if k < len(items)-1 { // the last item takes what remains
				count = min(count, int32(lanesLeft[i]))
			}
			if count <= 0 {
				continue
			}
			lanes = lanes.Plus(i, count)
			unassigned -= count
			if len(items) > 1 {
				repeats = min(repeats, max(1, lanesLeft[i]/int(count)))
			}
		}
	}
	return lanes, repeats
}

// Runs returns the fixed runs and their final cost, with the unsourced rolls shared
// among their sources as in an LP solution. It reports false if that does not come
// to whole rolls, since a run cut short could break the rule on the shortest run.
func (p *Subproblem) Runs(columns []Column) (runs method.Solution, cost float64, whole bool) {
	cost = p.FinalCost()
	var shares []Tally // the rolls that each source has still to give
	for _, t := range p.Tallies(columns) {
		if opening := p.Opens[t.Open].Opening; opening.Unsourced() {
			if Fraction(t.Value) > 0 {
				return nil, 0, false
			}
			t.Value = math.Round(t.Value)
			shares = append(shares, t)
			cost += t.Value * p.CostOf(&Column{Open: opening, Source: t.Source})
		}
	}
	for f := p.fixed; f != nil; f = f.before {
		run := f.run
		run.Setting = p.unbundle(run.Setting)
		run.Lanes = p.unbundle(run.Lanes)
		if f.unsourced == nil {
			runs = append(runs, run)
			continue
		}
		runs, whole = appendSourced(runs, run, f.unsourced.Index, shares)
		if !whole {
			return nil, 0, false
		}
	}
	return runs, cost, true
}

// appendSourced splits an unsourced run among the shares of its Open, and takes it off
// them. It reports whether they had enough rolls.
func appendSourced(runs method.Solution, run method.Run, open int, shares []Tally) (method.Solution, bool) {
	left := run.Rolls
	for k := range shares {
		share := &shares[k]
		if rolls := min(left, int(share.Value)); share.Open == open && rolls > 0 {
			run.Source = share.Source
			run.Rolls = rolls
			runs = append(runs, run)
			share.Value -= float64(rolls)
			left -= rolls
		}
	}
	return runs, left == 0
}
