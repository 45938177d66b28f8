package machine

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
)

var serialNames = words.List("serial")

// stockReader settles what a table's columns mean for stock, and returns the reader of its rows.
func (s *sheet) stockReader(t *table.Table) func(*table.Table, grid.Row) {
	t.FindCore()
	for column, h := range t.Headings {
		switch f := t.Field(column); {
		case f == words.Stock && !t.Has(words.ID):
			t.Assign(column, words.ID)
		case f == words.Stock:
			t.Assign(column, "")
		case f == words.WebLength:
			t.Assign(column, words.StockLength)
		case !t.Has(words.Machine) && outsideMachine(f, h) != f:
			t.Assign(column, outsideMachine(f, h))
		}
	}
	witness := singleRolls(t)
	counted := t.Has(words.Available) || s.draft.chosen.has(words.Available)
	single := witness >= 0 && !counted
	available := option.Of(field.Available)
	if single {
		s.log.Remark("each row of the stock is one raw roll, as %s shows; if there are more, use %s",
			t.Title(witness), available.With("unlimited"))
	} else if !counted && t.Has(words.ID) && len(t.Body) > 1 {
		s.log.Remark("each row of the stock stands for any number of raw rolls; if it is one, use %s", available.With("1"))
	}
	costed := t.Has(words.Cost) && !t.IsEmpty(t.Column(words.Cost))
	return func(t *table.Table, r grid.Row) {
		values := readRow(t, r)
		if !values.has(words.Width) {
			t.Figure(r, t.Column(words.Width)) // which says why
		}
		if costed && t.Get(r, words.Cost).Blank() && t.Get(r, words.CostPerKg).Blank() {
			t.Fail(r, t.Column(words.Cost), "needs a cost, as other stock has one")
		}
		if single {
			values[words.Available] = value{Source: t.Source(r, witness), Number: figure.Whole(1)}
		}
		if owner, owned := s.machines[anyColumn]; owned && !values.has(words.Machine) {
			values[words.Machine] = owner
		}
		s.addStock(entry{record: values, table: t, row: r})
	}
}

// singleRolls returns the column that shows a list to be of single raw rolls, or -1.
// Such a list numbers them, weighs them, or has two that differ only in name.
func singleRolls(t *table.Table) int {
	id := t.Column(words.ID)
	if serialNames.Has(t.Heading(id).Text) || serialNames[t.Heading(id).Name()] {
		return id
	}
	if t.Has(words.StockWeight) && (len(t.Body) > 1 || id >= 0) {
		return t.Column(words.StockWeight)
	}
	seen := map[string]bool{}
	for _, r := range t.Body {
		kind := ""
		for column, c := range r.Cells {
			if column != id && t.Field(column) != "" {
				kind += c.Text + "\n"
			}
		}
		if seen[kind] && figure.IsNumber(t.Get(r, words.Width)) {
			return id
		}
		seen[kind] = true
	}
	return -1
}

// addStock hands on what a row says of its machine or of the batch.
func (s *sheet) addStock(stock entry) {
	var machine value
	if names := typed.Names(stock.record[words.Machine].Text); len(names) == 1 {
		machine = stock.record[words.Machine]
	}
	for _, f := range stock.fields() {
		if f != words.Machine && f != words.WebGrammage && !slices.Contains(stockFields, f) {
			s.draft.set(machine, f, stock.record[f])
		}
	}
	s.draft.stock = append(s.draft.stock, stock)
}
