package tree

import (
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// splitRolls branches on the number of rolls in all. If that is whole and no roll has been
// fixed yet, it branches on the other totals, such as the rolls of a stock.
func (b *brancher) splitRolls() []*master.Node {
	p := b.p
	// Where only the number of rolls costs money, rounding the bound does as much as this branch.
	// But with a least used width, or with several families, the number matters beyond its cost.
	noLeastWidth := p.Covering || p.MinSize == 1
	if p.RollsSetTheCost() && noLeastWidth && len(p.Families) == 1 {
		return nil
	}
	if children := b.node.SplitRolls(method.AllRolls); children != nil {
		return children
	}
	tooManyStocks := p.CountsSettings && len(p.Problem.Stocks) > b.params.MaxStocks
	if !p.Undecided() || tooManyStocks {
		return nil
	}
	return b.splitAnyTotal()
}

// splitAnyTotal branches on the most fractional total of rolls.
func (b *brancher) splitAnyTotal() []*master.Node {
	return b.node.SplitRolls(mostFractional(b.node.LP.Activity.Rolls))
}

// splitSettings branches on the number of settings in all, and then on that of one machine.
func (b *brancher) splitSettings() []*master.Node {
	settings := b.node.LP.Activity.Settings
	k := b.p.AllSettings()
	if model.Fraction(settings[k]) == 0 {
		k = mostFractional(settings)
	}
	return b.node.Split(settings[k], func(p *model.Subproblem) *model.Range { return &p.Settings[k].Range })
}

// mostFractional returns the index of the value that is furthest from a whole number.
func mostFractional(values []float64) int {
	best := 0
	for k, value := range values {
		if model.Fraction(value) > model.Fraction(values[best]) {
			best = k
		}
	}
	return best
}
