// Package history reads a table of what planners did by hand.
package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Kind is a table of history.
var Kind = table.Kind{
	Noun:    "history",
	Words:   words.OfHistory,
	Option:  option.Column,
	MaxRows: grid.MaxRows,
	TooLong: "is over the limit of 1,048,576 rows",
	Needs:   [][]words.Field{{words.Batch}, {words.TrimPercent, words.Pattern, words.PieceList, words.Width, words.Order}},
	Letters: []string{"batch=A", "trim_percent=B"},
	Several: []words.Field{words.Width, words.Order, words.Count},
	Casual:  []words.Field{words.Machine},
}

// Entry is what a planner did by hand with one batch.
//
// The batch may not exist yet, so the patterns are not matched to it. A pattern's
// Stock is an id, a raw width or empty. A piece has the text of its cell as
// Order, and a Width too if that is a number; from a column of widths it has
// only the Width.
type Entry struct {
	BatchID string
	Row     int    // the first that speaks of the batch
	Unit    string // of the widths; empty for the batch's own
	Manual  trim.Manual
}

// Read reads a table of batch ids, each with a trim percentage or with the
// patterns cut. It returns one entry for each batch, in the order of the file.
func Read(t *table.Table) ([]Entry, error) {
	h := &history{Table: t, index: map[string]int{}}
	h.chooseSource()
	if err := h.dropUnused(); err != nil {
		return nil, err
	}
	h.WeighMarks(h.Body, []words.Field{words.TrimPercent, words.Rolls, words.Count}, func(_ grid.Row, column int) bool {
		return column != h.Column(words.TrimPercent)
	})
	h.weighPieces()
	for _, r := range h.Body {
		h.readRow(r)
	}
	h.NoteRows()
	if len(h.entries) == 0 && !h.Log.Failed() {
		return nil, fmt.Errorf("has no figures below the header in %s", h.Grid.RowPlace(h.Top))
	}
	return h.entries, nil
}

type history struct {
	*table.Table
	source  words.Field // of the pieces, if any
	entries []Entry
	index   map[string]int // into entries, by batch id
	last    grid.Row       // the last row with pieces
	lastID  string
}

func (h *history) readRow(r grid.Row) {
	percentage := !h.Get(r, words.TrimPercent).Blank()
	switch {
	case h.Log.Full():
	case h.RepeatsHeader(r):
		h.Skip(r, table.AsHeader)
	case h.isTotal(r):
		h.Skip(r, table.AsTotal)
	case !h.hasPieces(r) && !figure.HasDigit(h.Get(r, words.Rolls).Text) && !percentage:
		h.Skip(r, table.AsNote)
	case !h.CheckSplit(r):
	case h.hasPieces(r) || !percentage:
		h.readPattern(r)
	default:
		h.readPercentage(r)
	}
}

// chooseSource finds the column that lists the pieces. With a row for each piece,
// "pattern" numbers the patterns and "pieces" counts; otherwise either may list them.
func (h *history) chooseSource() {
	lists := func(f words.Field) bool {
		return slices.ContainsFunc(h.Body, func(r grid.Row) bool {
			return !h.RepeatsHeader(r) && listsPieces.MatchString(h.Get(r, f).Text)
		})
	}
	single := h.Has(words.Width) || h.Has(words.Order)
	if single && h.Has(words.PieceList) && !h.Has(words.Count) && !lists(words.PieceList) {
		h.Columns[words.Count] = h.Columns[words.PieceList]
		h.Columns[words.PieceList] = nil
	}
	switch {
	case h.Has(words.PieceList) && (!single || lists(words.PieceList)):
		h.source = words.PieceList
	case h.Has(words.Pattern) && (!single || lists(words.Pattern)):
		h.source = words.Pattern
	case h.Has(words.Order) && (h.Has(words.Count) || !h.Has(words.Width)):
		h.source = words.Order
	case single:
		h.source = words.Width
	}
}

// dropUnused gives up the columns that the source of the pieces leaves no use for.
func (h *history) dropUnused() error {
	if h.source != "" && !h.Has(words.Rolls) {
		if !h.Has(words.TrimPercent) {
			return message.New("found no column for %s; the header has %s. Name it with %s",
				words.Rolls.Meaning(), h.Titles(), h.Ask(words.Rolls))
		}
		h.source = ""
	}
	ofPatterns := []words.Field{
		words.PieceList, words.Width, words.Order, words.Pattern, words.Stock,
		words.Rolls, words.Count, words.UnitOfRow, words.Machine, words.Remnant,
	}
	for _, f := range ofPatterns {
		if f != h.source && (h.source == "" || f == words.PieceList || f == words.Width || f == words.Order) {
			delete(h.Columns, f)
		}
	}
	if h.source == words.PieceList || h.source == words.Pattern {
		delete(h.Columns, words.Count)
	}
	if h.Has(words.Count) && len(h.Columns[words.Count]) != len(h.Columns[h.source]) {
		return fmt.Errorf("has %d columns of pieces but %d of their counts", len(h.Columns[h.source]), len(h.Columns[words.Count]))
	}
	return nil
}

