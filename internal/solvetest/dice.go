package solvetest

import (
	"math/rand/v2"

	"github.com/deckle/deckle/trim"
)

// unit is one of the batch's unit of width.
const unit = trim.Width(1_000_000)

// finestGrid is the smallest width that a batch can state.
const finestGrid = trim.Width(1)

// dice draws the values of one random batch.
type dice struct {
	random *rand.Rand
	size   Size
	grid   trim.Width // the step of widths
	cents  int        // the step of money
}

// chance reports true with a probability in per cent.
func (d dice) chance(percent int) bool { return d.random.IntN(100) < percent }

// between returns a whole number from low to high.
func (d dice) between(low, high int) int { return low + d.random.IntN(high-low+1) }

// oneOf returns one of the choices. Repeat a choice to make it likelier.
func oneOf[T any](d dice, choices ...T) T { return choices[d.random.IntN(len(choices))] }

// width returns a width on the grid, from low to high units. On the finest grid it
// stays next to round numbers, so that a millionth decides what fits.
func (d dice) width(low, high int) trim.Width {
	if d.grid == finestGrid {
		round := trim.Width(d.between(low, high)) / 5 * 5 * unit
		return round + trim.Width(d.between(0, 2))
	}
	exact := trim.Width(low)*unit + trim.Width(d.random.Int64N(int64(high-low)*int64(unit)+1))
	return max(d.grid, exact/d.grid*d.grid)
}

// money returns an amount from low to high, in the batch's step.
func (d dice) money(low, high int) trim.Decimal {
	return trim.NewDecimal(int64(d.between(low*100, high*100)/d.cents*d.cents), 2)
}

// extent returns a length or a weight: mostly round, and at times one that makes lanes round down.
func (d dice) extent(low, high int) trim.Decimal {
	if d.chance(25) {
		return trim.NewDecimal(int64(d.between(low*100, high*100)), 2)
	}
	return trim.NewDecimal(int64(d.between(low/50, high/50)*50), 0)
}

// feature adds one field to a batch, or a few that belong together.
type feature func(*trim.Batch)

// addSome adds one of the features alone, a third of the time, and else a random half of them.
func (d dice) addSome(b *trim.Batch, features ...feature) {
	alone := d.random.IntN(3 * len(features))
	mixed := alone >= len(features)
	for i, add := range features {
		if i == alone || (mixed && d.chance(50)) {
			add(b)
		}
	}
}
