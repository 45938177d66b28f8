package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// orderedFields are those of one stock that the reader knows by name, each after those that it builds on.
var orderedFields = []words.Field{
	words.ID, words.Width, words.EdgeTrim, words.MinUsed, words.MaxUsed, words.MinTrim, words.MaxTrim,
	words.MaxPieces, words.Knives, words.Available, words.StockLength, words.StockWeight, words.Cost, words.CostPerKg,
}

// stockFields are all those of one stock.
var stockFields = slices.Concat(orderedFields, slices.DeleteFunc(words.OfEach(field.Stock.Leaves()), func(f words.Field) bool {
	return slices.Contains(orderedFields, f) || words.OfMachine.Declared(f) == nil
}))

// Stock is one stock with its defaults still open, and the row of a table that it came from, if any.
type Stock struct {
	trim.Stock
	Grammage trim.Decimal // its own, or 0
	Table    *table.Table
	Row      grid.Row
	values   record
}

func (s Stock) source(f words.Field) (reading.Source, bool) {
	if f == words.CostPerKg && !s.values.has(f) {
		f = words.Cost
	}
	if s.Table != nil && !s.values.has(f) {
		name := message.New("%s (%s)", s.Table.Grid.RowPlace(s.Row), f)
		return reading.Source{Place: reading.Place{File: s.Table.Grid.File, Name: name}}, true
	}
	return s.values[f].Source, s.values.has(f)
}

// allStock returns the stock but for the base's. Where there is none, each width
// that a machine or a setting gives is one.
func (d *Draft) allStock() []entry {
	stock := d.stock
	switch {
	case len(d.widths) > 0:
		stock = d.widths
		if len(d.stock) > 0 {
			d.log.About(reading.OfStock).Remark("%s is used in place of the machine's stock", option.Stock)
		}
	case len(stock) == 0 && d.settings.has(words.Width):
		stock = []entry{{record: d.settings.only([]words.Field{words.Width})}}
	case len(stock)+len(d.added) == 0 && (d.base == nil || len(d.base.Stock) == 0):
		for _, m := range d.machines {
			if own := m.only(append([]words.Field{words.Machine}, stockFields...)); m.has(words.Width) {
				stock = append(stock, entry{record: own})
				for _, f := range stockFields {
					delete(m.record, f)
				}
			}
		}
	}
	return slices.Concat(stock, d.added)
}

func (s *Setup) buildStock(d *Draft, entries []entry) error {
	taken := map[string]int{}
	if len(d.widths) == 0 {
		for i, own := range s.Batch.Stock {
			own.ID = cmp.Or(own.ID, strconv.Itoa(i+1))
			s.Stock = append(s.Stock, Stock{Stock: own})
			taken[own.ID] = 1
		}
	}
	shared := d.settings.only(stockFields)
	chosen := d.chosen.only(stockFields)
	if given := merged(shared, chosen); len(given) > 0 && len(entries) == 0 && len(s.Stock) > 0 {
		if d.ChoicesOutrankBase && len(shared) == 0 {
			s.outrankStock(chosen)
			return nil
		}
		f := given.fields()[0]
		return message.New("%s goes with %s; for the stock of a machine file, set %s there",
			given[f].Place, message.Given{Option: option.Stock.Name}, f)
	}
	for _, e := range entries {
		own := e.record
		if chosen.has(words.Cost) || chosen.has(words.CostPerKg) {
			own = merged(own)
			delete(own, words.CostPerKg)
			delete(own, words.Cost)
		}
		stock := s.stock(merged(shared, own, chosen))
		stock.Table = e.table
		stock.Row = e.row
		name := cmp.Or(stock.ID, stock.Width.String()) // "stock 5600" says more on a cutting list than "stock 1"
		if taken[name] > 0 && stock.ID != "" && e.table != nil {
			e.table.WarnOnce("%s names several stocks, as in %s; all are used", message.Quote(name), e.table.Grid.RowPlace(e.row))
		}
		for stock.ID = name; taken[stock.ID] > 0; stock.ID = fmt.Sprintf("%s/%d", name, taken[name]) {
			taken[name]++
		}
		s.Stock = append(s.Stock, stock)
		taken[stock.ID] = 1
	}
	return nil
}

