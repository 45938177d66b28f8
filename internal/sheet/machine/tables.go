package machine

import (
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// ofMachines returns the format of a table with a row for each machine.
func ofMachines(f table.Format) table.Format {
	f.Noun = "machines"
	f.Needs = [][]words.Field{{words.Machine}}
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
	limits := slices.Concat(machineFields, []words.Field{words.Width, words.MaxUsed, words.MaxPieces, words.Knives})
	if s.beside && !slices.ContainsFunc(limits, t.Has) {
		s.log.Remark("sheet %s is not read, as it gives no limit or cost of a machine", message.Quote(s.grid.Sheet))
		return nil
	}
	s.draft.tables = append(s.draft.tables, t)
	read := s.readMachine
	if t.Noun == Kind.Noun {
		read = s.stockReader(t)
	}
	s.checkSpelling(t)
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

// checkSpelling refuses a misspelt column, whose limit would otherwise vanish. As
// with settings, another program's table beside the orders is only warned of.
func (s *sheet) checkSpelling(t *table.Table) {
	unknown := slices.DeleteFunc(t.Unread(), func(column int) bool { return t.Words.Classify(t.Heading(column)).Rank > 0 })
	isForeign := func(column int) bool { return nearName(t.Heading(column).Text) == "" }
	foreign := s.beside && slices.ContainsFunc(unknown, isForeign)
	for _, column := range unknown {
		switch hint := nearName(t.Heading(column).Text); {
		case hint == "":
		case foreign:
			t.WarnToRead(column, words.Field(hint))
		default:
			t.Fail(t.Top, column, "is no column of the %s; did you mean %q? %s leaves it out",
				t.Noun, words.Spelling(hint), t.Choice(table.Ignored, t.Name(column)))
		}
	}
}

// standsAlone reports whether a row of one cell is a stock or a machine, and no
// footer: it must be a width, or a name right below the row before.
func standsAlone(t *table.Table, i int) bool {
	r := t.Body[i]
	above := t.Top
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

// refuseTable lets a table beside the orders pass, unless it is the stock that is needed.
func (s *sheet) refuseTable(t *table.Table, err error) error {
	if s.beside && (len(s.draft.widths)+len(s.draft.added) > 0 || !s.listsStock()) {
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
	oneRowEach := len(t.Distinct(t.Body, t.Column(words.Machine))) == len(t.Body)
	return !t.Has(words.Width) || oneRowEach && !slices.ContainsFunc(ofStock, t.Has)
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
