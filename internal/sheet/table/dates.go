package table

import (
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
)

// Calendar reads a column of dates in the one order of parts that fits them all.
type Calendar struct {
	table  *Table
	column int
	start  time.Time
	orders []string // that are still possible
}

// farOff rules out a reading of a date that has others: 01/06/26 is not in 2001.
const farOff = 2 * 365 * 24 * time.Hour

// Calendar looks over the dates of these rows. They are near start, and in its zone.
func (t *Table) Calendar(rows []grid.Row, column int, start time.Time) Calendar {
	if t.Dates != "" {
		return Calendar{t, column, start, []string{t.Dates}}
	}
	c := Calendar{t, column, start, []string{"dmy", "mdy", "ymd"}}
	for _, r := range rows {
		text := r.At(column).Text
		found := figure.Dates(text, start)
		fitting := slices.DeleteFunc(slices.Clone(c.orders), func(order string) bool {
			day, valid := found[order]
			dotted := strings.Contains(strings.SplitN(text, " ", 2)[0], ".") // nobody writes month.day.year
			return !valid || dotted && order == "mdy" || day.Sub(start).Abs() > farOff && len(found) > 1
		})
		if len(fitting) > 0 {
			c.orders = fitting
		}
	}
	return c
}

// Read returns a row's date, or the zero time if it has none.
func (c Calendar) Read(r grid.Row) time.Time {
	cell := r.At(c.column)
	if cell.Blank() || figure.HasDigit(cell.Text) && strings.Trim(cell.Text, "0./-: ") == "" { // 00.00.0000 is no date
		return time.Time{}
	}
	found := figure.Dates(cell.Text, c.start)
	if moment, certain := found[""]; certain {
		return moment
	}
	orders := slices.DeleteFunc(slices.Clone(c.orders), func(order string) bool { return found[order].IsZero() })
	switch {
	case len(found) == 0:
		c.table.Refuse(r, c.column, "is not a date like 2026-06-01 14:00")
		return time.Time{}
	case len(orders) == 0:
		c.table.Fail(r, c.column, "is not a date in the order of the others, %s", c.orders[0])
		return time.Time{}
	}
	first := found[orders[0]]
	for _, other := range orders[1:] {
		if !found[other].Equal(first) {
			const day = "2 January 2006"
			c.table.FailOnce(r, c.column, couldMean,
				first.Format(day), found[other].Format(day), option.Dates.With(orders[0]), option.Dates.With(other))
		}
	}
	return first
}
