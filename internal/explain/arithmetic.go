package explain

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// misfits names the orders that cannot be cut at all, as arithmetic shows.
func misfits(b *trim.Batch, orders []demand) (lines []message.Message) {
	var widest trim.Width
	for _, stock := range b.Stock {
		widest = max(widest, stock.MaxUsed)
	}
	say := func(found []demand, one, many, rest string, args ...any) {
		if len(found) > 0 {
			lines = append(lines, message.New("%s %s.", subject(b, found, one, many), message.New(rest, args...)))
		}
	}

	tooWide := firm(orders, func(d demand) bool { return d.Width > widest })
	say(tooWide, "fits", "fit", "no stock: the widest piece that can be cut is %s %s", widest, b.Unit)

	tooLong := firm(orders, func(d demand) bool { return d.yieldsNothing() && !d.LengthM.IsZero() })
	say(tooLong, "is", "are", "longer than every raw roll that is wide enough")

	noStock := firm(orders, func(d demand) bool { return d.longEnough && !d.allowed || d.yieldsNothing() && d.LengthM.IsZero() })
	say(noStock, "fits none of the stocks that it", "fit none of the stocks that they", "may be cut from")

	noMachine := firm(orders, func(d demand) bool { return d.allowed && !d.reachable })
	say(noMachine,
		"has no machine: none that may cut it takes a stock that it",
		"have no machine: none that may cut them takes a stock that they",
		"can be cut from")

	if b.Narrow != nil {
		say(tooNarrow(b, orders), "is", "are",
			"blocked by the rule %s, which allows no piece below %s %s", field.Narrow, b.Narrow.Below, b.Unit)
	}

	skipping := 0
	for _, d := range orders {
		if skipping < mostListed && d.missing() > 0 && d.skipsItsRange() {
			skipping++
			lines = append(lines, rangeCause(b, d))
		}
	}
	return lines
}

// tooNarrow returns the firm orders that the batch's rule on narrow pieces keeps off every machine.
func tooNarrow(b *trim.Batch, orders []demand) []demand {
	if slices.ContainsFunc(b.Machines, func(m trim.Machine) bool { return m.Narrow != nil }) {
		return nil
	}
	anyMachine := b.Slitters()[0]
	return firm(orders, func(d demand) bool { return rules.OnMachine(d.Order, b.Stock[0], anyMachine).Has(rules.TooNarrow) })
}

func rangeCause(b *trim.Batch, d demand) message.Message {
	gives := "its stocks give lanes of"
	if len(d.lanes) == 1 {
		gives = "a lane gives"
	}
	lanes := list(d.lanes, func(lane int64) string { return amount(lane).String() })
	locked := ""
	if d.locked > 0 {
		locked = ", and the locked patterns make " + amount(d.locked).String()
	}
	unit := unitOf(d.Order)
	return message.New("%s get from %d to %d %s in whole lanes: %s %s %s%s.",
		subject(b, []demand{d}, "cannot", "cannot"), d.Floor(), d.Max, unit, gives, lanes, unit, locked)
}

// widthShortage says whether the orders are wider in all than the stock in store.
func widthShortage(b *trim.Batch, orders []demand) message.Message {
	var ordered, stored trim.Decimal
	for _, stock := range b.Stock {
		if stock.Available == nil {
			return message.Message{}
		}
		stored = stored.Add(stock.MaxUsed.Decimal().Times(*stock.Available))
	}
	for _, d := range orders {
		if d.longEnough {
			ordered = ordered.Add(d.Width.Decimal().Times(int(ceilDiv(int64(d.Floor())*rules.PerUnit, d.largest))))
		}
	}
	if ordered.Cmp(stored) <= 0 {
		return message.Message{}
	}
	return message.New("The stock runs short by at least %s %s of width: the orders add up to %s, and the rolls available give %s.",
		ordered.Sub(stored), b.Unit, ordered, stored)
}

// weightShortage says whether the orders in kilograms weigh more than the stock in store.
func weightShortage(b *trim.Batch) message.Message {
	var ordered, stored trim.Decimal
	for _, order := range b.Orders {
		if order.Measure == trim.InKilograms {
			ordered = ordered.Add(trim.NewDecimal(int64(order.Floor()), 0))
		}
	}
	for _, stock := range b.Stock {
		if stock.Available == nil || b.MadeToLength(stock) || ordered.IsZero() {
			return message.Message{}
		}
		stored = stored.Add(b.RawRoll(stock, trim.Order{}).WeightKg.Times(*stock.Available))
	}
	if ordered.Cmp(stored) <= 0 {
		return message.Message{}
	}
	return message.New("The stock runs short by at least %s kg: the orders add up to %s kg, and the rolls available weigh %s.",
		ordered.Sub(stored), ordered, stored)
}
