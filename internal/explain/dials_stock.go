package explain

import (
	"fmt"

	"github.com/deckle/deckle/trim"
)

func stockDials(b *trim.Batch, e extent) (dials []*dial) {
	for i, stock := range b.Stock {
		of := " of stock " + name(stock.ID)
		on := " on stock " + name(stock.ID)
		span := func(steps int64) trim.Width { return trim.Width(steps) * e.grid }
		perCent := 100 * float64(e.grid) / float64(stock.Width)
		dials = append(dials, &dial{
			kind: lowerMinUsed, index: i, open: int64(stock.MinUsed / e.grid), weight: perCent,
			turn:  func(b *trim.Batch, n int64) { b.Stock[i].MinUsed -= span(n) },
			needs: func(u *usage) int64 { return ceilDiv(int64(stock.MinUsed-u.stock[i].narrowest), int64(e.grid)) },
			phrase: func(n int64) string {
				return fmt.Sprintf("using %s %s less%s (min_used %s instead of %s)", span(n), b.Unit, of, stock.MinUsed-span(n), stock.MinUsed)
			},
		}, &dial{
			kind: higherMaxUsed, index: i, open: int64((usable(stock) - stock.MaxUsed) / e.grid), weight: perCent,
			limit: stock.MaxUsed.String() + " " + b.Unit + on,
			turn:  func(b *trim.Batch, n int64) { b.Stock[i].MaxUsed += span(n) },
			needs: func(u *usage) int64 { return ceilDiv(int64(u.stock[i].widest-stock.MaxUsed), int64(e.grid)) },
			phrase: func(n int64) string {
				return fmt.Sprintf("using %s %s more%s (max_used %s instead of %s)", span(n), b.Unit, of, stock.MaxUsed+span(n), stock.MaxUsed)
			},
		})
		if stock.Available != nil {
			dials = append(dials, limit{
				kind: moreStock, index: i, field: "available", value: *stock.Available, most: e.rolls, one: of, many: of,
				set:  func(b *trim.Batch, value int) { b.Stock[i].Available = &value },
				used: func(u *usage) int { return u.stock[i].rolls },
			}.dial())
		}
		if stock.MaxPieces > 0 {
			dials = append(dials, limit{
				kind: morePieces, index: i, field: "max_pieces", value: stock.MaxPieces, most: e.pieces,
				one: " piece across a roll" + of, many: " pieces across a roll" + of, stands: counted(stock.MaxPieces, "piece") + on,
				set:  func(b *trim.Batch, value int) { b.Stock[i].MaxPieces = value },
				used: func(u *usage) int { return u.stock[i].pieces },
			}.dial())
		}
	}
	return dials
}

// lockDials unlock a pattern by leaving it no rolls, so that the others keep their places.
func lockDials(b *trim.Batch) (dials []*dial) {
	for i, pattern := range b.Locked {
		which := fmt.Sprintf("locked[%d], %s of stock %s", i, counted(pattern.Rolls, "roll"), name(pattern.Stock))
		dials = append(dials, toggle{
			kind: unlocked, stands: fmt.Sprintf("locked[%d]", i), phrase: "unlocking a pattern that is not yet cut (" + which + ")",
			lift: func(b *trim.Batch) { b.Locked[i].Rolls = 0 },
			used: func(*usage) bool { return true },
		}.dial())
	}
	return dials
}
