package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// HistoryEntry is what a planner did by hand with one batch.
//
// The batch may not exist yet, so the patterns are not matched to it. A pattern's
// Stock is an id, a raw width or empty. A piece has the text of its cell as
// Order, and a Width too if that is a number; from a column of widths it has
// only the Width.
type HistoryEntry struct {
	BatchID string
	Row     int    // the first that speaks of the batch
	Unit    string // of the widths; empty for the batch's own
	Manual  trim.Manual
}

// ReadHistory reads a table of batch ids, each with a trim percentage or with the
// patterns cut. It returns one entry for each batch, in the order of the file.
func ReadHistory(file File, format Format) ([]HistoryEntry, error) {
	format, err := format.checked()
	if err := errors.Join(err, format.checkColumns(historyWords)); err != nil {
		return nil, err
	}
	tables, err := format.tables(file.Data, historyWords)
	if err != nil {
		return nil, file.blame(err)
	}
	g, err := format.open(tables, historyWords)
	if err != nil {
		return nil, file.blame(err)
	}
	h := &history{grid: g, index: map[string]int{}}
	if err := h.read(); err != nil {
		return nil, file.blame(err)
	}
	return h.entries, nil
}

type history struct {
	*grid
	source  field // of the pieces, if any
	entries []HistoryEntry
	index   map[string]int // into entries, by batch id
	last    row            // the last row with pieces
	lastID  string
}

func (h *history) read() error {
	h.chooseSource()
	if err := h.dropUnused(); err != nil {
		return err
	}
	h.explain(nil)
	h.weighMarks([]field{trimField, rollsField, countField}, func(_ row, column int) bool { return column != h.column(trimField) })
	h.weighPieces()
	var totals, notes skipped
	usual := h.usualFields()
	for _, r := range h.body {
		switch {
		case len(h.faults) >= maxFaults, h.repeatsHeader(r):
		case h.isTotal(r):
			totals.add(h.table, r)
		case !h.hasPieces(r) && !hasDigit(h.get(r, rollsField).text) && h.get(r, trimField).isBlank():
			notes.add(h.table, r)
		case !h.checkSplit(r, usual):
		case h.hasPieces(r) || h.get(r, trimField).isBlank():
			h.readPattern(r)
		default:
			h.readPercentage(r)
		}
	}
	h.noteSkipped(totals, "as a total")
	h.noteSkipped(notes, "for having no figure")
	h.noteRemarks()
	if len(h.entries) == 0 && len(h.faults) == 0 {
		return fmt.Errorf("has no figures below the header in %s", h.rowName(h.top))
	}
	return h.err()
}

// chooseSource finds the column that lists the pieces. With a row for each piece,
// "pattern" numbers the patterns and "pieces" counts; otherwise either may list them.
func (h *history) chooseSource() {
	lists := func(f field) bool {
		return slices.ContainsFunc(h.body, func(r row) bool { return !h.repeatsHeader(r) && listsPieces.MatchString(h.get(r, f).text) })
	}
	single := h.has(widthField) || h.has(orderField)
	if single && h.has(piecesField) && !h.has(countField) && !lists(piecesField) {
		h.columns[countField], h.columns[piecesField] = h.columns[piecesField], nil
	}
	switch {
	case h.has(piecesField) && (!single || lists(piecesField)):
		h.source = piecesField
	case h.has(patternField) && (!single || lists(patternField)):
		h.source = patternField
	case h.has(orderField) && (h.has(countField) || !h.has(widthField)):
		h.source = orderField
	case single:
		h.source = widthField
	}
}

// dropUnused gives up the columns that the source of the pieces leaves no use for.
func (h *history) dropUnused() error {
	if h.source != "" && !h.has(rollsField) {
		if !h.has(trimField) {
			return fmt.Errorf("found no column for %s; the header has %s. Name it with --column rolls=NAME", describe(rollsField), h.titles())
		}
		h.source = ""
	}
	for _, f := range []field{piecesField, widthField, orderField, patternField, stockField, rollsField, countField, unitField} {
		if f != h.source && (h.source == "" || f == piecesField || f == widthField || f == orderField) {
			delete(h.columns, f)
		}
	}
	if h.source == piecesField || h.source == patternField {
		delete(h.columns, countField)
	}
	if h.has(countField) && len(h.columns[countField]) != len(h.columns[h.source]) {
		return fmt.Errorf("has %d columns of pieces but %d of their counts", len(h.columns[h.source]), len(h.columns[countField]))
	}
	return nil
}

