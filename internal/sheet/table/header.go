package table

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

// maxHeadings is the number of columns in which a header is looked for.
const maxHeadings = 300

// Header says which columns hold which fields.
type Header struct {
	Headings []words.Heading
	Columns  map[words.Field][]int // from the left
	Chosen   map[words.Field]bool  // by the user
	guessed  map[int]bool
	missing  []chosen // that name no column here
}

// match gives the headings their fields. Of several columns for one field, those
// of the best rank stay.
func (f Format) match(headings []words.Heading) Header {
	h := Header{Headings: headings, Columns: map[words.Field][]int{}, Chosen: map[words.Field]bool{}, guessed: map[int]bool{}}
	taken := map[int]bool{}
	for _, c := range f.chosen {
		// A trait that is chosen keeps orders apart beside those that are known.
		h.Chosen[c.field] = h.Chosen[c.field] || c.column == "" || !slices.Contains(words.Traits, c.field)
		if column := h.Find(c.column); column >= 0 {
			h.Columns[c.field] = append(h.Columns[c.field], column)
			taken[column] = true
		} else if c.column != "" {
			h.missing = append(h.missing, c)
		}
	}
	best := map[words.Field]int{}
	for column, heading := range headings {
		m := f.Words.Classify(heading)
		switch {
		case m.Rank == 0, taken[column], h.Chosen[m.Field]:
			continue
		case m.Rank == best[m.Field], slices.Contains(words.Traits, m.Field):
			h.Columns[m.Field] = append(h.Columns[m.Field], column)
		case m.Rank > best[m.Field]:
			best[m.Field] = m.Rank
			h.Columns[m.Field] = []int{column}
		}
		h.guessed[column] = m.Guessed
	}
	for _, group := range f.Needs { // a guess yields to a known header that serves the same need
		if slices.ContainsFunc(group, h.IsCertain) {
			maps.DeleteFunc(h.Columns, func(field words.Field, _ []int) bool {
				return slices.Contains(group, field) && !h.IsCertain(field)
			})
		}
	}
	return h
}

// IsCertain reports whether a field has a column that is no guess.
func (h Header) IsCertain(f words.Field) bool { return h.Has(f) && !h.guessed[h.Column(f)] }

var columnLetter = regexp.MustCompile(`^[A-Z]$`)

// Find returns the column that a user means by a header or a letter, or -1.
func (h Header) Find(name string) int {
	name = grid.Tidy(name)
	typed := words.Plain(name)
	bare := words.ParseHeading(name).Name()
	for _, same := range []func(words.Heading) bool{
		func(c words.Heading) bool { return name != "" && strings.EqualFold(c.Text, name) },
		func(c words.Heading) bool { return typed != "" && words.Plain(c.Text) == typed },
		func(c words.Heading) bool { return bare != "" && bare == typed && c.Name() == bare },
	} {
		if column := slices.IndexFunc(h.Headings, same); column >= 0 {
			return column
		}
	}
	if columnLetter.MatchString(name) {
		return int(name[0] - 'A')
	}
	for column := range h.Headings {
		if grid.Letter(column) == name {
			return column
		}
	}
	return -1
}

// Name returns what Find knows a column by.
func (h Header) Name(column int) string {
	if text := h.Heading(column).Text; h.Find(text) == column {
		return text
	}
	return grid.Letter(column)
}

// Column returns the first column of a field, or -1.
func (h Header) Column(f words.Field) int {
	if len(h.Columns[f]) == 0 {
		return -1
	}
	return h.Columns[f][0]
}

// Field returns the field of a column, which is empty if it has none.
func (h Header) Field(column int) (found words.Field) {
	for f, columns := range h.Columns {
		if slices.Contains(columns, column) && (found == "" || f < found) {
			found = f
		}
	}
	return found
}

// Has reports whether a field has a column.
func (h Header) Has(f words.Field) bool { return h.Column(f) >= 0 }

// Assign gives a column another field, or none.
func (h Header) Assign(column int, to words.Field) {
	for f, columns := range h.Columns {
		h.Columns[f] = slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c == column })
	}
	if to != "" && column >= 0 {
		h.Columns[to] = append(h.Columns[to], column)
	}
}

// Heading returns the heading of a column, which is empty if there is none.
func (h Header) Heading(column int) words.Heading {
	if column < 0 || column >= len(h.Headings) {
		return words.Heading{}
	}
	return h.Headings[column]
}

// Title names a column in a message.
func (h Header) Title(column int) string {
	return "column " + reading.Column{Letter: grid.Letter(column), Header: h.Heading(column).Text}.Title()
}

// Titles lists the headers in a message.
func (h Header) Titles() string {
	var titles []string
	for _, heading := range h.Headings {
		if heading.Text != "" {
			titles = append(titles, message.Quote(heading.Text))
		}
	}
	return reading.Some(titles, 30)
}

func headingsOf(r grid.Row) []words.Heading {
	headings := make([]words.Heading, min(len(r.Cells), maxHeadings))
	for i := range headings {
		headings[i].Text = r.Cells[i].Text
		if !figure.IsDigits(headings[i].Text) && headings[i].Text != "" {
			headings[i] = words.ParseHeading(headings[i].Text)
		}
	}
	return headings
}

// stacked reads two rows as one header: "Width" above "mm", or "Quantity"
// spanning "Min" and "Max".
func stacked(upper, lower grid.Row) []words.Heading {
	both := grid.Row{Cells: make([]grid.Cell, max(len(upper.Cells), len(lower.Cells)))}
	spanning := ""
	for i := range both.Cells {
		top := upper.At(i).Text
		bottom := lower.At(i).Text
		if lower.At(i).Merged || lower.At(i).Blank() || bottom == top {
			bottom = ""
		}
		if top != "" || bottom == "" {
			spanning = top
		}
		both.Cells[i].Text = strings.TrimSpace(spanning + " " + bottom)
	}
	return headingsOf(both)
}
