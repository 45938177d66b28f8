package explain

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// misfits names the orders that cannot be cut at all, as arithmetic shows.
func misfits(b *trim.Batch, orders []demand) (lines []string) {
	var widest trim.Width
	for _, stock := range b.Stock {
		widest = max(widest, stock.MaxUsed)
	}
	say := func(match func(demand) bool, one, many, rest string) {
		if found := firm(orders, match); len(found) > 0 {
			lines = append(lines, subject(b, found, one, many)+" "+rest+".")
		}
	}
	say(func(d demand) bool { return d.Width > widest }, "fits", "fit", fmt.Sprintf("no stock: the widest piece that can be cut is %s %s", widest, b.Unit))
	say(func(d demand) bool { return d.wideEnough && !d.longEnough && !d.LengthM.IsZero() }, "is", "are", "longer than every raw roll that is wide enough")
	say(func(d demand) bool {
		return d.longEnough && !d.allowed || d.wideEnough && !d.longEnough && d.LengthM.IsZero()
	},
		"fits none of the stocks that it", "fit none of the stocks that they", "may be cut from")
	say(func(d demand) bool { return d.allowed && !d.reachable },
		"has no machine: none that may cut it takes a stock that it", "have no machine: none that may cut them takes a stock that they", "can be cut from")
	if b.Narrow != nil {
		say(func(d demand) bool { return forbidden(b, d) }, "is", "are", fmt.Sprintf("blocked by the rule narrow, which allows no piece below %s %s", b.Narrow.Below, b.Unit))
	}
	skipping := 0
	for _, d := range orders {
		if skipping < mostListed && d.missing() > 0 && d.skipsItsRange() {
			skipping = skipping + 1
			lines = append(lines, rangeCause(b, d))
		}
	}
	return lines
}

// forbidden reports whether the batch's rule on narrow pieces keeps the order off every machine.
func forbidden(b *trim.Batch, d demand) bool {
	return b.Narrow != nil && b.Narrow.MaxPerPattern == 0 && d.Width < b.Narrow.Below &&
		!slices.ContainsFunc(b.Machines, func(m trim.Machine) bool { return m.Narrow != nil })
}

func rangeCause(b *trim.Batch, d demand) string {
	lanes := list(d.lanes, func(lane int64) string { return trim.NewDecimal(lane, 3).String() })
	if len(d.lanes) == 1 {
		lanes = "a lane gives " + lanes
	} else {
		lanes = "its stocks give lanes of " + lanes
	}
	text := fmt.Sprintf("%s get from %d to %d %s in whole lanes: %s %[4]s", subject(b, []demand{d}, "cannot", ""), d.Floor(), d.Max, unitOf(d.Order), lanes)
	if d.locked > 0 {
		text += fmt.Sprintf(", and the locked patterns make %s", trim.NewDecimal(d.locked, 3))
	}
	return text + "."
}

// widthShortage says whether the orders are wider in all than the stock in store.
func widthShortage(b *trim.Batch, orders []demand) string {
	var ordered, stored trim.Decimal
	for _, stock := range b.Stock {
		if stock.Available == nil {
			return ""
		}
		stored = stored.Add(stock.MaxUsed.Decimal().Times(*stock.Available))
	}
	for _, d := range orders {
		if d.longEnough {
			ordered = ordered.Add(d.Width.Decimal().Times(int(ceilDiv(int64(d.Floor())*thousand, d.largest))))
		}
	}
	if ordered.Cmp(stored) <= 0 {
		return ""
	}
	return fmt.Sprintf("The stock runs short by at least %s %s of width: the orders add up to %s, and the rolls available give %s.",
		ordered.Sub(stored), b.Unit, ordered, stored)
}

// weightShortage says whether the orders in kilograms weigh more than the stock in store.
func weightShortage(b *trim.Batch) string {
	var ordered, stored trim.Decimal
	for _, order := range b.Orders {
		if order.Measure == trim.InKilograms {
			ordered = ordered.Add(trim.NewDecimal(int64(order.Floor()), 0))
		}
	}
	for _, stock := range b.Stock {
		if stock.Available == nil || b.MadeToLength(stock) || ordered.IsZero() {
			return ""
		}
		stored = stored.Add(b.RawRoll(stock, trim.Order{}).WeightKg.Times(*stock.Available))
	}
	if ordered.Cmp(stored) <= 0 {
		return ""
	}
	return fmt.Sprintf("The stock runs short by at least %s kg: the orders add up to %s kg, and the rolls available weigh %s.", ordered.Sub(stored), ordered, stored)
}
