package master

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
)

// zeroReducedCost is a reduced cost, as a share of the LP's cost scale, that counts as none.
const zeroReducedCost = 1e-9

// Solution is a solution of the master LP, with its basis. It never changes.
type Solution struct {
	Columns   []model.Column // the basic ones, and others that are worth keeping
	Objective float64        // with the cost of the subproblem's decisions
	// Activity has the left-hand sides of the rows of Rolls, Settings and Open, and under Item each item's surplus.
	Activity pricing.ByRow[float64]
	tight    pricing.ByRow[bool]
}

// objective returns the cost of the LP's solution together with the subproblem's decisions.
func (r *restricted) objective() float64 { return r.p.Cost + r.lp.Objective()*r.costScale }

// usesArtificials reports whether the LP's solution has an artificial variable above zero.
func (r *restricted) usesArtificials() bool {
	for j, a := range r.artificials {
		if r.lp.Value(j)*a.worth > model.WholeTolerance {
			return true
		}
	}
	return false
}

// readDuals sets prices to the LP's duals, unscaled. Rounding can give the dual of an
// inequality the wrong sign, which would make a bound invalid, so those become 0.
func (r *restricted) readDuals(prices *pricing.Prices) {
	for k, row := range r.row.All {
		prices.Row.All[k] = 0
		if row != noRow {
			prices.Row.All[k] = r.lp.Dual(row) * r.costScale / r.rowScale[row]
		}
	}
	for w, price := range prices.Row.Finish {
		prices.Row.Finish[w] = max(0, price)
	}
	for k, price := range prices.Row.Cut {
		prices.Row.Cut[k] = max(0, price)
	}
	for k, price := range prices.Row.SubsetRow {
		prices.Row.SubsetRow[k] = min(0, price)
	}
	prices.Excess = math.Inf(1)
}

// solution returns the LP's solution over the columns that it had when it was solved. It keeps the
// basic columns, those of unsourced rolls, and about keep of least reduced cost.
func (r *restricted) solution(duals *pricing.Prices, solved, keep int) *Solution {
	p := r.p
	s := &Solution{
		Columns:   make([]model.Column, 0, r.rowCount()),
		Objective: r.objective(),
		Activity:  pricing.NewByRow[float64](p),
		tight:     pricing.NewByRow[bool](p),
	}
	for k, row := range r.row.All {
		s.tight.All[k] = row != noRow && r.lp.Tight(row)
	}
	r.readSurplusAndIdle(s)

	keepAll := keep >= solved
	var reducedCosts []float64
	var threshold float64
	if keep > 0 && !keepAll {
		reducedCosts, threshold = r.rankColumns(duals, solved, keep)
	}
	for j, c := range r.columns[:solved] {
		c.Value = r.lp.Value(r.firstColumn + j)
		c.Basic = r.lp.Basic(r.firstColumn + j)
		cheap := reducedCosts != nil && reducedCosts[j] < threshold
		unsourced := c.Open != nil && c.Open.Unsourced()
		if c.Basic || keepAll || cheap || unsourced {
			s.Columns = append(s.Columns, c)
			s.addColumnActivity(p, &c)
		}
	}
	return s
}

// readSurplusAndIdle adds the variables between the artificial ones and the columns to a solution's activities.
func (r *restricted) readSurplusAndIdle(s *Solution) {
	p := r.p
	variable := len(r.artificials)
	for i, row := range r.row.Item {
		for range p.Surplus(i) {
			s.Activity.Item[i] += r.lp.Value(variable) * r.rowScale[row]
			variable++
		}
	}
	for m, count := range p.Settings {
		if count.MayIdle {
			s.addSettingActivity(p, int32(m), r.lp.Value(variable))
			variable++
		}
	}
}

// rankColumns returns the reduced costs of the solved columns, and a threshold below which
// keep of them lie, or more if more have a reduced cost of zero.
func (r *restricted) rankColumns(duals *pricing.Prices, solved, keep int) (reducedCosts []float64, threshold float64) {
	reducedCosts = make([]float64, solved)
	for j := range reducedCosts {
		reducedCosts[j] = duals.ReducedCost(r.p, &r.columns[j])
	}
	sorted := slices.Clone(reducedCosts)
	slices.Sort(sorted)
	return reducedCosts, max(sorted[keep], zeroReducedCost*r.costScale)
}

func (s *Solution) addColumnActivity(p *model.Subproblem, c *model.Column) {
	for _, total := range p.TotalsOf(c) {
		s.Activity.Rolls[total] += c.Value * p.RollsOf(c)
	}
	if c.Open != nil {
		s.Activity.Open[c.Open.Index] += c.Value
	}
	if c.Run > 0 {
		s.addSettingActivity(p, p.MachineOf(c.Source), c.Value)
	}
}

func (s *Solution) addSettingActivity(p *model.Subproblem, machine int32, value float64) {
	s.Activity.Settings[machine] += value
	if all := p.AllSettings(); all != int(machine) {
		s.Activity.Settings[all] += value
	}
}