func (h *history) isTotal(r row) bool {
	id := h.get(r, batchField)
	if id.text != "" {
		r = row{cells: []cell{id}}
	}
	_, alone := totalLabel(r)
	return alone
}

func (h *history) hasPieces(r row) bool {
	return slices.ContainsFunc(h.columns[h.source], func(column int) bool { return !r.at(column).isBlank() })
}

// entry returns the entry of a batch, which is new if it has no figure yet.
func (h *history) entry(r row, id string) *HistoryEntry {
	const longest = 64 << 10
	if id == "" || len(id) > longest || strings.ContainsRune(id, 0) {
		h.fail(r, h.column(batchField), "must hold the id of a batch")
	}
	if _, seen := h.index[id]; !seen {
		h.index[id], h.entries = len(h.entries), append(h.entries, HistoryEntry{BatchID: id, Row: r.number})
	}
	return &h.entries[h.index[id]]
}

func (h *history) readPercentage(r row) {
	column := h.column(trimField)
	e := h.entry(r, h.get(r, batchField).text)
	h.lastID = ""
	value, ok := h.trimPercent(r, column)
	switch {
	case !ok:
	case value.Cmp(whole(100)) > 0:
		h.fail(r, column, "is not a percentage between 0 and 100")
	case e.Manual.Patterns != nil:
	case e.Manual.TrimPercent != nil && !e.Manual.TrimPercent.Equal(value):
		h.fail(r, column, "differs from the %s %% that row %d gives the same batch", e.Manual.TrimPercent, e.Row)
	default:
		e.Manual.TrimPercent = &value
	}
}

// trimPercent knows that 4,125 % is not over four thousand, and that 0.9 among
// figures such as 4.5 is no fraction.
func (h *history) trimPercent(r row, column int) (trim.Decimal, bool) {
	f, numeric := parseFigure(r.at(column))
	if value := f.value[f.decimalReading()]; numeric && f.ambiguous() && h.Decimal == "" && f.unit.or(units["%"]).is(percent) && value.Sign() > 0 {
		return value, true
	}
	if h.firstTime("scale") && h.heading(column).unit.measure == 0 && h.hasWholePercent(column) {
		h.headings = append(h.headings, make([]heading, max(0, column+1-len(h.headings)))...)
		h.headings[column].unit = units["%"]
	}
	return h.percentage(r, column)
}

func (h *history) hasWholePercent(column int) bool {
	return h.chosen[trimField] || slices.ContainsFunc(h.body, func(r row) bool {
		f, numeric := parseFigure(r.at(column))
		return numeric && f.unit.measure == 0 && f.only().Cmp(whole(1)) >= 0
	})
}

func (h *history) readPattern(r row) {
	id := h.get(r, batchField).text
	if id == "" {
		id = h.lastID // a list names each batch once, above its patterns
	}
	e := h.entry(r, id)
	cut := h.pieces(r, e)
	if patterns := e.Manual.Patterns; id == h.lastID && h.continues(r) {
		last := &patterns[len(patterns)-1]
		last.Pieces = append(last.Pieces, cut...)
		return
	}
	pattern := trim.Pattern{Stock: h.stock(r, e), Pieces: cut}
	if value, _, ok := h.number(r, h.column(rollsField), pieces); ok {
		pattern.Rolls, _ = h.count(r, h.column(rollsField), value)
	}
	e.Manual = trim.Manual{Patterns: append(e.Manual.Patterns, pattern)}
	h.last, h.lastID = r, id
}

// continues reports whether a row adds pieces to the pattern above it.
func (h *history) continues(r row) bool {
	if h.lastID == "" || h.source != widthField && h.source != orderField {
		return false
	}
	same := func(f field) bool { return h.get(r, f).text == "" || h.get(r, f).text == h.get(h.last, f).text }
	rolls := h.get(r, rollsField)
	if h.get(r, patternField).text != "" {
		return same(patternField) && same(rollsField) && same(stockField)
	}
	return (rolls.text == "" || rolls.merged) && same(stockField) && (h.has(countField) || h.has(patternField) || rolls.merged)
}
