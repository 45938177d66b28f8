package explain

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// limit is one field of one owner, which can be loosened in whole steps. A step
// never takes a plan away, except where it unlocks a pattern.
type limit struct {
	field  *field.Field
	owner  owner
	open   int64   // steps after which it no longer blocks
	weight float64 // of a step, against one roll more or fewer

	stands message.Message                   // the limit as it is, for the Blame of its field
	words  func(steps int64) message.Message // the remedy
	loosen func(b *trim.Batch, steps int64)
	needs  func(found breaches) int64 // the steps that a plan needs; 0 or less for none
}

// kind is the limits that are loosened together: those whose fields have this Rank.
type kind int

func kindOf(f *field.Field) kind { return kind(f.Loosen.Rank) }

func (l *limit) kind() kind { return kindOf(l.field) }

// The kinds that the search or the causes treat in their own way.
var (
	moreStock    = kindOf(field.Available)
	moreSurplus  = kindOf(field.Max)
	fewerOrdered = kindOf(field.Min)
)

// blocks reports whether the kind is a rule or a shortage. With all of those open,
// every order that fits has a plan, if whole lanes can meet it: one from each roll.
func (k kind) blocks() bool { return k != moreSurplus && k != fewerOrdered }

// change is a limit loosened by some steps.
type change struct {
	*limit
	steps int64
}

// opened returns the changes after which none of the limits blocks.
func opened(limits []*limit) []change {
	open := make([]change, len(limits))
	for i, l := range limits {
		open[i] = change{l, l.open}
	}
	return open
}

// changed returns a copy of the batch with these changes made.
func changed(b *trim.Batch, changes []change) *trim.Batch {
	loose := clone(b)
	for _, c := range changes {
		c.loosen(loose, c.steps)
	}
	loose.Locked = slices.DeleteFunc(loose.Locked, func(p trim.Pattern) bool { return p.Rolls == 0 })
	return loose
}

// breaches holds, for the path of each field that a plan goes beyond, the values that its patterns need.
type breaches map[string][]int64

// breachesOf has the checker hold the plan of a loosened batch against the batch as it was given.
func breachesOf(b *trim.Batch, plan *trim.Plan) breaches {
	found := breaches{}
	for _, breach := range finding.Breaches(trim.Check(b, plan)) {
		for _, limit := range breach.Limits {
			path := limit.Place.String()
			found[path] = append(found[path], limit.Needed)
		}
	}
	return found
}

// limitsOf returns the limits of a batch that can be loosened, by kind.
func limitsOf(b *trim.Batch, orders []demand) map[kind][]*limit {
	e := extentOf(b, orders)
	byKind := map[kind][]*limit{}
	for _, l := range slices.Concat(declaredLimits(b, e), quantityLimits(b, orders, e), lockLimits(b)) {
		if l.open > 0 {
			byKind[l.kind()] = append(byKind[l.kind()], l)
		}
	}
	return byKind
}

// declaredLimits returns a limit for each field that is given, and whose declaration says how to loosen it.
func declaredLimits(b *trim.Batch, e extent) (limits []*limit) {
	for _, group := range ownersOf(b) {
		for _, f := range group.fields.Leaves() {
			if f.Loosen.Way == field.Specially {
				continue
			}
			owners := slices.DeleteFunc(slices.Clone(group.owners), func(o owner) bool { return !o.restrictsBy(b, f) })
			if f.Loosen.Way == field.Lift {
				for _, o := range liftable(b, f, owners) {
					limits = append(limits, restriction(b, f, o))
				}
				continue
			}
			for _, o := range owners {
				limits = append(limits, scaleOf(b, f, o, e).limit(b))
			}
		}
	}
	return limits
}

// restriction returns the limit of one step that lifts a field.
func restriction(b *trim.Batch, f *field.Field, o owner) *limit {
	path := o.path(f)
	terms := o.terms(b, f)
	words := terms.fill(f.Loosen.Change)
	if f.Neutral != 0 {
		words = instead(terms, f, f.Neutral, field.Get[int](f, o.in(b)))
	}
	l := oneStep(words, func(b *trim.Batch) { o.lift(b, f) })
	l.field = f
	l.owner = o
	l.stands = terms.fill(f.Loosen.Stands)
	l.needs = func(found breaches) int64 { return min(1, int64(len(found[path]))) }
	return l
}

// oneStep returns a limit of no field, which every plan needs loosened.
func oneStep(words message.Message, loosen func(*trim.Batch)) *limit {
	return &limit{
		open:   1,
		weight: 1,
		words:  func(int64) message.Message { return words },
		loosen: func(b *trim.Batch, _ int64) { loosen(b) },
		needs:  func(breaches) int64 { return 1 },
	}
}

// liftable returns the owners that stay valid without a field. An order may need
// its list to keep off a stock that cannot measure it, or off a machine without a clock.
func liftable(b *trim.Batch, f *field.Field, owners []owner) []owner {
	if len(owners) == 0 || owners[0].list != field.Orders {
		return owners
	}
	lifted := clone(b)
	for _, o := range owners {
		o.lift(lifted, f)
	}
	faulty := map[int]bool{}
	for _, fault := range finding.Faults(lifted.Validate()) {
		if fault.Place.Field() == field.Orders {
			return nil // they would ask for too many lanes together
		}
		if index, ok := fault.Place.In(field.Orders); ok {
			faulty[index] = true
		}
	}
	return slices.DeleteFunc(owners, func(o owner) bool { return faulty[o.index] })
}
