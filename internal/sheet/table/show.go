package table

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

// shownRows is enough for the largest batch.
const shownRows = 2500

// Show puts the table into the reading, as it has been read.
func (t *Table) Show() {
	shown := &reading.Table{Header: t.Grid.RowPlace(t.Top), Holds: t.Noun, Option: t.Option.Name, Fields: t.Kind.fields()}
	width := len(t.Headings)
	for i, r := range t.Body {
		width = max(width, len(r.Cells))
		if i < shownRows {
			row := reading.Row{Number: r.Number, Skipped: t.skipped[r.Number]}
			for _, c := range r.Cells[:min(len(r.Cells), maxHeadings)] {
				row.Cells = append(row.Cells, c.Text)
			}
			shown.Rows = append(shown.Rows, row)
		}
	}
	for column := range min(width, maxHeadings) {
		remark := t.remarks[column]
		c := reading.Column{Letter: grid.Letter(column), Header: t.Heading(column).Text, Meaning: remark.text, Remark: remark.text}
		if f := t.Field(column); f != "" && f != Ignored {
			c.Field = string(f)
			c.Meaning = message.Join(remark.joint, f.Meaning(), remark.text)
			c.Guessed = t.guessed[column]
		}
		if !c.Meaning.IsZero() || c.Header != "" || !t.IsEmpty(column) {
			shown.Columns = append(shown.Columns, c)
		}
	}
	t.Log.Add(shown)
}

// Unread returns the columns that hold something, and of which nothing has been made or said.
func (t *Table) Unread() (columns []int) {
	for column := range t.Headings {
		if t.Field(column) == "" && !t.HasRemark(column) && !t.IsEmpty(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// WarnOfUnread names the choice that reads each unread column whose header
// resembles a field that matters.
func (t *Table) WarnOfUnread(matters func(f words.Field, column int) bool) {
	for _, column := range t.Unread() {
		h := t.Heading(column)
		f := t.Words.Resembles(h)
		otherMeasure := h.Unit.Named() && !h.Unit.Is(t.Words.Measures(f))
		if f == "" || t.Chosen[f] || otherMeasure || slices.Contains(h.Words, "total") || !matters(f, column) {
			continue
		}
		if slices.Contains(words.Traits, f) || !t.Has(f) || !t.agree(t.Column(f), column) {
			t.WarnToRead(column, f)
		}
	}
}

// WarnToRead says that a column is ignored, and how to read it as this field.
func (t *Table) WarnToRead(column int, f words.Field) {
	t.Log.Warn("%s is ignored; if it is %s, use %s", t.Title(column), f.Meaning(), t.Choice(f, t.Name(column)))
}

// Why a row is skipped. Only the first two are worth a note.
const (
	AsTotal  = "as a total"
	AsNote   = "for having no figures"
	AsHeader = "as a header"
	AsUnused = "as unused"
)

// Skip records that a row is left out.
func (t *Table) Skip(r grid.Row, why string) { t.skipped[r.Number] = why }

var withdrawn = words.List("withdrawn")

// NoteRows tells of the rows that were skipped, and warns of those that were
// read though someone may have meant to take them out.
func (t *Table) NoteRows() {
	const (
		shown       = 10
		longestMark = 12
	)
	rows := map[string][]string{}
	for _, r := range t.Body {
		why := t.skipped[r.Number]
		remark := r.Remark
		for _, c := range r.Cells {
			if len(c.Text) < longestMark && c.Kind == grid.Text && withdrawn[foldCase(c.Text)] {
				remark = "marked " + message.Quote(c.Text)
			}
		}
		if why != "" {
			rows[why] = append(rows[why], fmt.Sprintf("%s %s", t.Grid.RowPlace(r), r))
		} else if remark != "" {
			rows[""] = append(rows[""], fmt.Sprintf("%s (%s)", t.Grid.RowPlace(r), remark))
		}
	}
	for _, why := range []string{AsTotal, AsNote} {
		if len(rows[why]) > 0 {
			t.Log.Remark("skipped %s: %s", why, reading.Some(rows[why], shown))
		}
	}
	if len(rows[""]) > 0 {
		t.Log.Warn("read like any other: %s; delete a row to leave it out", reading.Some(rows[""], shown))
	}
}
