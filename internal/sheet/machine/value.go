package machine

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// value is one value of a machine, from a cell or a choice.
type value struct {
	reading.Source
	text      string
	number    trim.Decimal
	unit      words.Unit
	per       string
	unlimited bool
}

// record holds values by their fields.
type record map[words.Field]value

func (r record) has(f words.Field) bool {
	_, given := r[f]
	return given
}

func (r record) fields() []words.Field { return slices.Sorted(maps.Keys(r)) }

// only returns those of a record's values that have one of these fields.
func (r record) only(fields []words.Field) record {
	part := record{}
	for _, f := range fields {
		if r.has(f) {
			part[f] = r[f]
		}
	}
	return part
}

// merged returns the values of all records, the later ones outranking the earlier.
func merged(records ...record) record {
	all := record{}
	for _, r := range records {
		maps.Copy(all, r)
	}
	return all
}

// labelPrefix starts the field of a label, as in labels.mill.
const labelPrefix = "labels."

func isText(f words.Field) bool {
	texts := []words.Field{words.ID, words.Stock, words.Machine, words.UnitOfRow, words.Currency, words.Date, words.Method, words.Start, words.CurrentSetting}
	return slices.Contains(texts, f) || strings.HasPrefix(string(f), labelPrefix)
}

var unlimited = words.List("unlimited")

// readValue reads a cell. It reports false for a fault and for no value.
func readValue(t *table.Table, r grid.Row, column int, f words.Field) (v value, ok bool) {
	c := r.At(column)
	v = value{Source: t.Source(r, column), text: c.Text, per: t.Heading(column).Per}
	if c.Blank() || !figure.HasDigit(c.Text) && unlimited.Has(c.Text) {
		return v, false
	}
	if isText(f) {
		return v, true
	}
	v.number, v.unit, ok = t.Number(r, column, words.OfMachine.Measures(f))
	return v, ok
}

// converter gives values their types, and records what cannot have one.
type converter struct {
	log         reading.Log
	bare, batch words.Unit // of the widths that name none, and of the result
}

func (c converter) width(v value) trim.Width {
	width, fits := figure.Width(v.unit.Or(c.bare).Convert(v.number, c.batch))
	if !fits || v.unit.Named() && !v.unit.Is(words.Lengths) {
		c.log.Fail(v.Source, "must be a width from 0 to 1,000,000,000")
	}
	return width
}

func (c converter) count(v value) int {
	const most = 1_000_000_000
	if !figure.IsWhole(v.number) || v.number.Sign() < 0 || v.number.Cmp(figure.Whole(most)) > 0 {
		c.log.Fail(v.Source, "must be a whole number from 0 to 1,000,000,000")
		return 1
	}
	return int(v.number.Round(0).Float64())
}

// limit reads a count whose absence, and only that, means no limit.
func (c converter) limit(v value) int {
	count := c.count(v)
	if count < 1 {
		c.log.Fail(v.Source, "must be at least 1; leave it out for no limit")
	}
	return count
}

// size reads a length or a weight in this unit, which is also that of a bare number.
func (c converter) size(v value, in words.Unit) trim.Decimal {
	size := v.unit.Or(in).Convert(v.number, in)
	if size.Sign() <= 0 {
		c.log.Fail(v.Source, "must be above 0")
	}
	return size
}

// money reads a cost of one thing.
func (c converter) money(v value) trim.Decimal {
	if v.per != "" && !words.Each.Has(v.per) {
		c.log.Fail(v.Source, "cannot be given per %s", v.per)
	}
	return v.number.Round(trim.Places)
}

// share reads 70 % or 0.7.
func (converter) share(v value) trim.Decimal {
	if v.unit.Is(words.Percent) {
		return v.number.Div(figure.Whole(100), trim.Places)
	}
	return v.number.Round(trim.Places)
}

// moment takes a time without an offset to be in this computer's zone.
func (c converter) moment(v value) time.Time {
	text := strings.Replace(strings.ToUpper(v.text), "T", " ", 1)
	for _, clock := range []string{" 15:04:05", " 15:04", ""} {
		for _, zone := range []string{"", "Z07:00", "Z0700"} {
			if moment, err := time.ParseInLocation(time.DateOnly+clock+zone, text, time.Local); err == nil {
				_, offset := moment.Zone()
				return moment.In(time.FixedZone("", offset))
			}
		}
	}
	c.log.Fail(v.Source, "must be a time such as 2026-06-01 06:00, or with its offset, 2026-06-01T06:00:00+02:00")
	return time.Time{}
}

// setting reads the widths across a roll, such as "2 x 400 + 300".
func (c converter) setting(v value) (widths []trim.Width) {
	const mostPieces = 1000
	for _, token := range figure.SplitList(v.text, figure.Separators{Slash: true, Comma: v.Option != ""}) {
		count, piece := figure.CutCount(token)
		f, numeric := figure.Parse(grid.Cell{Text: piece})
		if !numeric || f.Ambiguous() && strings.Contains(piece, ",") || len(widths)+count > mostPieces {
			c.log.Fail(v.Source, "must list the widths from left to right, such as 400 + 400 + 85.5")
			return nil
		}
		one := v
		one.number = f.Only()
		one.unit = f.Unit.Or(words.ParseHeading(v.Name).Unit)
		widths = append(widths, slices.Repeat([]trim.Width{c.width(one)}, count)...)
	}
	return widths
}
