package trim

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

const (
	mustNotBeNegative = "must not be negative"
	mustBePositive    = "must be above 0"
	mustNotBeAbove    = "must not be above %s, %v"
	mustBeInOurTime   = "must lie in the years 1900 to 9000, at an offset below 24 hours"
	overTheLimit      = "is over the limit of %s"
)

// The years of a day or a time. Others are slips, and the last leaves a plan room to end before RFC 3339 does.
const (
	firstYear = 1900
	lastYear  = 9000
)

// limits holds each of these fields of the owner, which stands at place, to its declaration.
func (v validator) limits(owner any, place field.Place, fields ...*field.Field) {
	for _, f := range fields {
		mustBeGiven := f.Required || f.Type == field.Choice && !f.Implied
		if f.Type == field.Ignored || !mustBeGiven && !f.Given(owner) {
			continue
		}
		if !isPlainlyValid(owner, f) {
			v.limit(owner, place.At(f), f)
		}
	}
}

// isPlainlyValid spares the commonest values a place and decimal arithmetic, which cost most of the time.
func isPlainlyValid(owner any, f *field.Field) bool {
	switch f.Type {
	case field.Count, field.Limit:
		count := field.Get[int](f, owner)
		return count > 0 && count <= f.Max()
	case field.Width:
		width := field.Get[Width](f, owner)
		return width > 0 && width <= Width(f.Max())*unitWidth
	case field.Text:
		return textFault(field.Get[string](f, owner), f.Max()).IsZero()
	default:
		return false
	}
}

func (v validator) limit(owner any, place field.Place, f *field.Field) {
	switch f.Type {
	case field.Text:
		v.text(place, field.Get[string](f, owner), f.Max())
	case field.Choice:
		v.choice(place, field.Get[string](f, owner), f)
	case field.Day:
		v.day(place, field.Get[string](f, owner))
	case field.Time:
		v.moment(place, field.Get[time.Time](f, owner))
	case field.Count, field.Limit:
		v.number(place, whole(field.Get[int](f, owner)), f)
	case field.Width:
		v.number(place, field.Get[Width](f, owner).Decimal(), f)
	case field.Widths:
		v.widths(place, field.Get[[]Width](f, owner), f)
	case field.Money, field.Metres, field.Kilograms, field.Grammage, field.Minutes, field.Percent:
		v.number(place, field.Get[Decimal](f, owner), f)
	case field.Share, field.Seconds:
		if field.Holds[Decimal](f, owner) {
			v.between(place, field.Get[Decimal](f, owner).Float64(), f)
		} else {
			v.between(place, field.Get[float64](f, owner), f)
		}
	case field.IDs:
		v.known(place, field.Get[IDs](f, owner), f.Refers)
	case field.Labels:
		v.labels(place, field.Get[map[string]string](f, owner), f)
	case field.Object:
		v.limits(owner, place, f.Parts...)
	case field.Flag, field.List, field.Ignored:
	}
}

// length reports whether one of the batch's lists is short enough to go through.
func (f *faults) length(list *field.Field, length int) bool {
	switch {
	case length == 0:
		f.add(list.Place(), "", "needs at least one %s", list.Noun)
	case length > list.Max():
		f.tooMany(list.Place(), list.Max(), list.Noun)
	}
	return length <= list.Max()
}

func (f *faults) tooMany(place field.Place, limit int, noun string) {
	f.add(place, "", overTheLimit+" %ss", grouped(limit), noun)
}

func (f *faults) text(place field.Place, text string, mostBytes int) {
	if cause := textFault(text, mostBytes); !cause.IsZero() {
		f.add(place, quoted(text), "%s", cause)
	}
}

// textFault says why Postgres cannot store a text, or nothing if it can.
func textFault(text string, mostBytes int) message.Message {
	switch {
	case len(text) > mostBytes:
		return message.New(overTheLimit+" bytes", grouped(mostBytes))
	case strings.ContainsRune(text, 0):
		return message.Text("must not hold a NUL character")
	case !utf8.ValidString(text):
		return message.Text("must be UTF-8")
	}
	return message.Message{}
}

func (f *faults) labels(place field.Place, labels map[string]string, declared *field.Field) {
	if len(labels) > declared.Max() {
		f.tooMany(place, declared.Max(), "label")
	}
	for _, key := range slices.Sorted(maps.Keys(labels)) {
		f.text(place.Key(key), key, field.MaxTextBytes)
		f.text(place.Key(key), labels[key], field.MaxTextBytes)
	}
}

func (f *faults) choice(place field.Place, choice string, declared *field.Field) {
	choices := declared.Choices
	if declared.Implied && choice == choices[0] || !slices.Contains(choices, choice) {
		last := len(choices) - 1
		f.add(place, quoted(choice), "must be %s or %s", strings.Join(choices[:last], ", "), choices[last])
	}
}

// number lets an optional field be 0, which is how its absence is held.
func (f *faults) number(place field.Place, number Decimal, declared *field.Field) {
	if declared.Positive && declared.Required && number.Sign() <= 0 {
		f.add(place, number.String(), mustBePositive)
	}
	switch {
	case number.Sign() < 0:
		f.add(place, number.String(), mustNotBeNegative)
	case number.Cmp(whole(declared.Max())) > 0:
		f.add(place, number.String(), overTheLimit, grouped(declared.Max()))
	}
}

func (f *faults) widths(place field.Place, widths []Width, declared *field.Field) {
	if len(widths) > declared.Max() {
		f.tooMany(place, declared.Max(), declared.Noun)
	}
	for i, width := range widths {
		f.number(place.Item(i), width.Decimal(), field.OrderWidth)
	}
}

func (f *faults) between(place field.Place, number float64, declared *field.Field) {
	if number >= 0 && number <= float64(declared.Max()) { // NaN is neither
		return
	}
	var example string
	if declared.Example != "" {
		example = "; " + declared.Example
	}
	f.add(place, fmt.Sprint(number), "must be between 0 and %s%s", grouped(declared.Max()), example)
}

func (f *faults) day(place field.Place, text string) {
	if day, err := time.Parse(time.DateOnly, text); err != nil {
		f.add(place, quoted(text), "must be a day such as 2026-06-01")
	} else if day.Year() < firstYear {
		f.add(place, quoted(text), "must not be before %d", firstYear)
	}
}

func (f *faults) moment(place field.Place, moment time.Time) {
	if _, err := moment.MarshalJSON(); err != nil || moment.Year() < firstYear || moment.Year() > lastYear {
		f.add(place, moment.Format(time.RFC3339), mustBeInOurTime)
	}
}

// known reports the first id of a restriction that is not in a list of the batch.
func (v validator) known(place field.Place, only IDs, list *field.Field) {
	if list == nil || v.covers(list.Place()) {
		return
	}
	for _, id := range only.List() {
		if _, found := v.ids[list][id]; !found {
			v.add(place, "", "names %s %s, which the batch does not have", list.Noun, quoted(id))
			return
		}
	}
}

// grouped writes a number that is not negative with thousands separators.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
