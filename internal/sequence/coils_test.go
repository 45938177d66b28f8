package sequence

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/deckle/deckle/trim"
)

// BenchmarkCoils orders the most coils that a batch may have, each of its own
// weight and all for orders that are due, so that no two patterns are alike in time.
func BenchmarkCoils(b *testing.B) {
	const lanes = 6
	for _, c := range []struct{ machines, settings int }{{1, 1}, {1, 10}, {1, 500}, {trim.MaxMachines, 10}} {
		b.Run(fmt.Sprintf("machines=%d/settings=%d", c.machines, c.settings), func(b *testing.B) {
			batch := shape{widths: 200, dated: true}.batch()
			random := rand.New(rand.NewPCG(1, 0))
			batch.Stock = nil
			for i := range c.machines {
				batch.Machines = append(batch.Machines, trim.Machine{ID: fmt.Sprint(i)})
			}
			var patterns []trim.Pattern
			for i := range trim.MaxStockItems {
				coil := trim.Stock{ID: fmt.Sprint(i), Width: 20_000 * unit, MaxUsed: 20_000 * unit, WeightKg: whole(5000 + random.IntN(9000))}
				pattern := trim.Pattern{Stock: coil.ID, Machine: fmt.Sprint(i % c.machines), Rolls: 1}
				for _, order := range rand.New(rand.NewPCG(uint64(i/c.machines%c.settings), 0)).Perm(len(batch.Orders))[:lanes] {
					pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: batch.Orders[order].ID, Count: 1})
					batch.Orders[order].Measure = trim.InKilograms
					batch.Orders[order].Due = minutes(random.IntN(10_000 / c.machines))
				}
				batch.Stock = append(batch.Stock, coil)
				patterns = append(patterns, pattern)
			}
			for i, made := range priced(b, batch, patterns).Production {
				batch.Orders[i].Min = int(made.Amount.Float64() * 0.9)
			}
			plan := priced(b, batch, patterns)
			for b.Loop() {
				if _, err := Order(b.Context(), batch, plan); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
