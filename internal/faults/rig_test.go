package faults

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/store"
)

const (
	// deadline is generous, as the tests must pass on a starved machine.
	deadline = 2 * time.Minute
	ackWait  = time.Second
	// neverRedeliver shows that a batch was handed back, not merely timed out.
	neverRedeliver = "DECKLE_ACK_WAIT=1h"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holdsInTime(condition func() bool) bool {
	for end := time.Now().Add(deadline); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			return false
		}
	}
	return true
}

func await(t testing.TB, what string, condition func() bool) {
	t.Helper()
	if !holdsInTime(condition) {
		t.Fatal("gave up waiting for", what)
	}
}

// rig is a test's own NATS and database, seen as a publisher and an analyst see them.
type rig struct {
	t        testing.TB
	settings []string
	conn     *nats.Conn
	js       jetstream.JetStream
	db       *pgxpool.Pool
}

func newRig(t testing.TB) *rig {
	t.Helper()
	return rigOn(t, localtest.NATS(t).URL, localtest.Database(t))
}

func rigOn(t testing.TB, natsURL, databaseURL string, options ...nats.Option) *rig {
	t.Helper()
	r := natsRig(t, natsURL, options...)
	r.settings = []string{
		"DECKLE_NATS_URL=" + natsURL, "DECKLE_DATABASE_URL=" + databaseURL, "DECKLE_HIGHS_LIBRARY=" + solvetest.Library(t),
		"DECKLE_HTTP_ADDR=127.0.0.1:0", "DECKLE_CONCURRENCY=1", "DECKLE_TIME_LIMIT=10m", fmt.Sprint("DECKLE_ACK_WAIT=", ackWait),
	}
	var err error
	r.db, err = pgxpool.New(t.Context(), databaseURL)
	must(t, err)
	t.Cleanup(r.db.Close)
	return r
}

// natsRig has no database, and runs no commands.
func natsRig(t testing.TB, natsURL string, options ...nats.Option) *rig {
	t.Helper()
	r := &rig{t: t}
	var err error
	r.conn, err = nats.Connect(natsURL, append(options, nats.MaxReconnects(-1), nats.ReconnectWait(50*time.Millisecond))...)
	must(t, err)
	t.Cleanup(r.conn.Close)
	r.js, err = jetstream.New(r.conn)
	must(t, err)
	return r
}

func (r *rig) worker(settings ...string) *process {
	r.t.Helper()
	return start(r.t, slices.Concat(r.settings, settings), "worker")
}

func (r *rig) run(args ...string) *process {
	r.t.Helper()
	return start(r.t, r.settings, args...)
}

// batch is solved at once, and its plan cuts exactly rolls raw rolls.
func batch(id string, rolls int) string {
	name, _ := json.Marshal(id)
	return fmt.Sprintf(`{"id": %s, "stock": [{"width": 100}], "orders": [{"width": 90, "min": %d}]}`, name, rolls)
}

// hardBatch takes all the time that it is given; 0 leaves that to the worker.
func hardBatch(t testing.TB, id string, seconds float64) string {
	t.Helper()
	b := solvetest.Cases(t, "mill/converter-5.json")[0].Batch
	b.ID = id
	b.TimeLimitSeconds = seconds
	return string(b.Canonical())
}