// outrankStock gives each stock of the base what was chosen.
func (s *Setup) outrankStock(chosen record) {
	for i := range s.Stock {
		stock := &s.Stock[i]
		stock.values = chosen
		if chosen.has(words.Cost) {
			stock.CostPerKg = nil
		}
		if chosen.has(words.Available) {
			stock.Available = nil
		}
		for _, f := range stockFields {
			if chosen.has(f) {
				s.setStock(&stock.Stock, f, chosen[f])
			}
		}
	}
}

func (s *Setup) stock(values record) Stock {
	stock := Stock{Stock: trim.Stock{CostIsMaterial: true}, values: values}
	if v, given := values[words.WebGrammage]; given {
		stock.Grammage = s.convert.Size(v, words.GSM)
	}
	for _, f := range stockFields {
		if v, given := values[f]; given {
			s.setStock(&stock.Stock, f, v)
		}
	}
	return stock
}

func (s *Setup) setStock(stock *trim.Stock, f words.Field, v value) {
	switch f {
	case words.MaxUsed:
		stock.MaxUsed = s.convert.Width(v)
		if stock.MaxUsed == 0 {
			s.log.Fail(v.Source, "must be above 0")
		}
	case words.MinTrim:
		stock.MaxUsed = min(cmp.Or(stock.MaxUsed, rules.UsableWidth(*stock)), stock.Width-s.convert.Width(v))
		if stock.MaxUsed <= 0 {
			s.log.Fail(v.Source, "leaves nothing of the width")
		}
	case words.MaxTrim:
		stock.MinUsed = max(stock.MinUsed, stock.Width-s.convert.Width(v))
	case words.Knives:
		stock.MaxPieces = s.piecesOf(v, stock.EdgeTrim > 0, stock.MaxPieces)
	case words.Available:
		if !v.Unlimited {
			stock.Available = new(s.convert.Count(v))
		}
	case words.StockWeight:
		if v.Number.IsZero() && v.Option == "" { // a coil that is used up
			stock.Available = new(0)
			v.Number = figure.Whole(1)
		}
		stock.WeightKg = s.convert.Size(v, words.Kilogram)
		ofAll := slices.Contains(words.Split(v.Name.String()), "total")
		if ofAll && stock.Available != nil && *stock.Available > 1 {
			stock.WeightKg = stock.WeightKg.Div(figure.Whole(*stock.Available), trim.Places)
		}
	case words.Cost, words.CostPerKg:
		s.setCost(stock, f, v)
	default:
		s.convert.Set(words.OfMachine.Declared(f), stock, v)
	}
}

// piecesOf returns the most pieces that the knives can cut, within another limit
// if that is not 0. A knife stands at the right of each piece, and an edge trim takes one more.
func (s *Setup) piecesOf(knives value, edgeTrim bool, limit int) int {
	pieces := s.convert.Limit(knives)
	if edgeTrim {
		pieces--
		if pieces == 0 {
			s.log.Fail(knives.Source, "must be at least 2, as the edge trim takes one knife")
		}
	}
	return min(cmp.Or(limit, pieces), pieces)
}

func (s *Setup) setCost(stock *trim.Stock, f words.Field, v value) {
	stock.CostIsMaterial = false
	switch per := words.UnitNamed(v.Per); {
	case per.Is(words.Weights), f == words.CostPerKg:
		stock.Cost = trim.Decimal{}
		stock.CostPerKg = new(v.Number.Div(per.Or(words.Kilogram).Size, trim.Places))
	case per.Is(words.Runs) && !stock.LengthM.IsZero():
		stock.Cost = v.Number.Mul(words.Metre.Convert(stock.LengthM, per)).Round(trim.Places)
	default:
		stock.Cost = s.convert.Money(v)
	}
}
