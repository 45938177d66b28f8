package machine

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Setup is a batch that waits for its orders.
type Setup struct {
	Batch trim.Batch // without Stock and Web, which depend on the orders
	Stock []Stock
	Unit  words.Unit // of the batch
	Bare  words.Unit // of the widths that name none

	// Length and Grammage are those of the web, or 0. A chosen one outranks the orders' own.
	Length, Grammage             trim.Decimal
	LengthChosen, GrammageChosen bool

	converter
	sources  map[string]reading.Source // by path in the batch
	baseFile string
	names    map[string]string       // the ids of the stock, by their folded form
	widths   map[trim.Width][]string // and by width
}

// Widths is what the orders show of their unit.
type Widths struct {
	Unit   words.Unit // that they name
	Chosen words.Unit // by the user
	Sample trim.Decimal
}

// Build gives every value its type and its place in the batch. Faults go to the log.
func (d *Draft) Build(orders Widths) (*Setup, error) {
	d.foldLoneMachine()
	s := &Setup{sources: map[string]reading.Source{}, baseFile: d.baseFile}
	if d.base != nil {
		s.Batch = *d.base
		s.Batch.Labels = maps.Clone(d.base.Labels)
		s.Batch.Machines = slices.Clone(d.base.Machines)
		if web := d.base.Web; web != nil {
			s.Length = web.LengthM
			s.Grammage = web.GrammageGSM
		}
	}
	stock := d.allStock()
	s.Bare = d.bareUnit(stock, orders)
	s.Unit = s.Bare.OfBatch()
	s.converter = converter{d.log, s.Bare, s.Unit}
	if err := s.buildStock(d, stock); err != nil {
		return nil, err
	}
	settings := merged(d.settings, d.chosen)
	for _, f := range settings.fields() {
		s.set(f, settings[f])
		s.sources[string(f)] = settings[f].Source
	}
	if d.base == nil || d.base.Remnant == nil {
		s.needsBoth(settings, words.RemnantWidth, words.RemnantWorth)
	}
	s.buildMachines(d, settings)
	s.Batch.Unit = cmp.Or(s.Batch.Unit, s.Unit.Name)
	s.Batch.Stock = nil
	s.Batch.Orders = nil
	s.Batch.Web = nil
	if len(s.Stock) == 0 {
		return nil, reading.Errorf("there is no stock to cut from: give %s or %s, or add a sheet named Machine to a workbook",
			reading.Choice{Option: "stock", Value: "WIDTH"}, reading.Choice{Option: "machine", Value: "FILE"})
	}
	return s, nil
}

// widestMachine is more than any web, in millimetres.
const widestMachine = 12_500

// bareUnit returns the unit of the machine's widths that name none. The orders'
// own serves only when the machine names none, and a batch that names none is in millimetres.
func (d *Draft) bareUnit(stock []entry, orders Widths) words.Unit {
	var first value
	if len(stock) > 0 {
		first = stock[0].record[words.Width]
	}
	stated, isStated := d.settings[words.UnitOfRow]
	switch u := words.UnitNamed(stated.text); {
	case d.base != nil && d.base.Unit != "":
		return lengthOr(words.UnitNamed(d.base.Unit)) // if it is none, the batch is refused
	case isStated:
		if !u.Is(words.Lengths) {
			d.log.Fail(stated.Source, "must be mm, cm, m or in")
		}
		return lengthOr(u)
	case d.base == nil && first.unit.Is(words.Lengths) && (first.unit.OfBatch().Name == first.unit.Name || !orders.Unit.Or(orders.Chosen).Named()):
		return first.unit
	case orders.Chosen.Named():
		return orders.Chosen
	case d.base != nil, !orders.Unit.Named(), len(stock) == 0:
		return words.Millimetre
	case first.unit.Named():
		return orders.Unit
	}
	tooWide := orders.Unit.Convert(first.number, words.Millimetre).Cmp(figure.Whole(widestMachine)) > 0
	if tooWide && orders.Unit.Name != words.Millimetre.Name && orders.Unit.Convert(orders.Sample, words.Millimetre).Cmp(first.number) <= 0 {
		d.log.Remark("the stock's width, %s, is read in mm, as no roll is that wide in %s", first.number, orders.Unit.Name)
		return words.Millimetre
	}
	if orders.Unit.OfBatch().Name != orders.Unit.Name {
		d.log.Remark("the stock's width, %s, is read in %s as the orders are; the results are in inches", first.number, orders.Unit.Name)
	}
	return orders.Unit
}

