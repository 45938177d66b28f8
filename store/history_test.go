package store

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

func mustNot(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var publications atomic.Uint64

// storePlan publishes a batch and saves these patterns as its plan. Without
// any, the batch is infeasible.
func storePlan(t testing.TB, s *Store, document string, patterns ...trim.Pattern) *Result {
	t.Helper()
	result, err := tryStorePlan(t, s, document, patterns...)
	mustNot(t, err)
	return result
}

func tryStorePlan(t testing.TB, s *Store, document string, patterns ...trim.Pattern) (*Result, error) {
	batch, err := trim.Decode([]byte(document))
	if err != nil {
		return nil, err
	}
	plan := &trim.Plan{BatchID: batch.ID, Method: batch.Method, Status: trim.Infeasible}
	if patterns != nil {
		plan, err = trim.Price(batch, patterns)
		if err != nil {
			return nil, err
		}
	}
	sequence := publications.Add(1)
	claim, err := s.Claim(t.Context(), Message{
		BatchID: batch.ID, Batch: batch, Data: []byte(document),
		Published: epoch.Add(time.Duration(sequence) * time.Millisecond), Sequence: sequence,
	})
	if err != nil {
		return nil, err
	}
	return s.Save(t.Context(), claim, plan, Versions{Deckle: "test", HiGHS: "test"})
}

func cutInto(rolls, pieces int, order string) trim.Pattern {
	return trim.Pattern{Stock: "s", Rolls: rolls, Pieces: []trim.Piece{{Order: order, Count: pieces}}}
}

// sixOf30 orders six pieces of 30 from rolls of 100 that cost 50. Three to a
// roll trims 10 % and earns 6 × price − 100; two trims 40 % and earns 50 less.
func sixOf30(id string, price int, more string) string {
	return fmt.Sprintf(`{"id": %q, "stock": [{"id": "s", "width": 100, "cost": 50}],
		"orders": [{"id": "a", "width": 30, "min": 6, "price": %d}] %s}`, id, price, more)
}

func twoToARoll(id string, rolls int) manual.Record {
	return manual.Record{BatchID: id, Manual: trim.Manual{Patterns: []trim.Pattern{
		{Rolls: rolls, Pieces: []trim.Piece{{Width: 30e6, Count: 2}}},
	}}}
}

func percentRecord(id string, tenths int64) manual.Record {
	return manual.Record{BatchID: id, Manual: trim.Manual{TrimPercent: new(trim.NewDecimal(tenths, 1))}}
}

func expectImport(t *testing.T, s *Store, want manual.Receipt, records ...manual.Record) {
	t.Helper()
	got, err := s.ImportManual(t.Context(), records)
	mustNot(t, err)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("receipt (-want +got):\n%s", diff)
	}
}

const comparisonRows = `
	SELECT batch_id, manual_source, trim_scale(manual_trim_percent), trim_scale(points_saved), manual_profit, profit_gain, manual_fault
	FROM deckle.trim_comparison ORDER BY batch_id`

func TestAFigureMayComeBeforeOrAfterThePlan(t *testing.T) {
	s := migrated(t)
	storePlan(t, s, sixOf30("after", 40, ""), cutInto(2, 3, "a"))
	storePlan(t, s, sixOf30("none", 40, ""), cutInto(2, 3, "a"))
	expectImport(t, s, manual.Receipt{Added: 2, Waiting: []string{"before"}}, twoToARoll("after", 3), twoToARoll("before", 3))
	storePlan(t, s, sixOf30("before", 40, ""), cutInto(2, 3, "a"))
	expectRows(t, s, comparisonRows, "after|import|40|30|90|50|", "before|import|40|30|90|50|")
}

func TestImportingTwiceChangesNothing(t *testing.T) {
	s := migrated(t)
	storePlan(t, s, sixOf30("a", 40, ""), cutInto(2, 3, "a"))
	storePlan(t, s, sixOf30("b", 40, ""), cutInto(2, 3, "a"))
	expectImport(t, s, manual.Receipt{Added: 2}, twoToARoll("a", 3), percentRecord("b", 125))
	const versions = `SELECT xmin FROM deckle.manual_import UNION ALL SELECT xmin FROM deckle.revision_manual`
	before := textRows(t, s, versions)
	expectImport(t, s, manual.Receipt{Unchanged: 2}, twoToARoll("a", 3), percentRecord("b", 125))
	expectRows(t, s, versions, before...)

	expectImport(t, s, manual.Receipt{Replaced: 1, Unchanged: 1}, percentRecord("a", 70), percentRecord("b", 125))
	expectRows(t, s, comparisonRows, "a|import|7|-3|||", "b|import|12.5|2.5|||")
}

func TestAnImportIsPricedAgainstEachRevision(t *testing.T) {
	s := migrated(t)
	storePlan(t, s, sixOf30("b", 40, ""), cutInto(2, 3, "a"))
	expectImport(t, s, manual.Receipt{Added: 1}, twoToARoll("b", 3))
	storePlan(t, s, sixOf30("b", 50, `, "manual": {"trim_percent": 11}`), cutInto(2, 3, "a"))
	expectRows(t, s, comparisonRows, "b|import|40|30|150|50|")

	mustNot(t, s.RemoveManual(t.Context(), "b"))
	expectRows(t, s, comparisonRows, "b|batch|11|1|||")
	if err := s.RemoveManual(t.Context(), "b"); !errors.Is(err, ErrNotFound) {
		t.Errorf("removing it again: %v", err)
	}
}

