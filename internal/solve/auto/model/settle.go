package model

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Tally is what a relaxation puts in one Draw.
type Tally struct {
	Open         int
	Source, Item int32
	Value        float64
}

// Add adds a tally to that of the same draw, or else to the list.
func Add(tallies []Tally, t Tally) []Tally {
	for k := range tallies {
		if own := &tallies[k]; own.Open == t.Open && own.Source == t.Source && own.Item == t.Item {
			own.Value += t.Value
			return tallies
		}
	}
	return append(tallies, t)
}

// Tallies adds up the columns of open settings: the rolls of each source, and
// the lanes of each item on them that shares its width.
func (p *Subproblem) Tallies(columns []Column) []Tally {
	var tallies []Tally
	for k := range columns {
		if c := &columns[k]; c.Open != nil && c.Value > 0 {
			tallies = Add(tallies, Tally{c.Open.Index, c.Source, Any, c.Value})
			for _, lane := range c.Lanes {
				if p.Items[p.Items[lane.Item].Lead].Shared() {
					tallies = Add(tallies, Tally{c.Open.Index, c.Source, lane.Item, c.Value * float64(lane.Count)})
				}
			}
		}
	}
	return tallies
}

// Settle returns the subproblem with all of a relaxation's single rolls cut, if
// they are whole. If not, or if there are none, it returns p.
func (p *Subproblem) Settle(columns []Column) *Subproblem {
	single := false
	for k := range columns {
		c := &columns[k]
		if c.Run == 0 && c.Open == nil && Fraction(c.Value) > 0 {
			return p
		}
		single = single || (c.Run == 0 && c.Value > WholeTolerance && c.Lanes != nil)
	}
	if !single {
		return p
	}
	tallies := p.Tallies(columns)
	if slices.ContainsFunc(tallies, func(t Tally) bool { return Fraction(t.Value) > 0 }) {
		return p
	}
	end := p.Clone()
	for _, c := range columns {
		for rolls := int(math.Round(c.Value)); c.Run == 0 && c.Open == nil && rolls > 0; {
			c.Lanes = end.Fit(&c)
			take := end.Shorten(&c, rolls)
			if len(c.Lanes) == 0 || take == 0 {
				break
			}
			c.Setting = p.SettingOf(c.Lanes)
			end.Fix(&c, take)
			rolls -= take
		}
	}
	for _, t := range tallies {
		if t.Item == Any && !p.Opens[t.Open].Unsourced() {
			end.deal(t, tallies)
		}
	}
	return end
}

// deal cuts the rolls of a tally, and gives the shared lanes to their items in turn.
func (p *Subproblem) deal(rolls Tally, tallies []Tally) {
	left := map[int32]int{}
	for _, t := range tallies {
		if t.Open == rolls.Open && t.Source == rolls.Source && t.Item != Any {
			left[t.Item] = int(math.Round(t.Value))
		}
	}
	setting := p.Opens[rolls.Open].Setting
	for count := int(math.Round(rolls.Value)); count > 0; {
		c := Column{Setting: setting, Source: rolls.Source}
		repeat := count
		for _, lane := range setting {
			peers := p.Items[lane.Item].SameWidth
			for k, i := range peers {
				take := lane.Count
				if k < len(peers)-1 {
					take = min(take, int32(left[i]))
				}
				if take > 0 {
					c.Lanes = c.Lanes.Plus(i, take)
					lane.Count = lane.Count - take
				}
				if take > 0 && len(peers) > 1 {
					repeat = min(repeat, max(1, left[i]/int(take)))
				}
			}
		}
		for _, lane := range c.Lanes {
			left[lane.Item] -= repeat * int(lane.Count)
		}
		p.Fix(&c, repeat)
		count -= repeat
	}
}

// Runs returns the fixed runs and their final cost, with the booked rolls shared
// among their sources as in a relaxation. It reports false if that does not come
// to whole rolls, since a run cut short could break the rule on the shortest run.
func (p *Subproblem) Runs(columns []Column) (runs method.Solution, cost float64, whole bool) {
	cost = p.FinalCost()
	var shares []Tally
	for _, t := range p.Tallies(columns) {
		if opening := p.Opens[t.Open].Opening; opening.Unsourced() {
			if Fraction(t.Value) > 0 {
				return nil, 0, false
			}
			t.Value = math.Round(t.Value)
			shares = append(shares, t)
			cost = cost + t.Value*p.CostOf(&Column{Open: opening, Source: t.Source})
		}
	}
	for f := p.fixed; f != nil; f = f.before {
		run := f.Run
		run.Setting = p.unbundle(run.Setting)
		run.Lanes = p.unbundle(run.Lanes)
		if f.booked == nil {
			runs = append(runs, run)
			continue
		}
		for k := range shares {
			if share := &shares[k]; share.Open == f.booked.Index && min(run.Rolls, int(share.Value)) > 0 {
				part := run
				part.Source = share.Source
				part.Rolls = min(run.Rolls, int(share.Value))
				runs = append(runs, part)
				share.Value = share.Value - float64(part.Rolls)
				run.Rolls = run.Rolls - part.Rolls
			}
		}
		if run.Rolls > 0 {
			return nil, 0, false
		}
	}
	return runs, cost, true
}
