package faults

import (
	"syscall"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
)

// busyWorker returns a worker that is in the middle of solving data, and stays there until release.
func (r *rig) busyWorker(data string, settings ...string) (worker *process, release func()) {
	r.t.Helper()
	worker = r.worker(settings...)
	release = worker.holdNextSolve()
	r.publish(data)
	worker.awaitLog("solving", "")
	return worker, release
}

func expectSolves(t *testing.T, worker *process, want int) {
	t.Helper()
	if got := worker.logged("solving", ""); len(got) != want {
		t.Errorf("the worker began %d solves, want %d: %v", len(got), want, got)
	}
}

func TestKilledWhileSolving(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	first, _ := r.busyWorker(batch("b", 4))
	solver := first.solvers()[0]
	first.kill()
	await(t, "the solver to die with its worker", func() bool { return stat(solver) == nil })
	r.worker()
	r.expectEnd("b 1 optimal 4 1 current")
}

func TestKilledAfterTheCommit(t *testing.T) {
	t.Parallel()
	for name, step := range map[string]struct {
		text      string
		announced int
	}{"before the result message": {announcing, 0}, "before the acknowledgement": {acknowledging, 1}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := localtest.NATS(t)
			r := rigOn(t, server.URL, localtest.Database(t))
			proxy := newProxy(t, server.URL)
			first := r.worker(proxy.setting).awaitReady()
			proxy.killAt(step.text, first)
			r.publish(batch("b", 4))
			first.expectExit(-1)
			r.awaitRows(`SELECT batch_id, status FROM deckle.results`, "b optimal")
			waiting := r.count(queue.BatchStream)
			announced := r.count(queue.ResultStream)
			if waiting != 1 || announced != step.announced {
				t.Fatalf("killed with %d queued and %d announced", waiting, announced)
			}

			results := r.listen()
			second := r.worker()
			if result := r.hear(results); result.Plan.Rolls != 4 || result.Revision != 1 {
				t.Errorf("announced %+v", result)
			}
			r.expectEnd("b 1 optimal 4 1 current")
			expectSolves(t, second, 0)
			if kept := r.count(queue.ResultStream); kept != 1 {
				t.Errorf("the stream of results has %d messages", kept)
			}
		})
	}
}

func TestTerminatedWorkerFinishesAndTakesNothingNew(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker, release := r.busyWorker(batch("first", 4), "DECKLE_CONCURRENCY=2", "DECKLE_SHUTDOWN_GRACE=10m", neverRedeliver)
	worker.signal(syscall.SIGTERM)
	worker.awaitPage("/readyz", "stopping")
	r.publish(batch("second", 5))
	worker.awaitLog("stopping", "")
	release()
	expectSolves(t, worker.expectExit(0), 1)
	r.awaitRows(`SELECT batch_id, status FROM deckle.results`, "first optimal")

	next := r.worker(neverRedeliver)
	r.expectEnd("first 1 optimal 4 1 current", "second 1 optimal 5 1 current")
	if len(next.logged("", "first")) > 0 {
		t.Error("the finished batch was not acknowledged")
	}
}

func TestTerminatedWorkerHandsBackWithoutUsingAnAttempt(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.settings = append(r.settings, neverRedeliver, "DECKLE_SHUTDOWN_GRACE=50ms", "DECKLE_MAX_ATTEMPTS=1")
	worker, _ := r.busyWorker(batch("b", 4))
	worker.stop()
	r.awaitRows(`SELECT starts, failures FROM deckle.message`, "0 0")
	r.worker()
	r.expectEnd("b 1 optimal 4 1 current")
}

func TestFrozenWorkerWakesAfterAnotherHasFinished(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	sleeper, release := r.busyWorker(batch("b", 4))
	sleeper.signal(syscall.SIGSTOP)
	r.worker()
	r.publish(batch("b", 5))
	r.expectEnd("b 1 optimal 4 1", "b 2 optimal 5 1 current")
	const stored = `SELECT id, solved_at FROM deckle.revision ORDER BY id`
	before := r.rows(stored)
	results := r.listen()

	release()
	sleeper.signal(syscall.SIGCONT)
	if late := r.hear(results); late.Revision != 1 || late.Current {
		t.Errorf("the late worker announced %+v", late.Receipt)
	}
	r.awaitRows(stored, before...)
}

func TestALongSolveIsNotRedelivered(t *testing.T) {
	t.Parallel()
	const wait = 2 * ackWait // a starved worker must not miss it
	r := newRig(t)
	r.settings = append(r.settings, "DECKLE_ACK_WAIT="+wait.String())
	_, release := r.busyWorker(batch("b", 4))
	idle := r.worker().awaitReady()
	time.Sleep(3 * wait)
	release()
	r.expectEnd("b 1 optimal 4 1 current")
	expectSolves(t, idle, 0)
}

func TestALongSolveDoesNotHoldUpShortOnes(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.busyWorker(batch("long", 4), "DECKLE_CONCURRENCY=2")
	for _, id := range []string{"a", "b", "c"} {
		r.publish(batch(id, 1))
	}
	r.awaitRows(`SELECT batch_id FROM deckle.results ORDER BY 1`, "a", "b", "c")
}

func TestABusyWorkerLeavesTheRestToOthers(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.settings = append(r.settings, neverRedeliver)
	busy, _ := r.busyWorker(batch("long", 4))
	r.publish(batch("a", 1))
	r.publish(batch("b", 1))
	busy.awaitPage("/metrics", "\ndeckle_backlog 2\n").awaitPage("/metrics", "\ndeckle_busy_slots 1\n")
	r.worker()
	r.awaitRows(`SELECT batch_id FROM deckle.results ORDER BY 1`, "a", "b")
}