func TestAFaultyPlanIsKeptAndFlagged(t *testing.T) {
	s := migrated(t)
	byHand := func(rolls, pieces int) string {
		return fmt.Sprintf(`, "manual": {"patterns": [{"stock": "s", "rolls": %d, "pieces": [{"order": "a", "count": %d}]}]}`, rolls, pieces)
	}
	mustNot(t, s.SetBaseline(t.Context(), manual.Scope{}, trim.NewDecimal(99, 0)))
	storePlan(t, s, sixOf30("overfull", 40, byHand(1, 6)), cutInto(2, 3, "a"))
	storePlan(t, s, sixOf30("short", 40, ""), cutInto(2, 3, "a"))
	storePlan(t, s, sixOf30("valid", 40, byHand(3, 2)), cutInto(2, 3, "a"))
	const missed = `order "a" gets 4 of the 6 rolls it needs`
	expectImport(t, s, manual.Receipt{Added: 1, Flagged: []manual.Flag{{BatchID: "short", Fault: missed}}}, twoToARoll("short", 2))
	expectRows(t, s, comparisonRows,
		`overfull|batch|||||pattern 1 uses 180 mm, but stock "s" allows at most 100`,
		"short|import|40|30|||"+missed,
		"valid|batch|40|30|90|50|")
	expectRows(t, s, `SELECT batches, planned_batches, trim_scale(points_saved) FROM deckle.trim_by_month`, "2|3|30")
	expectRows(t, s, `SELECT batches, profit_gain FROM deckle.profit_by_month`, "1|50")
}

func TestImportsRaceRevisions(t *testing.T) {
	s := migrated(t)
	const batches = 60
	for i := range batches {
		id := fmt.Sprint(i)
		var both sync.WaitGroup
		var errs [2]error
		both.Go(func() { _, errs[0] = tryStorePlan(t, s, sixOf30(id, 40, ""), cutInto(2, 3, "a")) })
		both.Go(func() {
			time.Sleep(time.Duration(i) * 100 * time.Microsecond) // sweeps the import across the save
			_, errs[1] = s.ImportManual(t.Context(), []manual.Record{twoToARoll(id, 3)})
		})
		both.Wait()
		mustNot(t, errors.Join(errs[:]...))
	}
	expectRows(t, s, `SELECT count(*) FROM deckle.trim_comparison WHERE profit_gain = 50`, fmt.Sprint(batches))
}

func TestAnImportLongerThanOneTransaction(t *testing.T) {
	s := migrated(t)
	records := make([]manual.Record, 2*importChunk+1)
	for i := range records {
		records[i] = percentRecord(fmt.Sprint(i), 150)
	}
	storePlan(t, s, sixOf30(records[len(records)-1].BatchID, 40, ""), cutInto(2, 3, "a"))
	receipt, err := s.ImportManual(t.Context(), records)
	mustNot(t, err)
	if receipt.Added != len(records) || len(receipt.Waiting) != len(records)-1 {
		t.Errorf("%d added and %d waiting, of %d", receipt.Added, len(receipt.Waiting), len(records))
	}
	expectRows(t, s, comparisonRows, "1000|import|15|5|||")
}

func TestTheMostSpecificBaselineServes(t *testing.T) {
	s := migrated(t)
	pm2 := map[string]string{"machine": "PM2"}
	for percent, scope := range []manual.Scope{
		0: {From: "2025-01-01", To: "2025-12-31", Labels: pm2}, // replaced by the next
		1: {From: "2025-01-01", To: "2025-12-31", Labels: pm2},
		2: {From: "2025-06-01", To: "2025-06-30", Labels: pm2},
		3: {From: "2025-12-31", To: "2025-12-31"},
		4: {From: "2025-01-01"},
	} {
		mustNot(t, s.SetBaseline(t.Context(), scope, trim.NewDecimal(int64(percent), 0)))
	}
	for _, c := range []struct{ id, fields, want string }{
		{"last day", `"date": "2025-12-31", "labels": {"machine": "PM2", "grade": "x"}`, "baseline|1"},
		{"shorter", `"date": "2025-06-01", "labels": {"machine": "PM2"}`, "baseline|2"},
		{"other machine", `"date": "2025-12-31", "labels": {"machine": "PM1"}`, "baseline|3"},
		{"open end", `"date": "2026-01-01"`, "baseline|4"},
		{"own", `"date": "2025-06-01", "manual": {"trim_percent": 9}`, "batch|9"},
		{"too early", `"date": "2024-12-31"`, ""},
	} {
		result := storePlan(t, s, sixOf30(c.id, 40, ", "+c.fields), cutInto(2, 3, "a"))
		expectRows(t, s, `SELECT string_agg(manual_source || '|' || trim_scale(manual_trim_percent), '')
			FROM deckle.trim_comparison WHERE batch_id = '`+c.id+`'`, c.want)
		figure, err := s.ManualFigure(t.Context(), result)
		mustNot(t, err)
		got := ""
		if figure != nil {
			got = fmt.Sprintf("%s|%v", figure.Source, *figure.TrimPercent)
		}
		if got != c.want {
			t.Errorf("%s: the sheet shows %q, want %q", c.id, got, c.want)
		}
	}

	baselines, err := s.Baselines(t.Context())
	mustNot(t, err)
	if len(baselines) != 4 || baselines[0].To != "2025-06-30" || baselines[0].Batches != 1 || baselines[3].To != "" {
		t.Fatalf("baselines: %+v", baselines)
	}
	mustNot(t, s.RemoveBaseline(t.Context(), baselines[0].ID))
	expectRows(t, s, `SELECT trim_scale(manual_trim_percent) FROM deckle.trim_comparison WHERE batch_id = 'shorter'`, "1")
	if err := s.RemoveBaseline(t.Context(), baselines[0].ID); !errors.Is(err, ErrNotFound) {
		t.Errorf("removing it again: %v", err)
	}
}
