package books

import (
	"math"
	"math/rand/v2"

	"github.com/deckle/deckle/trim"
)

// defaultMax leaves an order's max to its default.
const defaultMax = -1

// dice draws the figures of a book.
type dice struct{ random *rand.Rand }

func (d dice) chance(share float64) bool { return d.random.Float64() < share }

// between draws a whole number, with both ends included.
func (d dice) between(least, most int) int { return least + d.random.IntN(most-least+1) }

// spread draws a number whose logarithm is uniform, as sizes in real books roughly are.
func (d dice) spread(least, most float64) float64 {
	return least * math.Pow(most/least, d.random.Float64())
}

// money rounds an amount to three places.
func money(amount float64) trim.Decimal { return trim.NewDecimal(int64(math.Round(amount*1000)), 3) }

// completed fills in a generated batch's defaults.
func completed(b *trim.Batch) *trim.Batch {
	if err := b.Complete(); err != nil {
		panic("books: " + b.ID + " is not valid: " + err.Error())
	}
	return b
}
