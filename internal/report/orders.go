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
	trim.Order
	trim.Production
}

func (o orderLine) late() bool { return orZero(o.LateMinutes).Sign() > 0 }

func (o orderLine) short() bool { return orZero(o.Shortfall).Sign() > 0 }

// made is in the order's measure.
func (o orderLine) made() trim.Decimal {
	if o.Amount != nil {
		return *o.Amount
	}
	return whole(o.Quantity)
}

func (r Result) orderLines() []orderLine { return linesOf(r.Batch, r.Plan) }

func linesOf(b *trim.Batch, plan *trim.Plan) []orderLine {
	made := make(map[string]trim.Production, len(plan.Production))
	for _, p := range plan.Production {
		made[p.Order] = p
	}
	lines := make([]orderLine, len(b.Orders))
	zone := zoneOf(b)
	for i, o := range b.Orders {
		lines[i] = orderLine{o, made[o.ID]}
		lines[i].Due = o.Due.In(zone)
		lines[i].Finish = lines[i].Finish.In(zone)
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
	if !o.LengthM.IsZero() {
		length = o.LengthM.String() + " m"
	}
	known := []string{plain(o.ID), brief(o.Customer), brief(o.Group), o.Width.String(), length}
	return gridRow{Cells: append(known, cells...), Swatch: orderColour(index)}
}

// rolls is empty where it would repeat what is made.
func (o orderLine) rolls() string {
	if o.Measure == trim.InRolls {
		return ""
	}
	return strconv.Itoa(o.Quantity)
}

// unit names the order's measure. Rolls go without saying, unless they stand among other measures.
func (o orderLine) unit(amount trim.Decimal, mixed bool) string {
	switch {
	case o.Measure != trim.InRolls:
		return " " + string(o.Measure)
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
	return slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return o.Measure != trim.InRolls })
}

// orders sets what is made against what is ordered. The times get a table of
// their own where one would be too wide; otherwise times is nil.
func (r Result) orders() (amounts, times *grid) {
	amounts = newOrderGrid(">Ordered", ">Made", ">Rolls", ">Surplus", ">Short")
	times = newGrid("Order", ">Due", ">Finish", ">Late")
	mixed := hasMeasures(r.Batch)
	for i, o := range r.orderLines() {
		ordered := strconv.Itoa(o.Min)
		surplus := o.format(o.made().Sub(whole(o.Min)), mixed)
		late := ""
		if o.Max > o.Min {
			ordered += "–" + strconv.Itoa(o.Max)
		}
		if surplus != "" {
			surplus = "+" + surplus
		}
		if o.late() {
			late = duration(o.LateMinutes.Float64())
		}
		row := o.row(i, ordered+o.unit(whole(o.Max), mixed), cmp.Or(o.format(o.made(), mixed), "0"), o.rolls(), surplus, o.format(orZero(o.Shortfall), mixed))
		row.Alert = o.short()
		amounts.Rows = append(amounts.Rows, row)
		times.Rows = append(times.Rows, gridRow{Cells: []string{row.Cells[0], clock(o.Due), clock(o.Finish), late}, Alert: o.late(), Swatch: row.Swatch})
	}
	if more := len(times.compact().Headings) - 1; len(amounts.compact().Headings)+more > mostColumns && more > 0 {
		return amounts, times
	}
	return amounts.join(times), nil
}

// warnings are what the operator must not miss.
func (r Result) warnings() []string {
	var late, short []string
	for _, o := range r.orderLines() {
		name := brief(o.ID) + " by "
		if o.late() {
			late = append(late, name+duration(o.LateMinutes.Float64()))
		}
		if o.short() {
			short = append(short, name+o.format(*o.Shortfall, true))
		}
	}
	return filled([]string{r.supersession(), naming(short, "short order"), naming(late, "late order")})
}

func (r Result) supersession() string {
	if !r.Superseded {
		return ""
	}
	return "Do not cut this plan: a later revision of the batch replaces it."
}

func naming(orders []string, noun string) string {
	if len(orders) == 0 {
		return ""
	}
	return counted(len(orders), noun) + ": " + firstFew(orders, ordersNamed) + "."
}
