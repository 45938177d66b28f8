package faults

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func expectText(t *testing.T, got *transcript, want string) {
	t.Helper()
	if !holdsInTime(func() bool { return strings.Contains(got.String(), want) }) {
		t.Fatalf("no %q in the output:\n%s", want, got.String())
	}
}

func TestTheMillBatchEndToEnd(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	expectText(t, &r.run("migrate").expectExit(0).stdout, "Applied 00001")
	impossible := tempFile(t, `{"id": "wide", "stock": [{"width": 100}], "orders": [{"width": 120, "min": 1}]}`)
	submit := r.run("submit", "--wait", "--json", "../../examples/mill.json", impossible)
	expectText(t, &submit.stderr, "no worker seems to be running")
	worker := r.worker("DECKLE_CONCURRENCY=2")

	var got []string
	for line := range strings.Lines(submit.expectExit(3).stdout.String()) {
		var plan trim.Plan
		must(t, json.Unmarshal([]byte(line), &plan))
		got = append(got, fmt.Sprint(plan.BatchID, " ", plan.Status, " ", plan.Profit))
	}
	if diff := cmp.Diff([]string{"mill optimal 3111", "wide infeasible 0"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	r.awaitRows(`
		SELECT rolls, round(trim_percent, 3), profit, bound, gap, method, highs_version LIKE '1.%',
		       (SELECT sum(rolls) FROM deckle.patterns p WHERE p.batch_id = r.batch_id)
		FROM deckle.results r WHERE batch_id = 'mill'`, "9 1.127 3111 3111 0 auto true 9")
	r.awaitRows(`SELECT reason <> '' FROM deckle.results WHERE batch_id = 'wide'`, "true")
	for _, sample := range []string{
		`deckle_results_total{status="optimal"} 1`, `deckle_results_total{status="failed"} 0`, `deckle_gap_bucket{le="0"} 1`,
		"deckle_solve_seconds_count 2", "deckle_queue_wait_seconds_count 2", "deckle_backlog 0", "deckle_slots 2",
	} {
		worker.awaitPage("/metrics", "\n"+sample+"\n")
	}
	start(t, []string{"DECKLE_HTTP_ADDR=" + worker.awaitLog("serving", "").Address}, "worker", "--check").expectExit(0)
}

func TestSubmitPublishesNothingUnlessEveryFileIsGood(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	good := tempFile(t, batch("good", 1))
	expectText(t, &r.run("submit", good, tempFile(t, batch("bad", -1))).expectExit(2).stderr, "orders[0].min")
	expectText(t, &r.run("submit", "--json", good).expectExit(0).stdout, `{"batch_id":"good","sequence":1}`)
	expectText(t, &r.run("submit", "--wait", "--timeout=10ms", good).expectExit(1).stderr, "it stays queued")
}

func TestSubmitFlagsTravelWithTheBatch(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker()
	r.run("submit", "--wait", "--method=assignment", "--time-limit=77s", tempFile(t, batch("b", 4))).expectExit(0)
	r.awaitRows(`SELECT method, rolls FROM deckle.results`, "assignment 4")
	expectText(t, &worker.stderr, `"time_limit":"1m17s"`)
}

func (r *rig) createStream(config jetstream.StreamConfig) jetstream.Stream {
	r.t.Helper()
	stream, err := r.js.CreateStream(r.t.Context(), config)
	must(r.t, err)
	return stream
}

func TestAFullStreamRefusesThePublisherAndDropsNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.run("submit", tempFile(t, batch("a", 1))).expectExit(0)
	for name, limit := range map[string]func(*jetstream.StreamConfig){
		queue.BatchStream: func(c *jetstream.StreamConfig) { c.MaxMsgs = 2 },
		queue.ResultStream: func(c *jetstream.StreamConfig) {
			c.MaxMsgs = 1
			c.Discard = jetstream.DiscardNew
		},
	} {
		stream, err := r.js.Stream(t.Context(), name)
		must(t, err)
		config := stream.CachedInfo().Config
		limit(&config)
		_, err = r.js.UpdateStream(t.Context(), config)
		must(t, err)
	}
	refused := r.run("submit", tempFile(t, batch("b", 2)), tempFile(t, batch("c", 3))).expectExit(1)
	expectText(t, &refused.stderr, `stopped at "c", with 1 of 2 queued: the queue has no room`)
	r.worker()
	r.expectEnd("a 1 optimal 1 1 current", "b 1 optimal 2 1 current")
}

func TestTheOperatorsSettingsAreLeftAlone(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	stream := r.createStream(jetstream.StreamConfig{
		Name: "OURS", Subjects: []string{queue.BatchSubject, "mill.other"}, MaxMsgs: 5000, Compression: jetstream.S2Compression,
	})
	consumer, err := stream.CreateConsumer(t.Context(), jetstream.ConsumerConfig{
		Durable: queue.ConsumerName, FilterSubject: queue.BatchSubject, AckWait: 77 * time.Second, MaxAckPending: 12,
	})
	must(t, err)
	wantStream := stream.CachedInfo().Config
	wantConsumer := consumer.CachedInfo().Config
	compare := func() {
		streamInfo, err := stream.Info(t.Context())
		must(t, err)
		consumerInfo, err := consumer.Info(t.Context())
		must(t, err)
		if diff := cmp.Diff(wantStream, streamInfo.Config) + cmp.Diff(wantConsumer, consumerInfo.Config); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}

	r.worker("DECKLE_ACK_WAIT=").awaitLog("the stream discards old messages", "")
	r.run("submit", "--wait", tempFile(t, batch("b", 4))).expectExit(0)
	compare()

	r.worker("DECKLE_ACK_WAIT=9s").awaitReady()
	wantConsumer.AckWait = 9 * time.Second
	compare()
}

func TestAWorkerThatLosesHiGHSTakesNoBatches(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	link := filepath.Join(t.TempDir(), "libhighs.so.1")
	must(t, os.Symlink(solvetest.Library(t), link))
	worker := r.worker("DECKLE_HIGHS_LIBRARY="+link, "DECKLE_MAX_ATTEMPTS=1").awaitReady()
	must(t, os.Remove(link))
	solver := worker.solvers()[0]
	worker.killSolvers()
	await(t, "the worker to bury its solver", func() bool { return syscall.Kill(solver, 0) != nil })
	r.publish(batch("b", 4))
	worker.awaitPage("/readyz", "the solver does not start")
	must(t, os.Symlink(solvetest.Library(t), link))
	r.expectEnd("b 1 optimal 4 1 current")
}

func TestNATSWithoutJetStreamIsNamed(t *testing.T) {
	t.Parallel()
	plain := localtest.NATS(t, func(o *server.Options) { o.JetStream = false })
	submit := start(t, []string{"DECKLE_NATS_URL=" + plain.URL}, "submit", tempFile(t, batch("b", 4)))
	expectText(t, &submit.expectExit(1).stderr, "JetStream is off")
}

func TestAWorkerWithoutHiGHSSaysWhatToDo(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	expectText(t, &r.worker("DECKLE_HIGHS_LIBRARY="+tempFile(t, "not a library")).expectExit(1).stderr, "doctor --fix")
}
