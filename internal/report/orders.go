package report

import (
	"strconv"

	"github.com/deckle/deckle/trim"
)

// orderLine is an order and what the plan makes of it.
type orderLine struct {
	trim.Order
	trim.Production
}

func (o orderLine) late() bool { return o.LateMinutes != nil && o.LateMinutes.Sign() > 0 }

func (r Result) orderLines() []orderLine {
	made := make(map[string]trim.Production, len(r.Plan.Production))
	for _, p := range r.Plan.Production {
		made[p.Order] = p
	}
	lines := make([]orderLine, len(r.Batch.Orders))
	for i, o := range r.Batch.Orders {
		lines[i] = orderLine{o, made[o.ID]}
		// One clock for the whole sheet: the one that the schedule starts on.
		if s := r.Batch.Schedule; s != nil {
			lines[i].Due = o.Due.In(s.Start.Location())
			lines[i].Finish = lines[i].Finish.In(s.Start.Location())
		}
	}
	return lines
}

func (r Result) orders() *grid {
	g := newGrid("Order", ">Width", ">Ordered", ">Made", ">Surplus", ">Due", ">Finish", ">Late")
	for _, o := range r.orderLines() {
		ordered, surplus, late := strconv.Itoa(o.Min), "", ""
		if o.Max > o.Min {
			ordered += "–" + strconv.Itoa(o.Max)
		}
		if o.Surplus > 0 {
			surplus = "+" + strconv.Itoa(o.Surplus)
		}
		if o.late() {
			late = duration(o.LateMinutes.Float64())
		}
		g.Rows = append(g.Rows, gridRow{Alert: o.late(), Cells: []string{
			plain(o.ID), o.Width.String(), ordered, strconv.Itoa(o.Quantity), surplus, clock(o.Due), clock(o.Finish), late,
		}})
	}
	return g.compact()
}

// warnings are what the operator must not miss.
func (r Result) warnings() []string {
	var lines []string
	if r.Superseded {
		lines = append(lines, "Do not cut this plan: a later revision of the batch replaces it.")
	}
	if late := r.lateness(); late != "" {
		lines = append(lines, late)
	}
	return lines
}

// lateness names the late orders, or is empty.
func (r Result) lateness() string {
	const named = 8
	var late []string
	for _, o := range r.orderLines() {
		if o.late() {
			late = append(late, shorten(plain(o.ID), longestCell)+" by "+duration(o.LateMinutes.Float64()))
		}
	}
	if len(late) == 0 {
		return ""
	}
	return counted(len(late), "late order") + ": " + firstFew(late, named) + "."
}
