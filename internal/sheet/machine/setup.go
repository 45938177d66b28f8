package machine

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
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

	log      reading.Log
	convert  typed.Converter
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
	d.fillStart()
	s := &Setup{log: d.log, sources: map[string]reading.Source{}, baseFile: d.baseFile}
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
	s.convert = typed.Converter{Log: d.log, Bare: s.Bare, Batch: s.Unit}
	if err := s.buildStock(d, stock); err != nil {
		return nil, err
	}
	settings := merged(d.settings, d.chosen)
	for _, f := range settings.fields() {
		s.set(f, settings[f])
		s.sources[string(f)] = settings[f].Source
	}
	if d.base == nil || d.base.Remnant == nil {
		s.needsAllParts(settings, field.Remnant)
	}
	s.buildMachines(d, settings)
	s.Batch.Unit = cmp.Or(s.Batch.Unit, s.Unit.Name)
	s.Batch.Stock = nil
	s.Batch.Orders = nil
	s.Batch.Web = nil
	if len(s.Stock) == 0 {
		return nil, reading.NoStock.New("there is no stock to cut from: give %s or %s, or add a sheet named Machine to a workbook",
			option.Stock.As("WIDTH"), option.MachineFile.As("FILE"))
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
	suitsBatch := first.Unit.OfBatch().Name == first.Unit.Name
	ordersNameOne := orders.Unit.Or(orders.Chosen).Named()
	stated, isStated := merged(d.settings, d.chosen)[words.UnitOfRow]
	switch u := words.UnitNamed(stated.Text); {
	case d.base != nil && d.base.Unit != "":
		return lengthOr(words.UnitNamed(d.base.Unit)) // if it is none, the batch is refused
	case isStated:
		if !u.Is(words.Lengths) {
			d.log.Fail(stated.Source, "must be mm, cm, m or in")
		}
		return lengthOr(u)
	case d.base == nil && first.Unit.Is(words.Lengths) && (suitsBatch || !ordersNameOne):
		return first.Unit
	case orders.Chosen.Named():
		return orders.Chosen
	case d.base != nil, !orders.Unit.Named(), len(stock) == 0:
		return words.Millimetre
	case first.Unit.Named():
		return orders.Unit
	}
	tooWide := orders.Unit.Convert(first.Number, words.Millimetre).Cmp(figure.Whole(widestMachine)) > 0
	fitsInMillimetres := orders.Unit.Convert(orders.Sample, words.Millimetre).Cmp(first.Number) <= 0
	if tooWide && fitsInMillimetres && orders.Unit.Name != words.Millimetre.Name {
		d.log.Remark("the stock's width, %s, is read in mm, as no roll is that wide in %s", first.Number, orders.Unit.Name)
		return words.Millimetre
	}
	if orders.Unit.OfBatch().Name != orders.Unit.Name {
		d.log.Remark("the stock's width, %s, is read in %s as the orders are; the results are in inches", first.Number, orders.Unit.Name)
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
	key, isLabel := strings.CutPrefix(string(f), typed.LabelPrefix)
	declared := words.OfMachine.Declared(f)
	switch {
	case isLabel:
		if b.Labels == nil {
			b.Labels = map[string]string{}
		}
		b.Labels[key] = v.Text
	case f == words.WebLength:
		s.Length = s.convert.Size(v, words.Metre)
		s.LengthChosen = v.Option != ""
	case f == words.WebGrammage:
		s.Grammage = s.convert.Size(v, words.GSM)
		s.GrammageChosen = v.Option != ""
	case f == words.ManualTrim:
		b.Manual = nil // it stands in place of any patterns
		s.convert.Set(declared, b, v)
	case f == words.TrimCost && words.UnitNamed(v.Per).Name == s.Unit.Name:
		v.Per = "" // which is what it is per anyway
		s.convert.Set(declared, b, v)
	case slices.Contains(words.Settings, declared):
		s.convert.Set(declared, b, v)
	}
}

// needsAllParts refuses one of an object's required parts without the others.
func (s *Setup) needsAllParts(values record, object *field.Field) {
	required := slices.DeleteFunc(slices.Clone(object.Parts), func(part *field.Field) bool { return !part.Required })
	isGiven := func(part *field.Field) bool { return values.has(words.Of(part)) }
	first := slices.IndexFunc(required, isGiven)
	if first < 0 {
		return
	}
	given := values[words.Of(required[first])]
	for _, lacking := range slices.DeleteFunc(required, isGiven) {
		if given.Option != "" && lacking.Option.Name != "" {
			s.log.Fail(given.Source, "needs %s too", option.Of(lacking))
		} else {
			s.log.Fail(given.Source, "needs %s too", words.Of(lacking))
		}
	}
}

// Complete fills in the defaults of a batch that is made of this setup and this
// stock. Each fault goes to the log, by the cell or choice that its value came
// from; sources gives those of the orders, by their paths.
func (s *Setup) Complete(batch *trim.Batch, stock []Stock, sources func() map[string]reading.Source) {
	err := batch.Complete()
	if err == nil {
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
	s.log.For(s.baseFile).About(reading.OfStock).RefuseAt(known, err)
}
