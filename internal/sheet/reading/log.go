package reading

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// maxFaults is where the reading of a hopeless file stops.
const maxFaults = 1000

// Log adds the notes on one file to a reading. It takes a note's text as message.New does.
type Log struct {
	reading *Reading
	file    string
	kind    message.Kind
}

// Log returns the log of a file.
func (r *Reading) Log(file string) Log { return Log{reading: r, file: file} }

// For returns the log of another file in the same reading.
func (l Log) For(file string) Log { return l.reading.Log(file) }

// About returns a log whose notes are of this kind.
func (l Log) About(kind message.Kind) Log {
	l.kind = kind
	return l
}

// File returns the file's name.
func (l Log) File() string { return l.file }

// Add puts a table into the reading.
func (l Log) Add(t *Table) { l.reading.Tables = append(l.reading.Tables, t) }

// Remark notes how something was read.
func (l Log) Remark(format string, args ...any) { l.add(Remark, l.kind.New(format, args...)) }

// Warn notes something that may not be what the user meant.
func (l Log) Warn(format string, args ...any) { l.add(Warning, l.kind.New(format, args...)) }

// add gives a note the first place that its text names.
func (l Log) add(level Level, text message.Message) {
	place, _ := message.First[Place](text)
	if place.File == "" {
		place.File = l.file
	}
	l.reading.Notes = append(l.reading.Notes, Note{Level: level, Source: Source{Place: place}, Text: text})
}

// Fail records a fault. Reading goes on, so that all faults are told together.
func (l Log) Fail(source Source, format string, args ...any) {
	note := Note{Level: Fault, Source: source, Text: l.kind.New(format, args...)}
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

// Refuse records the fault that ends the reading of the file, if err is one. Of a
// batch that is refused, it records each fault.
func (l Log) Refuse(err error) { l.RefuseAt(nil, err) }

// RefuseAt is Refuse for a batch whose values came from these sources, by their paths in it.
func (l Log) RefuseAt(sources map[string]Source, err error) {
	if err == nil {
		return
	}
	faults := finding.Faults(err)
	if len(faults) == 0 {
		l.Fail(Source{Place: Place{File: l.file}}, "%s", message.Of(err))
	}
	for _, fault := range faults {
		source, found := sources[fault.Path]
		if !found {
			name := message.Text(fault.Path)
			if len(fault.Place) > 0 {
				name = message.New("%s", fault.Place)
			}
			source = Source{Place{File: l.file, Name: name}, fault.Value}
		}
		l.Fail(source, "%s", fault.Cause)
	}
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
