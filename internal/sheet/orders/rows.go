package orders

import (
	"fmt"
	"regexp"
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

// tally adds up a column under each decimal mark, to know a total when it comes.
type tally struct {
	column       int
	all, section [2]trim.Decimal
}

func (t *tally) add(r grid.Row) {
	f, numeric := figure.Parse(r.At(t.column))
	for m := 0; numeric && m < len(f.Value); m++ {
		value := f.Value[m]
		if !f.Valid[m] {
			value = f.Only()
		}
		t.all[m] = t.all[m].Add(value)
		t.section[m] = t.section[m].Add(value)
	}
}

func (t *tally) isSum(r grid.Row) bool {
	f, _ := figure.Parse(r.At(t.column))
	for m, value := range f.Value {
		near := func(sum trim.Decimal) bool { return sum.Round(1).Equal(value.Round(1)) }
		if f.Valid[m] && (near(t.all[m]) || near(t.section[m])) {
			return true
		}
	}
	return false
}

// sieve tells orders from the totals, titles and footers among them.
type sieve struct {
	*Book
	widths  *tally
	amounts []*tally
}

// keepOrders finds the rows that are orders.
func (b *Book) keepOrders() error {
	s := sieve{Book: b, widths: &tally{column: b.Column(words.Width)}}
	for _, f := range minFields {
		s.amounts = append(s.amounts, &tally{column: b.Column(f)})
	}
	tallies := append([]*tally{s.widths}, s.amounts...)
	for _, r := range b.Body {
		switch {
		case b.Log.Full():
			return nil
		case b.RepeatsHeader(r):
			b.Skip(r, table.AsHeader)
		case isUnused(r):
			b.Skip(r, table.AsUnused)
		case s.isTotal(r):
			b.Skip(r, table.AsTotal)
			for _, t := range tallies {
				t.section = [2]trim.Decimal{}
			}
		case s.isNote(r):
			b.Skip(r, table.AsNote)
			b.CheckNoHeader(r)
		case b.CheckSplit(r):
			b.rows = append(b.rows, r)
			for _, t := range tallies {
				t.add(r)
			}
		}
		if len(b.batchBy) == 0 && len(b.rows) > trim.MaxOrders {
			return message.New("is over the limit of 2,000 orders in a batch; %s makes several batches of one table", option.GroupBy)
		}
	}
	if len(b.rows) == 0 && !b.Log.Failed() {
		return fmt.Errorf("has no orders below the header in %s", b.Grid.RowPlace(b.Top))
	}
	return nil
}

// isUnused is true of a spare row in a form, whose formulas give nothing but 0.
func isUnused(r grid.Row) bool {
	return !slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return !c.Blank() && strings.Trim(c.Text, "0.,") != "" })
}

func (s sieve) anyAmount(r grid.Row, test func(grid.Cell) bool) bool {
	return slices.ContainsFunc(s.amounts, func(t *tally) bool { return test(r.At(t.column)) })
}

func (s sieve) hasAmount(r grid.Row) bool {
	return s.anyAmount(r, func(c grid.Cell) bool { return !c.Blank() })
}

// addsUp reports whether a row's amount is the sum of those above it.
func (s sieve) addsUp(r grid.Row) bool {
	return slices.ContainsFunc(s.amounts, func(t *tally) bool { return t.isSum(r) })
}

// isTotal asks for more proof the more a row looks like an order.
func (s sieve) isTotal(r grid.Row) bool {
	if figure.IsNumber(s.Get(r, words.Width)) {
		return s.isTotalWithWidth(r)
	}
	switch mentioned, alone := table.TotalLabel(r.Cells...); {
	case alone:
		return true
	case mentioned:
		return s.addsUp(r) || !s.hasAmount(r)
	}
	hasText := slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return !c.Blank() && !figure.IsNumber(c) })
	return !hasText && s.Get(r, words.ID).Text == "" && len(s.rows) > 1 && s.addsUp(r)
}

var averageWords = words.List("average")

// isTotalWithWidth knows the row that sums or averages every column.
func (s sieve) isTotalWithWidth(r grid.Row) bool {
	mentioned, alone := table.TotalLabel(r.Cells...)
	unnamed := s.Get(r, words.ID).Text == ""
	amounts := len(s.rows) > 1 && s.addsUp(r)
	widths := s.widths.isSum(r)
	switch {
	case alone && (amounts || widths || slices.ContainsFunc(r.Texts(), averageWords.Has)):
		return true
	case amounts && widths && (mentioned || unnamed && s.Has(words.ID)):
		return true
	case alone, amounts && widths && unnamed:
		s.Log.Warn("%s is read as an order, though it may be a total: %s", s.Grid.RowPlace(r), r)
	}
	return false
}

var otherSeparator = regexp.MustCompile(`\d *[;|] *\d|^[^ ,]*(, ?[\d.]+){2,}`)

// isNote is true of a row without a width or an amount, and of a footer that
// stands apart below the orders.
func (s sieve) isNote(r grid.Row) bool {
	width := s.Get(r, words.Width)
	switch texts := r.Texts(); {
	case figure.IsNumber(width), s.anyAmount(r, figure.IsNumber):
		return false
	case len(texts) == 1 && r.Line > 0 && otherSeparator.MatchString(texts[0]):
		s.Fail(r, r.Next(0), "is not split by %q as the header is", s.Grid.Separator)
		return true
	case !slices.ContainsFunc(minFields, s.Has): // so a width that is wrong must not pass for a note
		return !figure.StartsWithDigit(width) && (len(texts) == 1 || width.Blank())
	case !s.hasAmount(r):
		return len(texts) == 1 || !figure.StartsWithDigit(width)
	}
	return len(s.rows) > 0 && r.Number > s.rows[len(s.rows)-1].Number+1 && !figure.StartsWithDigit(width)
}
