package orders

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// setGroups keeps apart the lines that differ in a trait, by giving each
// combination a group. A blank is a value of its own, except that an optional row
// with nothing but blanks goes with any.
func (b *Book) setGroups(p *part, lengthsServe bool) {
	var keys []table.Keys
	var columns []int
	for column := range b.Headings {
		f := b.Field(column)
		isLength := f == words.Length
		if !slices.Contains(words.Traits, f) && !isLength || len(b.Distinct(p.rows, column)) < 2 {
			continue
		}
		if isLength && lengthsServe && slices.ContainsFunc(p.stock, isSized) {
			continue // each lane is cut to its own length
		}
		b.sayApart(p.rows, column)
		if !isLength || !lengthsServe {
			columns, keys = append(columns, column), append(keys, b.Keys(column))
		}
	}
	names, taken := map[string]string{}, map[string]bool{}
	for _, l := range p.lines {
		var values []string
		for _, k := range keys {
			values = append(values, k.Of(l.row))
		}
		key := strings.Join(values, "\n")
		if strings.Trim(key, "\n") == "" && (len(keys) == 0 || l.optional) {
			continue
		}
		if blank := slices.Index(values, ""); blank >= 0 {
			b.WarnOnce("%s is empty, so that order is kept apart from those that have a value there", b.Grid.CellPlace(l.row, columns[blank]))
		}
		if names[key] == "" {
			name := b.groupName(l.row, columns)
			for taken[name] {
				name += "'"
			}
			names[key], taken[name] = name, true
		}
		l.Group = names[key]
	}
}

func (b *Book) sayApart(rows []grid.Row, column int) {
	if b.FirstTime("apart " + b.Title(column)) {
		b.Remarks[column] += "; keeps orders apart"
		b.Log.Remark("orders that differ in %s (%s) never share a raw roll; if they may, use %s",
			b.Title(column), reading.Some(b.Distinct(rows, column), 4), b.Choice(table.Ignored, b.Name(column)))
	}
}

// groupName gives a name such as "PET, Micron 12": a figure needs its header.
func (b *Book) groupName(r grid.Row, columns []int) string {
	var parts []string
	for _, column := range columns {
		switch c, name := r.At(column), bareHeader(b.Heading(column)); {
		case c.Blank():
			parts = append(parts, "no "+name)
		case b.Field(column) == words.Grade:
			parts = append(parts, c.Text)
		default:
			parts = append(parts, strings.TrimSpace(name+" "+c.Text))
		}
	}
	return strings.Join(parts, ", ")
}

// bareHeader makes "Thickness" of "Thickness (µm)".
func bareHeader(h words.Heading) string {
	name, _, _ := strings.Cut(strings.ReplaceAll(h.Text, "[", "("), "(")
	return strings.TrimSpace(name)
}
