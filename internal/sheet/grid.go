package sheet

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

const maxFaults = 1000

// grid is a table whose header is known. Reading a cell that is wrong records a
// fault, so that all of them are reported together.
type grid struct {
	Format
	*table
	header
	top  row   // the last row of the header
	body []row // what is below it

	marks  map[int]evidence // by column
	faults []trim.Fault
	quiet  bool            // faults are not recorded
	said   map[string]bool // the messages that are given once only
}

// open finds the one table that has the vocabulary's columns.
func (f Format) open(tables []*table, words *vocabulary) (*grid, error) {
	t, err := f.pick(tables, words)
	if err != nil {
		return nil, err
	}
	if err := t.prepare(words); err != nil {
		return nil, err
	}
	h, first, err := f.findHeader(t, words)
	if err != nil {
		return nil, t.blame(err)
	}
	g := &grid{Format: f, table: t, header: h, body: t.rows[first:]}
	if first > 0 {
		g.top = t.rows[first-1]
	}
	if t.name != "" {
		f.note("reading the %s in sheet %s", words.noun, quote(t.name))
	}
	return g, t.blame(g.settleRivals(words))
}

func (f Format) pick(tables []*table, words *vocabulary) (*table, error) {
	if f.Sheet != "" {
		if i := slices.IndexFunc(tables, func(t *table) bool { return strings.EqualFold(tidy(t.name), tidy(f.Sheet)) }); i >= 0 {
			return tables[i], nil
		}
		if tables[0].name == "" {
			return nil, errors.New("is not a workbook, so --sheet does not apply")
		}
		return nil, fmt.Errorf("has no sheet %s, only %s", quote(f.Sheet), sheetNames(tables))
	}
	filled := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t.hidden || len(t.rows) == 0 })
	if len(filled) == 0 {
		return nil, errors.New("is empty")
	}
	if len(filled) == 1 {
		return filled[0], nil
	}
	fit := slices.DeleteFunc(slices.Clone(filled), func(t *table) bool {
		_, first, err := f.findHeader(t, words)
		return err != nil || first == len(t.rows)
	})
	named := func(t *table) bool { return plain(t.name) == words.noun }
	switch i := slices.IndexFunc(fit, named); {
	case len(fit) == 0:
		return filled[max(0, slices.IndexFunc(filled, named))], nil // whose header then says what it lacks
	case len(fit) == 1:
		return fit[0], nil
	case i >= 0:
		t := fit[i]
		f.note("warning: not read, though they look like %s too: sheets %s; --sheet picks one", words.noun, sheetNames(slices.Delete(fit, i, i+1)))
		return t, nil
	}
	return nil, fmt.Errorf("sheets %s all look like %s; pick one with --sheet", sheetNames(fit), words.noun)
}

func sheetNames(tables []*table) string {
	names := make([]string, len(tables))
	for i, t := range tables {
		names[i] = quote(t.name)
	}
	return some(names, 20)
}

// prepare completes a sheet that is going to be read.
func (t *table) prepare(words *vocabulary) error {
	if len(t.rows) > words.maxRows {
		return t.blame(errors.New(words.tooLong))
	}
	if t.inspect == nil {
		return nil
	}
	err := t.inspect()
	t.rows, t.inspect = slices.DeleteFunc(t.rows, row.isRule), nil
	return t.blame(err)
}

func (t *table) blame(err error) error {
	if err == nil || t.name == "" {
		return err
	}
	return fmt.Errorf("sheet %s: %w", quote(t.name), err)
}

// settleRivals leaves each field one column, or fails if the choice matters.
func (g *grid) settleRivals(words *vocabulary) error {
	for _, f := range slices.Sorted(maps.Keys(g.columns)) {
		columns := g.columns[f]
		if slices.Contains(words.several, f) {
			continue
		}
		filled := slices.DeleteFunc(slices.Clone(columns), g.isEmpty)
		if len(filled) == 0 {
			filled = columns[:1]
		}
		g.columns[f] = filled[:1]
		for _, rival := range filled[1:] {
			if slices.Contains(words.casual, f) || g.agree(filled[0], rival) {
				continue
			}
			choice := quote(g.heading(rival).text)
			if g.find(g.heading(rival).text) != rival {
				choice = letter(rival)
			}
			return fmt.Errorf("both %s and %s could be %s; pick one, as in --column %s=%s", g.title(filled[0]), g.title(rival), describe(f), f, choice)
		}
	}
	return nil
}

