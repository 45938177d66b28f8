// Package reading says how files were read: what each column was taken for,
// what became of each row, and every doubt with the choices that settle it.
// It is plain data, for a terminal to print or a page to show.
package reading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// Reading is the account of one file, and of the machine's files read with it.
type Reading struct {
	File   string   `json:"file"`
	Tables []*Table `json:"tables"`
	Notes  []Note   `json:"notes"`

	faults map[trim.Fault]bool // that are among the notes
}

// Table is a header and the rows below it.
type Table struct {
	Header  Place    `json:"header"`
	Holds   string   `json:"holds"`  // "orders", "stock", "machines" or "history"
	Option  string   `json:"option"` // of the Choice that gives a column another field
	Fields  []string `json:"fields"` // that a column may be given
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"` // the first of them
}

// Column is one column of a table, and what it was taken for.
type Column struct {
	Letter  string          `json:"letter"`
	Header  string          `json:"header"`
	Field   string          `json:"field,omitempty"`   // empty if it is not read as one
	Meaning message.Message `json:"meaning,omitzero"`  // that of the field, and the remark; zero if it is simply ignored
	Remark  message.Message `json:"-"`                 // what there is to say beside the field, such as its unit
	Guessed bool            `json:"guessed,omitempty"` // the header only resembles a known one
}

// Row is one row below a header.
type Row struct {
	Number  int      `json:"number"`
	Cells   []string `json:"cells"`
	Skipped string   `json:"skipped,omitempty"` // why it is not read
}

// Lines gives the reading, without its faults, as lines for a terminal that are safe to print.
func (r *Reading) Lines() []string {
	var lines []string
	add := func(file, text string) {
		if file == r.File {
			file = ""
		}
		lines = append(lines, trim.Fault{Path: file, Cause: text}.String())
	}
	for _, t := range r.Tables {
		for _, line := range t.lines() {
			add(t.Header.File, line)
		}
	}
	prefixes := map[Level]string{Warning: "warning: "}
	for _, level := range []Level{Remark, Warning} {
		for _, note := range r.Notes {
			if note.Level == level {
				add(note.Source.File, prefixes[level]+note.Text.String())
			}
		}
	}
	return lines
}

func (t *Table) lines() []string {
	if !slices.ContainsFunc(t.Columns, func(c Column) bool { return !c.Meaning.IsZero() }) {
		return nil // no header was found, and the fault says so
	}
	var lines, ignored []string
	if t.Header.Sheet != "" {
		lines = append(lines, fmt.Sprintf("reading the %s in sheet %s", t.Holds, message.Quote(t.Header.Sheet)))
	}
	for _, c := range t.Columns {
		switch {
		case c.Meaning.IsZero():
			ignored = append(ignored, c.Title())
		case c.Guessed:
			lines = append(lines, fmt.Sprintf("column %s: taken for %s", c.Title(), c.Meaning))
		default:
			lines = append(lines, fmt.Sprintf("column %s: %s", c.Title(), c.Meaning))
		}
	}
	if len(ignored) > 0 {
		const shown = 60
		flag := message.Option{Name: t.Option, Placeholder: "FIELD=NAME"}
		lines = append(lines, fmt.Sprintf("ignored: %s; %s reads one", Some(ignored, shown), flag))
	}
	return lines
}

// Title gives a column's letter, and its header if it has one.
func (c Column) Title() string {
	if c.Header == "" {
		return c.Letter
	}
	return c.Letter + " " + message.Quote(c.Header)
}

// Some lists the first few items.
func Some(items []string, shown int) string {
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
