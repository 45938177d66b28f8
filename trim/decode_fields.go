package trim

import (
	"strings"

	"github.com/deckle/deckle/internal/field"
)

// read gives the owner these fields of the object, each read by its type.
func (o *object) read(owner any, fields field.Table) {
	for _, f := range fields {
		if !f.Required && !o.has(f) {
			continue
		}
		o.refuseBoth(f)
		o.field(f).required().store(f, owner) // even if it is missing, so that an object with a fault counts as given
	}
}

// refuseBoth reports a field that is given beside the one that it stands in place of.
func (o *object) refuseBoth(f *field.Field) {
	for _, other := range o.fields {
		if other.InsteadOf == f && o.has(f) && o.has(other) {
			o.field(other).fail("stands in place of %s; give only one of them", f)
		}
	}
}

// store leaves the limits to validation, but for a 0 that it could not tell from an absent field.
func (v value) store(f *field.Field, owner any) {
	refusesZero := f.Positive && !f.Required
	switch f.Type {
	case field.Text:
		field.Set(f, owner, v.text())
	case field.Choice:
		field.Set(f, owner, v.choice(f))
	case field.Day:
		field.Set(f, owner, strings.TrimSpace(v.text()))
	case field.Time:
		field.Set(f, owner, v.time())
	case field.Flag:
		field.Set(f, owner, v.flag())
	case field.Count:
		// On a machine a 0 must not read as absent, which is the batch's value.
		_, onMachine := v.place.In(field.Machines)
		count := v.count()
		if onMachine && count == 0 {
			count = f.Neutral
		}
		field.Set(f, owner, count)
	case field.Limit:
		field.Set(f, owner, v.limit())
	case field.Width:
		width := v.width()
		if refusesZero && width == 0 {
			v.fail(mustBePositive)
		}
		field.Set(f, owner, width)
	case field.Widths:
		field.Set(f, owner, v.widths(f))
	case field.Money, field.Metres, field.Kilograms, field.Grammage, field.Minutes, field.Percent, field.Share:
		number := v.number()
		if refusesZero && number.Sign() <= 0 {
			v.fail(mustBePositive)
		}
		if field.Holds[float64](f, owner) {
			field.Set(f, owner, number.Float64())
		} else {
			field.Set(f, owner, number)
		}
	case field.Seconds:
		field.Set(f, owner, v.seconds())
	case field.IDs:
		field.Set(f, owner, v.ids(f.Max()))
	case field.Labels:
		field.Set(f, owner, v.labels())
	case field.Object:
		parts := v.object(f.Parts)
		parts.read(owner, f.Parts)
		parts.close()
	case field.List:
		panic("trim: the list " + f.Name + " needs a decoder of its own")
	case field.Ignored:
	}
}

func (v value) choice(f *field.Field) string {
	choice := strings.ToLower(strings.TrimSpace(v.text()))
	if f.Implied && choice == f.Choices[0] {
		return ""
	}
	return choice
}

func (v value) widths(f *field.Field) []Width {
	var widths []Width
	for _, item := range v.list(f.Max(), f.Noun) {
		widths = append(widths, item.required().width())
	}
	if len(widths) == 0 {
		v.fail("needs at least one width; leave it out to make the first setting free")
	}
	return widths
}

func (v value) seconds() float64 {
	seconds := v.number()
	if seconds.Sign() <= 0 {
		v.fail("must be above 0; leave it out for the default")
	}
	return seconds.Float64()
}

func (v value) labels() map[string]string {
	labels := map[string]string{}
	o := v.object(nil)
	for _, key := range o.keys {
		if label := o.member(key, o.members[key]); label.given() {
			labels[key] = label.text()
		}
	}
	if len(labels) == 0 {
		return nil
	}
	return labels
}
