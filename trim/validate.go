package trim

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	mustNotBeNegative = "must not be negative"
	mustBePositive    = "must be above 0"
	mustBeInOurTime   = "must lie in the years 1900 to 9000, at an offset below 24 hours"
	overTheLimit      = "is over the limit of %s"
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
	b.validateStock(f)
	b.validateOrders(f)
	b.validateRules(f)
	b.validateExtras(f)
}

func (b *Batch) validateHeading(f *faults) {
	f.textUpTo("id", b.ID, maxIDBytes)
	f.text("currency", b.Currency)
	if _, known := millimetresPer[b.Unit]; !known {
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
	f.between("gap_limit", b.GapLimit, 1, "; 0.01 is 1 %")
}

func (b *Batch) validateStock(f *faults) {
	if !f.size("stock", len(b.Stock), MaxStocks, "stock") {
		return
	}
	ids := map[string]string{}
	for i, s := range b.Stock {
		path := indexed("stock", i)
		f.id(path, s.ID, ids)
		f.positiveWidth(path+".width", s.Width)
		f.width(path+".edge_trim", s.EdgeTrim)
		f.width(path+".min_used", s.MinUsed)
		f.count(path+".max_pieces", s.MaxPieces)
		f.amount(path+".cost", s.Cost, maxAmount)
		if s.Available != nil {
			f.count(path+".available", *s.Available)
		}
		if !f.covers(path+".width") && !f.covers(path+".edge_trim") {
			s.validateEngagement(f, path)
		}
	}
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

func (b *Batch) validateOrders(f *faults) {
	if !f.size("orders", len(b.Orders), MaxOrders, "order") {
		return
	}
	ids, pieces := map[string]string{}, 0
	for i, o := range b.Orders {
		path := indexed("orders", i)
		f.id(path, o.ID, ids)
		f.positiveWidth(path+".width", o.Width)
		f.count(path+".min", o.Min)
		if o.Max != o.Min {
			f.count(path+".max", o.Max)
		}
		if o.Max < o.Min {
			f.add(path+".max", strconv.Itoa(o.Max), "must not be below min, %d", o.Min)
		}
		f.amount(path+".price", o.Price, maxAmount)
		f.amount(path+".discount", o.Discount, maxAmount)
		if !o.Due.IsZero() {
			f.moment(path+".due", o.Due)
			if b.Schedule == nil {
				f.add(path+".due", o.Due.Format(time.RFC3339), `needs "schedule", which puts the plan on the clock`)
			}
		}
		pieces += min(max(o.Max, 0), maxCount)
	}
	if pieces > MaxPieces {
		f.add("orders", "", "ask for up to %s pieces, over the limit of 10 million pieces", grouped(pieces))
	}
}

func (b *Batch) validateRules(f *faults) {
	f.amount("change_cost", b.ChangeCost, maxAmount)
	f.amount("trim_cost", b.TrimCost, maxAmount)
	f.width("kerf", b.Kerf)
	f.count("max_widths_per_pattern", b.MaxWidthsPerPattern)
	f.count("min_run", b.MinRun)
	f.count("max_settings", b.MaxSettings)
	if b.Narrow != nil {
		f.positiveWidth("narrow.below", b.Narrow.Below)
		f.count("narrow.max_per_pattern", b.Narrow.MaxPerPattern)
	}
}

func (b *Batch) validateExtras(f *faults) {
	if web := b.Web; web != nil {
		f.positiveAmount("web.length_m", web.LengthM)
		f.positiveAmount("web.grammage_gsm", web.GrammageGSM)
	}
	if s := b.Schedule; s != nil {
		f.moment("schedule.start", s.Start)
		f.amount("schedule.minutes_per_roll", s.MinutesPerRoll, maxMinutes)
		f.amount("schedule.minutes_per_change", s.MinutesPerChange, maxMinutes)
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
		path := indexed("manual.patterns", i)
		f.text(path+".stock", pattern.Stock)
		f.count(path+".rolls", pattern.Rolls)
		for j, piece := range pattern.Pieces {
			f.text(indexed(path+".pieces", j)+".order", piece.Order)
			f.count(indexed(path+".pieces", j)+".count", piece.Count)
		}
	}
}

func (f *faults) size(path string, size, limit int, noun string) bool {
	switch {
	case size == 0:
		f.add(path, "", "needs at least one %s", noun)
	case size > limit:
		f.add(path, "", "is over the limit of %s %ss", grouped(limit), noun)
	}
	return size <= limit
}

func (f *faults) id(path, id string, owners map[string]string) {
	f.text(path+".id", id)
	switch owner, taken := owners[id]; {
	case id == "":
		f.add(path+".id", "", "is required")
	case taken:
		f.add(path+".id", quoted(id), "is also the id of %s", owner)
	default:
		owners[id] = path
	}
}

func (f *faults) text(path, text string) { f.textUpTo(path, text, maxTextBytes) }

// textUpTo refuses what Postgres cannot store.
func (f *faults) textUpTo(path, text string, bytes int) {
	switch {
	case len(text) > bytes:
		f.add(path, quoted(text), "is over the limit of %s bytes", grouped(bytes))
	case strings.ContainsRune(text, 0):
		f.add(path, quoted(text), "must not hold a NUL character")
	case !utf8.ValidString(text):
		f.add(path, quoted(text), "must be UTF-8")
	}
}

func (f *faults) amount(path string, amount Decimal, limit int) {
	switch {
	case amount.Sign() < 0:
		f.add(path, amount.String(), mustNotBeNegative)
	case amount.Cmp(whole(limit)) > 0:
		f.add(path, amount.String(), overTheLimit, grouped(limit))
	}
}

func (f *faults) positiveAmount(path string, amount Decimal) {
	if amount.Sign() <= 0 {
		f.add(path, amount.String(), mustBePositive)
	}
	f.amount(path, amount, maxAmount)
}

func (f *faults) count(path string, count int) {
	if count < 0 || count > maxCount {
		f.amount(path, whole(count), maxCount)
	}
}

func (f *faults) width(path string, width Width) {
	if width < 0 || width > maxWidth {
		f.amount(path, width.Decimal(), maxWidthUnits)
	}
}

func (f *faults) positiveWidth(path string, width Width) {
	if width <= 0 {
		f.add(path, width.String(), mustBePositive)
	}
	f.width(path, width)
}

func (f *faults) between(path string, number float64, limit int, hint string) {
	if inRange := number >= 0 && number <= float64(limit); !inRange { // NaN too
		f.add(path, fmt.Sprint(number), "must be between 0 and %s%s", grouped(limit), hint)
	}
}

func (f *faults) moment(path string, moment time.Time) {
	if _, err := moment.MarshalJSON(); err != nil || moment.Year() < 1900 || moment.Year() > 9000 {
		f.add(path, moment.Format(time.RFC3339), mustBeInOurTime)
	}
}

// grouped writes a number that is not negative with thousands separators.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
