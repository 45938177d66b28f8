package trim

import (
	"slices"
	"time"
)

// validateMachines returns the path of each id.
func (b *Batch) validateMachines(f *faults, stock map[string]string) map[string]string {
	if len(b.Machines) == 0 || !f.length("machines", len(b.Machines), MaxMachines, "machine") {
		return nil
	}
	ids := map[string]string{}
	for i, m := range b.Machines {
		path := indexed("machines", i)
		f.id(path, m.ID, ids)
		if !f.covers("stock") {
			f.known(path+".stock", m.Stock, stock, "stock")
		}
		f.amount(path+".roll_cost", m.RollCost, maxAmount)
		f.optionalCount(path+".max_rolls", m.MaxRolls)
		f.count(path+".max_pieces", m.MaxPieces)
		m.validateRules(f, path+".")
		if exceeds(m.MinPieces, m.MaxPieces) {
			f.add(path+".min_pieces", whole(m.MinPieces).String(), "must not be above max_pieces, %d", m.MaxPieces)
		}
	}
	return ids
}

// validateRules covers the fields that a batch and a machine both have.
func (m Machine) validateRules(f *faults, prefix string) {
	f.optionalAmount(prefix+"change_cost", m.ChangeCost)
	f.count(prefix+"max_widths_per_pattern", m.MaxWidthsPerPattern)
	f.count(prefix+"min_pieces", m.MinPieces)
	f.count(prefix+"min_run", m.MinRun)
	f.count(prefix+"run_multiple", m.RunMultiple)
	f.count(prefix+"max_settings", m.MaxSettings)
	if m.Narrow != nil {
		f.positiveWidth(prefix+"narrow.below", m.Narrow.Below)
		f.count(prefix+"narrow.max_per_pattern", m.Narrow.MaxPerPattern)
	}
	if len(m.CurrentSetting) > maxKnives {
		f.add(prefix+"current_setting", "", "is over the limit of %s widths", grouped(maxKnives))
	}
	for i, width := range m.CurrentSetting {
		f.positiveWidth(indexed(prefix+"current_setting", i), width)
	}
	if s := m.Schedule; s != nil {
		f.moment(prefix+"schedule.start", s.Start)
		f.amount(prefix+"schedule.minutes_per_roll", s.MinutesPerRoll, maxMinutes)
		f.amount(prefix+"schedule.minutes_per_change", s.MinutesPerChange, maxMinutes)
	}
}

// validateDueTimes wants a clock on every machine that may cut an order with a due time.
func (x *index) validateDueTimes(f *faults) {
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		if order.Due.IsZero() {
			continue
		}
		if m := slices.IndexFunc(x.machines, func(m Machine) bool { return m.Schedule == nil && order.Machines.Allows(m.ID) }); m >= 0 {
			f.add(indexed("orders", i)+".due", order.Due.Format(time.RFC3339), `needs "schedule"%s, which puts the plan on the clock`, x.machines[m].on())
		}
	}
}

func (x *index) validateLocked(f *faults) {
	locked := x.batch.Locked
	if len(locked) == 0 || !f.length("locked", len(locked), maxPatterns, "pattern") {
		return
	}
	for i, pattern := range locked {
		x.validateNames(f, indexed("locked", i), pattern)
	}
	if len(f.list) > 0 { // only a sound batch can be measured
		return
	}
	runs := make([]run, len(locked))
	room := MaxPieces
	for i, pattern := range locked {
		runs[i].Pattern = pattern
		if err := x.resolve(&runs[i], &room); err != nil {
			f.add(indexed("locked", i), "", "%v", err)
		} else if causes := x.misfits(&runs[i]); len(causes) > 0 {
			f.add(indexed("locked", i), "", "%s", causes[0])
		}
	}
	if len(f.list) > 0 {
		return
	}
	for _, excess := range x.excesses(runs, x.outputs(runs)) {
		f.list = append(f.list, Fault{Path: "locked", Cause: "with these patterns alone, " + excess.Cause})
	}
}

// validateNames checks a locked pattern's ids and counts.
func (x *index) validateNames(f *faults, path string, p Pattern) {
	p.validate(f, path)
	if _, known := x.stock[p.Stock]; !known && !f.covers("stock") {
		f.add(path+".stock", quoted(p.Stock), "is not among the batch's stock")
	}
	known := slices.ContainsFunc(x.machines, func(m Machine) bool { return m.ID == p.Machine })
	if !known && (p.Machine != "" || len(x.machines) > 1) && !f.covers("machines") {
		f.add(path+".machine", quoted(p.Machine), "is not among the batch's machines")
	}
	if p.Rolls == 0 {
		f.add(path+".rolls", "0", mustBePositive)
	}
	if len(p.Pieces) == 0 {
		f.add(path+".pieces", "", "needs at least one piece")
	}
	for j, piece := range p.Pieces {
		place := indexed(path+".pieces", j)
		if _, known := x.orders[piece.Order]; !known && !f.covers("orders") {
			f.add(place+".order", quoted(piece.Order), "is not among the batch's orders")
		}
		if piece.Count == 0 {
			f.add(place+".count", "0", mustBePositive)
		}
	}
}