func (g *grid) isEmpty(column int) bool {
	return !slices.ContainsFunc(g.body, func(r row) bool { return !r.at(column).isBlank() })
}

// agree reports whether two columns say the same, if perhaps in two units.
func (g *grid) agree(a, b int) bool {
	unitA, unitB := g.heading(a).unit, g.heading(b).unit
	converts := unitA.name != unitB.name && unitA.measure == unitB.measure
	return !slices.ContainsFunc(g.body, func(r row) bool {
		x, numeric := parseFigure(r.at(a))
		y, alsoNumeric := parseFigure(r.at(b))
		if converts && numeric && alsoNumeric {
			return !x.roughly(unitA, y, unitB)
		}
		return (numeric || alsoNumeric) && r.at(a).text != r.at(b).text
	})
}

// isBlank also knows what exporters write for no value.
func (c cell) isBlank() bool {
	return c.text == "" || len(c.text) <= 4 && listed(`- – — n/a na null none nan \n`, strings.ToLower(c.text))
}

// get returns a row's cell for a field; it is empty if there is no such column.
func (g *grid) get(r row, f field) cell { return r.at(g.column(f)) }

func (g *grid) title(column int) string {
	if text := g.heading(column).text; text != "" {
		return fmt.Sprintf("column %s %s", letter(column), quote(text))
	}
	return "column " + letter(column)
}

func (g *grid) fail(r row, column int, cause string, args ...any) {
	if g.quiet || len(g.faults) >= maxFaults {
		return
	}
	fault := trim.Fault{Path: g.cellName(r, column), Cause: fmt.Sprintf(cause, args...)}
	if text := g.heading(column).text; text != "" {
		fault.Path += " (" + text + ")"
	}
	if text := r.at(column).text; text != "" {
		fault.Value = quote(text)
	}
	if !slices.Contains(g.faults, fault) {
		g.faults = append(g.faults, fault)
	}
}

// failOnce is for a fault that one flag mends in every row.
func (g *grid) failOnce(r row, column int, cause string, args ...any) {
	if !g.quiet && g.firstTime(cause) {
		g.fail(r, column, cause, args...)
	}
}

// quietly reads cells that the result can do without.
func (g *grid) quietly(read func()) {
	g.quiet = true
	read()
	g.quiet = false
}

func (g *grid) noteOnce(format string, args ...any) {
	if g.firstTime(format) {
		g.note(format, args...)
	}
}

func (g *grid) firstTime(message string) bool {
	if g.said == nil {
		g.said = map[string]bool{}
	}
	first := !g.said[message]
	g.said[message] = true
	return first
}

func (g *grid) err() error {
	if len(g.faults) == 0 {
		return nil
	}
	return &trim.BatchError{Faults: g.faults}
}

// explain notes how each column is read. remarks add to, or for a column without
// a field replace, the usual words.
func (g *grid) explain(remarks map[int]string) {
	width := len(g.headings)
	for _, r := range g.body {
		width = max(width, len(r.cells))
	}
	var ignored []string
	for column := range min(width, maxHeadings) {
		switch f, read := g.fieldOf(column); {
		case read:
			g.note("%s: %s%s", g.title(column), describe(f), remarks[column])
		case remarks[column] != "":
			g.note("%s: %s", g.title(column), remarks[column])
		case g.heading(column).text != "" || !g.isEmpty(column):
			ignored = append(ignored, strings.TrimPrefix(g.title(column), "column "))
		}
	}
	if len(ignored) > 0 {
		g.note("ignored: %s", some(ignored, 60))
	}
}
