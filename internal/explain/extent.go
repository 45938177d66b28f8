package explain

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// extent is as much of each thing as any plan without needless rolls uses.
type extent struct {
	rolls  int64
	pieces int64      // of one roll
	room   int64      // for more lanes, within trim.MaxPieces
	grid   trim.Width // divides every used width and every limit on it
	widest trim.Stock // between its edge trims
}

func extentOf(b *trim.Batch, orders []demand) extent {
	e := extent{room: trim.MaxPieces, grid: b.Kerf}
	e.widest = slices.MaxFunc(b.Stock, func(s, t trim.Stock) int { return cmp.Compare(rules.UsableWidth(s), rules.UsableWidth(t)) })
	for _, stock := range b.Stock {
		e.grid = method.GCD(method.GCD(e.grid, stock.MinUsed), stock.MaxUsed)
	}
	run := int64(1) // the most raw rolls that one lane can oblige a machine to cut
	for _, m := range b.Slitters() {
		shortest := max(1, m.MinRun) + max(1, m.RunMultiple) - 1
		run = max(run, int64(min(shortest, trim.MaxPieces)))
	}
	for _, d := range orders {
		lane := cmp.Or(d.smallest, rules.PerUnit)
		e.rolls += min(ceilDiv(d.missing(), lane), trim.MaxPieces) * run
		e.pieces = max(e.pieces, int64(rules.UsableWidth(e.widest)/d.Width))
		e.room -= int64(d.Max) * rules.PerUnit / lane
		e.grid = method.GCD(e.grid, d.Width)
	}
	for _, pattern := range b.Locked {
		e.rolls += int64(pattern.Rolls)
	}
	if b.Remnant != nil {
		e.pieces++
		e.grid = method.GCD(e.grid, b.Remnant.MinWidth)
	}
	e.rolls = min(e.rolls, trim.MaxPieces)
	e.pieces = min(e.pieces, trim.MaxPieces)
	return e
}
