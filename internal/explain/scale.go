package explain

import (
	"maps"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// scale is a number that is loosened towards a bound. Widths are in millionths.
type scale struct {
	field  *field.Field
	owner  owner
	value  int64
	bound  int64 // at which it no longer blocks
	step   int64 // negative if it is lowered
	weight float64

	unit, units string // of a whole number, for one and for several
}

func scaleOf(b *trim.Batch, f *field.Field, o owner, e extent) scale {
	s := scale{field: f, owner: o, step: 1, weight: 1, unit: f.Loosen.Noun, units: f.Loosen.Noun + "s"}
	raw := e.widest
	if o.list == field.Stocks {
		raw = b.Stock[o.index]
	}
	if f.Type == field.Width {
		s.value = int64(field.Get[trim.Width](f, o.in(b)))
		s.step = int64(e.grid)
		s.weight = 100 * float64(e.grid) / float64(raw.Width) // in per cent of the raw roll
	} else {
		s.value = int64(field.Get[int](f, o.in(b)))
	}
	switch f.Loosen.Way {
	case field.Lower:
		s.bound = int64(f.Neutral)
		s.step = -s.step
	case field.RaiseToAllRolls:
		s.bound = e.rolls
	case field.RaiseToAllPieces:
		s.bound = e.pieces
	case field.RaiseToAllOrders:
		s.bound = int64(len(b.Orders))
	case field.RaiseToUsableWidth:
		s.bound = int64(rules.UsableWidth(raw))
	case field.Specially, field.Lift:
	}
	return s
}

func (s scale) limit(b *trim.Batch) *limit {
	path := s.owner.path(s.field)
	terms := s.owner.terms(b, s.field)
	return &limit{
		field:  s.field,
		owner:  s.owner,
		open:   (s.bound - s.value) / s.step,
		weight: s.weight,
		stands: terms.fill(s.field.Loosen.Stands),
		words:  func(steps int64) message.Message { return s.words(b, terms, steps) },
		loosen: s.loosen,
		needs: func(found breaches) (steps int64) {
			for _, needed := range found[path] {
				steps = max(steps, s.stepsTo(needed))
			}
			return steps
		},
	}
}

func (s scale) after(steps int64) int64 { return s.value + steps*s.step }

func (s scale) stepsTo(value int64) int64 {
	if s.step < 0 {
		return ceilDiv(s.value-value, -s.step)
	}
	return ceilDiv(value-s.value, s.step)
}

func (s scale) loosen(b *trim.Batch, steps int64) {
	if s.field.Type == field.Width {
		field.Set(s.field, s.owner.in(b), trim.Width(s.after(steps)))
	} else {
		field.Set(s.field, s.owner.in(b), int(s.after(steps)))
	}
}

func (s scale) words(b *trim.Batch, given terms, steps int64) message.Message {
	terms := maps.Clone(given)
	direction := "more"
	if s.field.Type == field.Width {
		if s.step < 0 {
			direction = "less"
		}
		span := trim.Width(steps * max(s.step, -s.step))
		terms["steps"] = message.New("%s %s %s", span, b.Unit, direction)
		return instead(terms, s.field, trim.Width(s.after(steps)), trim.Width(s.value))
	}
	if s.step < 0 {
		direction = "fewer"
	}
	terms["steps"] = message.New("%d %s", steps, direction)
	terms["units"] = message.Text(s.units)
	if steps == 1 {
		terms["steps"] = message.Text("one " + direction)
		terms["units"] = message.Text(s.unit)
	}
	return instead(terms, s.field, s.after(steps), s.value)
}

// instead words the change of a number, with the field and both values.
func instead[T int | int64 | trim.Width](terms terms, f *field.Field, to, from T) message.Message {
	return message.New("%s (%s %v instead of %v)", terms.fill(f.Loosen.Change), f, to, from)
}
