package floor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"net/http"
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

// entriesShown is enough of the record to see one's last few taps.
const entriesShown = 5

// screen is one machine's view of the plan in force.
type screen struct {
	job
	Marker   string // changes whenever the screen may have
	MayTap   bool   // a viewer may not
	Repeated bool   // the last tap had been recorded before

	Revision      int // in force, or 0
	Unit          string
	Warnings      []string
	Sheet, Labels string // addresses

	Successor string // the batch that has taken over what is left

	Change *change
	Next   *set
	Later  []set
	Done   []set
	Log    []logEntry

	at       place
	progress *cuts.Progress
	handover cuts.Handover
}

// set is a run with its buttons, each nil or empty where it is not offered.
type set struct {
	report.WorkRun
	One, All, Undo *tap
	Choose, Labels string // addresses
}

// change tells an operator who knows an older revision of the new one, or of the successor.
// Until they have answered, the screen takes no tap for the new plan: their hands are on the old.
type change struct {
	Old     *set // that was on the screen, if it has rolls left and is not the next any more
	SameSet bool
	Accept  string // the address of the new plan
}

// logEntry is an entry of the record. Its rolls are never negative.
type logEntry struct {
	cuts.Entry
	TakenBack bool
	Undo      *tap
}

// Address is where the screen is found again.
func (s *screen) Address() string { return s.at.address() }