func (h *history) isTotal(r grid.Row) bool {
	cells := r.Cells
	if id := h.Get(r, words.Batch); id.Text != "" {
		cells = []grid.Cell{id}
	}
	_, alone := table.TotalLabel(cells...)
	return alone
}

func (h *history) hasPieces(r grid.Row) bool {
	return slices.ContainsFunc(h.Columns[h.source], func(column int) bool { return !r.At(column).Blank() })
}

// entry returns the entry of a batch, which is new if it has no figure yet.
func (h *history) entry(r grid.Row, id string) *Entry {
	const longest = 64 << 10
	if id == "" || len(id) > longest || strings.ContainsRune(id, 0) {
		h.Fail(r, h.Column(words.Batch), "must hold the id of a batch")
	}
	if _, seen := h.index[id]; !seen {
		h.index[id] = len(h.entries)
		h.entries = append(h.entries, Entry{BatchID: id, Row: r.Number})
	}
	return &h.entries[h.index[id]]
}

func (h *history) readPercentage(r grid.Row) {
	column := h.Column(words.TrimPercent)
	e := h.entry(r, h.Get(r, words.Batch).Text)
	h.lastID = ""
	value, ok := h.trimPercent(r, column)
	switch {
	case !ok:
	case value.Cmp(figure.Whole(100)) > 0:
		h.Fail(r, column, "is not a percentage between 0 and 100")
	case e.Manual.Patterns != nil:
	case e.Manual.TrimPercent != nil && !e.Manual.TrimPercent.Equal(value):
		h.Fail(r, column, "differs from the %s %% that row %d gives the same batch", e.Manual.TrimPercent, e.Row)
	default:
		e.Manual.TrimPercent = &value
	}
}

// trimPercent knows that 4,125 % is not over four thousand, and that 0.9 among
// figures such as 4.5 is no fraction.
func (h *history) trimPercent(r grid.Row, column int) (trim.Decimal, bool) {
	f, numeric := figure.Parse(r.At(column))
	inDoubt := numeric && f.Ambiguous() && h.Decimal == ""
	if value := f.Value[f.DecimalReading()]; inDoubt && f.Unit.Or(words.Hundredth).Is(words.Percent) && value.Sign() > 0 {
		return value, true
	}
	if h.FirstTime("scale") && h.Heading(column).Unit.Measure == 0 && h.hasWholePercent(column) {
		h.Headings = append(h.Headings, make([]words.Heading, max(0, column+1-len(h.Headings)))...)
		h.Headings[column].Unit = words.Hundredth
	}
	return h.Percentage(r, column)
}

func (h *history) hasWholePercent(column int) bool {
	return h.Chosen[words.TrimPercent] || slices.ContainsFunc(h.Body, func(r grid.Row) bool {
		f, numeric := figure.Parse(r.At(column))
		return numeric && f.Unit.Measure == 0 && f.Only().Cmp(figure.Whole(1)) >= 0
	})
}

func (h *history) readPattern(r grid.Row) {
	id := h.Get(r, words.Batch).Text
	if id == "" {
		id = h.lastID // a list names each batch once, above its patterns
	}
	e := h.entry(r, id)
	cut := h.pieces(r, e)
	if patterns := e.Manual.Patterns; id == h.lastID && h.continues(r) {
		last := &patterns[len(patterns)-1]
		last.Pieces = append(last.Pieces, cut...)
		last.Remnant = max(last.Remnant, h.remnant(r, e))
		return
	}
	pattern := trim.Pattern{Stock: h.stock(r, e), Pieces: cut, Remnant: h.remnant(r, e)}
	if machine := h.Get(r, words.Machine); !machine.Blank() {
		pattern.Machine = machine.Text
	}
	if value, _, ok := h.Number(r, h.Column(words.Rolls), words.Pieces); ok {
		pattern.Rolls, _ = h.Count(r, h.Column(words.Rolls), value)
	}
	e.Manual = trim.Manual{Patterns: append(e.Manual.Patterns, pattern)}
	h.last = r
	h.lastID = id
}

// continues reports whether a row adds pieces to the pattern above it.
func (h *history) continues(r grid.Row) bool {
	if h.lastID == "" || h.source != words.Width && h.source != words.Order {
		return false
	}
	same := func(f words.Field) bool { return h.Get(r, f).Text == "" || h.Get(r, f).Text == h.Get(h.last, f).Text }
	rolls := h.Get(r, words.Rolls)
	if h.Get(r, words.Pattern).Text != "" {
		return same(words.Pattern) && same(words.Rolls) && same(words.Stock) && same(words.Machine)
	}
	return (rolls.Text == "" || rolls.Merged) && same(words.Stock) && (h.Has(words.Count) || h.Has(words.Pattern) || rolls.Merged)
}
