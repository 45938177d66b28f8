package orders

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// sharedColumn is a column that the orders and a table of stock both have. An
// order takes only stock with the same value there; a blank agrees with any.
type sharedColumn struct {
	column int // among the orders
	keys   table.Keys
	stock  map[int]string // the stock's keys, by the number of its row
}

// ofMaterial are the traits that slitting leaves as they are, unlike a core or a diameter.
var ofMaterial = []words.Field{words.Grade, words.Thickness, words.Grammage, words.Strength}

var proseWords = words.List("prose")

func (b *Book) findSharedColumns() {
	for _, s := range b.setup.Stock {
		if _, done := b.shared[s.Table]; done || s.Table == nil {
			continue
		}
		b.shared[s.Table] = nil
		if column := s.Table.Column(words.Group); column >= 0 {
			b.groupedStock = true
			s.Table.SetClause(column, "only orders of that kind take it")
		}
		for theirs := range s.Table.Headings {
			if ours := b.counterpart(s.Table, theirs); ours >= 0 {
				b.share(ours, s.Table, theirs)
			} else if slices.Contains(ofMaterial, stockField(s.Table, theirs)) && len(s.Table.Distinct(s.Table.Body, theirs)) > 1 {
				s.Table.Log.Warn("the stock differs in %s, but any order may take any of it; if the orders have that column, use %s",
					s.Table.Title(theirs), b.Ask(stockField(s.Table, theirs)))
			}
		}
	}
}

// stockField names a column of the stock as the orders would.
func stockField(t *table.Table, column int) words.Field {
	if f := t.Field(column); f != words.WebGrammage {
		return f
	}
	return words.Grammage
}

// counterpart returns the column of the orders that says the same as one of the stock, or -1.
func (b *Book) counterpart(stock *table.Table, theirs int) int {
	h := stock.Heading(theirs)
	f := stockField(stock, theirs)
	material := slices.Contains(ofMaterial, f)
	if !material && f != "" || stock.IsEmpty(theirs) {
		return -1
	}
	for ours, own := range b.Headings {
		sameName := own.Name() == h.Name() && (own.Name() != "" || own.Unit.Name == h.Unit.Name)
		if h.Text == "" || !sameName || b.Field(ours) == table.Ignored {
			continue
		}
		keepsApart := slices.Contains(b.batchBy, ours) || slices.Contains(ofMaterial, b.Field(ours)) || b.Field(ours) == words.Group
		known := material || keepsApart
		free := (b.Field(ours) == "" || b.Field(ours) == words.Customer) && !proseWords.Any(h.Words)
		if known || free && b.meet(ours, stock, theirs) {
			return ours
		}
	}
	// Under two names, such as Grade and Spec, one of which has no namesake.
	for _, ours := range b.Columns[f] {
		name := b.Heading(ours).Name()
		namesake := name != "" && slices.ContainsFunc(stock.Headings, func(other words.Heading) bool { return other.Name() == name })
		if material && !namesake && (f != words.Grade && f != words.Strength || b.meet(ours, stock, theirs)) {
			return ours
		}
	}
	return -1
}

// meet reports whether two columns have a value in common.
func (b *Book) meet(ours int, stock *table.Table, theirs int) bool {
	own := b.Keys(ours)
	other := stock.Keys(theirs)
	values := map[string]bool{}
	own.Scaled = false
	other.Scaled = false
	for _, r := range b.rows {
		values[own.Of(r)] = true
	}
	return slices.ContainsFunc(stock.Body, func(r grid.Row) bool { return other.Of(r) != "" && values[other.Of(r)] })
}

func (b *Book) share(ours int, stock *table.Table, theirs int) {
	own := b.Keys(ours)
	other := stock.Keys(theirs)
	own.Scaled = own.Scaled && other.Scaled
	other.Scaled = own.Scaled
	shared := sharedColumn{ours, own, map[int]string{}}
	for _, r := range stock.Body {
		shared.stock[r.Number] = other.Of(r)
	}
	b.shared[stock] = append(b.shared[stock], shared)
	if b.Field(ours) == "" { // orders that differ in it must not meet on stock that leaves it blank
		b.Assign(ours, words.Group)
	}
	if b.FirstTime("shared " + b.Title(ours)) {
		b.AddClause(ours, "an order takes only stock of the same")
	}
	stock.SetClause(theirs, "matched with the orders' %s", b.Title(ours))
}

