package reading

import (
	"errors"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// maxFaults is where the reading of a hopeless file stops.
const maxFaults = 1000

// Log adds the notes on one file to a reading. Among the arguments of a note's
// text, each Choice becomes one of its choices, and the first Place its place.
type Log struct {
	reading *Reading
	file    string
}

// Log returns the log of a file.
func (r *Reading) Log(file string) Log { return Log{r, file} }

// For returns the log of another file in the same reading.
func (l Log) For(file string) Log { return Log{l.reading, file} }

// File returns the file's name.
func (l Log) File() string { return l.file }

// Add puts a table into the reading.
func (l Log) Add(t *Table) { l.reading.Tables = append(l.reading.Tables, t) }

// Remark notes how something was read.
func (l Log) Remark(format string, args ...any) { l.add(newNote(Remark, format, args)) }

// Warn notes something that may not be what the user meant.
func (l Log) Warn(format string, args ...any) { l.add(newNote(Warning, format, args)) }

func (l Log) add(note Note) {
	if note.Source.File == "" {
		note.Source.File = l.file
	}
	l.reading.Notes = append(l.reading.Notes, note)
}

// Fail records a fault. Reading goes on, so that all faults are told together.
func (l Log) Fail(source Source, format string, args ...any) {
	note := newNote(Fault, format, args)
	note.Source = source
	r := l.reading
	if l.Full() || r.faults[note.fault(true)] {
		return
	}
	if r.faults == nil {
		r.faults = map[trim.Fault]bool{}
	}
	r.Notes = append(r.Notes, note)
	r.faults[note.fault(true)] = true
}

// Failed reports whether there is a fault.
func (l Log) Failed() bool { return len(l.reading.faults) > 0 }

// Full reports whether further faults would go unrecorded.
func (l Log) Full() bool { return len(l.reading.faults) >= maxFaults }

// Refuse records the fault that ends the reading of the file, if err is one.
func (l Log) Refuse(err error) {
	if err == nil {
		return
	}
	l.Fail(Source{Place: Place{File: l.file}}, "%v", err)
	if refusal, is := errors.AsType[Note](err); is && !l.Full() {
		l.reading.Notes[len(l.reading.Notes)-1].Choices = refusal.Choices
	}
}

// Errorf returns an error that keeps the choices among its arguments.
func Errorf(format string, args ...any) error { return newNote(Fault, format, args) }

func (n Note) Error() string { return n.Text }

func newNote(level Level, format string, args []any) Note {
	note := Note{Level: level, Text: fmt.Sprintf(format, args...)}
	for _, arg := range args {
		switch arg := arg.(type) {
		case Choice:
			note.Choices = append(note.Choices, arg)
		case Place:
			if note.Source.Place == (Place{}) {
				note.Source.Place = arg
			}
		}
	}
	return note
}

func (n Note) fault(withFile bool) trim.Fault {
	path := n.Source.String()
	switch {
	case !withFile || n.Source.File == "":
	case path == "":
		path = n.Source.File
	default:
		path = n.Source.File + ": " + path
	}
	return trim.Fault{Path: path, Value: n.Source.Value, Cause: n.Text}
}

// Err returns the faults as an error that wraps a *trim.BatchError, or nil.
func (r *Reading) Err() error {
	notes := slices.DeleteFunc(slices.Clone(r.Notes), func(n Note) bool { return n.Level != Fault })
	if len(notes) == 0 {
		return nil
	}
	file := notes[0].Source.File
	several := slices.ContainsFunc(notes, func(n Note) bool { return n.Source.File != file })
	faulty := &trim.BatchError{}
	for _, note := range notes {
		faulty.Faults = append(faulty.Faults, note.fault(several))
	}
	var err error = faulty
	if len(notes) >= maxFaults {
		err = fmt.Errorf("there may be more, as reading stops at %w", err)
	}
	if several || file == "" {
		return err
	}
	return fmt.Errorf("%s: %w", trim.Fault{Cause: file}, err)
}
