package grid

import (
	"slices"

	"github.com/xuri/excelize/v2"
)

// Mend is what a user has typed over one cell of a file, which itself stays as it came.
// Drafts store it under these names.
type Mend struct {
	Sheet  string `json:",omitempty"`
	Row    int
	Column string // its letter; without one, the row is left out
	Text   string
}

// applyMends leaves a row that is left out empty. It passes over a cell that the grid cannot have.
func (g *Grid) applyMends() {
	for _, m := range g.mends {
		i, found := g.find(m.Row)
		if !found || m.Sheet != g.Sheet {
			continue
		}
		row := &g.Rows[i]
		if m.Column == "" {
			row.Cells = nil
		} else if column, err := excelize.ColumnNameToNumber(m.Column); err == nil {
			row.set(column-1, Cell{Text: Tidy(m.Text)})
		}
		for len(row.Cells) > 0 && row.At(len(row.Cells)-1).Text == "" {
			row.Cells = slices.Clip(row.Cells[:len(row.Cells)-1])
		}
	}
	g.mends = nil
}
