// Package pricing finds the columns of low reduced cost, and turns any prices into
// a bound. Columns come from a knapsack, from the open settings, or from a Pool
// that lists all that can matter.
package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// ByRow holds a value for each row that a subproblem's relaxation can have.
type ByRow[T any] struct {
	All []T // the slices below lie in it

	Item, Finish, Rolls, Settings, Open, SubsetRow, SourceBound, RunCount, Cut []T
}

// NewByRow returns zeros for the rows of a subproblem.
func NewByRow[T any](p *model.Subproblem) ByRow[T] {
	var r ByRow[T]
	r.Reset(p)
	return r
}

// Reset makes r zeros for the rows of a subproblem, in its old memory if they fit.
func (r *ByRow[T]) Reset(p *model.Subproblem) {
	sizes := [...]int{len(p.Items), len(p.Items), len(p.Rolls), len(p.Settings), len(p.Opens), len(p.SubsetRows), len(p.SourceBounds), len(p.RunCounts), len(p.Cuts)}
	total := 0
	for _, size := range sizes {
		total += size
	}
	r.All = slices.Grow(r.All[:0], total)[:total]
	clear(r.All)
	rest := r.All
	for k, family := range r.families() {
		*family = rest[:sizes[k]]
		rest = rest[sizes[k]:]
	}
}

func (r *ByRow[T]) families() [9]*[]T {
	return [...]*[]T{&r.Item, &r.Finish, &r.Rolls, &r.Settings, &r.Open, &r.SubsetRow, &r.SourceBound, &r.RunCount, &r.Cut}
}

// Copy takes the values of another subproblem's rows, which begin with the same ones.
func (r *ByRow[T]) Copy(from *ByRow[T]) {
	others := from.families()
	for k, family := range r.families() {
		copy(*family, *others[k])
	}
}

// Prices are Lagrange multipliers for the rows of a subproblem, in money. Those
// of Finish and Cut are not negative, and those of Limit not positive. Any such prices
// give a valid bound, however they were found.
type Prices struct {
	ByRow[float64]
	// Excess is the most that the columns of one solution can together undercut
	// these prices, leaving out the open settings. It is +Inf until pricing has bounded it.
	Excess float64
}

// NewPrices returns prices of zero.
func NewPrices(p *model.Subproblem) *Prices {
	return &Prices{ByRow: NewByRow[float64](p), Excess: math.Inf(1)}
}

// MaterialPrices values each unit at the least cost of its share of a roll. No
// column undercuts them, and they are often close to the best.
func MaterialPrices(p *model.Subproblem) *Prices {
	prices := NewPrices(p)
	for i := range p.Items {
		prices.Item[i] = p.Items[i].UnitCost
	}
	for m := range min(len(p.Settings), len(p.Problem.Machines)) {
		prices.Settings[m] = p.Problem.Machines[m].ChangeCost
	}
	prices.Excess = 0
	return prices
}

// SettingPrices are MaterialPrices that also charge each width in need its share of
// a change, as it must be in some setting. They are for a tightened subproblem.
func SettingPrices(p *model.Subproblem) *Prices {
	prices := MaterialPrices(p)
	cheapest := p.ChangeCost
	for _, machine := range p.Problem.Machines {
		cheapest = min(cheapest, machine.ChangeCost)
	}
	for m := range min(len(p.Settings), len(p.Problem.Machines)) {
		prices.Settings[m] -= cheapest
	}
	for w, needy := range p.NeedsSetting {
		if needy {
			prices.Finish[w] = cheapest * float64(p.Items[w].Size) / float64(p.MaxSize)
		}
	}
	return prices
}

// For returns a copy for a subproblem whose rows begin with the same ones.
func (prices *Prices) For(p *model.Subproblem) *Prices {
	c := NewPrices(p)
	c.Copy(&prices.ByRow)
	c.Excess = prices.Excess
	return c
}

// Inherit returns a parent's prices as they hold in its child. A finishing row
// that the child has changed loses its price.
func (prices *Prices) Inherit(parent, child *model.Subproblem) *Prices {
	c := prices.For(child)
	for i, want := range parent.Demands {
		if child.Demands[i].Need != want.Need {
			c.Finish[child.Items[i].Lead] = 0
		}
	}
	for _, open := range child.Opens[len(parent.Opens):] {
		for _, lane := range open.Setting {
			c.Finish[lane.Item] = 0
		}
	}
	if bundle := len(parent.Items); bundle < len(child.Items) {
		c.Excess = math.Inf(1) // the limits have changed too
		for i, want := range parent.Demands {
			c.Item[bundle] += prices.Item[i] * float64(want.Room-child.Demands[i].Room) / float64(child.Demands[bundle].Room)
		}
	}
	return c
}

// HasCutPrice reports whether some cut has a price.
func (prices *Prices) HasCutPrice() bool {
	return slices.ContainsFunc(prices.Cut, func(price float64) bool { return price > 0 })
}

// ofLength is what a run pays toward the limits on the lengths.
func (prices *Prices) ofLength(p *model.Subproblem, run int) float64 {
	sum := 0.0
	for k, price := range prices.RunCount {
		if run >= p.RunCounts[k].From {
			sum += price
		}
	}
	return sum
}

// ofTotals is what a roll pays toward some totals.
func (prices *Prices) ofTotals(totals []int32) float64 {
	sum := 0.0
	for _, total := range totals {
		sum += prices.Rolls[total]
	}
	return sum
}

// Setting is what one more setting costs on a machine at these prices.
func (prices *Prices) Setting(p *model.Subproblem, machine int32) float64 {
	if !p.CountsSettings {
		return 0
	}
	price := p.Problem.Machines[machine].ChangeCost - prices.Settings[machine]
	if all := p.AllSettings(); all != int(machine) {
		price -= prices.Settings[all]
	}
	return price
}

// ReducedCost prices a column.
func (prices *Prices) ReducedCost(p *model.Subproblem, c *model.Column) float64 {
	perRoll := p.CostOf(c) - prices.ofTotals(p.TotalsOf(c)) - prices.ofLimits(p, c)
	for _, lane := range c.Lanes {
		perRoll -= float64(int(lane.Count)*p.Yield(lane.Item, c.Source)) * prices.Item[lane.Item]
	}
	for k := range p.SourceBounds {
		perRoll -= prices.SourceBound[k] * p.SourceBounds[k].Entry(c)
	}
	if c.Open != nil {
		return perRoll - prices.Open[c.Open.Index]
	}
	if c.Run == 0 {
		return perRoll
	}
	once := prices.Setting(p, p.MachineOf(c.Source)) - prices.ofLength(p, c.Run)
	view := &p.WidthDemands[p.ClusterOf(c.Source)]
	for _, lane := range c.Setting {
		once -= prices.Finish[lane.Item] * view.Finishing(lane, c.Run)
	}
	for _, lane := range c.Lanes {
		for _, k := range p.CutsOf(lane.Item) {
			if price := prices.Cut[k]; price > 0 {
				once -= price * p.Cuts[k].Of(p.OutputOf(c, lane))
			}
		}
	}
	return once + p.RollsOf(c)*perRoll
}

// ofLimits is what a roll pays toward the limits; −Inf if one bars it.
func (prices *Prices) ofLimits(p *model.Subproblem, c *model.Column) float64 {
	sum := 0.0
	for k, price := range prices.SubsetRow {
		if limit := &p.SubsetRows[k]; (price != 0 || limit.Most == 0) && limit.Applies(c.Lanes) {
			sum += price
			if limit.Most == 0 {
				return math.Inf(-1)
			}
		}
	}
	return sum
}
