package faults

import (
	"encoding/json"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func TestABatchThatAlwaysCrashesTheSolverFailsAndCanBeRetried(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	results := r.listen()
	poison := batch("poison", 4)
	for attempt := 1; attempt <= 3; attempt++ {
		// Its solver is frozen before it has a plan, and its worker takes it only once.
		worker := r.worker("DECKLE_SHUTDOWN_GRACE=10m", neverRedeliver)
		r.holdBack(func() { worker.holdNextSolve() })
		if attempt == 1 {
			r.publish(poison)
		}
		worker.awaitLog("solving", "poison")
		worker.signal(syscall.SIGTERM)
		worker.awaitLog("stopping", "")
		worker.killSolvers()
		worker.expectExit(0)
	}
	r.expectEnd("poison 1 failed 3 current")
	if last := r.hear(results).Plan; !strings.Contains(last.Reason, "signal: killed") {
		t.Errorf("announced %s: %s", last.Status, last.Reason)
	}
	r.run("prune", "--before", "9999").expectExit(0)
	r.awaitRows(`SELECT convert_from(message, 'UTF8') FROM deckle.revision_document`, poison)

	r.run("retry", "unknown").expectExit(2)
	r.run("retry", "poison").expectExit(0)
	r.expectList("poison waiting")
	r.worker()
	r.expectEnd("poison 1 optimal 4 1 current")
}

func TestACrashKeepsThePlanThatWasFound(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker()
	progress := r.subscribe(queue.ProgressSubject)
	data := hardBatch(t, "b", 0)
	results := r.listen()
	r.publish(data)
	_, err := progress.NextMsg(deadline)
	must(t, err)
	worker.killSolvers()
	must(t, trim.Check(solvetest.Batch(t, data), r.hear(results).Plan))
	r.awaitRows(`SELECT status, attempts, reason LIKE '%signal: killed%' FROM deckle.results`, "feasible 1 true")
	expectSolves(t, worker, 1)
}

func TestABatchOverTheMemoryLimitIsStoredWithTheCause(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker("DECKLE_MEMORY_LIMIT=1MiB", "DECKLE_MAX_ATTEMPTS=1")
	r.publish(hardBatch(t, "hog", 0))
	// Whether it has a plan by then depends on the machine.
	r.awaitRows(`
		SELECT status = CASE WHEN rolls > 0 THEN 'feasible' ELSE 'failed' END, reason LIKE '%memory limit%'
		FROM deckle.results`, "true true")
	worker.awaitPage("/metrics", "\ndeckle_solver_failures_total 1\n").awaitReady()
}

func TestABatchThatKeepsKillingWorkersFails(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker, _ := r.busyWorker(batch("b", 4))
	worker.kill()
	_, err := r.db.Exec(t.Context(), `UPDATE deckle.message SET starts = starts + 19`) // and nineteen more
	must(t, err)
	r.worker()
	r.expectEnd("b 1 failed 1 current")
}

func TestBadMessagesAreRejectedAndStayVisible(t *testing.T) {
	t.Parallel()
	roomy := localtest.NATS(t, func(o *server.Options) { o.MaxPayload = 4 * trim.MaxMessageBytes })
	r := rigOn(t, roomy.URL, localtest.Database(t))
	worker := r.worker()
	results := r.listen()
	bad := []struct{ data, id, reason string }{
		{"", "unnamed-", "empty"},
		{"", "unnamed-", "empty"},
		{"\x00\x01\xff\xfe\x80", "unnamed-", "binary"},
		{`[1, 2]`, "unnamed-", "one JSON object"},
		{`{"stock": [{"width": 100}], "orders": [{"width": 90, "min": 1}]}`, "unnamed-", "id: is required"},
		{`{"id": "deep", "labels": ` + strings.Repeat("[", 200_000), "deep", "nested too deeply"},
		{`{"id": "large", "currency": "` + strings.Repeat("x", 2*trim.MaxMessageBytes) + `"}`, "large", "the limit is 1 MiB"},
		{`{"id": "` + strings.Repeat("x", trim.MaxMessageBytes-20) + `"}`, "unnamed-", "id"},
		{batch("nul\x00", 1), "nul", "NUL"},
		{strings.Replace(batch("huge", 1), "90", "1e999", 1), "huge", "orders[0].width"},
		{strings.Replace(batch("typo", 1), "min", "mni", 1), "typo", "mni"},
		{batch("cut off", 1)[:40], "cut off", "not valid JSON"},
		{`{"id": 17}`, "17", "stock"},
	}
	for _, message := range bad {
		r.publish(message.data)
		plan := r.hear(results).Plan
		if plan.Status != trim.Rejected || !strings.HasPrefix(plan.BatchID, message.id) || !strings.Contains(plan.Reason, message.reason) {
			t.Errorf("%.40q: %s as %.60q: %.300s", message.data, plan.Status, plan.BatchID, plan.Reason)
		}
	}
	r.awaitEmptyQueue()
	r.awaitRows(`SELECT status, count(reason) FROM deckle.results GROUP BY 1`, fmt.Sprint("rejected ", len(bad)))
	expectSolves(t, worker, 0)
}

func TestARejectedRevisionWithdrawsThePlanUntilItIsMended(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	r.publish(batch("b", 4))
	r.publish(batch("b", -5))
	r.expectEnd("b 1 optimal 4 1", "b 2 rejected 0 current")
	r.awaitRows(`SELECT count(*) FROM deckle.patterns`, "0")
	r.publish(batch("b", 4))
	r.expectEnd("b 1 optimal 4 1", "b 2 rejected 0", "b 3 optimal 4 1 current")
}

func TestAnIDStaysText(t *testing.T) {
	t.Parallel()
	const id = "a.b * > '); --\r\nPUB x 0\r\n\x1b[2J 紙"
	r := newRig(t)
	worker := r.worker()
	results := r.listen()
	r.publish(batch(id, 4))
	if got := r.hear(results).Plan.BatchID; got != id {
		t.Errorf("announced as %q", got)
	}
	worker.awaitLog("stored", id)
	r.expectEnd(id + " 1 optimal 4 1 current")
}

func TestAPlanTooLargeForAMessageIsStillAnnounced(t *testing.T) {
	t.Parallel()
	tight := localtest.NATS(t, func(o *server.Options) { o.MaxPayload = 8 << 10 })
	r := rigOn(t, tight.URL, localtest.Database(t))
	var orders []string
	for i := range 100 {
		orders = append(orders, fmt.Sprintf(`{"width": %d, "min": 1}`, 501+i))
	}
	wide := `{"id": "b", "stock": [{"width": 1000}], "orders": [` + strings.Join(orders, ",") + `]}`
	r.worker()
	results := r.listen()
	submit := r.run("submit", "--wait", "--json", tempFile(t, wide))
	if result := r.hear(results); !result.Truncated || result.Plan.Rolls != 100 || len(result.Plan.Patterns) > 0 {
		t.Errorf("announced %+v", result)
	}
	var whole trim.Plan
	must(t, json.Unmarshal([]byte(submit.expectExit(0).stdout.String()), &whole))
	must(t, trim.Check(solvetest.Batch(t, wide), &whole))
	r.awaitEmptyQueue()
	if r.count(queue.ResultStream) != 1 {
		t.Error("the result was not kept")
	}
}
