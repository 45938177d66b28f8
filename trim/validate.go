package trim

import (
	"maps"
	"slices"
	"strconv"
	"time"
)

// Validate reports every fault of a batch, as a *BatchError. It fills in no
// defaults. A batch that no plan can serve, such as one with an order wider
// than every stock, is valid: that is for a solver to say.
func (b *Batch) Validate() error {
	var found faults
	b.validate(&found)
	return found.err()
}

func (b *Batch) validate(f *faults) {
	b.validateHeading(f)
	stock := b.validateStock(f)
	machines := b.validateMachines(f, stock)
	b.validateOrders(f, stock, machines)
	b.validateRules(f)
	b.validateExtras(f)
	if len(b.Stock) > MaxStockItems || len(b.Orders) > MaxOrders || len(b.Machines) > MaxMachines {
		return
	}
	x := newIndex(b)
	x.validateDueTimes(f)
	x.validateSizes(f)
	x.validateLocked(f)
}

func (b *Batch) validateHeading(f *faults) {
	f.textUpTo("id", b.ID, maxIDBytes)
	f.text("currency", b.Currency)
	if _, known := tenthsOfMillimetrePer[b.Unit]; !known {
		f.add("unit", quoted(b.Unit), "must be mm, cm, m or in")
	}
	if b.Date != "" {
		if day, err := time.Parse(time.DateOnly, b.Date); err != nil {
			f.add("date", quoted(b.Date), "must be a day such as 2026-06-01")
		} else if day.Year() < 1900 {
			f.add("date", quoted(b.Date), "must not be before 1900")
		}
	}
	if len(b.Labels) > maxLabels {
		f.add("labels", "", "is over the limit of %d labels", maxLabels)
	}
	for _, key := range slices.Sorted(maps.Keys(b.Labels)) {
		f.text("labels."+key, key)
		f.text("labels."+key, b.Labels[key])
	}
	if b.Method != Auto && b.Method != Assignment {
		f.add("method", quoted(string(b.Method)), "must be auto or assignment")
	}
	f.between("time_limit_seconds", b.TimeLimitSeconds, maxSeconds, "")
	f.amount("alternatives", whole(b.Alternatives), MaxAlternatives)
	f.between("gap_limit", b.GapLimit, 1, "; 0.01 is 1 %")
}

// validateStock returns the path of each id.
func (b *Batch) validateStock(f *faults) map[string]string {
	if !f.length("stock", len(b.Stock), MaxStockItems, "stock") {
		return nil
	}
	ids := map[string]string{}
	for i, s := range b.Stock {
		path := indexed("stock", i)
		f.id(path, s.ID, ids)
		f.positiveWidth(path+".width", s.Width)
		f.width(path+".edge_trim", s.EdgeTrim)
		f.width(path+".min_used", s.MinUsed)
		f.count(path+".max_pieces", s.MaxPieces)
		f.amount(path+".length_m", s.LengthM, maxSize)
		f.amount(path+".weight_kg", s.WeightKg, maxSize)
		f.amount(path+".cost", s.Cost, maxAmount)
		f.optionalAmount(path+".cost_per_kg", s.CostPerKg)
		f.optionalCount(path+".available", s.Available)
		if !f.covers(path+".width") && !f.covers(path+".edge_trim") {
			s.validateEngagement(f, path)
		}
	}
	return ids
}

func (s Stock) validateEngagement(f *faults, path string) {
	usable := s.Width - 2*s.EdgeTrim
	switch {
	case usable <= 0:
		f.add(path+".edge_trim", s.EdgeTrim.String(), "at both edges leaves nothing of the width, %s", s.Width)
	case s.MaxUsed <= 0:
		f.add(path+".max_used", s.MaxUsed.String(), mustBePositive)
	case s.MaxUsed > usable:
		f.add(path+".max_used", s.MaxUsed.String(), "must not be above the width less its edge trim, %s", usable)
	case s.MinUsed > s.MaxUsed:
		f.add(path+".min_used", s.MinUsed.String(), "must not be above max_used, %s", s.MaxUsed)
	}
}

func (b *Batch) validateOrders(f *faults, stock, machines map[string]string) {
	if !f.length("orders", len(b.Orders), MaxOrders, "order") {
		return
	}
	ids := map[string]string{}
	for i, o := range b.Orders {
		path := indexed("orders", i)
		f.id(path, o.ID, ids)
		f.positiveWidth(path+".width", o.Width)
		f.amount(path+".length_m", o.LengthM, maxSize)
		o.validateQuantities(f, path)
		f.amount(path+".price", o.Price, maxAmount)
		f.amount(path+".discount", o.Discount, maxAmount)
		f.text(path+".group", o.Group)
		f.text(path+".customer", o.Customer)
		if !f.covers("stock") {
			f.known(path+".stock", o.Stock, stock, "stock")
		}
		if !f.covers("machines") {
			f.known(path+".machines", o.Machines, machines, "machine")
		}
		if !o.Due.IsZero() {
			f.moment(path+".due", o.Due)
		}
	}
}

func (o Order) validateQuantities(f *faults, path string) {
	if o.Measure != InRolls && o.Measure != InMetres && o.Measure != InKilograms {
		f.add(path+".measure", quoted(string(o.Measure)), "must be rolls, m or kg")
	}
	f.count(path+".min", o.Min)
	if o.Max != o.Min {
		f.count(path+".max", o.Max)
	}
	if o.Max < o.Min {
		f.add(path+".max", strconv.Itoa(o.Max), "must not be below min, %d", o.Min)
	}
	f.optionalAmount(path+".shortfall_cost", o.ShortfallCost)
	f.count(path+".least", o.Least)
	switch {
	case o.Least <= 0:
	case o.ShortfallCost == nil:
		f.add(path+".least", strconv.Itoa(o.Least), `needs "shortfall_cost", which lets the order end below min`)
	case o.Least > o.Min && !f.covers(path+".min"):
		f.add(path+".least", strconv.Itoa(o.Least), "must not be above min, %d", o.Min)
	}
}

func (b *Batch) validateRules(f *faults) {
	f.amount("trim_cost", b.TrimCost, maxAmount)
	f.width("kerf", b.Kerf)
	b.common().validateRules(f, "")
	if b.Remnant != nil {
		f.positiveWidth("remnant.min_width", b.Remnant.MinWidth)
		f.between("remnant.worth", b.Remnant.Worth.Float64(), 1, "; 0.7 is 70 % of its cost")
	}
}

func (b *Batch) validateExtras(f *faults) {
	if web := b.Web; web != nil {
		f.amount("web.length_m", web.LengthM, maxAmount)
		f.positiveAmount("web.grammage_gsm", web.GrammageGSM)
	}
	if b.Manual != nil {
		b.Manual.validate(f)
	}
}

func (m *Manual) validate(f *faults) {
	if (m.Patterns == nil) == (m.TrimPercent == nil) {
		f.add("manual", "", "needs either patterns or trim_percent")
	}
	if m.TrimPercent != nil {
		f.amount("manual.trim_percent", *m.TrimPercent, 100)
	}
	for i, pattern := range m.Patterns {
		pattern.validate(f, indexed("manual.patterns", i))
	}
}

func (p Pattern) validate(f *faults, path string) {
	f.text(path+".stock", p.Stock)
	f.text(path+".machine", p.Machine)
	f.count(path+".rolls", p.Rolls)
	f.width(path+".remnant", p.Remnant)
	for j, piece := range p.Pieces {
		f.text(indexed(path+".pieces", j)+".order", piece.Order)
		f.count(indexed(path+".pieces", j)+".count", piece.Count)
	}
}
