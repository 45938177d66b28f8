package report

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/deckle/deckle/trim"
)

const (
	ordersNamed = 8 // in a warning, which only counts the rest
	mostColumns = 9 // that fit a page or a terminal when some hold dates
)

// orderLine is an order and what the plan makes of it.
type orderLine struct {
	order      trim.Order
	production trim.Production
}

func (o orderLine) late() bool { return orZero(o.production.LateMinutes).Sign() > 0 }

func (o orderLine) short() bool { return orZero(o.production.Shortfall).Sign() > 0 }

// made is in the order's measure.
func (o orderLine) made() trim.Decimal {
	if o.production.Amount != nil {
		return *o.production.Amount
	}
	return whole(o.production.Quantity)
}

func (r Result) orderLines() []orderLine { return linesOf(r.Batch, r.Plan) }

func linesOf(b *trim.Batch, plan *trim.Plan) []orderLine {
	made := make(map[string]trim.Production, len(plan.Production))
	for _, p := range plan.Production {
		made[p.Order] = p
	}
	lines := make([]orderLine, len(b.Orders))
	zone := zoneOf(b)
	for i, order := range b.Orders {
		production := made[order.ID]
		production.Finish = production.Finish.In(zone)
		order.Due = order.Due.In(zone)
		lines[i] = orderLine{order: order, production: production}
	}
	return lines
}

// zoneOf gives one clock for the whole sheet: the one that the first schedule starts on.
func zoneOf(b *trim.Batch) *time.Location {
	for _, m := range b.Slitters() {
		if m.Schedule != nil {
			return m.Schedule.Start.Location()
		}
	}
	return time.UTC
}

func newOrderGrid(titles ...string) *grid {
	return newGrid(append([]string{"Order", "Customer", "Group", ">Width", ">Length"}, titles...)...)
}

// row starts with what the order is, as newOrderGrid heads it.
func (o orderLine) row(index int, cells ...string) gridRow {
	length := ""
	if !o.order.LengthM.IsZero() {
		length = o.order.LengthM.String() + " m"
	}
	known := []string{plain(o.order.ID), brief(o.order.Customer), brief(o.order.Group), o.order.Width.String(), length}
	return gridRow{Cells: append(known, cells...), Swatch: orderColour(index)}
}

// rolls is empty where it would repeat what is made.
func (o orderLine) rolls() string {
	if o.order.Measure == trim.InRolls {
		return ""
	}
	return strconv.Itoa(o.production.Quantity)
}

// unit names the order's measure. Rolls go without saying, unless they stand among other measures.
func (o orderLine) unit(amount trim.Decimal, mixed bool) string {
	switch {
	case o.order.Measure != trim.InRolls:
		return " " + string(o.order.Measure)
	case !mixed:
		return ""
	case amount.Equal(whole(1)):
		return " roll"
	default:
		return " rolls"
	}
}

// format is empty for none at all.
func (o orderLine) format(amount trim.Decimal, mixed bool) string {
	if amount.Sign() <= 0 {
		return ""
	}
	return tenths(amount) + o.unit(amount, mixed)
}

func hasMeasures(b *trim.Batch) bool {
	return slices.ContainsFunc(b.Orders, func(order trim.Order) bool { return order.Measure != trim.InRolls })
}

// orders sets what is made against what is ordered. The times get a table of
// their own where one would be too wide; otherwise times is nil.
func (r Result) orders() (amounts, times *grid) {
	amounts = newOrderGrid(">Ordered", ">Made", ">Rolls", ">Surplus", ">Short")
	times = newGrid("Order", ">Due", ">Finish", ">Late")
	mixed := hasMeasures(r.Batch)
	for i, o := range r.orderLines() {
		amounts.Rows = append(amounts.Rows, o.amountsRow(i, mixed))
		times.Rows = append(times.Rows, o.timesRow(i))
	}
	amountColumns := len(amounts.compact().Headings)
	timeColumns := len(times.compact().Headings) - 1 // besides the order's name
	if timeColumns > 0 && amountColumns+timeColumns > mostColumns {
		return amounts, times
	}
	return amounts.join(times), nil
}

func (o orderLine) amountsRow(index int, mixed bool) gridRow {
	ordered := strconv.Itoa(o.order.Min)
	if o.order.Max > o.order.Min {
		ordered += "–" + strconv.Itoa(o.order.Max)
	}
	ordered += o.unit(whole(o.order.Max), mixed)
	made := cmp.Or(o.format(o.made(), mixed), "0")
	surplus := o.format(o.made().Sub(whole(o.order.Min)), mixed)
	if surplus != "" {
		surplus = "+" + surplus
	}
	row := o.row(index, ordered, made, o.rolls(), surplus, o.format(orZero(o.production.Shortfall), mixed))
	row.Alert = o.short()
	return row
}

func (o orderLine) timesRow(index int) gridRow {
	late := ""
	if o.late() {
		late = duration(o.production.LateMinutes.Float64())
	}
	return gridRow{
		Cells:  []string{plain(o.order.ID), dayAndTime(o.order.Due), dayAndTime(o.production.Finish), late},
		Alert:  o.late(),
		Swatch: orderColour(index),
	}
}

// warnings are what the operator must not miss.
func (r Result) warnings() []string {
	var late, short []string
	for _, o := range r.orderLines() {
		name := brief(o.order.ID) + " by "
		if o.late() {
			late = append(late, name+duration(o.production.LateMinutes.Float64()))
		}
		if o.short() {
			short = append(short, name+o.format(*o.production.Shortfall, true))
		}
	}
	return withoutEmpty(append(r.cautions(), countAndName(short, "short order"), countAndName(late, "late order")))
}

func (r Result) supersession() string {
	if !r.Superseded {
		return ""
	}
	return "Do not cut this plan: a later revision of the batch replaces it."
}

func countAndName(orders []string, noun string) string {
	if len(orders) == 0 {
		return ""
	}
	return counted(len(orders), noun) + ": " + firstFew(orders, ordersNamed) + "."
}
