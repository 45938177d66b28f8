package sheet

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/deckle/deckle/trim"
)

// machineSheets returns the sheets that describe the machine. A name such as
// "Stock PM2" counts only if it is alone: "Machine 1" and "Machine 2" may hold orders.
func machineSheets(tables []*table) []*table {
	var named, alike []*table
	for _, t := range tables {
		words := wordsOf(t.name)
		switch {
		case t.hidden, slices.Contains(words, "orders"):
		case listed(machineSheetNames, strings.Join(words, "")):
			named = append(named, t)
		case slices.ContainsFunc(words, func(w string) bool { return listed("machine stock jumbo jumbos", w) }):
			alike = append(alike, t)
		}
	}
	if len(alike) == 1 {
		return append(named, alike...)
	}
	return named
}

// readSheet takes a table of stock, rows of a name and a value, or both.
func (d *draft) readSheet(t *table, format Format) error {
	if err := t.prepare(machineWords); err != nil {
		return err
	}
	format.Columns = nil // they speak of the orders
	all := &grid{Format: format, table: t, body: t.rows}
	all.weighCells()
	for i := 0; i < len(t.rows); i++ {
		h, rows := format.headerAt(t, i, machineWords)
		if !h.complete(machineWords) || slices.ContainsFunc(t.rows[i].cells, isNumeric) {
			d.readSetting(all, t.rows[i])
			continue
		}
		body := t.rows[i+rows:]
		if end := slices.IndexFunc(body, isSetting); end >= 0 {
			body = body[:end]
		}
		g := &grid{Format: format, table: t, header: h, top: t.rows[i+rows-1], body: body, marks: all.marks}
		if err := g.settleRivals(machineWords); err != nil {
			return t.blame(err)
		}
		d.readStock(g)
		all.faults = append(all.faults, g.faults...)
		i += rows + len(body) - 1
	}
	if len(d.stock) == 0 && d.settings[widthField].number != nil {
		d.stock = []entries{{widthField: d.settings[widthField]}}
	}
	return all.err()
}

func isNumeric(c cell) bool {
	_, numeric := parseFigure(c)
	return numeric
}

// nameColumn returns the column of a row's first text.
func nameColumn(r row) int {
	return slices.IndexFunc(r.cells, func(c cell) bool { return c.text != "" })
}

// isSetting reports whether a row starts with the name of a setting.
func isSetting(r row) bool {
	f, rank := machineWords.classify(parseHeading(r.at(nameColumn(r)).text))
	return rank > 0 && f != idField && !hasDigit(r.at(nameColumn(r)).text)
}

func (d *draft) readSetting(g *grid, r row) {
	at := nameColumn(r)
	name := parseHeading(r.at(at).text)
	column := at + 1 + nameColumn(row{cells: r.cells[at+1:]})
	f, rank := machineWords.classify(name)
	if strings.HasPrefix(name.text, "labels.") {
		f, rank, name.per = field(name.text), 1, ""
	}
	switch hint := nearSetting(name.text); {
	case column == at, f == idField:
	case rank == 0 && (hint != "" || isNumeric(r.at(column))):
		g.fail(r, at, "is no setting of a machine%s", hint)
	case rank == 0:
		if !listed("value values wert", plain(r.at(column).text)) {
			g.note("skipped %s of the machine: %s", g.rowName(r), r)
		}
	default:
		name.unit = name.unit.or(unitNamed(r.at(column + 1).text))
		g.headings = append(make([]heading, column), name)
		if e, ok := g.entry(r, column, f); ok {
			d.set(g, r, column, f, e)
			g.note("%s: the machine's %s", g.cellName(r, column), f)
		}
		g.headings = nil
	}
}

func (d *draft) set(g *grid, r row, column int, f field, e entry) {
	if earlier, given := d.settings[f]; given && earlier.text != e.text {
		g.fail(r, column, "differs from %s", earlier.place)
		return
	}
	d.settings[f] = e
}

// nearSetting catches a misspelt name, whose limit would otherwise vanish.
func nearSetting(name string) string {
	typed := parseHeading(name).name()
	for _, known := range machineWords.fields() {
		target := plain(known[strings.IndexByte(known, '.')+1:])
		if len(target) >= 7 && min(levenshtein.ComputeDistance(typed, target), levenshtein.ComputeDistance(plain(name), target)) <= 2 {
			return "; did you mean " + quote(known) + "?"
		}
	}
	return ""
}

func (d *draft) readStock(g *grid) {
	if g.name != "" {
		g.note("reading the stock in sheet %s", quote(g.name))
	}
	g.explain(nil)
	for column, h := range g.headings {
		if _, rank := machineWords.classify(h); rank == 0 && nearSetting(h.text) != "" {
			g.fail(g.top, column, "is no column of the stock%s", nearSetting(h.text))
		}
	}
	var notes skipped
	usual := g.usualFields()
	for _, r := range g.body {
		if _, total := totalLabel(r); total || g.repeatsHeader(r) || isUnits(r) || len(r.texts()) == 1 && !hasDigit(g.get(r, widthField).text) {
			notes.add(g.table, r)
		} else if len(d.stock) <= trim.MaxStocks && g.checkSplit(r, usual) {
			d.readStockRow(g, r)
		}
	}
	g.noteSkipped(notes, "in the stock")
}

func (d *draft) readStockRow(g *grid, r row) {
	stock := entries{}
	for column := range g.headings {
		f, read := g.fieldOf(column)
		if f == "cost" && r.at(column).isBlank() && !g.isEmpty(column) {
			g.fail(r, column, "needs a cost, as other stock has one")
		}
		if !read {
			continue
		}
		switch e, ok := g.entry(r, column, f); {
		case !ok:
		case listed(stockFields, string(f)):
			stock[f] = e
		default:
			d.set(g, r, column, f, e)
		}
	}
	d.stock = append(d.stock, stock)
}

// entry reads a cell of the machine. It reports false for a fault and for no value.
func (g *grid) entry(r row, column int, f field) (entry, bool) {
	c, h := r.at(column), g.heading(column)
	e := entry{place: g.cellName(r, column) + " (" + h.text + ")", text: c.text, per: h.per}
	if f != widthField && (c.isBlank() || listed("unlimited nolimit inf", plain(c.text))) {
		return e, false
	}
	if listed(textFields, string(f)) || strings.HasPrefix(string(f), "labels.") {
		return e, true
	}
	if strings.Contains(string(f), "_per_") || f == "max_pieces" {
		e.per = ""
	}
	value, u, ok := g.number(r, column, machineWords.measures(f))
	e.number, e.unit = &value, u
	return e, ok
}

// weighCells takes every cell as evidence of the decimal mark of every other.
func (g *grid) weighCells() {
	var e evidence
	for _, r := range g.body {
		for column, c := range r.cells {
			f, _ := parseFigure(c)
			e.see(f, false, func() string { return g.cellName(r, column) + ", " + quote(c.text) })
		}
	}
	g.marks = map[int]evidence{0: e}
}
