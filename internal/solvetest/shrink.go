package solvetest

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Shrink simplifies a batch for as long as it still fails.
func Shrink(b *trim.Batch, fails func(*trim.Batch) bool) *trim.Batch {
	for {
		smaller := simplifications(b)
		next := slices.IndexFunc(smaller, fails)
		if next < 0 {
			return b
		}
		b = smaller[next]
	}
}

// simplifications returns the valid batches that are one step simpler.
func simplifications(b *trim.Batch) []*trim.Batch {
	var all []*trim.Batch
	try := func(edit func(c *trim.Batch)) {
		c := *b
		c.Stock, c.Orders = slices.Clone(b.Stock), slices.Clone(b.Orders)
		edit(&c)
		if c.Validate() == nil && !slices.Equal(c.Canonical(), b.Canonical()) {
			all = append(all, &c)
		}
	}
	var zero trim.Decimal
	for i := range b.Orders {
		try(func(c *trim.Batch) { c.Orders = slices.Delete(c.Orders, i, i+1) })
		try(func(c *trim.Batch) { c.Orders[i].Max-- })
		try(func(c *trim.Batch) { c.Orders[i].Min--; c.Orders[i].Max-- })
		try(func(c *trim.Batch) { c.Orders[i].Price = zero })
		try(func(c *trim.Batch) { c.Orders[i].Discount = zero })
	}
	for i := range b.Stock {
		try(func(c *trim.Batch) { c.Stock = slices.Delete(c.Stock, i, i+1) })
		try(func(c *trim.Batch) { c.Stock[i].MinUsed = 0 })
		try(func(c *trim.Batch) { c.Stock[i].MaxPieces = 0 })
		try(func(c *trim.Batch) { c.Stock[i].Available = nil })
	}
	try(func(c *trim.Batch) { c.ChangeCost = zero })
	try(func(c *trim.Batch) { c.TrimCost = zero })
	try(func(c *trim.Batch) { c.Kerf = 0 })
	try(func(c *trim.Batch) { c.MaxWidthsPerPattern = 0 })
	try(func(c *trim.Batch) { c.Narrow = nil })
	try(func(c *trim.Batch) { c.MinRun = 0 })
	try(func(c *trim.Batch) { c.MaxSettings = 0 })
	return all
}
