package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// tally adds up a column under each decimal mark, to know a total when it comes.
type tally struct {
	column       int
	all, section [2]trim.Decimal
}

func (t *tally) add(r row) {
	f, _ := parseFigure(r.at(t.column))
	for m, value := range f.value {
		if !f.valid[m] {
			value = f.only()
		}
		t.all[m], t.section[m] = t.all[m].Add(value), t.section[m].Add(value)
	}
}

func (t *tally) isSum(r row) bool {
	f, _ := parseFigure(r.at(t.column))
	for m, value := range f.value {
		near := func(sum trim.Decimal) bool { return sum.Round(1).Equal(value.Round(1)) }
		if f.valid[m] && (near(t.all[m]) || near(t.section[m])) {
			return true
		}
	}
	return false
}

// sieve tells orders from the totals, titles and footers among them.
type sieve struct {
	*grid
	widths, rolls, weights tally
	orders                 []row
}

// keepOrders leaves only the orders in the body.
func (g *grid) keepOrders(grouped bool) error {
	s := sieve{grid: g, widths: tally{column: g.column(widthField)}, rolls: tally{column: g.column(minField)}, weights: tally{column: g.column(minKgField)}}
	var totals, notes skipped
	usual := g.usualFields()
	for i, r := range g.body {
		switch {
		case g.repeatsHeader(r), isUnused(r):
		case s.isTotal(r):
			totals.add(g.table, r)
			s.widths.section, s.rolls.section, s.weights.section = [2]trim.Decimal{}, [2]trim.Decimal{}, [2]trim.Decimal{}
		case s.isNote(i):
			notes.add(g.table, r)
			g.checkNoHeader(r, orderWords)
		case g.checkSplit(r, usual):
			s.orders = append(s.orders, r)
			s.widths.add(r)
			s.rolls.add(r)
			s.weights.add(r)
		}
		switch {
		case !grouped && len(s.orders) > trim.MaxOrders:
			return errors.New("is over the limit of 2,000 orders in a batch; --group-by makes several batches of one table")
		case len(g.faults) >= maxFaults:
			return g.err()
		}
	}
	g.noteSkipped(totals, "as a total")
	g.noteSkipped(notes, "for having no width or quantity")
	if g.body = s.orders; len(g.body) == 0 && len(g.faults) == 0 {
		return fmt.Errorf("has no orders below the header in %s", g.rowName(g.top))
	}
	return nil
}

// isUnused is true of a spare row in a form, whose formulas give nothing but 0.
func isUnused(r row) bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return !c.isBlank() && strings.Trim(c.text, "0.,") != "" })
}

func (s *sieve) hasQuantity(r row) bool {
	return !s.get(r, minField).isBlank() || !s.get(r, minKgField).isBlank()
}

// addsUp reports whether a row's quantity is the sum of those above it.
func (s *sieve) addsUp(r row) bool { return s.rolls.isSum(r) || s.weights.isSum(r) }

// isTotal asks for more proof the more a row looks like an order.
func (s *sieve) isTotal(r row) bool {
	if isNumeric(s.get(r, widthField)) {
		return s.isTotalWithWidth(r)
	}
	switch mentioned, alone := totalLabel(r); {
	case alone:
		return true
	case mentioned:
		return s.addsUp(r) || !s.hasQuantity(r)
	}
	hasText := slices.ContainsFunc(r.cells, func(c cell) bool { return !c.isBlank() && !isNumeric(c) })
	return !hasText && s.get(r, idField).text == "" && len(s.orders) > 1 && s.addsUp(r)
}

// isTotalWithWidth knows the row that sums or averages every column.
func (s *sieve) isTotalWithWidth(r row) bool {
	mentioned, alone := totalLabel(r)
	unnamed := s.get(r, idField).text == ""
	quantities, widths := len(s.orders) > 1 && s.addsUp(r), s.widths.isSum(r)
	average := func(c cell) bool { return listed("average avg mean mittelwert", plain(c.text)) }
	switch {
	case alone && (quantities || widths || slices.ContainsFunc(r.cells, average)):
		return true
	case quantities && widths && (mentioned || unnamed && s.has(idField)):
		return true
	case alone, quantities && widths && unnamed:
		s.note("warning: %s is read as an order, though it may be a total: %s", s.rowName(r), r)
	}
	return false
}

// isNote is true of a row without a width or a quantity, and of a footer that
// stands apart below the orders.
func (s *sieve) isNote(i int) bool {
	r := s.body[i]
	width := s.get(r, widthField)
	switch texts := r.texts(); {
	case isNumeric(width), isNumeric(s.get(r, minField)), isNumeric(s.get(r, minKgField)):
		return false
	case len(texts) == 1 && r.line > 0 && otherSeparator.MatchString(texts[0]):
		s.fail(r, nameColumn(r), "is not split by %q as the header is", s.separator)
		return true
	case !s.hasQuantity(r):
		return len(texts) == 1 || !startsWithDigit.MatchString(width.text)
	}
	return len(s.orders) > 0 && r.number > s.orders[len(s.orders)-1].number+1 && !startsWithDigit.MatchString(width.text)
}
