package trim

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Fault is one thing wrong with a batch.
type Fault struct {
	Path  string // such as "orders[3].width"; empty for the batch as a whole
	Value string // what stands there, if anything does
	Cause string
}

// String gives the fault on one line that is safe to print.
func (f Fault) String() string {
	place := clip(f.Path, 200)
	if f.Value != "" {
		place = strings.TrimPrefix(place+" = "+clip(f.Value, 60), " = ")
	}
	if place == "" {
		return printable(f.Cause)
	}
	return printable(place + ": " + f.Cause)
}

// BatchError says why a batch is refused.
type BatchError struct{ Faults []Fault }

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
// or below a path, so a value that could not be read is not also called too small.
type faults struct {
	list  []Fault
	paths map[string]bool
}

func (f *faults) add(path, value, cause string, args ...any) {
	if len(f.list) >= maxFaults || f.covers(path) {
		return
	}
	if f.paths == nil {
		f.paths = map[string]bool{}
	}
	f.paths[path] = true
	f.list = append(f.list, Fault{path, clip(value, 200), fmt.Sprintf(cause, args...)})
}

// covers reports whether there is a fault at path or at one of its parents.
func (f *faults) covers(path string) bool {
	for !f.paths[path] {
		end := strings.LastIndexAny(path, ".[")
		if end < 0 {
			return false
		}
		path = path[:end]
	}
	return true
}

// coversAny reports whether there is a fault at one of these fields of the object at path.
func (f *faults) coversAny(path string, fields ...string) bool {
	return len(f.list) > 0 && slices.ContainsFunc(fields, func(field string) bool { return f.covers(path + "." + field) })
}

func (f *faults) err() error {
	if len(f.list) == 0 {
		return nil
	}
	return &BatchError{f.list}
}

func refusal(cause string, args ...any) error {
	return &BatchError{[]Fault{{Cause: fmt.Sprintf(cause, args...)}}}
}

func indexed(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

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
func quoted(name string) string { return strconv.Quote(clip(name, 60)) }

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
