package store

import (
	"errors"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

func mustCut(t *testing.T, s *Store, tick cuts.Tick) cuts.Receipt {
	t.Helper()
	receipt, err := s.RecordCut(t.Context(), tick)
	mustNot(t, err)
	return receipt
}

// followedPlan is the plan that a worker would find for a claim on a message from published.
func followedPlan(t *testing.T, s *Store, c *Claim) *trim.Plan {
	t.Helper()
	b, err := s.Follow(t.Context(), c, false)
	mustNot(t, err)
	patterns := b.Locked
	rest := trim.Pattern{Stock: "s", Rolls: b.Orders[0].Min, Pieces: []trim.Piece{{Order: "a", Count: 1}}}
	for _, p := range patterns {
		rest.Rolls -= p.Rolls
	}
	if rest.Rolls > 0 {
		patterns = append(patterns, rest)
	}
	plan, err := trim.Price(b, patterns)
	mustNot(t, err)
	return plan
}

func handleFollowing(t *testing.T, s *Store, m Message) *Result {
	t.Helper()
	c := mustClaim(t, s, m)
	if c.Answer != nil {
		return c.Answer
	}
	return mustSave(t, s, c, followedPlan(t, s, c))
}

const cutAndLeft = `SELECT revision, rolls, locked FROM deckle.patterns ORDER BY position`

func TestACorrectionIsAFurtherRowThatCancelsOut(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 5))
	mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 3, By: "früh-schicht"})
	mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 1, Undo: true})
	expectRows(t, s, `
		SELECT batch_id, revision, stock, rolls, widths, coalesce(cut_by, '-'), material_amount, trim_amount FROM deckle.cuts ORDER BY entry`,
		"b|1|s|3|{90}|früh-schicht|300|30", "b|1|s|-1|{90}|-|-100|-10")
	expectRows(t, s, `SELECT revision FROM deckle.revisions`, "1")
	if marker, err := s.CutMarker(t.Context(), "b"); err != nil || marker != (cuts.Marker{Revision: 1, Entries: 2}) {
		t.Errorf("the marker is %+v: %v", marker, err)
	}
}

func TestAResultTakesInRollsCutDuringItsSolveOrIsRefused(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 9))
	c := mustClaim(t, s, published("b", 2, 4))
	plan := followedPlan(t, s, c)
	mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 3})
	stored := mustSave(t, s, c, plan)
	mustNot(t, trim.Check(stored.Batch, stored.Plan))
	expectRows(t, s, cutAndLeft, "2|3|t", "2|1|f")

	c = mustClaim(t, s, published("b", 3, 5))
	plan = followedPlan(t, s, c)
	if receipt := mustCut(t, s, cuts.Tick{BatchID: "b", Revision: 1, Pattern: 1, Rolls: 3}); !receipt.Lacking || receipt.InForce != 2 {
		t.Errorf("a tick against revision 1 gets %+v", receipt)
	}
	if _, err := s.Save(t.Context(), c, plan, Versions{}); !errors.Is(err, ErrOvertaken) {
		t.Fatalf("a plan of five rolls, after six were cut: %v", err)
	}
	expectRows(t, s, cutAndLeft, "2|3|t", "2|1|f")
	if stored := mustSave(t, s, c, followedPlan(t, s, c)); len(stored.Plan.Notes) != 1 {
		t.Errorf("the notes are %q", stored.Plan.Notes)
	}
	expectRows(t, s, cutAndLeft, "3|6|t")
}

func TestARepeatIsADuplicateWhileItsPlanIsTrueToTheRecord(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 9))
	handleMessage(t, s, published("b", 2, 4))
	mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 2})
	handleFollowing(t, s, published("b", 3, 4))
	expectRows(t, s, cutAndLeft, "2|4|f")

	mustCut(t, s, cuts.Tick{BatchID: "b", Revision: 1, Pattern: 1, Rolls: 3})
	for _, sequence := range []int{4, 4, 3, 5} { // with two redeliveries
		handleFollowing(t, s, published("b", sequence, 4))
		expectRows(t, s, cutAndLeft, "3|5|t")
	}
}