// stockFor returns the stock that agrees with a row in every shared column, and in its group.
func (b *Book) stockFor(r grid.Row, known map[string][]machine.Stock) []machine.Stock {
	wanted := map[*table.Table][]string{}
	signature := []string{}
	for t, columns := range b.shared {
		for _, c := range columns {
			wanted[t] = append(wanted[t], c.keys.Of(r))
			signature = append(signature, fmt.Sprint(c.column, " ", c.keys.Of(r)))
		}
	}
	var own material
	if b.groupedStock {
		own = b.materialOf(r)
	}
	slices.Sort(signature)
	signature = slices.Concat(signature, own.parts, own.free)
	key := strings.Join(signature, "\n")
	if _, done := known[key]; !done {
		known[key] = nil
		for _, s := range b.setup.Stock {
			agrees := s.Table == nil || own.suits(s.Table.Get(s.Row, words.Group))
			for i, c := range b.shared[s.Table] {
				theirs := c.stock[s.Row.Number]
				ours := wanted[s.Table][i]
				agrees = agrees && (theirs == "" || ours == "" || theirs == ours)
			}
			if agrees {
				known[key] = append(known[key], s)
			}
		}
	}
	return known[key]
}

// chooseStock gives a batch the stock that one of its orders may take, and each line its own part of that.
func (b *Book) chooseStock(p *part) {
	known := map[string][]machine.Stock{}
	wanted := map[string]bool{}
	var absent []machine.Stock
	for _, l := range p.lines {
		l.takes = b.stockFor(l.row, known)
		if len(l.takes) > trim.MaxStockItems {
			b.Log.Fail(b.Source(l.row, -1), "may take %d stocks, which is over the limit of 1,000 stocks in a batch", len(l.takes))
			l.takes = l.takes[:1]
		}
		for _, s := range l.takes {
			wanted[s.ID] = true
		}
		if c := b.Get(l.row, words.Stock); !c.Blank() {
			ids, named := b.setup.StockNamed(c.Text)
			if !named {
				b.About(reading.OfStock).Refuse(l.row, b.Column(words.Stock), "names no stock by its id or its width")
			}
			l.takes = slices.DeleteFunc(slices.Clone(l.takes), func(s machine.Stock) bool { return !ids.Allows(s.ID) })
		}
		if len(l.takes) == 0 {
			l.takes = []machine.Stock{b.absentStock(l)}
			if !wanted[l.takes[0].ID] {
				absent = append(absent, l.takes[0])
				wanted[l.takes[0].ID] = true
			}
		}
	}
	for _, m := range b.setup.Batch.Machines {
		if ids := m.Stock.List(); ids != nil && !slices.ContainsFunc(ids, func(id string) bool { return wanted[id] }) {
			wanted[ids[0]] = true // an empty list would let it take any
		}
	}
	left := map[string]bool{}
	for _, s := range b.setup.Stock {
		left[s.ID] = !wanted[s.ID]
		if wanted[s.ID] {
			p.stock = append(p.stock, s)
		}
	}
	p.stock = append(p.stock, absent...)
	p.machines = slices.Clone(b.setup.Batch.Machines)
	for i, m := range p.machines {
		p.machines[i].Stock = trim.Only(slices.DeleteFunc(m.Stock.List(), func(id string) bool { return left[id] })...)
	}
	for _, l := range p.lines {
		if len(l.takes) < len(p.stock) {
			l.Stock = machine.IDs(l.takes)
		}
	}
}

// absentStock stands for the material of an order that is not in the list: a stock
// of which there is none. The batch then has no plan and says why, unless the order may go without.
func (b *Book) absentStock(l *line) machine.Stock {
	var values []string
	for column := range b.Headings {
		isShared := func(c sharedColumn) bool { return c.column == column }
		for _, columns := range b.shared {
			if text := l.row.At(column).Text; slices.ContainsFunc(columns, isShared) && text != "" && !slices.Contains(values, text) {
				values = append(values, text)
			}
		}
	}
	if len(values) == 0 {
		values = b.materialOf(l.row).parts
	}
	widest := slices.MaxFunc(b.setup.Stock, func(x, y machine.Stock) int { return int(x.Width - y.Width) })
	widest.ID = strings.TrimSpace(strings.Join(values, " ") + " (none listed)")
	widest.Available = new(0)
	if b.FirstTime("absent " + widest.ID) {
		b.Log.About(reading.NoneListed).Warn("%s needs stock of %s, and the list has none",
			b.Grid.RowPlace(l.row), message.Quote(strings.Join(values, ", ")))
	}
	return widest
}
