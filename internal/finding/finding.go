// Package finding holds what trim finds wrong with a batch or a plan, as data that
// each front end words.
//
// trim.Fault and trim.Breach are public, and hold only the command line's text. The
// errors that list them unwrap to the values of this package, one for each.
package finding

import (
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

// Fault is one thing wrong with a batch.
type Fault struct {
	// Place is empty for the batch as a whole, and for a fault that was made outside trim.
	Place field.Place
	Path  string // the place on the command line
	Value string // what stands there, if anything does
	Cause message.Message
}

// Message gives the place, the value and the cause.
func (f Fault) Message() message.Message {
	place := message.Text(f.Path)
	if len(f.Place) > 0 {
		place = message.New("%s", f.Place)
	}
	return message.Join(": ", message.Join(" = ", place, message.Text(f.Value)), f.Cause)
}

func (f Fault) Error() string { return f.Message().String() }

// Breach is one rule that a plan breaks, or one figure that it states wrongly.
type Breach struct {
	Pattern int             // the pattern that breaks it, from 1; 0 if no single one does
	Order   string          // the order that gets too much or too little, if one does
	Cause   message.Message // names the place too, by a message.Pattern or a message.Order
	Limits  []Limit         // the fields of the batch that forbid it
}

// Limit is a field that a plan goes beyond.
type Limit struct {
	// Place is where the field is written: a rule that a machine inherits, in the batch.
	Place field.Place
	// Needed is the nearest value that would allow the plan, in millionths for a width.
	// It is 0 for a restriction that can only be lifted.
	Needed int64
}

// Message returns the cause.
func (b Breach) Message() message.Message { return b.Cause }

func (b Breach) Error() string { return b.Cause.String() }

// Faults returns those of an error that is or wraps a *trim.BatchError, and else nil.
func Faults(err error) []Fault { return all[Fault](err) }

// Breaches returns those of an error that is or wraps a *trim.PlanError, and else nil.
func Breaches(err error) []Breach { return all[Breach](err) }

// all is errors.As for every match.
func all[T error](err error) []T {
	switch err := err.(type) { //nolint:errorlint // this walks the tree itself
	case T:
		return []T{err}
	case interface{ Unwrap() error }:
		return all[T](err.Unwrap())
	case interface{ Unwrap() []error }:
		var found []T
		for _, wrapped := range err.Unwrap() {
			found = append(found, all[T](wrapped)...)
		}
		return found
	}
	return nil
}