// showScreen answers 204 to a screen that already shows the marker.
func (f floor) showScreen(w http.ResponseWriter, r *http.Request) error {
	at, err := readPlace(r)
	if err != nil {
		return err
	}
	marker, err := f.store.CutMarker(r.Context(), at.BatchID) // first, so that it is never newer than the screen
	if err != nil {
		return err
	}
	handover, err := f.store.Handover(r.Context(), at.BatchID)
	if err != nil {
		return err
	}
	successor := crc32.ChecksumIEEE([]byte(handover.Successor)) // an id may be long
	s := &screen{
		job:      job{BatchID: at.BatchID, Machine: at.Machine, Name: report.Plain(at.Machine)},
		Marker:   fmt.Sprintf("%d.%d.%d.%x", marker.Revision, marker.Entries, handover.CutSince, successor),
		Repeated: r.FormValue("repeated") != "",
		at:       at,
		handover: handover,
		MayTap:   web.May(r, people.RecordCuts),
	}
	if r.FormValue("marker") == s.Marker {
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	if err := f.fill(r.Context(), s); err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	return pages.Show(w, r, web.Page{
		Title: cmp.Or(s.Name, s.BatchID, section.Name), Section: section, Template: "screen.html", Data: s,
		Assets: []string{"/static/floor.css", "/static/floor.js"},
	})
}

func (f floor) fill(ctx context.Context, s *screen) (err error) {
	s.progress, err = f.store.Progress(ctx, s.BatchID, 0)
	if err != nil {
		return err
	}
	p := s.progress
	isNew := s.at.Revision != 0 && s.at.Revision != p.Revision
	result := resultOf(p)
	result.Handover = s.handover
	work := report.NewWork(result, s.Machine, s.nextPosition())
	s.describe(work)
	if s.handover.Successor != "" && len(work.Left) > 0 {
		s.Successor = s.handover.Successor
		work.Left = nil
	} else if !isNew {
		s.follow(work)
	}
	s.listSets(work, s.MayTap && !isNew)
	s.listEntries()
	if isNew || s.Successor != "" {
		return f.describeChange(ctx, s)
	}
	return nil
}

// nextPosition is the set that the operator chose, or else the one that they are in the middle of, or else 0.
func (s *screen) nextPosition() int {
	p := s.progress
	if s.at.Chosen && s.at.Revision == p.Revision {
		return s.at.Pattern
	}
	for _, last := range slices.Backward(p.Record.Runs()) {
		if last.Machine != s.Machine {
			continue
		}
		for i, pattern := range p.Plan.Patterns {
			if p.Cut[i] > 0 && p.Left(i) > 0 && rules.SamePattern(pattern, last) {
				return i + 1
			}
		}
		break
	}
	return 0
}

func (s *screen) describe(work report.Work) {
	p := s.progress
	s.job = jobOf(s.BatchID, p, s.Machine)
	s.Revision = p.Revision
	s.Unit = work.Unit
	s.Sheet = s.at.machine().under("/floor/sheet")
	s.Labels = s.at.machine().under("/floor/labels")
	s.Warnings = work.Warnings
	if p.Current > p.Revision {
		s.Warnings = append(s.Warnings, "Newer orders have come, and have no plan yet. This plan stays in force. Tell the planner.")
	}
}

// follow notes in the screen's address what it shows.
func (s *screen) follow(work report.Work) {
	next := 0
	if len(work.Left) > 0 {
		next = work.Left[0].Position
	}
	s.at.Chosen = s.at.Chosen && s.at.Pattern == next
	s.at.Revision = s.Revision
	s.at.Pattern = next
}

func (s *screen) tap(action string, revision, pattern, rolls int) *tap {
	return newTap(s.at, action, s.progress.Record, revision, pattern, rolls)
}

func (s *screen) newSet(run report.WorkRun) set {
	at := s.at.machine()
	at.Revision = s.Revision
	at.Pattern = run.Position
	labels := at.under("/floor/labels")
	at.Chosen = true
	return set{WorkRun: run, Labels: labels, Choose: at.address()}
}

func (s *screen) listSets(work report.Work, withTaps bool) {
	for _, run := range work.Left {
		s.Later = append(s.Later, s.newSet(run))
	}
	if len(s.Later) > 0 {
		s.Next = &s.Later[0]
		s.Later = s.Later[1:]
	}
	if s.Next != nil && withTaps {
		s.offerCuts(s.Next, s.Revision)
	}
	for _, run := range work.Done {
		done := s.newSet(run)
		if withTaps {
			done.Undo = s.tap("undo", s.Revision, run.Position, 1)
		}
		s.Done = append(s.Done, done)
	}
}

func (s *screen) offerCuts(next *set, revision int) {
	next.One = s.tap("cut", revision, next.Position, 1)
	if next.Rolls > 1 {
		next.All = s.tap("cut", revision, next.Position, next.Rolls)
	}
}

// listEntries gives the machine's latest entries, the newest first. That one can be
// taken back whole, and so can any that the plan lacks, as no set stands for it.
func (s *screen) listEntries() {
	for _, entry := range slices.Backward(s.progress.Record) {
		lacking := slices.IndexFunc(s.progress.Lacking, func(e cuts.Entry) bool { return e.Number == entry.Number })
		if entry.Pattern.Machine != s.Machine || len(s.Log) >= entriesShown && lacking < 0 {
			continue
		}
		logged := logEntry{Entry: entry, TakenBack: entry.Pattern.Rolls < 0}
		logged.Pattern.Rolls = max(entry.Pattern.Rolls, -entry.Pattern.Rolls)
		switch {
		case !s.MayTap || logged.TakenBack || entry.Revision == 0:
		case len(s.Log) == 0:
			logged.Undo = s.tap("undo", entry.Revision, entry.Position, entry.Pattern.Rolls)
		case lacking >= 0:
			logged.Undo = s.tap("undo", entry.Revision, entry.Position, s.progress.Lacking[lacking].Pattern.Rolls)
		}
		s.Log = append(s.Log, logged)
	}
}

func (f floor) describeChange(ctx context.Context, s *screen) error {
	at := s.at.machine()
	at.Revision = s.Revision
	s.Change = &change{Accept: at.address()}
	if s.Successor != "" {
		s.Change.Accept = web.Address("/floor", "id", s.Successor)
	}
	old, err := f.store.Progress(ctx, s.BatchID, s.at.Revision)
	if err != nil {
		return err
	}
	left := report.NewWork(resultOf(old), s.Machine, s.at.Pattern).Left
	if len(left) == 0 || left[0].Position != s.at.Pattern {
		return nil
	}
	s.Change.SameSet = s.Next != nil && rules.SamePattern(s.Next.Pattern, left[0].Pattern)
	if !s.Change.SameSet {
		s.Change.Old = &set{WorkRun: left[0]}
		if s.MayTap {
			s.offerCuts(s.Change.Old, old.Revision)
		}
	}
	return nil
}
