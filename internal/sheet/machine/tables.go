package machine

import (
	"slices"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// ofMachines returns the format of a table with a row for each machine.
func ofMachines(f table.Format) table.Format {
	f.Noun, f.Needs = "machines", [][]words.Field{{words.Machine}}
	return f
}

// readTable reads the rows from first up to end as stock, or as machines.
func (s *sheet) readTable(h table.Header, first, end int) error {
	t := s.format.Table(s.grid, h, first, end, s.log)
	t.ShareMarks(s.cells)
	s.tables++
	if s.listsMachines(t) {
		t.Format = ofMachines(t.Format)
		if !t.Has(words.Machine) {
			t.Assign(t.Column(words.ID), words.Machine)
		}
	}
	if err := t.Settle(); err != nil {
		return s.refuseTable(t, err)
	}
	s.draft.tables = append(s.draft.tables, t)
	read := s.readMachine
	if t.Noun == Kind.Noun {
		read = s.stockReader(t)
	}
	for _, column := range t.Unread() {
		if hint := nearName(t.Heading(column).Text); hint != "" && t.Words.Classify(t.Heading(column)).Rank == 0 {
			t.Fail(t.Top, column, "is no column of the %s; did you mean %s? %s leaves it out", t.Noun, reading.Quote(hint), t.Choice(table.Ignored, t.Name(column)))
		}
	}
	for i, r := range t.Body {
		switch _, total := table.TotalLabel(r.Cells...); {
		case total:
			t.Skip(r, table.AsTotal)
		case t.RepeatsHeader(r), table.IsUnits(r):
			t.Skip(r, table.AsHeader)
		case len(r.Texts()) == 1 && !standsAlone(t, i):
			t.Skip(r, table.AsNote)
		case !t.Log.Full() && t.CheckSplit(r):
			read(t, r)
		}
	}
	t.NoteRows()
	t.WarnOfUnread(func(f words.Field, _ int) bool { return f != words.ID && !slices.Contains(words.Traits, f) })
	return nil
}

// standsAlone reports whether a row of one cell is a stock or a machine, and no
// footer: it must be a width, or a name right below the row before.
func standsAlone(t *table.Table, i int) bool {
	r, above := t.Body[i], t.Top
	if t.Noun == Kind.Noun {
		return figure.StartsWithDigit(t.Get(r, words.Width))
	}
	if i > 0 {
		above = t.Body[i-1]
	}
	const longestName = 3 // words
	name := words.Split(t.Get(r, words.Machine).Text)
	return r.Number == above.Number+1 && len(name) > 0 && len(name) <= longestName
}

// refuseTable lets a table beside the orders pass if the stock has been chosen.
func (s *sheet) refuseTable(t *table.Table, err error) error {
	if s.beside && len(s.draft.widths)+len(s.draft.added) > 0 {
		s.log.Warn("not read: %v", err)
		s.settings = slices.DeleteFunc(s.settings, func(setting) bool { return s.tables == 0 })
		return nil
	}
	if t != nil {
		t.Show()
	}
	return err
}

// listsMachines tells a row for each machine from stock that names its machine.
func (s *sheet) listsMachines(t *table.Table) bool {
	if !t.Has(words.Machine) {
		return t.Has(words.ID) && !t.Has(words.Width) && machineWords.Has(s.grid.Sheet)
	}
	ofStock := []words.Field{words.ID, words.Available, words.StockWeight, words.Grade}
	return !t.Has(words.Width) || !slices.ContainsFunc(ofStock, t.Has) && len(t.Distinct(t.Body, t.Column(words.Machine))) == len(t.Body)
}

func (s *sheet) readMachine(t *table.Table, r grid.Row) {
	name, named := readValue(t, r, t.Column(words.Machine), words.Machine)
	if !named {
		t.Fail(r, t.Column(words.Machine), "must name the machine")
		return
	}
	s.draft.machine(name)
	values := readRow(t, r)
	for _, f := range values.fields() {
		if f != words.Machine && f != words.ID {
			s.draft.set(name, f, values[f])
		}
	}
}

// readRow reads a row's values, but for its traits, which are only compared.
func readRow(t *table.Table, r grid.Row) record {
	values := record{}
	for column := range r.Cells {
		if f := t.Field(column); f != "" && f != table.Ignored && !slices.Contains(words.Traits, f) {
			if v, ok := readValue(t, r, column, f); ok {
				values[f] = v
			}
		}
	}
	return values
}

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
	// A list that numbers or weighs its raw rolls, and does not count them, has one of each.
	witness := t.Column(words.ID)
	if !serialNames.Has(t.Heading(witness).Text) && !serialNames[t.Heading(witness).Name()] {
		if witness = t.Column(words.StockWeight); len(t.Body) < 2 && !t.Has(words.ID) {
			witness = -1
		}
	}
	single := witness >= 0 && !t.Has(words.Available) && !s.draft.chosen.has(words.Available)
	if single {
		s.log.Remark("each row of the stock is one raw roll, as %s shows; if there are more, use %s", t.Title(witness), reading.Choice{Option: "available", Value: "unlimited"})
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
			values[words.Available] = value{Source: t.Source(r, witness), number: figure.Whole(1)}
		}
		if owner, owned := s.machines[anyColumn]; owned && !values.has(words.Machine) {
			values[words.Machine] = owner
		}
		s.addStock(entry{values, t, r})
	}
}

// addStock hands on what a row says of its machine or of the batch.
func (s *sheet) addStock(stock entry) {
	var machine value
	if names := splitNames(stock.record[words.Machine].text); len(names) == 1 {
		machine = stock.record[words.Machine]
	}
	for _, f := range stock.fields() {
		if f != words.Machine && f != words.WebGrammage && !slices.Contains(stockFields, f) {
			s.draft.set(machine, f, stock.record[f])
		}
	}
	s.draft.stock = append(s.draft.stock, stock)
}
