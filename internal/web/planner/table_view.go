package planner

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/internal/wording"
)

// shownRows keeps the page light. A row with a fault is shown wherever it lies.
const shownRows = 200

// faultyFields keeps a form well below the 1,000 parts that net/http reads of one.
const faultyFields = 100

const notRead = "not read"

// tableView is a table as it was read, with a menu over each column.
type tableView struct {
	Holds, File, Sheet string
	Columns            []columnView
	Rows               []rowView
	Hidden             int
}

type columnView struct {
	reading.Column
	Now, Remark string // what it is read as, and what more there is to say
	Menu        []option.Entry
}

type rowView struct {
	Number  int
	Query   template.URL // for its actions
	Skipped string
	IsOpen  bool
	Cells   []cellView
}

type cellView struct {
	Letter, Text, Fault string
	IsMended            bool
	Input               string // its name in the form, if it can be typed over
}

// newTableView makes a field of each cell of the open row, and of the first that have a fault.
func newTableView(t *reading.Table, notes []reading.Note, mends []desk.Mend, open desk.Mend) tableView {
	faults := map[desk.Mend]string{}
	for _, n := range notes {
		if at := n.Source; n.Level == reading.Fault {
			faults[desk.Mend{File: at.File, Mend: grid.Mend{Sheet: at.Sheet, Row: at.Row, Column: at.Column}}] = newNote(n, "").Text
		}
	}
	mended := map[desk.Mend]bool{}
	for _, m := range mends {
		m.Text = ""
		mended[m] = true
	}
	v := tableView{Holds: t.Holds, File: t.Header.File, Sheet: t.Header.Sheet}
	var positions []int // of the columns among a row's cells, as empty ones are left out
	position := 0
	for _, c := range t.Columns {
		for grid.Letter(position) != c.Letter {
			position++
		}
		v.Columns = append(v.Columns, newColumnView(t, c))
		positions = append(positions, position)
	}
	fields := 0
	for i, r := range t.Rows {
		cell := desk.Mend{File: v.File, Mend: grid.Mend{Sheet: v.Sheet, Row: r.Number}}
		row := rowView{Number: r.Number, Query: mendQuery(cell), Skipped: r.Skipped, IsOpen: cell == open}
		isShown := i < shownRows || row.IsOpen || faults[cell] != ""
		for k, c := range t.Columns {
			cell.Column = c.Letter
			shown := cellView{Letter: c.Letter, Fault: faults[cell], IsMended: mended[cell]}
			if positions[k] < len(r.Cells) {
				shown.Text = r.Cells[positions[k]]
			}
			if row.IsOpen || shown.Fault != "" && fields < faultyFields {
				shown.Input = cellInput(cell, shown.Text)
				fields++
			}
			row.Cells = append(row.Cells, shown)
			isShown = isShown || shown.Fault != "" || shown.IsMended
		}
		if isShown {
			v.Rows = append(v.Rows, row)
		}
	}
	v.Hidden = len(t.Rows) - len(v.Rows)
	return v
}

func newColumnView(t *reading.Table, c reading.Column) columnView {
	v := columnView{Column: c, Now: notRead, Remark: c.Remark.In(wording.Plain)}
	name := nameIn(t, c)
	entry := func(field words.Field, label string) option.Entry {
		return option.Entry{Value: encode(reading.Choice{Option: t.Option, Value: string(field) + "=" + name}), Label: label}
	}
	for _, field := range t.Fields {
		if f := words.Field(field); field != c.Field && f != table.Ignored {
			v.Menu = append(v.Menu, entry(f, f.Plain()))
		}
	}
	slices.SortFunc(v.Menu, func(a, b option.Entry) int { return cmp.Compare(a.Label, b.Label) })
	if c.Field != "" {
		v.Now = words.Field(c.Field).Plain()
		v.Menu = slices.Insert(v.Menu, 0, entry(table.Ignored, notRead))
	}
	return v
}

// nameIn names a column in a choice: by its header, unless that is missing or
// repeated, or a number shows that the row of headers is really the first order.
func nameIn(t *reading.Table, c reading.Column) string {
	doubtful := func(other reading.Column) bool {
		repeats := other.Letter != c.Letter && strings.EqualFold(other.Header, c.Header)
		return repeats || figure.IsNumber(grid.Cell{Text: other.Header})
	}
	if c.Header == "" || slices.ContainsFunc(t.Columns, doubtful) {
		return c.Letter
	}
	return c.Header
}
