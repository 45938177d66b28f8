package faults

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
)

// restartable is a server that a test can take away.
type restartable interface {
	Stop()
	Start()
}

// eachServer runs test once for each server, with the worker's complaint about its absence.
func eachServer(t *testing.T, test func(t *testing.T, r *rig, server restartable, name, complaint string)) {
	t.Helper()
	t.Run("Postgres", func(t *testing.T) {
		t.Parallel()
		server := localtest.Postgres(t)
		test(t, rigOn(t, localtest.NATS(t).URL, server.URL), server, "Postgres", "cannot store")
	})
	t.Run("NATS", func(t *testing.T) {
		t.Parallel()
		server := localtest.NATS(t)
		test(t, rigOn(t, server.URL, localtest.Database(t)), server, "NATS", "cannot announce")
	})
}

func TestDownAtTheStart(t *testing.T) {
	t.Parallel()
	eachServer(t, func(t *testing.T, r *rig, server restartable, name, _ string) {
		server.Stop()
		worker := r.worker()
		quitter := r.worker()
		worker.awaitLog("cannot take batches yet", "")
		worker.awaitPage("/readyz", "waiting for "+name)
		health, _ := worker.get("/healthz")
		readiness, _ := worker.get("/readyz")
		if health != http.StatusOK || readiness != http.StatusServiceUnavailable {
			t.Errorf("/healthz gives %d and /readyz %d", health, readiness)
		}
		quitter.awaitLog("cannot take batches yet", "")
		quitter.stop()

		server.Start()
		worker.awaitReady()
		r.publish(batch("b", 4))
		r.expectEnd("b 1 optimal 4 1 current")
	})
}

func TestAnOutageKeepsAFinishedSolve(t *testing.T) {
	t.Parallel()
	eachServer(t, func(t *testing.T, r *rig, server restartable, _, complaint string) {
		worker, release := r.busyWorker(batch("b", 4), "DECKLE_MAX_ATTEMPTS=1", "DECKLE_CONCURRENCY=2")
		server.Stop()
		release()
		worker.awaitLog(complaint, "b")
		time.Sleep(2 * ackWait)
		server.Start()
		r.publish(batch("later", 5))
		r.expectEnd("b 1 optimal 4 1 current", "later 1 optimal 5 1 current")
		expectSolves(t, worker, 2)
		if announced := r.count(queue.ResultStream); announced != 2 {
			t.Errorf("%d results were announced", announced)
		}
	})
}

func TestABatchThatArrivesWithoutPostgresWaits(t *testing.T) {
	t.Parallel()
	postgres := localtest.Postgres(t)
	r := rigOn(t, localtest.NATS(t).URL, postgres.URL)
	worker := r.worker("DECKLE_MAX_ATTEMPTS=1").awaitReady()
	postgres.Stop()
	r.publish(batch("b", 4))
	worker.awaitLog("handed back", "b")
	postgres.Start()
	r.expectEnd("b 1 optimal 4 1 current")
}

func TestSubmitWaitsThroughARestartOfNATS(t *testing.T) {
	t.Parallel()
	server := localtest.NATS(t)
	r := rigOn(t, server.URL, localtest.Database(t))
	worker := r.worker()
	release := worker.holdNextSolve()
	submit := r.run("submit", "--wait", tempFile(t, batch("b", 4)))
	worker.awaitLog("solving", "b")
	server.Stop()
	release()
	server.Start()
	submit.expectExit(0)
}

// leaderOfTheQueue returns the running node that leads the stream of batches.
func leaderOfTheQueue(t testing.TB, nodes []*localtest.NATSServer) *localtest.NATSServer {
	t.Helper()
	leader := -1
	await(t, "a leader", func() bool {
		leader = slices.IndexFunc(nodes, func(node *localtest.NATSServer) bool {
			return node.Server().JetStreamIsStreamLeader(server.DEFAULT_GLOBAL_ACCOUNT, queue.BatchStream)
		})
		return leader >= 0
	})
	return nodes[leader]
}

func TestAClusterLosesItsLeader(t *testing.T) {
	t.Parallel()
	nodes := localtest.NATSCluster(t, 3)
	r := rigOn(t, nodes[0].URL+","+nodes[1].URL+","+nodes[2].URL, localtest.Database(t))
	_, release := r.busyWorker(batch("b00", 1))
	stream, err := r.js.Stream(t.Context(), queue.BatchStream)
	must(t, err)
	if replicas := stream.CachedInfo().Config.Replicas; replicas != 3 {
		t.Fatalf("the stream has %d replicas", replicas)
	}
	want := []string{"b00 1 optimal 1 1 current"}
	for i := 1; i < 20; i++ {
		if i == 10 {
			leaderOfTheQueue(t, nodes).Stop()
			release()
			r.worker()
		}
		r.publish(batch(fmt.Sprintf("b%02d", i), i))
		want = append(want, fmt.Sprintf("b%02d 1 optimal %d 1 current", i, i))
	}
	r.expectEnd(want...)
	if announced := r.count(queue.ResultStream); announced != len(want) {
		t.Errorf("%d results were announced", announced)
	}
}
