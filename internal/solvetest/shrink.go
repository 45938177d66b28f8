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

// edit changes a copy of a batch, whose lists are its own.
type edit func(c *trim.Batch)

// simplifications returns the valid batches that are one step simpler.
func simplifications(b *trim.Batch) []*trim.Batch {
	var all []*trim.Batch
	for _, edit := range slices.Concat(simplerOrders(b), simplerStock(b), simplerMachines(b), simplerRules(b)) {
		c := *b
		c.Stock = slices.Clone(b.Stock)
		c.Orders = slices.Clone(b.Orders)
		c.Machines = slices.Clone(b.Machines)
		c.Locked = slices.Clone(b.Locked)
		edit(&c)
		if c.Validate() == nil && !slices.Equal(c.Canonical(), b.Canonical()) {
			all = append(all, &c)
		}
	}
	return all
}

func reset[T any](field *T) {
	var zero T
	*field = zero
}

// each returns these edits for each of so many items.
func each(items int, edits ...func(c *trim.Batch, i int)) (all []edit) {
	for i := range items {
		for _, edit := range edits {
			all = append(all, func(c *trim.Batch) { edit(c, i) })
		}
	}
	return all
}

func simplerOrders(b *trim.Batch) []edit {
	// Metres and kilograms come in hundreds, which single steps would take long to use up.
	step := func(order trim.Order) int { return 1 + order.Max/16 }
	return each(len(b.Orders),
		func(c *trim.Batch, i int) { c.Orders = slices.Delete(c.Orders, i, i+1) },
		func(c *trim.Batch, i int) { c.Orders[i].Max -= step(c.Orders[i]) },
		func(c *trim.Batch, i int) { o := &c.Orders[i]; o.Min, o.Max = o.Min-step(*o), o.Max-step(*o) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Price) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Discount) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Least) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].ShortfallCost) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Group) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Stock) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Machines) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].LengthM) },
		func(c *trim.Batch, i int) { reset(&c.Orders[i].Due) },
	)
}

func simplerStock(b *trim.Batch) []edit {
	return each(len(b.Stock),
		func(c *trim.Batch, i int) { c.Stock = slices.Delete(c.Stock, i, i+1) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].MinUsed) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].MaxPieces) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].Available) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].CostPerKg) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].LengthM) },
		func(c *trim.Batch, i int) { reset(&c.Stock[i].WeightKg) },
	)
}

func simplerMachines(b *trim.Batch) []edit {
	return each(len(b.Machines),
		func(c *trim.Batch, i int) { c.Machines = slices.Delete(c.Machines, i, i+1) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].Stock) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].RollCost) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MaxRolls) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MaxPieces) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].ChangeCost) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MaxWidthsPerPattern) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].Narrow) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MinPieces) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MinRun) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].RunMultiple) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].MaxSettings) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].CurrentSetting) },
		func(c *trim.Batch, i int) { reset(&c.Machines[i].Schedule) },
	)
}

func simplerRules(b *trim.Batch) []edit {
	return append(each(len(b.Locked),
		func(c *trim.Batch, i int) { c.Locked = slices.Delete(c.Locked, i, i+1) },
		func(c *trim.Batch, i int) { c.Locked[i].Rolls-- },
		func(c *trim.Batch, i int) { reset(&c.Locked[i].Remnant) },
	),
		func(c *trim.Batch) { reset(&c.ChangeCost) },
		func(c *trim.Batch) { reset(&c.TrimCost) },
		func(c *trim.Batch) { reset(&c.Kerf) },
		func(c *trim.Batch) { reset(&c.MaxWidthsPerPattern) },
		func(c *trim.Batch) { reset(&c.Narrow) },
		func(c *trim.Batch) { reset(&c.MinPieces) },
		func(c *trim.Batch) { reset(&c.MinRun) },
		func(c *trim.Batch) { reset(&c.RunMultiple) },
		func(c *trim.Batch) { reset(&c.MaxSettings) },
		func(c *trim.Batch) { reset(&c.CurrentSetting) },
		func(c *trim.Batch) { reset(&c.Remnant) },
		func(c *trim.Batch) { reset(&c.Schedule) },
		func(c *trim.Batch) { reset(&c.Web) },
	)
}
