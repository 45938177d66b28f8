package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// Prices are Lagrange multipliers for the rows of a subproblem, in money. Those of Finish
// and Cut must not be negative, and those of SubsetRow not positive. Any such prices
// give a valid bound, whether or not they are the duals of an LP.
type Prices struct {
	Row ByRow[float64]
	// Excess bounds the dual infeasibility: it is the most that the negative reduced costs of one
	// solution's columns can add up to, as a positive amount. It leaves out the rolls of open
	// settings, and is +Inf until pricing has bounded it.
	Excess float64
}

// NewPrices returns prices of zero, whose excess is not known.
func NewPrices(p *model.Subproblem) *Prices {
	return &Prices{Row: NewByRow[float64](p), Excess: math.Inf(1)}
}

// MaterialPrices value each unit at the least cost of its share of a roll, and each setting
// at its change cost. They are dual feasible, and often close to the best.
func MaterialPrices(p *model.Subproblem) *Prices {
	prices := NewPrices(p)
	for i := range p.Items {
		prices.Row.Item[i] = p.Items[i].UnitCost
	}
	for m := range machineRows(p) {
		prices.Row.Settings[m] = p.Problem.Machines[m].ChangeCost
	}
	prices.Excess = 0
	return prices
}

// SettingPrices are MaterialPrices that also charge each width that needs a setting its share
// of a change, in proportion to its size. They are dual feasible for a tightened subproblem.
func SettingPrices(p *model.Subproblem) *Prices {
	prices := MaterialPrices(p)
	cheapestChange := p.ChangeCost
	for _, machine := range p.Problem.Machines {
		cheapestChange = min(cheapestChange, machine.ChangeCost)
	}
	for m := range machineRows(p) {
		prices.Row.Settings[m] -= cheapestChange
	}
	for w, needed := range p.NeedsSetting {
		if needed {
			prices.Row.Finish[w] = cheapestChange * float64(p.Items[w].Size) / float64(p.MaxSize)
		}
	}
	return prices
}

// machineRows returns the number of rows that count one machine's settings; 0 if settings do not count.
func machineRows(p *model.Subproblem) int { return min(len(p.Settings), len(p.Problem.Machines)) }

// For returns a copy that has the rows of a related subproblem. New rows get no price.
func (prices *Prices) For(p *model.Subproblem) *Prices {
	copied := NewPrices(p)
	copied.Row.Copy(&prices.Row)
	copied.Excess = prices.Excess
	return copied
}

// Inherit returns a parent's prices for its child, with an excess that still holds.
func (prices *Prices) Inherit(parent, child *model.Subproblem) *Prices {
	inherited := prices.For(child)

	// A finishing row is written for the need that remains. If that has changed, it is another row.
	for i, demand := range parent.Demands {
		if child.Demands[i].Need != demand.Need {
			inherited.Row.Finish[child.Items[i].Lead] = 0
		}
	}
	for _, open := range child.Opens[len(parent.Opens):] {
		for _, lane := range open.Setting {
			inherited.Row.Finish[lane.Item] = 0
		}
	}

	// A new bundle is worth the lanes that went into it. It changes the subset rows, and so the excess.
	if bundle := len(parent.Items); bundle < len(child.Items) {
		inherited.Excess = math.Inf(1)
		for i, demand := range parent.Demands {
			bundled := demand.Room - child.Demands[i].Room
			inherited.Row.Item[bundle] += prices.Row.Item[i] * float64(bundled) / float64(child.Demands[bundle].Room)
		}
	}
	return inherited
}

// HasCutPrice reports whether some cut has a price.
func (prices *Prices) HasCutPrice() bool { return anyPositive(prices.Row.Cut) }

func anyPositive(prices []float64) bool {
	return slices.ContainsFunc(prices, func(price float64) bool { return price > 0 })
}