func TestAnExportLeavesOutOnlyWhatWasCutBeforeIt(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 9))
	first := mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 3})
	export := published("b", 2, 6)
	export.Batch.NetOfCut = true
	export.Published = first.At.Add(time.Microsecond)
	mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 2}) // while it waits in the queue
	handleFollowing(t, s, export)
	expectRows(t, s, cutAndLeft, "2|5|t", "2|4|f")

	undone := mustCut(t, s, cuts.Tick{BatchID: "b", Pattern: 1, Rolls: 1, Undo: true})
	export.Sequence++
	export.Published = undone.At.Add(time.Second)
	handleFollowing(t, s, export)
	expectRows(t, s, cutAndLeft, "3|4|t", "3|5|f")
}

func TestNoRevisionIsStoredUnawareOfATick(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 100))
	var operator sync.WaitGroup
	operator.Go(func() {
		for range 30 {
			if _, err := s.RecordCut(t.Context(), cuts.Tick{BatchID: "b", Revision: 1, Pattern: 1, Rolls: 1}); err != nil {
				t.Error(err)
			}
		}
	})
	for sequence := 2; sequence < 20; sequence++ {
		handleFollowing(t, s, published("b", sequence, 100+sequence))
	}
	operator.Wait()
	expectRows(t, s, `
		SELECT revision FROM deckle.revision r
		WHERE (SELECT coalesce(sum(rolls), 0) FROM deckle.revision_pattern WHERE revision_id = r.id AND locked)
		    < (SELECT count(*) FROM deckle.cut WHERE cut_at < r.solved_at)`)
}

func TestTheRecordOutlastsPruningAndWithdrawal(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 5))
	tick := cuts.Tick{BatchID: "b", Key: "k", Revision: 1, Pattern: 1, Rolls: 2}
	mustCut(t, s, tick)
	handleFollowing(t, s, published("b", 2, 6))
	mustNot(t, s.Prune(t.Context(), "2999-01-01", func(Pruning) bool { return true }))
	mustNot(t, s.Withdraw(t.Context(), "b", nil))
	expectRows(t, s, `SELECT revision, rolls FROM deckle.cuts`, "1|2")
	if !mustCut(t, s, tick).Repeated {
		t.Error("the key is forgotten")
	}
	if _, err := s.RecordCut(t.Context(), cuts.Tick{BatchID: "b", Pattern: 2}); !errors.Is(err, ErrNotFound) {
		t.Errorf("a tick of a withdrawn plan: %v", err)
	}
	handleFollowing(t, s, published("b", 3, 7))
	expectRows(t, s, cutAndLeft, "3|2|t", "3|5|f")
}

func TestAReleasesMarksBecomeEntries(t *testing.T) {
	s := released(t, "d991115", "UTF8")
	mustMigrate(t, s)
	expectRows(t, s, `SELECT batch_id, entry, rolls FROM deckle.cuts`, "shift|1|1")
	steps, err := s.Steps(t.Context(), "shift")
	mustNot(t, err)
	step, err := s.DeskStep(t.Context(), steps[0].ID)
	mustNot(t, err)
	record, err := s.Cuts(t.Context(), "shift")
	mustNot(t, err)
	want := cuts.NewEntry(step.Batch, step.Plan.Patterns[0])
	unstored := cmpopts.IgnoreFields(trim.Pattern{}, "Knives", "LengthM")
	if diff := cmp.Diff(want.Pattern, record[0].Pattern, unstored) + cmp.Diff(want.Source, record[0].Source); diff != "" {
		t.Errorf("-a new entry +the mark's\n%s", diff)
	}

	stored, err := s.AcceptStep(t.Context(), step, steps[0].Revision, Versions{})
	mustNot(t, err)
	if first := stored.Plan.Patterns[0]; !first.Cut || first.Rolls != 1 || stored.Plan.Rolls != step.Plan.Rolls {
		t.Errorf("accepted, the plan is %+v", stored.Plan.Patterns)
	}
}
