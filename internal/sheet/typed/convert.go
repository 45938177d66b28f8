package typed

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Converter gives values their types, and records what cannot have one.
type Converter struct {
	Log   reading.Log
	Bare  words.Unit     // of the widths that name none
	Batch words.Unit     // of the result
	Zone  *time.Location // of the times that name none; nil for this computer's
}

// Set gives a value the type that a field declares, and stores it in the field's owner, as field.Set does.
func (c Converter) Set(f *field.Field, owner any, v Value) {
	switch f.Type {
	case field.Text, field.Day:
		field.Set(f, owner, v.Text)
	case field.Choice:
		field.Set(f, owner, strings.ToLower(v.Text))
	case field.IDs:
		field.Set(f, owner, trim.Only(Names(v.Text)...))
	case field.Flag:
		field.Set(f, owner, c.flag(v))
	case field.Time:
		field.Set(f, owner, c.moment(v))
	case field.Count:
		field.Set(f, owner, c.Count(v))
	case field.Limit:
		field.Set(f, owner, c.Limit(v))
	case field.Width:
		field.Set(f, owner, c.Width(v))
	case field.Widths:
		field.Set(f, owner, c.setting(v))
	default:
		if number := c.decimal(f.Type, v); field.Holds[float64](f, owner) {
			field.Set(f, owner, number.Float64())
		} else {
			field.Set(f, owner, number)
		}
	}
}

func (c Converter) decimal(t field.Type, v Value) trim.Decimal {
	switch t {
	case field.Money:
		return c.Money(v)
	case field.Metres:
		return c.Size(v, words.Metre)
	case field.Kilograms:
		return c.Size(v, words.Kilogram)
	case field.Grammage:
		return c.Size(v, words.GSM)
	case field.Share:
		return c.share(v)
	case field.Seconds:
		return c.Size(Value{Source: v.Source, Number: v.Number}, words.Roll) // any unit of size 1 will do
	}
	return v.Number.Round(trim.Places)
}

var (
	yesWords = words.List("yes")
	noWords  = words.List("no")
)

func (c Converter) flag(v Value) bool {
	if !yesWords.Has(v.Text) && !noWords.Has(v.Text) {
		c.Log.Fail(v.Source, "must be yes or no")
	}
	return yesWords.Has(v.Text)
}

// Width reads a width in the unit of the batch.
func (c Converter) Width(v Value) trim.Width {
	width, fits := figure.Width(v.Unit.Or(c.Bare).Convert(v.Number, c.Batch))
	if !fits || v.Unit.Named() && !v.Unit.Is(words.Lengths) {
		c.Log.Fail(v.Source, "must be a width from 0 to 1,000,000,000")
	}
	return width
}

// Count reads a whole number.
func (c Converter) Count(v Value) int {
	if !figure.IsWhole(v.Number) || v.Number.Sign() < 0 || v.Number.Cmp(figure.Whole(field.MaxCount)) > 0 {
		c.Log.Fail(v.Source, "must be a whole number from 0 to 1,000,000,000")
		return 1
	}
	return int(v.Number.Round(0).Float64())
}

// Limit reads a count whose absence, and only that, means no limit.
func (c Converter) Limit(v Value) int {
	count := c.Count(v)
	if count < 1 {
		c.Log.Fail(v.Source, "must be at least 1; leave it out for no limit")
	}
	return count
}

// Size reads a length or a weight in this unit, which is also that of a bare number.
func (c Converter) Size(v Value, in words.Unit) trim.Decimal {
	size := v.Unit.Or(in).Convert(v.Number, in)
	if size.Sign() <= 0 {
		c.Log.Fail(v.Source, "must be above 0")
	}
	return size
}

// Money reads a cost of one thing.
func (c Converter) Money(v Value) trim.Decimal {
	if v.Per != "" && !words.Each.Has(v.Per) {
		c.Log.Fail(v.Source, "cannot be given per %s", v.Per)
	}
	return v.Number.Round(trim.Places)
}

// share reads 70 % or 0.7.
func (Converter) share(v Value) trim.Decimal {
	if v.Unit.Is(words.Percent) {
		return v.Number.Div(figure.Whole(100), trim.Places)
	}
	return v.Number.Round(trim.Places)
}

func (c Converter) moment(v Value) time.Time {
	text := strings.Replace(strings.ToUpper(v.Text), "T", " ", 1)
	for _, clock := range []string{" 15:04:05", " 15:04", ""} {
		for _, zone := range []string{"", "Z07:00", "Z0700"} {
			if moment, err := time.ParseInLocation(time.DateOnly+clock+zone, text, cmp.Or(c.Zone, time.Local)); err == nil {
				_, offset := moment.Zone()
				return moment.In(time.FixedZone("", offset))
			}
		}
	}
	c.Log.Fail(v.Source, "must be a time such as 2026-06-01 06:00, or with its offset, 2026-06-01T06:00:00+02:00")
	return time.Time{}
}

// setting reads the widths across a roll, such as "2 x 400 + 300".
func (c Converter) setting(v Value) (widths []trim.Width) {
	for _, token := range figure.SplitList(v.Text, figure.Separators{Slash: true, Comma: v.Option != ""}) {
		count, piece := figure.CutCount(token)
		f, numeric := figure.Parse(grid.Cell{Text: piece})
		if !numeric || f.Ambiguous() && strings.Contains(piece, ",") || len(widths)+count > field.MaxKnives {
			c.Log.Fail(v.Source, "must list the widths from left to right, such as 400 + 400 + 85.5")
			return nil
		}
		one := v
		one.Number = f.Only()
		one.Unit = f.Unit.Or(words.ParseHeading(v.Name.String()).Unit)
		widths = append(widths, slices.Repeat([]trim.Width{c.Width(one)}, count)...)
	}
	return widths
}
