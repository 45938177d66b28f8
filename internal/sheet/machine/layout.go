package machine

import (
	"slices"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// sheet reads one grid of a machine. It may hold tables of stock or of machines,
// and rows of a name and a value.
type sheet struct {
	draft  *Draft
	format table.Format
	log    reading.Log
	grid   *grid.Grid
	beside bool // the orders, in their workbook

	cells    *table.Table  // the whole grid, without a header
	machines map[int]value // whose settings follow, by the column of their values
	settings []setting
	tables   int
}

// anyColumn stands for the column of the only machine.
const anyColumn = -1

// maxLooseRows bounds the rows outside tables, each of which is tried as a header.
const maxLooseRows = 1000

func (s *sheet) read() error {
	if err := s.format.Prepare(s.grid); err != nil {
		return err
	}
	rows := s.grid.Rows
	s.cells = s.format.Table(s.grid, table.Header{}, 0, len(rows), s.log)
	for _, r := range rows {
		for column, c := range r.Cells {
			s.cells.Witness(r, column, c, false)
		}
	}
	for i := 0; i < len(rows) && len(s.settings) < maxLooseRows; i++ {
		h, height := s.format.HeaderAt(s.grid, i)
		if h.Has(words.Machine) && !h.Has(words.Width) && len(h.Columns) > 1 {
			h, height = ofMachines(s.format).HeaderAt(s.grid, i)
		}
		switch {
		case s.startsTable(h, i+height-1):
			first := i + height
			end := first + len(s.body(first))
			if err := s.readTable(h, first, end); err != nil {
				return err
			}
			i = end - 1
		case !s.namesMachines(rows[i]):
			s.settings = append(s.settings, s.setting(rows[i]))
		}
	}
	if s.tables == 0 && !slices.ContainsFunc(s.settings, setting.isKnown) && (!s.beside || s.listsStock()) {
		t, err := s.format.Open(s.grid, s.log) // which says what the header lacks
		if err != nil {
			return s.refuseTable(t, err)
		}
	}
	s.readSettings()
	return nil
}

// listsStock reports whether a sheet beside the orders is named as a list of stock.
func (s *sheet) listsStock() bool {
	name := words.Split(s.grid.Sheet)
	return stockWords.Any(name) && !machineWords.Any(name) && len(s.grid.Rows) > 1
}

// startsTable reports whether a header ends in this row. That of a table without
// widths is known by its other columns, and by the figures below it.
func (s *sheet) startsTable(h table.Header, last int) bool {
	r := s.grid.Rows[last]
	if slices.ContainsFunc(r.Cells, figure.IsNumber) || len(h.Columns) == 0 {
		return false
	}
	leftmost := slices.IndexFunc(h.Headings, func(h words.Heading) bool { return h.Text != "" })
	known := slices.DeleteFunc(slices.Concat(stockFields, machineFields), func(f words.Field) bool {
		return f == words.ID || f == words.Stock || h.Column(f) <= leftmost
	})
	body := s.body(last + 1) // which is empty below a heading of settings, such as "Item | Cost"
	figures := len(body) > 0 && slices.ContainsFunc(body[0].Cells, figure.StartsWithDigit)
	headsFigures := figures && len(r.Texts()) > 1 && (h.Has(words.Width) || len(known) > 0)
	headsMachines := h.Has(words.Machine) && (len(known) > 0 || h.Column(words.Stock) > r.Next(0))
	return h.IsCertain(words.Width) || headsFigures || headsMachines
}

// body returns the rows from this one on, up to a setting or another header.
func (s *sheet) body(first int) []grid.Row {
	rows := s.grid.Rows[first:]
	for i, r := range rows {
		name := r.At(r.Next(0)).Text
		if figure.HasDigit(name) {
			continue
		}
		f := words.OfMachine.Known(words.ParseHeading(name)).Field
		names := f == words.ID || f == words.Stock || f == words.Machine || slices.Contains(words.Traits, f)
		isSetting := f != "" && !names
		onlyWords := !slices.ContainsFunc(r.Cells, figure.IsNumber) && len(r.Texts()) > 1
		if isSetting || onlyWords && (names || settingWords.Has(name)) {
			return rows[:i]
		}
	}
	return rows
}

var (
	settingWords = words.List("settings")
	valueWords   = words.List("value")
)

// namesMachines takes a row such as "Machine | Slitter 1 | Slitter 2", which says
// whose settings stand in the rows below.
func (s *sheet) namesMachines(r grid.Row) bool {
	at := r.Next(0)
	first := r.At(at).Text
	names := r.Texts()[1:]
	several := settingWords.Has(first) && len(names) > 1 && !slices.ContainsFunc(names, func(name string) bool {
		return valueWords.Has(name) || words.OfMachine.Known(words.ParseHeading(name)).Field == words.UnitOfRow
	})
	if len(names) == 0 || !several && !machineWords.Has(first) {
		return false
	}
	s.machines = map[int]value{}
	for column := r.Next(at + 1); column >= 0; column = r.Next(column + 1) {
		name := value{Source: s.cells.Source(r, column), Text: r.At(column).Text}
		if len(names) == 1 {
			s.machines[anyColumn] = name
		} else {
			s.machines[column] = name
		}
		s.draft.machine(name)
	}
	return true
}
