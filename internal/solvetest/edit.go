package solvetest

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// Copy returns a batch whose lists can be changed without changing b.
func Copy(b *trim.Batch) *trim.Batch {
	c := *b
	c.Stock = slices.Clone(b.Stock)
	c.Orders = slices.Clone(b.Orders)
	c.Machines = slices.Clone(b.Machines)
	c.Locked = slices.Clone(b.Locked)
	return &c
}

// The fields that a batch or its rows can do without, and that may bear on a plan.
var (
	batchFields   = optional(slices.Concat(field.Material, field.Rules, field.Table{field.Locked}))
	orderFields   = optional(field.Order.Without(field.OrderID, field.Max, field.MinKg, field.MaxKg))
	stockFields   = optional(field.Stock.Without(field.StockID, field.MaxUsed))
	machineFields = optional(field.Machine.Without(field.MachineID))
)

func optional(fields field.Table) field.Table {
	return slices.DeleteFunc(fields, func(f *field.Field) bool { return f.Required })
}

// OptionalFields lists, once each, the fields that Without can take from a batch.
func OptionalFields() field.Table {
	return slices.Concat(batchFields, orderFields, stockFields, machineFields.Without(field.Rules...))
}

// Owners returns pointers to all that can have an optional field: the batch, or its
// orders, stocks or machines. They suit field.Get and field.Set.
func Owners(b *trim.Batch, f *field.Field) []any {
	var owners []any
	if slices.Contains(batchFields, f) {
		owners = append(owners, b)
	}
	if slices.Contains(orderFields, f) {
		owners = appendPointers(owners, b.Orders)
	}
	if slices.Contains(stockFields, f) {
		owners = appendPointers(owners, b.Stock)
	}
	if slices.Contains(machineFields, f) {
		owners = appendPointers(owners, b.Machines)
	}
	return owners
}

func appendPointers[T any](owners []any, rows []T) []any {
	for i := range rows {
		owners = append(owners, &rows[i])
	}
	return owners
}

// Without returns a copy of a batch in which nothing has the field. It returns nil
// if nothing had it, or if the copy is invalid.
func Without(b *trim.Batch, f *field.Field) *trim.Batch {
	if !slices.ContainsFunc(Owners(b, f), f.Given) {
		return nil
	}
	c := Copy(b)
	for _, owner := range Owners(c, f) {
		f.Clear(owner)
	}
	if c.Validate() != nil {
		return nil
	}
	return c
}