func tempFile(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// publish tries until the stream has the message, once.
func (r *rig) publish(data string) (sequence uint64) {
	r.t.Helper()
	return r.publishOn(queue.BatchSubject, data)
}

func (r *rig) publishOn(subject, data string) (sequence uint64) {
	r.t.Helper()
	once := jetstream.WithMsgID(rand.Text())
	await(r.t, "the queue to take a message", func() bool {
		ack, err := r.js.Publish(r.t.Context(), subject, []byte(data), once)
		if err == nil {
			sequence = ack.Sequence
		}
		return err == nil
	})
	return sequence
}

// listen returns a plain subscription to the results.
func (r *rig) listen() *nats.Subscription {
	r.t.Helper()
	return r.subscribe(queue.ResultSubject)
}

func (r *rig) subscribe(subject string) *nats.Subscription {
	r.t.Helper()
	subscription, err := r.conn.SubscribeSync(subject)
	must(r.t, err)
	must(r.t, r.conn.FlushTimeout(deadline))
	return subscription
}

func (r *rig) hear(subscription *nats.Subscription) (result queue.Result) {
	r.t.Helper()
	msg, err := subscription.NextMsg(deadline)
	must(r.t, err)
	must(r.t, json.Unmarshal(msg.Data, &result))
	return result
}

// count returns the number of messages in a stream, or -1 if it cannot be had.
func (r *rig) count(stream string) int {
	ctx, cancel := context.WithTimeout(r.t.Context(), 2*time.Second)
	defer cancel()
	info, err := r.js.Stream(ctx, stream)
	if err != nil {
		return -1
	}
	return int(info.CachedInfo().State.Msgs)
}

// outstanding describes the batches that are not yet acknowledged, or is nil.
// The stream's own count will not do: a cluster can keep a message that was
// acknowledged during an election until its next sweep, minutes later.
func (r *rig) outstanding() error {
	ctx, cancel := context.WithTimeout(r.t.Context(), 2*time.Second)
	defer cancel()
	stream, err := r.js.Stream(ctx, queue.BatchStream)
	if err != nil || stream.CachedInfo().State.Msgs == 0 {
		return err
	}
	for _, name := range []string{queue.ConsumerName, queue.UrgentConsumerName} {
		consumer, err := stream.Consumer(ctx, name)
		if err != nil {
			return err
		}
		if c := consumer.CachedInfo(); c.NumPending > 0 || c.NumAckPending > 0 {
			return fmt.Errorf("%s has %d waiting and %d not acknowledged", name, c.NumPending, c.NumAckPending)
		}
	}
	return nil
}

func (r *rig) awaitEmptyQueue() {
	r.t.Helper()
	if !holdsInTime(func() bool { return r.outstanding() == nil }) {
		r.t.Fatal("the queue did not empty:", r.outstanding())
	}
}

// rows returns each row of a query as its values with spaces between, or the error.
func (r *rig) rows(sql string) []string {
	rows, _ := r.db.Query(r.t.Context(), `SELECT (SELECT string_agg(value, ' ') FROM json_each_text(to_json(q))) FROM (`+sql+`) q`)
	lines, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return []string{err.Error()}
	}
	return lines
}

func (r *rig) awaitRows(sql string, want ...string) {
	r.t.Helper()
	if !holdsInTime(func() bool { return slices.Equal(r.rows(sql), want) }) {
		r.t.Fatalf("%s\ngot:\n%s\nwant:\n%s", sql, strings.Join(r.rows(sql), "\n"), strings.Join(want, "\n"))
	}
}

// expectEnd waits for the queue to empty, and compares everything stored with
// lines of the form "id revision status rolls attempts [current]".
func (r *rig) expectEnd(want ...string) {
	r.t.Helper()
	r.awaitEmptyQueue()
	r.awaitRows(`
		SELECT batch_id, revision, status, rolls, attempts, CASE WHEN is_current THEN 'current' END
		FROM deckle.revision ORDER BY batch_id COLLATE "C", revision`, want...)
}

// holdBack keeps every worker from claiming a batch while do runs.
func (r *rig) holdBack(do func()) {
	r.t.Helper()
	must(r.t, pgx.BeginFunc(r.t.Context(), r.db, func(tx pgx.Tx) error {
		_, err := tx.Exec(r.t.Context(), `SELECT pg_advisory_xact_lock(hashtext('deckle'), hashtext('import'))`)
		do()
		return err
	}))
}

func (r *rig) exec(sql string) {
	r.t.Helper()
	_, err := r.db.Exec(r.t.Context(), sql)
	must(r.t, err)
}

// list returns the lines of deckle list as "id status".
func (r *rig) list(flags ...string) (lines []string) {
	r.t.Helper()
	for line := range strings.Lines(r.run(append([]string{"list", "--json"}, flags...)...).expectExit(0).stdout.String()) {
		var entry store.Entry
		must(r.t, json.Unmarshal([]byte(line), &entry))
		lines = append(lines, entry.BatchID+" "+string(entry.Status))
	}
	return lines
}

func (r *rig) expectList(want ...string) {
	r.t.Helper()
	if !holdsInTime(func() bool { return slices.Equal(r.list(), want) }) {
		r.t.Fatalf("listed %q, want %q", r.list(), want)
	}
}
