package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

const (
	headerSearchRows = 100
	titleRows        = 10  // that a title may stand above its header
	completeScore    = 100 // more than a header has fields
)

// Grids reads a file. In text, the kind's headers help to find the separator.
func (f Format) Grids(data []byte, log reading.Log) ([]*grid.Grid, error) {
	return grid.Read(data, grid.Hints{Encoding: f.Encoding, MaxRows: f.MaxRows, Mends: f.Mends, Header: func(r grid.Row) int {
		alone := f.Alone && len(f.chosen) == 0 && !strings.ContainsAny(r.At(0).Text, ",;| ")
		if r.Fields == 1 && !alone || slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return figure.IsDigits(c.Text) }) {
			return 0
		}
		return f.score(f.match(headingsOf(r)))
	}}, log)
}

// Fits reports whether a grid holds a table of this kind.
func (f Format) Fits(g *grid.Grid) bool {
	h, first := f.findHeader(g)
	return f.IsComplete(h) && first < len(g.Rows)
}

// Pick finds the one grid that holds the table.
func (f Format) Pick(grids []*grid.Grid, log reading.Log) (*grid.Grid, error) {
	if f.Sheet != "" {
		isChosen := func(g *grid.Grid) bool { return strings.EqualFold(grid.Tidy(g.Sheet), grid.Tidy(f.Sheet)) }
		if i := slices.IndexFunc(grids, isChosen); i >= 0 {
			return grids[i], nil
		}
		if grids[0].Sheet == "" {
			return nil, message.New("is not a workbook, so %s does not apply", message.Given{Option: option.Sheet.Name})
		}
		return nil, message.New("has no sheet %s, only %s", message.Quote(f.Sheet), SheetNames(grids))
	}
	filled := slices.DeleteFunc(slices.Clone(grids), func(g *grid.Grid) bool { return g.Hidden || len(g.Rows) == 0 })
	if len(filled) == 0 {
		return nil, errors.New("is empty")
	}
	if len(filled) == 1 {
		return filled[0], nil
	}
	fit := slices.DeleteFunc(slices.Clone(filled), func(g *grid.Grid) bool { return !f.Fits(g) })
	named := func(g *grid.Grid) bool { return words.Plain(g.Sheet) == f.Noun }
	switch i := slices.IndexFunc(fit, named); {
	case len(fit) == 0:
		return filled[max(0, slices.IndexFunc(filled, named))], nil // whose header then says what it lacks
	case len(fit) == 1:
		return fit[0], nil
	case i >= 0:
		g := fit[i]
		log.Warn("not read, though they look like %s too: sheets %s; %s picks one",
			f.Noun, SheetNames(slices.Delete(fit, i, i+1)), option.Sheet)
		return g, nil
	}
	return nil, message.New("sheets %s all look like %s; pick one with %s", SheetNames(fit), f.Noun, option.Sheet)
}

// SheetNames lists sheets in a message.
func SheetNames(grids []*grid.Grid) string {
	names := make([]string, len(grids))
	for i, g := range grids {
		names[i] = message.Quote(g.Sheet)
	}
	return reading.Some(names, 20)
}

// Prepare completes a grid that is going to be read.
func (f Format) Prepare(g *grid.Grid) error {
	if len(g.Rows) > f.MaxRows {
		return Blame(g, errors.New(f.TooLong))
	}
	return Blame(g, g.Complete())
}

// Blame names the sheet in an error.
func Blame(g *grid.Grid, err error) error {
	if err == nil || g.Sheet == "" {
		return err
	}
	return message.New("sheet %s: %w", message.Quote(g.Sheet), err)
}

// Open finds the header in a grid, and returns the table below it.
func (f Format) Open(g *grid.Grid, log reading.Log) (*Table, error) {
	if err := f.Prepare(g); err != nil {
		return nil, err
	}
	if len(g.Rows) == 0 {
		return nil, Blame(g, errors.New("is empty"))
	}
	h, first := f.findHeader(g)
	t := f.Table(g, h, first, len(g.Rows), log)
	return t, t.Settle()
}

