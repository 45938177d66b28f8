package faults

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/queue"
)

func TestEightWorkersStartOnAnEmptyDatabase(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	var workers []*process
	for range 8 {
		workers = append(workers, r.worker())
	}
	var want []string
	for i := range 24 {
		r.publish(batch(fmt.Sprintf("b%02d", i), i+1))
		want = append(want, fmt.Sprintf("b%02d 1 optimal %d 1 current", i, i+1))
	}
	r.expectEnd(want...)
	for _, worker := range workers {
		if log := worker.awaitReady().stderr.String(); strings.Contains(log, "SQLSTATE") {
			t.Errorf("a worker met an error in the database:\n%s", log)
		}
	}
}

func TestADuplicateIsAnsweredAgainAndStoredOnce(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker()
	results := r.listen()
	const respelled = `{"orders":[{"min":4,"max":4,"width":90.0}],"unit":"mm","stock":[{"width":100}],"id":"b"}`
	for _, spelling := range []string{batch("b", 4), respelled} {
		sequence := r.publish(spelling)
		if result := r.hear(results); result.Sequence != sequence || result.Revision != 1 || result.Plan.Rolls != 4 {
			t.Errorf("message %d was answered with %+v", sequence, result)
		}
	}
	r.expectEnd("b 1 optimal 4 1 current")
	expectSolves(t, worker, 1)
}

func TestOneSlotAnswersInOrderAndSolvesNoDuplicate(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.settings = append(r.settings, neverRedeliver)
	r.worker().awaitReady().stop()
	for i := range 10 {
		for _, data := range []string{batch(fmt.Sprint(i), 1), batch(fmt.Sprint(i), 1), "rubbish"} {
			r.publish(data)
		}
	}
	results := r.listen()
	worker := r.worker()
	for want := range uint64(30) {
		if got := r.hear(results).Sequence; got != want+1 {
			t.Fatalf("message %d was answered in place %d", got, want+1)
		}
	}
	expectSolves(t, worker.stop(), 10)
}

func TestRevisionsFinishInTheWrongOrder(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	_, release := r.busyWorker(batch("b", 4), "DECKLE_CONCURRENCY=2")
	r.publish(batch("b", 5))
	r.awaitRows(`SELECT revision, rolls FROM deckle.results`, "2 5")
	release()
	r.expectEnd("b 1 optimal 4 1", "b 2 optimal 5 1 current")
	r.awaitRows(`SELECT revision, rolls FROM deckle.patterns`, "2 5")
}

func TestABatchGoesABA(t *testing.T) {
	t.Parallel()
	want := []string{"b 1 optimal 4 1", "b 2 optimal 5 1", "b 3 optimal 4 1 current"}
	t.Run("one after another", func(t *testing.T) {
		t.Parallel()
		r := newRig(t)
		r.worker()
		for _, rolls := range []int{4, 5, 4} {
			r.publish(batch("b", rolls))
			r.awaitEmptyQueue()
		}
		r.expectEnd(want...)
	})
	t.Run("all in flight, and B ends last", func(t *testing.T) {
		t.Parallel()
		r := newRig(t)
		r.settings = append(r.settings, neverRedeliver)
		var release [3]func()
		for i, rolls := range []int{4, 5, 4} {
			_, release[i] = r.busyWorker(batch("b", rolls))
		}
		results := r.listen()
		for _, i := range []int{2, 0, 1} {
			release[i]()
			if result := r.hear(results); result.Revision != i+1 || result.Current != (i == 2) {
				t.Errorf("message %d was announced as %+v", i+1, result.Receipt)
			}
		}
		r.expectEnd(want...)
	})
}

func TestTheStreamsAreDeletedAndMadeAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	r.publish(batch("b", 4))
	r.publish(batch("b", 5))
	r.awaitEmptyQueue()
	must(t, r.js.DeleteStream(t.Context(), queue.ResultStream))
	must(t, r.js.DeleteStream(t.Context(), queue.BatchStream))
	if sequence := r.publish(batch("b", 6)); sequence != 1 {
		t.Fatalf("the new stream starts at %d", sequence)
	}
	r.expectEnd("b 1 optimal 4 1", "b 2 optimal 5 1", "b 3 optimal 6 1 current")
}

func TestALateAcknowledgementSparesTheNewStream(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	old, release := r.busyWorker(batch("old", 4))
	must(t, r.js.DeleteStream(t.Context(), queue.BatchStream))
	doomed, _ := r.busyWorker(batch("new", 5)) // both are message 1
	release()
	old.stop()
	doomed.kill()
	r.worker()
	r.expectEnd("new 1 optimal 5 1 current", "old 1 optimal 4 1 current")
}
