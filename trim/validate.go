package trim

import (
	"slices"
	"strconv"
	"time"

	"github.com/deckle/deckle/internal/field"
)

// Validate reports every fault of a batch, as a *BatchError. It fills in no
// defaults. A batch that no plan can serve, such as one with an order wider
// than every stock, is valid: that is for a solver to say.
func (b *Batch) Validate() error {
	var found faults
	b.validate(&found)
	return found.err()
}

// The fields whose limits are checked together, in the order in which their faults are listed.
var (
	headingChecks = slices.Concat(field.Heading, field.Search).
			EndingWith(field.Unit, field.Date, field.BatchLabels, field.Method, field.TimeLimit, field.Alternatives, field.GapLimit)
	ruleChecks     = field.Rules.EndingWith(field.Narrow, field.CurrentSetting, field.Schedule)
	materialChecks = slices.Concat(field.Material, ruleChecks).EndingWith(field.Remnant, field.Web)
	machineChecks  = field.Machine.EndingWith(ruleChecks...)
	stockChecks    = field.Stock.Without(field.MaxUsed).EndingWith(field.Available) // see validateEngagement
	termChecks     = field.Terms.EndingWith(field.Due)
)

// validator checks what relates one field to another. The limits of each by itself come from its declaration.
type validator struct {
	*faults
	ids map[*field.Field]map[string]int // of each list, with the first item that has it
}

func (b *Batch) validate(f *faults) {
	v := validator{faults: f, ids: map[*field.Field]map[string]int{}}
	v.limits(b, nil, headingChecks...)
	v.stock(b.Stock)
	v.machines(b.Machines)
	v.orders(b.Orders)
	v.limits(b, nil, materialChecks...)
	v.manual(b)
	if len(b.Stock) > MaxStockItems || len(b.Orders) > MaxOrders || len(b.Machines) > MaxMachines {
		return
	}
	x := newIndex(b)
	x.validateDueTimes(f)
	x.validateSizes(f)
	x.validateLocked(v)
}

// item checks the id of an item of a list, and returns the item's place.
func (v validator) item(list *field.Field, index int, id string) field.Place {
	idField := list.Parts.Named("id")
	fail := func(value, cause string, args ...any) {
		v.add(list.Item(index).At(idField), value, cause, args...) // an id with a fault does not name its item
	}
	if cause := textFault(id, idField.Max()); !cause.IsZero() {
		fail(quoted(id), "%s", cause)
	}
	if v.ids[list] == nil {
		v.ids[list] = map[string]int{}
	}
	switch first, taken := v.ids[list][id]; {
	case id == "":
		fail("", "is required")
	case taken:
		fail(quoted(id), "is also the id of %s", list.Item(first))
	default:
		v.ids[list][id] = index
	}
	return list.Place().Named(index, id)
}

func (v validator) stock(stock []Stock) {
	if !v.length(field.Stocks, len(stock)) {
		return
	}
	for i := range stock {
		place := v.item(field.Stocks, i, stock[i].ID)
		v.limits(&stock[i], place, stockChecks...)
		if !v.coversAny(place, field.StockWidth, field.EdgeTrim) {
			stock[i].validateEngagement(v.faults, place)
		}
	}
}

func (s Stock) validateEngagement(f *faults, place field.Place) {
	usable := s.usableWidth()
	switch {
	case usable <= 0:
		f.add(place.At(field.EdgeTrim), s.EdgeTrim.String(), "at both edges leaves nothing of the width, %s", s.Width)
	case s.MaxUsed <= 0:
		f.add(place.At(field.MaxUsed), s.MaxUsed.String(), mustBePositive)
	case s.MaxUsed > usable:
		f.add(place.At(field.MaxUsed), s.MaxUsed.String(), "must not be above the width less its edge trim, %s", usable)
	case s.MinUsed > s.MaxUsed:
		f.add(place.At(field.MinUsed), s.MinUsed.String(), mustNotBeAbove, field.MaxUsed, s.MaxUsed)
	}
}

func (s Stock) usableWidth() Width { return s.Width - 2*s.EdgeTrim }

func (v validator) machines(machines []Machine) {
	if len(machines) == 0 || !v.length(field.Machines, len(machines)) {
		return
	}
	for i := range machines {
		machine := &machines[i]
		place := v.item(field.Machines, i, machine.ID)
		v.limits(machine, place, machineChecks...)
		for _, rule := range field.Rules {
			if rule.Ceiling == nil {
				continue
			}
			count := field.Get[int](rule, machine)
			if ceiling := field.Get[int](rule.Ceiling, machine); exceeds(count, ceiling) {
				v.add(place.At(rule), strconv.Itoa(count), mustNotBeAbove, rule.Ceiling, ceiling)
			}
		}
	}
}

func (v validator) orders(orders []Order) {
	if !v.length(field.Orders, len(orders)) {
		return
	}
	for i := range orders {
		order := &orders[i]
		place := v.item(field.Orders, i, order.ID)
		v.limits(order, place, field.Product...)
		v.quantities(order, place)
		v.limits(order, place, termChecks...)
	}
}

func (v validator) quantities(o *Order, place field.Place) {
	v.limits(o, place, field.Min)
	if o.Max != o.Min { // else one fault is enough
		v.limits(o, place, field.Max)
	}
	if o.Max < o.Min {
		v.add(place.At(field.Max), strconv.Itoa(o.Max), "must not be below %s, %d", field.Min, o.Min)
	}
	v.limits(o, place, field.ShortfallCost, field.Least)
	switch {
	case o.Least <= 0:
	case o.ShortfallCost == nil:
		v.add(place.At(field.Least), strconv.Itoa(o.Least),
			"needs %s, which lets the order end below %s", field.ShortfallCost.Quoted(), field.Min)
	case o.Least > o.Min && !v.coversAny(place, field.Min):
		v.add(place.At(field.Least), strconv.Itoa(o.Least), mustNotBeAbove, field.Min, o.Min)
	}
}

// validateDueTimes wants a clock on every machine that may cut an order with a due time.
func (x *index) validateDueTimes(f *faults) {
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		if order.Due.IsZero() {
			continue
		}
		lacksClock := func(m Machine) bool { return m.Schedule == nil && order.Machines.Allows(m.ID) }
		if m := slices.IndexFunc(x.machines, lacksClock); m >= 0 {
			f.add(x.orderPlace(i).At(field.Due), order.Due.Format(time.RFC3339),
				"needs %s%s, which puts the plan on the clock", field.Schedule.Quoted(), x.machines[m].on())
		}
	}
}
