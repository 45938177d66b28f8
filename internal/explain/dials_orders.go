package explain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// mostOrdered is the largest max that a batch may have.
const mostOrdered = 1_000_000_000

func quantityDials(b *trim.Batch, orders []demand, e extent) (dials []*dial) {
	// Without these rules a surplus lane can always be left uncut.
	fillsUp := slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.MinUsed > 0 }) ||
		slices.ContainsFunc(b.Slitters(), func(m trim.Machine) bool { return max(m.MinRun, m.RunMultiple, m.MinPieces) > 1 || m.MaxSettings > 0 })
	for i, order := range b.Orders {
		d := orders[i]
		of := " of " + orderName(order.ID)
		floor := limit{
			kind: fewerOrdered, index: i, field: "min", value: order.Floor(), lower: true,
			one: " " + strings.TrimSuffix(unitOf(order), "s") + of, many: " " + unitOf(order) + of,
			set:  func(b *trim.Batch, value int) { b.Orders[i].Min = value },
			used: func(u *usage) int { return int(u.orders[i].made / thousand) },
		}
		if order.ShortfallCost != nil {
			floor.field = "least"
			floor.set = func(b *trim.Batch, value int) { b.Orders[i].Least = value }
		}
		ceiling := limit{
			kind: moreSurplus, index: i, field: "max", value: order.Max, one: floor.one, many: floor.many, stands: orderName(order.ID),
			set:  func(b *trim.Batch, value int) { b.Orders[i].Max = value },
			used: func(u *usage) int { return int(ceilDiv(u.orders[i].made, thousand)) },
		}
		if fillsUp || d.smallest != thousand || d.largest != thousand || d.locked%thousand != 0 {
			// In floats, as these products can pass an int64; they are only generous limits.
			plenty := float64(e.rolls*e.pieces)*float64(d.largest) + float64(d.locked+thousand-1)
			allowed := float64(order.Max)*thousand + float64(e.room/int64(len(orders)))*float64(d.smallest)
			ceiling.most = int64(max(0, min(plenty/thousand, allowed/thousand, mostOrdered)))
		}
		for _, dial := range []*dial{floor.dial(), ceiling.dial()} {
			dial.weight = thousand / float64(cmp.Or(d.largest, thousand))
			dials = append(dials, dial)
		}
	}
	return dials
}

// listDials lift what keeps an order from a stock, a machine or other orders.
func listDials(b *trim.Batch) (dials []*dial) {
	freeStock := liftable(b, func(o *trim.Order) { o.Stock = trim.IDs{} })
	freeMachines := liftable(b, func(o *trim.Order) { o.Machines = trim.IDs{} })
	for i, order := range b.Orders {
		who := orderName(order.ID)
		if ids := order.Stock.List(); ids != nil && freeStock(i) {
			dials = append(dials, toggle{
				kind: anyStock, stands: who + " only from stock " + either(ids), phrase: "cutting " + who + " from any stock (no stock list)",
				lift: func(b *trim.Batch) { b.Orders[i].Stock = trim.IDs{} },
				used: func(u *usage) bool { return u.orders[i].otherStock },
			}.dial())
		}
		if ids := order.Machines.List(); ids != nil && freeMachines(i) {
			dials = append(dials, toggle{
				kind: anyMachine, stands: who + " only on machine " + either(ids), phrase: "cutting " + who + " on any machine (no list of machines)",
				lift: func(b *trim.Batch) { b.Orders[i].Machines = trim.IDs{} },
				used: func(u *usage) bool { return u.orders[i].otherMachine },
			}.dial())
		}
		if order.Group != "" {
			dials = append(dials, toggle{
				kind: anyGroup, stands: who + " in group " + name(order.Group), phrase: "letting " + who + " go with any group (no group)",
				lift: func(b *trim.Batch) { b.Orders[i].Group = "" },
				used: func(u *usage) bool { return u.orders[i].otherGroup },
			}.dial())
		}
	}
	return dials
}

// liftable tells the orders that stay valid without a list. One may need it to
// keep off a stock that cannot measure it, or off a machine without a clock.
func liftable(b *trim.Batch, lift func(*trim.Order)) func(order int) bool {
	c := clone(b)
	for i := range c.Orders {
		lift(&c.Orders[i])
	}
	faulty := map[string]bool{}
	if !slices.Equal(c.Orders, b.Orders) {
		if refusal, refused := errors.AsType[*trim.BatchError](c.Validate()); refused {
			for _, fault := range refusal.Faults {
				item, _, _ := strings.Cut(fault.Path, ".")
				faulty[item] = true
			}
		}
	}
	return func(order int) bool { return !faulty["orders"] && !faulty[fmt.Sprintf("orders[%d]", order)] }
}
