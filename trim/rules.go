package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
)

// This file holds the rules on one pattern. Each breach names the fields that
// forbid it, and the value that would allow it: from those, explain learns how far to loosen them.

// beyond says that a plan needs this value of a field.
func beyond[T int | int64 | Width](place field.Place, needed T) []finding.Limit {
	return []finding.Limit{{Place: place, Needed: int64(needed)}}
}

// against says that a plan needs a restriction lifted.
func against(place field.Place) []finding.Limit { return beyond(place, 0) }

// misfits lists what makes a pattern impossible to cut, locked or not. The causes do not name the pattern.
func (x *index) misfits(r *run) (misfits []finding.Breach) {
	b := x.batch
	stock := &b.Stock[r.stock]
	add := func(limits []finding.Limit, format string, args ...any) {
		misfits = append(misfits, finding.Breach{Cause: message.New(format, args...), Limits: limits})
	}
	if used := x.used(r); used > stock.MaxUsed {
		add(beyond(x.stockPlace(r.stock).At(field.MaxUsed), used),
			"uses %s %s, but stock %s allows at most %s", used, b.Unit, quoted(stock.ID), stock.MaxUsed)
	}
	if i := slices.IndexFunc(r.lanes, func(l lane) bool { return l.length != r.raw.length }); i >= 0 {
		add(nil, "has orders %s and %s in one set, but their lengths differ", quoted(r.Pieces[0].Order), quoted(r.Pieces[i].Order))
	}
	if i := slices.IndexFunc(r.lanes, func(l lane) bool { return l.rolls == 0 }); i >= 0 {
		add(nil, "holds %s, whose rolls are longer than stock %s", message.Order(r.Pieces[i].Order), quoted(stock.ID))
	}
	switch {
	case r.Remnant == 0:
	case b.Remnant == nil:
		add(nil, "keeps a remnant, but the batch has no %s that allows one", field.Remnant.Quoted())
	case r.Remnant < b.Remnant.MinWidth:
		add(beyond(field.RemnantWidth.Place(), r.Remnant),
			"keeps a remnant of %s %s, but the narrowest allowed is %s", r.Remnant, b.Unit, b.Remnant.MinWidth)
	}
	return misfits
}

func (x *index) used(r *run) Width {
	return x.batch.Stock[r.stock].Width - r.Trim + x.batch.Kerf*Width(r.pieces()-1)
}

func (c *checker) pattern(r *run, number int) {
	for _, misfit := range c.misfits(r) {
		c.failAt(number, misfit.Limits, "%s %w", misfit.Cause)
	}
	if !r.Locked {
		c.stockRules(r, number)
		c.slitterRules(r, number)
		c.company(r, number)
	}
}

func (c *checker) stockRules(r *run, number int) {
	stock := &c.batch.Stock[r.stock]
	if used := c.used(r); used < stock.MinUsed {
		c.failAt(number, beyond(c.stockPlace(r.stock).At(field.MinUsed), used),
			"%s uses %s %s, but stock %s needs at least %s", used, c.batch.Unit, quoted(stock.ID), stock.MinUsed)
	}
	if pieces := r.pieces(); exceeds(pieces, stock.MaxPieces) {
		c.failAt(number, beyond(c.stockPlace(r.stock).At(field.StockPieces), pieces),
			"%s has %d pieces, but stock %s allows at most %d", pieces, quoted(stock.ID), stock.MaxPieces)
	}
}

func (c *checker) slitterRules(r *run, number int) {
	machine := &c.machines[r.machine]
	pieces := r.pieces()
	if exceeds(pieces, machine.MaxPieces) {
		c.failAt(number, beyond(c.machinePlace(r.machine).At(field.MachinePieces), pieces),
			"%s has %d pieces, but machine %s allows at most %d", pieces, quoted(machine.ID), machine.MaxPieces)
	}
	if pieces < machine.MinPieces {
		c.failAt(number, beyond(c.rulePlace(r.machine, field.MinPieces), pieces),
			"%s has %d pieces, but at least %d are needed%s", pieces, machine.MinPieces, machine.on())
	}
	if widths := len(r.setting); exceeds(widths, machine.MaxWidthsPerPattern) {
		c.failAt(number, beyond(c.rulePlace(r.machine, field.MaxWidthsPerPattern), widths),
			"%s has %d different widths, but at most %d are allowed%s", widths, machine.MaxWidthsPerPattern, machine.on())
	}
	if rule := machine.Narrow; rule != nil {
		if narrow := r.setting.narrowerThan(rule.Below); narrow > rule.MaxPerPattern {
			c.failAt(number, beyond(c.rulePlace(r.machine, field.MaxNarrow), narrow),
				"%s has %d pieces narrower than %s, but at most %d are allowed%s", narrow, rule.Below, rule.MaxPerPattern, machine.on())
		}
	}
}

func exceeds(count, limit int) bool { return limit > 0 && count > limit }

// company checks that a pattern's orders, stock and machine may go together.
func (c *checker) company(r *run, number int) {
	if !c.machines[r.machine].Stock.Allows(r.Stock) {
		c.failAt(number, against(c.machinePlace(r.machine).At(field.MachineStock)),
			"%s puts stock %s on machine %s, which does not take it", quoted(r.Stock), quoted(r.Machine))
	}
	first := -1                // the first order that has a group
	var groups []finding.Limit // shared by the breaches, as each lane may have one
	for _, lane := range r.lanes {
		order := &c.batch.Orders[lane.order]
		if !order.Stock.Allows(r.Stock) {
			c.failAt(number, against(c.orderPlace(lane.order).At(field.OrderStock)),
				"%s holds %s, which may not be cut from stock %s", message.Order(order.ID), quoted(r.Stock))
		}
		if !order.Machines.Allows(r.Machine) {
			c.failAt(number, against(c.orderPlace(lane.order).At(field.OrderMachines)),
				"%s holds %s, which may not be cut on machine %s", message.Order(order.ID), quoted(r.Machine))
		}
		switch {
		case order.Group == "":
		case first < 0:
			first = lane.order
		case order.Group != c.batch.Orders[first].Group:
			if groups == nil {
				groups = c.groupsIn(r)
			}
			c.failAt(number, groups, "%s mixes the groups %s and %s", quoted(c.batch.Orders[first].Group), quoted(order.Group))
		}
	}
}

// groupsIn returns the group of each order in a pattern that has one.
func (c *checker) groupsIn(r *run) (limits []finding.Limit) {
	for _, lane := range r.lanes {
		if c.batch.Orders[lane.order].Group != "" {
			limits = append(limits, against(c.orderPlace(lane.order).At(field.Group))...)
		}
	}
	return limits
}
