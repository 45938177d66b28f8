// Package cuts is the record of what has been cut, and what follows from it for
// a batch and a plan. It knows no database: the store keeps the entries.
//
// A record only grows, so its length names a moment. Each batch and plan knows
// the record up to such a length, and may know of cut rolls that are in no record.
//
//   - Follow gives the batch that is solved: the one that was sent, with the record's rolls as cut.
//   - Count lays the record over a plan, which it leaves as it is.
//   - CatchUp takes into a plan the rolls that were cut while it was being made.
//   - Progress.Enter decides whether a Tick becomes an entry.
package cuts

import (
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

// Entry says that some raw rolls were cut alike, or corrects earlier entries that said so.
type Entry struct {
	Number int    // in its batch's record, from 1
	Key    string // that its sender gave it, if any
	By     string
	At     time.Time

	// Revision and Position name the pattern that was ticked. Both are 0 if its plan had not been accepted.
	Revision int
	Position int
	Corrects int // the entry that a new correction repeats; it is not stored

	Pattern trim.Pattern // a correction has negative Rolls
	// Source holds the pattern's stock, orders and machine as they then were, so that the entry outlives its plan.
	Source *trim.Batch
}

// NewEntry returns the entry for all the rolls of a pattern of a batch's plan.
func NewEntry(b *trim.Batch, p trim.Pattern) Entry {
	source := &trim.Batch{Unit: b.Unit, Method: b.Method, Web: b.Web, CurrentSetting: b.CurrentSetting, Schedule: b.Schedule}
	source.Stock = keep(b.Stock, func(s trim.Stock) bool { return s.ID == p.Stock })
	source.Machines = keep(b.Machines, func(m trim.Machine) bool { return m.ID == p.Machine })
	source.Orders = keep(b.Orders, func(o trim.Order) bool {
		return slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool { return piece.Order == o.ID })
	})
	p.Locked = false
	p.Cut = false
	return Entry{Pattern: p, Source: source}
}

func keep[T any](list []T, wanted func(T) bool) (kept []T) {
	for _, item := range list {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Record is the entries of one batch, in the order in which they were made.
type Record []Entry

// Rolls returns how many raw rolls have been cut.
func (r Record) Rolls() (rolls int) {
	for _, entry := range r {
		rolls += entry.Pattern.Rolls
	}
	return rolls
}

// Runs returns what has been cut, in order, with the corrections taken off.
func (r Record) Runs() []trim.Pattern {
	var all runs
	for _, entry := range r {
		all.add(entry.Pattern)
	}
	return all
}

// Union returns the record with those of another's rolls that it does not hold. It is for Follow alone.
func (r Record) Union(other Record) Record {
	union := slices.Clone(r)
	for _, p := range runs(other.Runs()).beyond(r.Runs()) {
		entry := *find(other, func(e *Entry) bool { return alike(e.Pattern, p) })
		entry.Pattern = p
		union = append(union, entry)
	}
	return union
}

// LengthAt returns how many entries the record had at a moment.
func (r Record) LengthAt(moment time.Time) int {
	if later := slices.IndexFunc(r, func(e Entry) bool { return e.At.After(moment) }); later >= 0 {
		return later
	}
	return len(r)
}

// Marker changes whenever a batch's record or its current revision does.
type Marker struct{ Revision, Entries int }