func lengthOr(u words.Unit) words.Unit {
	if u.Is(words.Lengths) {
		return u
	}
	return words.Millimetre
}

// set takes a value that belongs to the batch as a whole, and passes over any other.
func (s *Setup) set(f words.Field, v value) {
	b := &s.Batch
	switch f {
	case words.Currency:
		b.Currency = v.text
	case words.Date:
		b.Date = v.text
	case words.Method:
		b.Method = trim.Method(strings.ToLower(v.text))
	case words.Kerf:
		b.Kerf = s.width(v)
	case words.TrimCost:
		if words.UnitNamed(v.per).Name == s.Unit.Name {
			v.per = ""
		}
		b.TrimCost = s.money(v)
	case words.RemnantWidth:
		b.Remnant = copyOf(b.Remnant)
		b.Remnant.MinWidth = s.width(v)
	case words.RemnantWorth:
		b.Remnant = copyOf(b.Remnant)
		b.Remnant.Worth = s.share(v)
	case words.Alternatives:
		b.Alternatives = s.count(v)
	case words.TimeLimit:
		b.TimeLimitSeconds = s.size(value{Source: v.Source, number: v.number}, words.Roll).Float64()
	case words.GapLimit:
		b.GapLimit = s.share(v).Float64()
	case words.ManualTrim:
		b.Manual = &trim.Manual{TrimPercent: new(v.number.Round(trim.Places))}
	case words.WebLength:
		s.Length = s.size(v, words.Metre)
		s.LengthChosen = v.Option != ""
	case words.WebGrammage:
		s.Grammage = s.size(v, words.GSM)
		s.GrammageChosen = v.Option != ""
	default:
		if key, isLabel := strings.CutPrefix(string(f), labelPrefix); isLabel {
			if b.Labels == nil {
				b.Labels = map[string]string{}
			}
			b.Labels[key] = v.text
		}
	}
}

// copyOf returns a copy that may be changed, or a new value in place of nil.
func copyOf[T any](original *T) *T {
	if original == nil {
		return new(T)
	}
	return new(*original)
}

// needsBoth refuses one of two values without the other.
func (s *Setup) needsBoth(values record, a, b words.Field) {
	if values.has(b) {
		a, b = b, a
	}
	if !values.has(a) || values.has(b) {
		return
	}
	if option := optionOf(b); values[a].Option != "" && option.Option != "" {
		s.log.Fail(values[a].Source, "needs %s too", option)
	} else {
		s.log.Fail(values[a].Source, "needs %s too", b)
	}
}

// Complete fills in the defaults of a batch that is made of this setup and this
// stock. Each fault goes to the log, by the cell or choice that its value came
// from; sources gives those of the orders, by their paths.
func (s *Setup) Complete(batch *trim.Batch, stock []Stock, sources func() map[string]reading.Source) {
	faulty, is := errors.AsType[*trim.BatchError](batch.Complete())
	if !is {
		return
	}
	known := sources()
	maps.Copy(known, s.sources)
	for i, one := range stock {
		for _, f := range stockFields {
			if source, given := one.source(f); given {
				known[fmt.Sprintf("stock[%d].%s", i, f)] = source
			}
		}
	}
	for _, fault := range faulty.Faults {
		source, found := known[fault.Path]
		if !found {
			source = reading.Source{Place: reading.Place{File: s.baseFile, Name: fault.Path}, Value: fault.Value}
		}
		s.log.Fail(source, "%s", fault.Cause)
	}
}
