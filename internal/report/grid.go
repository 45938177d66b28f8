package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// longestCell keeps one long name from pushing a table off the screen or page.
const longestCell = 40

// grid is a table for people to read, as text or as HTML.
type grid struct {
	Headings []heading
	Rows     []gridRow
	Totalled bool // the last row sums up the others
}

type heading struct {
	Title   string
	Numeric bool
}

type gridRow struct {
	Cells  []string
	Alert  bool
	Swatch string // a colour to show before the first cell
}

// newGrid starts a table. A title that begins with ">" heads a column of numbers.
func newGrid(titles ...string) *grid {
	g := &grid{}
	for _, title := range titles {
		title, numeric := strings.CutPrefix(title, ">")
		g.Headings = append(g.Headings, heading{title, numeric})
	}
	return g
}

func (g *grid) add(cells ...string) { g.Rows = append(g.Rows, gridRow{Cells: cells}) }

// compact drops the columns in which no row has anything to say.
func (g *grid) compact() *grid {
	for column := len(g.Headings) - 1; column >= 0; column-- {
		if slices.ContainsFunc(g.Rows, func(r gridRow) bool { return r.Cells[column] != "" }) {
			continue
		}
		g.Headings = slices.Delete(g.Headings, column, column+1)
		for i := range g.Rows {
			g.Rows[i].Cells = slices.Delete(g.Rows[i].Cells, column, column+1)
		}
	}
	return g
}

// join adds the columns of a table with the same rows, all but its first.
func (g *grid) join(other *grid) *grid {
	g.Headings = append(g.Headings, other.Headings[1:]...)
	for i, row := range other.Rows {
		g.Rows[i].Cells = append(g.Rows[i].Cells, row.Cells[1:]...)
		g.Rows[i].Alert = g.Rows[i].Alert || row.Alert
	}
	return g
}

func (g *grid) print(w io.Writer) {
	lines := [][]string{nil}
	for _, h := range g.Headings {
		lines[0] = append(lines[0], h.Title)
	}
	for _, row := range g.Rows {
		lines = append(lines, row.Cells)
	}
	widths := make([]int, len(g.Headings))
	for _, cells := range lines {
		for i, cell := range cells {
			widths[i] = max(widths[i], columns(shorten(cell, longestCell)))
		}
	}
	for _, cells := range lines {
		line := ""
		for i, cell := range cells {
			cell = shorten(cell, longestCell)
			padding := strings.Repeat(" ", widths[i]-columns(cell))
			if g.Headings[i].Numeric {
				line += "  " + padding + cell
			} else {
				line += "  " + cell + padding
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}
