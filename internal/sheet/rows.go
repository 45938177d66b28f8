package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	totalWords = "total totals subtotal subtotals grandtotal sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis " +
		"result totale totaal totaux totalt summa suma somme soma razem celkem yhteensa toplam итого всего average avg mean mittelwert"
	totalFillers = "grand sub overall all orders order rolls reels qty quantity general of"
)

// totalLabel reports whether a row has a word for "total", and whether some cell
// says nothing else: "Total Packaging Ltd" may be a customer.
func totalLabel(r row) (mentioned, alone bool) {
	for _, c := range r.cells {
		if len(c.text) < 3 || c.kind != textCell || plainNumber.MatchString(c.text) {
			continue
		}
		words := wordsOf(c.text)
		if slices.ContainsFunc(words, func(w string) bool { return listed(totalWords, w) }) {
			mentioned = true
			alone = alone || !slices.ContainsFunc(words, func(w string) bool { return !listed(totalWords, w) && !listed(totalFillers, w) })
		}
	}
	return mentioned, alone
}

// repeatsHeader is true of the header that a report prints again on each page.
func (g *grid) repeatsHeader(r row) bool {
	same := func(a, b cell) bool { return strings.EqualFold(a.text, b.text) }
	return slices.EqualFunc(r.cells, g.top.cells, same)
}

// checkNoHeader refuses a second table with other columns, whose rows would
// otherwise be read under the first one's header.
func (g *grid) checkNoHeader(r row, words *vocabulary) {
	other := Format{}.match(headingsOf(r), words)
	if !other.complete(words) {
		return
	}
	for f, columns := range other.columns {
		named, own := other.heading(columns[0]).unit, g.heading(columns[0]).unit
		if g.has(f) && !g.chosen[f] && (!slices.Contains(columns, g.column(f)) || named.measure != 0 && named.name != own.name) ||
			!g.has(f) && (f == minField || f == trimField) {
			g.fail(r, nameColumn(r), "starts a second table with other columns; give it a file or sheet of its own")
			return
		}
	}
}

var (
	digitsOnly     = regexp.MustCompile(`^\d+$`)
	otherSeparator = regexp.MustCompile(`\d *[;|] *\d|^[^ ,]*(, ?[\d.]+){2,}`)
)

// checkSplit refuses a line of text that is cut in other places than its header,
// as its numbers would be read from the wrong columns.
func (g *grid) checkSplit(r row, usual int) bool {
	last := len(g.headings) - 1
	if r.line == 0 || last < 0 || r.fields <= max(g.top.fields, last+1) {
		return true
	}
	spills := len(r.cells) > max(g.top.fields, last+1)
	// With an empty last column, the extra cell is an empty one.
	shifted := g.separator == ',' && r.fields > usual && r.at(last).text != "" && !g.isNeeded(last) && g.splitsNumber(r)
	if spills || shifted {
		g.fail(r, r.fields-1, "is beyond the header's %d columns; put quotation marks around a number or name that holds %q", last+1, g.separator)
	}
	return !spills && !shifted
}

func (g *grid) isNeeded(column int) bool {
	return slices.ContainsFunc([]field{widthField, minField, minKgField, rollsField, trimField}, func(f field) bool { return g.column(f) == column })
}

func (g *grid) splitsNumber(r row) bool {
	for column := range r.cells {
		if g.isNeeded(column) && digitsOnly.MatchString(r.at(column).text) && digitsOnly.MatchString(r.at(column+1).text) {
			return true
		}
	}
	return false
}

// usualFields returns the fewest fields of any line that has all the columns.
func (g *grid) usualFields() int {
	usual := maxColumns
	for _, r := range g.body {
		if r.fields >= len(g.headings) {
			usual = min(usual, r.fields)
		}
	}
	return usual
}

// skipped gathers the rows that are left out, to note them together.
type skipped []string

func (s *skipped) add(t *table, r row) { *s = append(*s, fmt.Sprintf("%s %s", t.rowName(r), r)) }

func (g *grid) noteSkipped(rows skipped, as string) {
	if len(rows) > 0 {
		g.note("skipped %s: %s", as, some(rows, 10))
	}
}

// noteRemarks warns of rows that someone may have meant to take out.
func (g *grid) noteRemarks() {
	var rows []string
	for _, r := range g.body {
		remark := r.remark
		for _, c := range r.cells {
			if len(c.text) < 12 && listed("cancelled canceled closed deleted hold onhold void storniert", strings.ToLower(strings.ReplaceAll(c.text, " ", ""))) {
				remark = "marked " + quote(c.text)
			}
		}
		if remark != "" {
			rows = append(rows, fmt.Sprintf("%s (%s)", g.rowName(r), remark))
		}
	}
	if len(rows) > 0 {
		g.note("warning: read like any other: %s; delete a row to leave it out", some(rows, 10))
	}
}