// findHeader returns a grid's header and the index of the first row below it. If
// no header is complete it returns the nearest, which is never a row of figures
// while there is another.
func (f Format) findHeader(g *grid.Grid) (nearest Header, first int) {
	best := -1
	for i, r := range g.Rows[:min(len(g.Rows), headerSearchRows)] {
		h, rows := f.HeaderAt(g, i)
		complete := f.IsComplete(h)
		figures := slices.ContainsFunc(r.Cells, figure.IsNumber)
		mayBeTitle := figures || !f.isCertain(h) || len(r.Texts()) == 1 && rows == 1
		switch {
		case complete && h.isData(r):
			return f.match(nil), i
		case complete && mayBeTitle && f.hasHeader(g.Rows[i+1:], figures):
			continue // a title, such as: Width | 5600 | Rolls | 12
		case complete && (len(r.Texts()) > 1 || rows == 2 || len(f.Needs) == 1):
			return h, i + rows
		case complete:
			continue
		}
		likeness := 0
		if !figures {
			likeness = 1 + 4*f.score(h) + 2*min(1, len(r.Texts())-1)
			if i+1 < len(g.Rows) && slices.ContainsFunc(g.Rows[i+1].Cells, figure.IsNumber) {
				likeness++
			}
		}
		if likeness > best {
			nearest = h
			first = i + 1
			best = likeness
		}
	}
	return nearest, first
}

// hasHeader reports whether one of the next rows is a header.
func (f Format) hasHeader(rows []grid.Row, guessesToo bool) bool {
	return slices.ContainsFunc(rows[:min(len(rows), titleRows)], func(r grid.Row) bool {
		if slices.ContainsFunc(r.Cells, figure.IsNumber) {
			return false
		}
		h := f.match(headingsOf(r))
		return f.IsComplete(h) && (guessesToo || f.isCertain(h))
	})
}

// HeaderAt reads row i as a header, with the row below if that belongs to it.
func (f Format) HeaderAt(g *grid.Grid, i int) (h Header, rows int) {
	h = f.match(headingsOf(g.Rows[i]))
	if i+1 == len(g.Rows) || len(g.Rows[i].Texts()) < 2 || slices.ContainsFunc(g.Rows[i+1].Cells, figure.StartsWithDigit) {
		return h, 1
	}
	lower := g.Rows[i+1]
	both := f.match(stacked(g.Rows[i], lower))
	alone := f.match(headingsOf(lower))
	switch score := f.score(both); {
	case f.IsComplete(both) && (IsUnits(lower) || score > max(f.score(h), f.score(alone))):
		return both, 2
	case f.score(alone) > f.score(h) && f.IsComplete(alone):
		return f.match(nil), 1 // a band of group titles, above the header proper
	}
	return h, 1
}

// IsUnits reports whether a row names units and nothing else.
func IsUnits(r grid.Row) bool {
	return !slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return !c.Blank() && !words.UnitNamed(c.Text).Named() })
}

// isData reports whether the supposed header has a number in a column that was
// chosen by its letter, so that the table has no header at all.
func (h Header) isData(r grid.Row) bool {
	for f := range h.Chosen {
		if figure.IsNumber(r.At(h.Column(f))) {
			return true
		}
	}
	return false
}

// lacks returns the first needed field that has no column, if any.
func (k Kind) lacks(h Header) words.Field {
	for _, group := range k.Needs {
		if !slices.ContainsFunc(group, h.Has) {
			return group[0]
		}
	}
	return ""
}

// IsComplete reports whether a header has every field that is needed or chosen.
func (k Kind) IsComplete(h Header) bool { return len(h.missing) == 0 && k.lacks(h) == "" }

func (k Kind) isCertain(h Header) bool {
	return !slices.ContainsFunc(k.Needs, func(group []words.Field) bool { return !slices.ContainsFunc(group, h.IsCertain) })
}

// score ranks the rows that might be the header. A guess counts half.
func (k Kind) score(h Header) (score int) {
	for f, columns := range h.Columns {
		if h.Heading(columns[0]).Text != "" {
			score += map[bool]int{false: 1, true: 2}[h.IsCertain(f)]
		}
	}
	if k.IsComplete(h) {
		score += completeScore
	}
	return score
}
