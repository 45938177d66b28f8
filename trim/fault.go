package trim

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
)

// Fault is one thing wrong with a batch.
type Fault struct {
	Path  string // such as "orders[3].width"; empty for the batch as a whole
	Value string // what stands there, if anything does
	Cause string
}

// String gives the fault on one line that is safe to print.
func (f Fault) String() string {
	place := clip(f.Path, keptRunes)
	if place != "" && f.Value != "" {
		place += " = "
	}
	place += clip(f.Value, shownRunes)
	if place == "" {
		return printable(f.Cause)
	}
	return printable(place + ": " + f.Cause)
}

// BatchError says why a batch is refused.
type BatchError struct{ Faults []Fault }

func newBatchError(found ...finding.Fault) *BatchError {
	e := new(BatchError)
	faultsFound.keep(e, found)
	for _, fault := range found {
		e.Faults = append(e.Faults, faultOf(fault))
	}
	return e
}

func faultOf(found finding.Fault) Fault {
	return Fault{Path: found.Path, Value: found.Value, Cause: found.Cause.String()}
}

// Unwrap returns an error for each fault.
func (e *BatchError) Unwrap() []error {
	found := faultsFound.of(e)
	each := make([]error, len(e.Faults))
	for i, fault := range e.Faults {
		if i < len(found) && faultOf(found[i]) == fault { // a caller may have changed it
			each[i] = found[i]
		} else {
			each[i] = finding.Fault{Path: fault.Path, Value: fault.Value, Cause: message.Text(fault.Cause)}
		}
	}
	return each
}

// Error gives each fault on a line of its own, up to a hundred of them.
func (e *BatchError) Error() string {
	const shown = 100
	if len(e.Faults) == 1 {
		return e.Faults[0].String()
	}
	var text strings.Builder
	if len(e.Faults) < maxFaults {
		fmt.Fprintf(&text, "%d faults:", len(e.Faults))
	} else {
		fmt.Fprintf(&text, "at least %d faults (the count stops there):", len(e.Faults))
	}
	for _, fault := range e.Faults[:min(shown, len(e.Faults))] {
		text.WriteString("\n  " + fault.String())
	}
	if more := len(e.Faults) - shown; more > 0 {
		fmt.Fprintf(&text, "\n  and %d more", more)
	}
	return text.String()
}

// faults gathers what is wrong with a batch. It keeps only the first fault at
// or below a place, so a value that could not be read is not also called too small.
type faults struct {
	list  []finding.Fault
	paths map[string]bool
}

func (f *faults) add(place field.Place, value, cause string, args ...any) {
	if len(f.list) < maxFaults && !f.covers(place) {
		f.record(place, value, message.New(cause, args...))
	}
}

// record is add for a place that may have several faults.
func (f *faults) record(place field.Place, value string, cause message.Message) {
	if f.paths == nil {
		f.paths = map[string]bool{}
	}
	path := place.String()
	f.paths[path] = true
	f.list = append(f.list, finding.Fault{Place: place, Path: path, Value: clip(value, keptRunes), Cause: cause})
}

// covers reports whether there is a fault at a place, or at a field or an item that it lies in.
func (f *faults) covers(place field.Place) bool {
	if len(f.list) == 0 {
		return false
	}
	for !f.paths[place.String()] {
		if len(place) <= 1 {
			return false
		}
		place = place[:len(place)-1]
	}
	return true
}

// coversAny reports whether there is a fault at one of these fields of what stands at place.
func (f *faults) coversAny(place field.Place, fields ...*field.Field) bool {
	return len(f.list) > 0 && slices.ContainsFunc(fields, func(one *field.Field) bool { return f.covers(place.At(one)) })
}

func (f *faults) err() error {
	if len(f.list) == 0 {
		return nil
	}
	return newBatchError(f.list...)
}

func refusal(cause string, args ...any) error {
	return newBatchError(finding.Fault{Cause: message.New(cause, args...)})
}

// How much of a user's text a fault holds.
const (
	keptRunes  = 200 // of a value or a path
	shownRunes = 60  // of a value or a name within a line
)

func clip(text string, runes int) string {
	for i := range text {
		if runes == 0 {
			return text[:i] + "…"
		}
		runes--
	}
	return text
}

// quoted shows a user's name for something inside a message.
func quoted(name string) string { return strconv.Quote(clip(name, shownRunes)) }

// printable escapes what would steer a terminal or split a log line.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}
