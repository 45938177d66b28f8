package explain

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// quantityLimits returns the floor and the ceiling of each order. They count in
// its measure, and a step weighs what it is of a lane.
func quantityLimits(b *trim.Batch, orders []demand, e extent) (limits []*limit) {
	forced := forcesSurplus(b)
	for i, d := range orders {
		order := b.Orders[i] // which, unlike d, may have been left out
		units := unitOf(order)
		quantity := scale{
			owner:  owner{field.Orders, i},
			weight: rules.PerUnit / float64(cmp.Or(d.largest, rules.PerUnit)),
			unit:   singular(units),
			units:  units,
		}

		floor := quantity
		floor.field = field.Min
		if order.ShortfallCost != nil {
			floor.field = field.Least
		}
		floor.value = int64(order.Floor())
		floor.step = -1

		ceiling := quantity
		ceiling.field = field.Max
		ceiling.value = int64(order.Max)
		ceiling.step = 1
		if forced || !d.comesInWholeUnits() {
			// In floats, as these products can pass an int64; they are only generous limits.
			plenty := float64(e.rolls*e.pieces)*float64(d.largest) + float64(d.locked+rules.PerUnit-1)
			allowed := float64(order.Max)*rules.PerUnit + float64(e.room/int64(len(orders)))*float64(d.smallest)
			ceiling.bound = int64(max(0, min(plenty/rules.PerUnit, allowed/rules.PerUnit, field.MaxCount)))
		}
		limits = append(limits, floor.limit(b), ceiling.limit(b))
	}
	return limits
}

// forcesSurplus reports whether some rule can keep a surplus lane from being left uncut.
func forcesSurplus(b *trim.Batch) bool {
	forces := func(fields field.Table, owner any) bool {
		return slices.ContainsFunc(fields, func(f *field.Field) bool { return f.ForcesSurplus && f.Restricts(owner) })
	}
	return slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return forces(field.Stock, &s) }) ||
		slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return forces(field.Order, &o) }) ||
		slices.ContainsFunc(b.Slitters(), func(m trim.Machine) bool { return forces(field.Machine, &m) })
}

// lockLimits unlock a pattern by leaving it no rolls, so that the others keep their places. What is cut stays.
func lockLimits(b *trim.Batch) (limits []*limit) {
	for i, pattern := range b.Locked {
		if pattern.Cut {
			continue
		}
		place := field.Locked.Item(i)
		words := message.New("unlocking a pattern that is not yet cut (%s, %s of stock %s)",
			place, counted(pattern.Rolls, "roll"), name(pattern.Stock))
		l := oneStep(words, func(b *trim.Batch) { b.Locked[i].Rolls = 0 })
		l.field = field.Locked
		l.stands = message.New("%s", place)
		limits = append(limits, l)
	}
	return limits
}
