package planner

import (
	"fmt"
	"html/template"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet/grid"
)

// cellPrefix starts the name of a cell's field. The rest says where the cell is, and what it showed.
const cellPrefix = "cell?"

func cellInput(cell desk.Mend, shown string) string {
	cell.Text = shown
	return cellPrefix + string(mendQuery(cell))
}

func mendQuery(m desk.Mend) template.URL {
	query := url.Values{"file": {m.File}, "sheet": {m.Sheet}, "row": {strconv.Itoa(m.Row)}, "column": {m.Column}, "text": {m.Text}}
	maps.DeleteFunc(query, func(_ string, values []string) bool { return values[0] == "" })
	return template.URL(query.Encode())
}

func mendIn(query url.Values) desk.Mend {
	row, _ := strconv.Atoi(query.Get("row")) // no row has the number 0
	cell := grid.Mend{Sheet: query.Get("sheet"), Row: row, Column: query.Get("column"), Text: query.Get("text")}
	return desk.Mend{File: query.Get("file"), Mend: cell}
}

// mends returns the cells that were typed over.
func (f form) mends() (mends []desk.Mend) {
	for _, input := range slices.Sorted(maps.Keys(f.request.PostForm)) {
		place, isCell := strings.CutPrefix(input, cellPrefix)
		query, _ := url.ParseQuery(place) // or else it names no file
		if m := mendIn(query); isCell && m.Text != strings.TrimSpace(f.text(input)) {
			m.Text = strings.TrimSpace(f.text(input))
			mends = append(mends, m)
		}
	}
	return mends
}

func mendsOf(d *desk.Draft) (mends []desk.Mend) {
	for _, file := range d.Files() {
		for _, m := range file.Mends {
			mends = append(mends, desk.Mend{File: file.Name, Mend: m})
		}
	}
	return mends
}

// mendedRow is the button that has a row read as its file has it.
type mendedRow struct {
	Label string
	Query template.URL
}

func mendedRows(mends []desk.Mend) (rows []mendedRow) {
	for _, m := range mends {
		row := mendedRow{Label: fmt.Sprint("Revert row ", m.Row)}
		if m.Column == "" {
			row.Label = fmt.Sprint("Put back row ", m.Row)
		}
		m.Column = ""
		m.Text = ""
		row.Query = mendQuery(m)
		rows = append(slices.DeleteFunc(rows, func(other mendedRow) bool { return other.Query == row.Query }), row)
	}
	return rows
}
