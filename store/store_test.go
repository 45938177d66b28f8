package store

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/trim"
)

var epoch = time.Date(2026, 6, 1, 12, 0, 0, 0, time.UTC)

func connectTo(t testing.TB, url string) *Store {
	t.Helper()
	s, err := Open(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// migrated returns a store on a database of the test's own.
func migrated(t testing.TB) *Store {
	t.Helper()
	s := connectTo(t, localtest.Database(t))
	if _, err := s.Migrate(t.Context()); err != nil {
		t.Fatal(err)
	}
	return s
}

// textRows returns the rows of a query as psql would show them, with "|" between columns.
func textRows(t testing.TB, s *Store, sql string, args ...any) []string {
	t.Helper()
	rows, _ := s.pool.Query(t.Context(), sql, append([]any{pgx.QueryExecModeSimpleProtocol}, args...)...)
	lines, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (string, error) {
		var cells []string
		for _, cell := range row.RawValues() {
			cells = append(cells, string(cell))
		}
		return strings.Join(cells, "|"), nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func expectRows(t testing.TB, s *Store, sql string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(append([]string{}, want...), textRows(t, s, sql)); diff != "" {
		t.Errorf("%s\n(-want +got):\n%s", sql, diff)
	}
}

func TestManyMigrateAnEmptyDatabaseAtOnce(t *testing.T) {
	url := localtest.Database(t)
	applied := make([][]string, 8)
	var all sync.WaitGroup
	for i := range applied {
		s := connectTo(t, url)
		all.Go(func() {
			var err error
			applied[i], err = s.Migrate(t.Context())
			if err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if times := strings.Count(fmt.Sprint(applied), "00001_"); times != 1 {
		t.Errorf("the first migration was applied %d times: %v", times, applied)
	}
}

func TestMigrateNeedsOnlyTheSchemaAndOneConnection(t *testing.T) {
	admin := connectTo(t, localtest.Database(t))
	config := admin.pool.Config().ConnConfig
	role := config.Database + "_owner"
	textRows(t, admin, fmt.Sprintf(`CREATE ROLE %[1]s LOGIN PASSWORD 'p'; CREATE SCHEMA deckle AUTHORIZATION %[1]s`, role))
	owner := connectTo(t, fmt.Sprintf("host=%s port=%d dbname=%s user=%s password=p pool_max_conns=1",
		config.Host, config.Port, config.Database, role))
	if _, err := owner.Migrate(t.Context()); err != nil {
		t.Fatal(err)
	}
	expectRows(t, admin, `SELECT DISTINCT schemaname FROM pg_tables WHERE tableowner = '`+role+`'`, "deckle")
}

func TestABadURLIsNotQuoted(t *testing.T) {
	for _, url := range []string{
		"postgres://deckle:hunter2/x@127.0.0.1/deckle",
		"postgres://deckle:hunter2%zz@127.0.0.1/deckle",
		"password=hunter2 port=none",
	} {
		if _, err := Open(t.Context(), url); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("Open(%q) = %v", url, err)
		}
	}
}

// published is the sequence-th message on the queue: a batch whose content, and
// whose plan's number of rolls, is rolls.
func published(id string, sequence, rolls int) Message {
	batch := &trim.Batch{
		ID: id, Unit: "mm", Method: trim.Auto,
		Stock:  []trim.Stock{{ID: "s", Width: 100e6, MaxUsed: 100e6}},
		Orders: []trim.Order{{ID: "a", Width: 90e6, Min: rolls, Max: rolls}},
	}
	return Message{
		BatchID: id, Batch: batch, Data: batch.Canonical(),
		Published: epoch.Add(time.Duration(sequence) * time.Second), Sequence: uint64(sequence),
	}
}

func mustClaim(t testing.TB, s *Store, m Message) *Claim {
	t.Helper()
	c, err := s.Claim(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustSave(t testing.TB, s *Store, c *Claim, plan *trim.Plan) *Result {
	t.Helper()
	result, err := s.Save(t.Context(), c, plan, Versions{Deckle: "v1", HiGHS: "1.15.1"})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// finishTurn does what a worker does with a claim on a message from published.
func finishTurn(t testing.TB, s *Store, c *Claim) *Result {
	t.Helper()
	if c.Answer != nil {
		return c.Answer
	}
	batch := c.message.Batch
	if batch == nil {
		return mustSave(t, s, c, &trim.Plan{BatchID: c.message.BatchID, Status: trim.Rejected, Reason: "unreadable"})
	}
	plan, err := trim.Price(batch, []trim.Pattern{{Stock: "s", Rolls: batch.Orders[0].Min, Pieces: []trim.Piece{{Order: "a", Count: 1}}}})
	if err != nil {
		t.Fatal(err)
	}
	return mustSave(t, s, c, plan)
}

func handleMessage(t testing.TB, s *Store, m Message) *Result {
	t.Helper()
	return finishTurn(t, s, mustClaim(t, s, m))
}
