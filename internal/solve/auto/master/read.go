package master

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// zeroCost is a reduced cost, as a share of the LP's scale, that counts as none.
const zeroCost = 1e-9

func (r *restricted) objective() float64 { return r.p.Cost + r.lp.Objective()*r.costScale }

// artificial reports whether the LP's solution leans on an artificial variable.
func (r *restricted) artificial() bool {
	for j, a := range r.artificials {
		if r.lp.Value(j)*a.count > model.WholeTolerance {
			return true
		}
	}
	return false
}

// readPrices fills prices from the LP's duals.
func (r *restricted) readPrices(prices *pricing.Prices) {
	for k, row := range r.row.All {
		prices.All[k] = 0
		if row != noRow {
			prices.All[k] = r.lp.Dual(row) * r.costScale / r.rowScale[row]
		}
	}
	for w, price := range prices.Finish {
		prices.Finish[w] = max(0, price)
	}
	for k, price := range prices.Cut {
		prices.Cut[k] = max(0, price)
	}
	for k, price := range prices.SubsetRow {
		prices.SubsetRow[k] = min(0, price)
	}
	prices.Excess = math.Inf(1)
}

// solution returns the LP's solution over its first so many columns. It has the
// basic ones, and the others among the keep of least reduced cost.
func (r *restricted) solution(duals *pricing.Prices, columns, keep int) *Solution {
	p := r.p
	s := &Solution{Objective: r.objective(), Activity: pricing.NewByRow[float64](p), tight: pricing.NewByRow[bool](p)}
	for k, row := range r.row.All {
		s.tight.All[k] = row != noRow && r.lp.Tight(row)
	}
	next := len(r.artificials)
	for i, row := range r.row.Item {
		for range p.Surplus(i) {
			s.Activity.Item[i] += r.lp.Value(next) * r.rowScale[row]
			next++
		}
	}
	for m, count := range p.Settings {
		if count.MayIdle {
			s.countSetting(p, int32(m), r.lp.Value(next))
			next++
		}
	}
	costs, dearest := r.reducedCosts(duals, columns, keep)
	s.Columns = make([]model.Column, 0, len(r.rowScale))
	for j, c := range r.columns[:columns] {
		c.Value = r.lp.Value(r.firstColumn + j)
		c.Basic = r.lp.Basic(r.firstColumn + j)
		if c.Basic || keep >= columns || (costs != nil && costs[j] < dearest) || (c.Open != nil && c.Open.Unsourced()) {
			s.Columns = append(s.Columns, c)
			s.count(p, &c)
		}
	}
	return s
}

// reducedCosts returns those of the first columns and the one that keep of them lie
// below, unless that is none or all.
func (r *restricted) reducedCosts(duals *pricing.Prices, columns, keep int) ([]float64, float64) {
	if keep == 0 || keep >= columns {
		return nil, 0
	}
	costs := make([]float64, columns)
	for j := range costs {
		costs[j] = duals.ReducedCost(r.p, &r.columns[j])
	}
	sorted := slices.Clone(costs)
	slices.Sort(sorted)
	return costs, max(sorted[keep], zeroCost*r.costScale)
}

func (s *Solution) count(p *model.Subproblem, c *model.Column) {
	for _, total := range p.TotalsOf(c) {
		s.Activity.Rolls[total] += c.Value * p.RollsOf(c)
	}
	if c.Open != nil {
		s.Activity.Open[c.Open.Index] += c.Value
	}
	if c.Run > 0 {
		s.countSetting(p, p.MachineOf(c.Source), c.Value)
	}
}

func (s *Solution) countSetting(p *model.Subproblem, machine int32, value float64) {
	s.Activity.Settings[machine] += value
	if all := p.AllSettings(); all != int(machine) {
		s.Activity.Settings[all] += value
	}
}
