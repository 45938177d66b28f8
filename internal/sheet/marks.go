package sheet

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// evidence names, for each decimal mark, a cell that can be read only with it.
type evidence [2]string

func (e evidence) join(other evidence) evidence {
	for m := range e {
		if e[m] == "" {
			e[m] = other[m]
		}
	}
	return e
}

func (e evidence) isEmpty() bool { return e == evidence{} }

// see takes in what one figure shows. Where only whole numbers belong, 1,250
// shows that the comma groups thousands; 1,000 shows nothing.
func (e *evidence) see(f figure, counted bool, place func() string) {
	shown := point
	switch {
	case f.valid[point] != f.valid[comma]:
		if f.valid[comma] {
			shown = comma
		}
	case counted && f.ambiguous() && !isWhole(f.value[f.decimalReading()]):
		shown = 1 - f.decimalReading()
	default:
		return
	}
	if e[shown] == "" {
		e[shown] = place()
	}
}

// weighMarks gathers the evidence of every column that holds only numbers, or
// whose field is numeric. counted says which cells hold whole numbers.
func (g *grid) weighMarks(numeric []field, counted func(r row, column int) bool) {
	g.marks = map[int]evidence{}
	for column := range maxHeadings {
		read := slices.ContainsFunc(numeric, func(f field) bool { return slices.Contains(g.columns[f], column) })
		if !read && (column >= len(g.headings) || g.namesThings(column)) {
			continue
		}
		var e evidence
		for _, r := range g.body {
			f, isNumber := parseFigure(r.at(column))
			if !isNumber && !read && !r.at(column).isBlank() {
				e = evidence{}
				break
			}
			e.see(f, read && counted(r, column), func() string { return g.cellName(r, column) + ", " + quote(r.at(column).text) })
		}
		g.marks[column] = e
	}
}

// namesThings reports whether a column holds ids or days, in which 10.1 is no number.
func (g *grid) namesThings(column int) bool {
	return slices.ContainsFunc(g.heading(column).words, func(w string) bool {
		return listed("id no nr # number order item line pos position code batch date due week version rev ref", w)
	})
}

// markFor returns the decimal mark of a column: by its own cells, or else by the file's.
func (g *grid) markFor(column int) (m mark, shownBy string, known bool) {
	e := g.marks[column]
	if e.isEmpty() {
		for other := range maxHeadings {
			e = e.join(g.marks[other])
		}
		g.marks[column] = e
	}
	if e[comma] != "" {
		m = comma
	}
	return m, e[m], (e[point] == "") != (e[comma] == "")
}

// figure reads a cell that must hold a number.
func (g *grid) figure(r row, column int) (figure, bool) {
	c := r.at(column)
	f, ok := parseFigure(c)
	switch {
	case c.text == "":
		g.fail(r, column, "is empty")
	case c.kind == dateCell:
		g.fail(r, column, "is a date, not a number; if the spreadsheet made it one, type it again in a cell formatted as a number")
	case !ok:
		g.fail(r, column, "is not a number%s", g.wayOut(column))
	case f.only().Sign() < 0:
		g.fail(r, column, "must not be negative")
	default:
		return f, true
	}
	return f, false
}

// wayOut says how to go without a column that a plan can do without.
func (g *grid) wayOut(column int) string {
	if f, _ := g.fieldOf(column); slices.Contains([]field{priceField, discountField, toleranceField, dueField, maxField, maxKgField}, f) {
		return "; --column " + string(f) + "= leaves the column out"
	}
	return ""
}

// guess settles an ambiguous figure where no other cell does. It may decline.
type guess func(figure) (mark, bool)

// byConvention reads the point of a comma-separated file as a decimal point.
func (g *grid) byConvention(f figure) (mark, bool) {
	return point, g.separator == ',' && f.decimalReading() == point
}

// resolve gives a figure its value, under the file's decimal mark.
func (g *grid) resolve(r row, column int, f figure, fallback guess) (trim.Decimal, bool) {
	if g.Decimal != "" {
		m := map[string]mark{"point": point, "comma": comma}[g.Decimal]
		if !f.valid[m] {
			g.fail(r, column, "is not a number with a decimal %s, as --decimal says", m)
		}
		return f.value[m], f.valid[m]
	}
	if !f.ambiguous() {
		return f.only(), true
	}
	m, shownBy, known := g.markFor(column)
	if known {
		g.noteOnce("%s is read as %s, as %s shows a decimal %s", quote(r.at(column).text), f.value[m], shownBy, m)
		return f.value[m], true
	}
	if m, guessed := fallback(f); guessed && shownBy == "" {
		g.noteOnce("%s is read as %s; if that is wrong, use --decimal %s", quote(r.at(column).text), f.value[m], 1-m)
		return f.value[m], true
	}
	g.failOnce(r, column, "could mean %s or %s, and the file does not settle it; use --decimal point for the first or --decimal comma for the second",
		f.value[point], f.value[comma])
	return trim.Decimal{}, false
}

// number reads a cell whose unit, if it names one, is of these measures. The
// unit returned is the cell's, or else the header's.
func (g *grid) number(r row, column int, measures measure) (trim.Decimal, unit, bool) {
	f, ok := g.figure(r, column)
	if !ok {
		return trim.Decimal{}, unit{}, false
	}
	u := f.unit.or(g.heading(column).unit)
	if u.measure != 0 && !u.is(measures) {
		g.failOnce(r, column, "cannot be given in %s%s", u.name, g.wayOut(column))
		return trim.Decimal{}, u, false
	}
	value, ok := g.resolve(r, column, f, g.byConvention)
	return value, u, ok
}

// count turns a value into a number of rolls or pieces.
func (g *grid) count(r row, column int, value trim.Decimal) (int, bool) {
	switch {
	case !isWhole(value):
		g.fail(r, column, "must be a whole number")
	case value.Cmp(whole(trim.MaxPieces)) > 0:
		g.fail(r, column, "is over the limit of 10 million pieces")
	default:
		return int(value.Round(0).Float64()), true
	}
	return 0, false
}

// percentage reads 5%, or 5. Without a % sign here or in the header, 0.05 is refused.
func (g *grid) percentage(r row, column int) (trim.Decimal, bool) {
	value, u, ok := g.number(r, column, percent)
	if ok && !u.is(percent) && value.Sign() > 0 && value.Cmp(whole(1)) < 0 {
		g.failOnce(r, column, "could mean %s %% or %s %%; put a %% sign in the cell or in the header", value, value.Times(100))
		return value, false
	}
	return value.Round(trim.Places), ok
}
