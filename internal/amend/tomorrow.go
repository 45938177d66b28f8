package amend

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// Work is what some patterns make and use.
type Work struct {
	Amounts map[string]trim.Decimal // by order, in its measure
	Rolls   map[string]int          // by stock

	remnants []remnant
	settings map[string][]trim.Width // the last of each machine
}

// remnant is the strips of one kind, as a stock.
type remnant struct {
	trim.Stock
	from, group string
}

// WorkOf adds up patterns of a batch, which are in cutting order.
func WorkOf(b *trim.Batch, patterns []trim.Pattern) (Work, error) {
	w := Work{Amounts: map[string]trim.Decimal{}, Rolls: map[string]int{}, settings: map[string][]trim.Width{}}
	if len(patterns) == 0 {
		return w, nil
	}
	plan, err := trim.Price(b, patterns)
	if err != nil {
		return w, err
	}
	uses, _, err := trim.Uses(b, plan.Patterns)
	if err != nil {
		return w, err
	}
	for _, made := range plan.Production {
		w.Amounts[made.Order] = *cmp.Or(made.Amount, new(trim.NewDecimal(int64(made.Quantity), 0)))
	}
	for i, p := range plan.Patterns {
		w.Rolls[p.Stock] += p.Rolls
		w.settings[p.Machine] = nil
		for _, piece := range p.Pieces {
			w.settings[p.Machine] = append(w.settings[p.Machine], slices.Repeat([]trim.Width{piece.Width}, piece.Count)...)
		}
		if p.Remnant > 0 {
			w.keep(stripOf(b, p, uses[i]), p.Rolls)
		}
	}
	return w, nil
}

// weightPlaces are those of a gram.
const weightPlaces = 3

// stripOf gives a strip the cost that it was credited with, so that no money is made
// by keeping it, and the limits of its raw roll, which are the slitter's.
func stripOf(b *trim.Batch, p trim.Pattern, use trim.Use) remnant {
	from := b.Stock[indexOf(field.Stocks, b.Stock, p.Stock)]
	strip := remnant{from: from.ID}
	strip.Stock = trim.Stock{Width: p.Remnant, MaxPieces: from.MaxPieces, Cost: use.RemnantValue, LengthM: p.LengthM}
	if 2*from.EdgeTrim < p.Remnant {
		strip.EdgeTrim = from.EdgeTrim
	}
	strip.MaxUsed = strip.Width - 2*strip.EdgeTrim
	if b.Material() != trim.ByWidth {
		strip.WeightKg = use.KeptKg.Round(weightPlaces)
	}
	for _, piece := range p.Pieces {
		strip.group = cmp.Or(strip.group, b.Orders[indexOf(field.Orders, b.Orders, piece.Order)].Group)
	}
	return strip
}

func (w *Work) keep(strip remnant, count int) {
	for _, r := range w.remnants {
		if r.from == strip.from && r.group == strip.group && r.Width == strip.Width && r.LengthM.Equal(strip.LengthM) {
			*r.Available += count
			return
		}
	}
	strip.Available = &count
	w.remnants = append(w.remnants, strip)
}

// With returns the amounts together with those of earlier work.
func (w Work) With(earlier map[string]trim.Decimal) map[string]trim.Decimal {
	all := map[string]trim.Decimal{}
	maps.Copy(all, earlier)
	for order, amount := range w.Amounts {
		if !amount.IsZero() {
			all[order] = all[order].Add(amount)
		}
	}
	return all
}

// Remaining returns a batch's orders less what has been made, and without those that are finished.
// One with no firm quantity stays for as long as it has room.
func (w Work) Remaining(orders []trim.Order) (left []trim.Order) {
	for _, o := range orders {
		made := w.Amounts[o.ID].Float64()
		rest := withQuantity(o, max(o.Min-int(made), 0))
		rest.Max = max(o.Max-int(math.Ceil(made)), rest.Min)
		if rest.Min > 0 || o.Min == 0 && rest.Max > 0 {
			left = append(left, rest)
		}
	}
	return left
}

// Later returns a batch as it stands so many days after the work: with the raw rolls
// that are left, the remnants, and the last settings on the knives. It leaves the quantities.
func (w Work) Later(b *trim.Batch, days int) (*trim.Batch, Materials) {
	out := ownCopy(b)
	out.Locked = nil
	out.Manual = nil
	out.Schedule = later(b.Schedule, days)
	if setting, cut := w.settings[""]; cut {
		out.CurrentSetting = setting
	}
	for i := range out.Machines {
		m := &out.Machines[i]
		m.Schedule = later(m.Schedule, days)
		if setting, cut := w.settings[m.ID]; cut {
			m.CurrentSetting = setting
		}
	}
	materials := w.addRemnants(out)
	var usedUp []string
	for i, s := range b.Stock {
		if s.Available == nil {
			continue
		}
		out.Stock[i].Available = new(max(*s.Available-w.Rolls[s.ID], 0))
		if *out.Stock[i].Available == 0 {
			usedUp = append(usedUp, s.ID)
		}
	}
	retire(out, usedUp)
	return out, materials
}

func later(s *trim.Schedule, days int) *trim.Schedule {
	if s == nil {
		return nil
	}
	return &trim.Schedule{Start: s.Start.AddDate(0, 0, days), MinutesPerRoll: s.MinutesPerRoll, MinutesPerChange: s.MinutesPerChange}
}

// addRemnants lets those take a remnant that may take its raw roll, and are of its material.
func (w Work) addRemnants(b *trim.Batch) Materials {
	materials := Materials{}
	from := map[string]string{}
	for _, r := range w.remnants {
		name := fmt.Sprintf("%s remnant %s", r.from, r.Width)
		r.ID = freeName(name, func(id string) bool { return indexOf(field.Stocks, b.Stock, id) >= 0 })
		b.Stock = append(b.Stock, r.Stock)
		materials[r.ID] = r.group
		from[r.ID] = r.from
	}
	for _, list := range stockLists(b) {
		allows := allower(*list)
		*list = restricted(b, func(stock string) bool { return allows(cmp.Or(from[stock], stock)) }, *list)
	}
	materials.Apply(b)
	return materials
}
