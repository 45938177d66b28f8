package assignment

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Refuse names, in a *trim.BatchError, each field of a batch that the model has no place for.
func Refuse(b *trim.Batch) error {
	stock := func(has func(trim.Stock) bool) bool { return slices.ContainsFunc(b.Stock, has) }
	order := func(has func(trim.Order) bool) bool { return slices.ContainsFunc(b.Orders, has) }
	var faults []trim.Fault
	for _, field := range []struct {
		name string
		used bool
	}{
		{"stock[].length_m", stock(func(s trim.Stock) bool { return !s.LengthM.IsZero() })},
		{"stock[].weight_kg", stock(func(s trim.Stock) bool { return !s.WeightKg.IsZero() })},
		{"orders[].length_m", order(func(o trim.Order) bool { return !o.LengthM.IsZero() })},
		{"orders[].measure", order(func(o trim.Order) bool { return o.Measure != trim.InRolls })},
		{"orders[].group", order(func(o trim.Order) bool { return o.Group != "" })},
		{"orders[].stock", order(func(o trim.Order) bool { return o.Stock != trim.IDs{} })},
		{"machines", len(b.Machines) > 0},
		{"run_multiple", b.RunMultiple > 1},
		{"current_setting", len(b.CurrentSetting) > 0},
		{"locked", len(b.Locked) > 0},
		{"remnant", b.Remnant != nil},
		{"alternatives", b.Alternatives > 0},
	} {
		if field.used {
			faults = append(faults, trim.Fault{
				Path: "method", Value: string(trim.Assignment), Cause: "this method cannot plan with " + field.name + "; use the method auto",
			})
		}
	}
	if faults == nil {
		return nil
	}
	return &trim.BatchError{Faults: faults}
}
