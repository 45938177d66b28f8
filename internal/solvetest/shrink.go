package solvetest

import (
	"bytes"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Shrink simplifies a batch, one edit at a time, for as long as it still fails.
func Shrink(b *trim.Batch, fails func(*trim.Batch) bool) *trim.Batch {
	for {
		simpler := firstFailing(b, fails)
		if simpler == nil {
			return b
		}
		b = simpler
	}
}

// edit changes a Copy of a batch.
type edit func(c *trim.Batch)

// firstFailing returns a valid batch that is one edit simpler and still fails, or nil.
func firstFailing(b *trim.Batch, fails func(*trim.Batch) bool) *trim.Batch {
	before := b.Canonical()
	for _, simplify := range slices.Concat(fewerRows(b), fewerFields(b), smallerQuantities(b)) {
		c := Copy(b)
		simplify(c)
		if c.Validate() == nil && !bytes.Equal(c.Canonical(), before) && fails(c) {
			return c
		}
	}
	return nil
}

// forEach returns one edit for each row of a list.
func forEach(rows int, change func(c *trim.Batch, row int)) []edit {
	edits := make([]edit, rows)
	for row := range edits {
		edits[row] = func(c *trim.Batch) { change(c, row) }
	}
	return edits
}

// fewerRows deletes one order, stock, machine or locked pattern.
func fewerRows(b *trim.Batch) []edit {
	return slices.Concat(
		forEach(len(b.Orders), func(c *trim.Batch, i int) { c.Orders = slices.Delete(c.Orders, i, i+1) }),
		forEach(len(b.Stock), func(c *trim.Batch, i int) { c.Stock = slices.Delete(c.Stock, i, i+1) }),
		forEach(len(b.Machines), func(c *trim.Batch, i int) { c.Machines = slices.Delete(c.Machines, i, i+1) }),
		forEach(len(b.Locked), func(c *trim.Batch, i int) { c.Locked = slices.Delete(c.Locked, i, i+1) }),
	)
}

// fewerFields clears one optional field of the batch or of one row.
func fewerFields(b *trim.Batch) []edit {
	edits := forEach(len(b.Locked), func(c *trim.Batch, i int) { c.Locked[i].Remnant = 0 })
	for _, f := range OptionalFields() {
		for i, owner := range Owners(b, f) {
			if f.Given(owner) {
				edits = append(edits, func(c *trim.Batch) { f.Clear(Owners(c, f)[i]) })
			}
		}
	}
	return edits
}

// smallerQuantities lowers an order's tolerance or its whole range, or the rolls of a locked pattern.
func smallerQuantities(b *trim.Batch) []edit {
	// Metres and kilograms come in hundreds, which single steps would take long to use up.
	step := func(i int) int { return 1 + b.Orders[i].Max/16 }
	return slices.Concat(
		forEach(len(b.Orders), func(c *trim.Batch, i int) { c.Orders[i].Max -= step(i) }),
		forEach(len(b.Orders), func(c *trim.Batch, i int) {
			c.Orders[i].Min -= step(i)
			c.Orders[i].Max -= step(i)
		}),
		forEach(len(b.Locked), func(c *trim.Batch, i int) { c.Locked[i].Rolls-- }),
	)
}
