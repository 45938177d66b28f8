package assignment

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// The fields that the model has no place for, besides those of the separations.
var (
	refusedOfStock = field.Table{field.StockLength, field.StockWeight}
	refusedOfOrder = field.Table{field.Measure, field.OrderStock}
	refusedOfBatch = field.Table{field.Machines, field.RunMultiple, field.CurrentSetting, field.Locked, field.Remnant, field.Alternatives}
)

// Refuse names, in a *trim.BatchError, each field of a batch that the model has no place for.
func Refuse(b *trim.Batch) error {
	var faults []trim.Fault
	refuse := func(path string) {
		faults = append(faults, faultOfMethod("this method cannot plan with "+path))
	}
	for _, f := range refusedOfStock {
		if anyHas(b.Stock, f) {
			refuse("stock[]." + f.Name)
		}
	}
	for _, f := range field.Order {
		if (slices.Contains(refusedOfOrder, f) || separates(f)) && anyHas(b.Orders, f) {
			refuse("orders[]." + f.Name)
		}
	}
	for _, f := range refusedOfBatch {
		if f.Restricts(b) {
			refuse(f.Name)
		}
	}
	if faults == nil {
		return nil
	}
	return &trim.BatchError{Faults: faults}
}

// separates reports whether a field of an order is that of one of the separations.
func separates(f *field.Field) bool {
	return slices.ContainsFunc(method.Separations[:], func(s method.Separation) bool { return s.Field == f })
}

// anyHas reports whether some stock or order has a field.
func anyHas[Row any](rows []Row, f *field.Field) bool {
	for i := range rows {
		if f.Given(&rows[i]) {
			return true
		}
	}
	return false
}

// tooLarge refuses a batch whose model would have to decide this many rolls.
func tooLarge(rolls int) error {
	cause := fmt.Sprintf("the batch is too large for this method: deciding up to %d raw rolls one by one "+
		"takes more than its limit of %d variables or %d coefficients", rolls, maxVariables, maxEntries)
	return &trim.BatchError{Faults: []trim.Fault{faultOfMethod(cause)}}
}

func faultOfMethod(cause string) trim.Fault {
	return trim.Fault{Path: field.Method.Name, Value: string(trim.Assignment), Cause: cause + "; use the method auto"}
}
