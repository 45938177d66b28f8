package faults

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

var (
	soakBatches = flag.Int("soak.batches", 200, "how many messages the soak publishes")
	soakSeed    = flag.Uint64("soak.seed", 1, "the seed of its messages and faults; 0 draws one")
)

// burst is the number of messages between two faults.
const burst = 20

// soak is three workers on a cluster of three, and a record of what they were sent.
type soak struct {
	*rig
	random   *rand.Rand
	nodes    []*localtest.NATSServer
	postgres *localtest.PostgresServer
	workers  [3]*process
	proxies  [3]*proxy

	ids       []string
	revisions map[string][]string // the content of each, by id
	unnamed   int
	published int
}

// faults strike at worker i, or at a server, while a burst is being worked on.
var faults = map[string]func(s *soak, i int){
	"kill":                            func(s *soak, i int) { s.workers[i].kill() },
	"kill before the result message":  func(s *soak, i int) { s.proxies[i].killAt(announcing, s.workers[i]) },
	"kill before the acknowledgement": func(s *soak, i int) { s.proxies[i].killAt(acknowledging, s.workers[i]) },
	"terminate": func(s *soak, i int) {
		s.workers[i].signal(syscall.SIGTERM)
		s.workers[i].exitCode()
	},
	"freeze": func(s *soak, i int) {
		s.workers[i].signal(syscall.SIGSTOP)
		time.Sleep(2 * ackWait)
		s.workers[i].signal(syscall.SIGCONT)
	},
	"crash the solvers":       func(s *soak, i int) { s.workers[i].killSolvers() },
	"restart Postgres":        func(s *soak, _ int) { s.restart(s.postgres) },
	"restart the NATS leader": func(s *soak, _ int) { s.restart(leaderOfTheQueue(s.t, s.nodes)) },
	"restart all of NATS":     func(s *soak, _ int) { s.restart(s.nodes[0], s.nodes[1], s.nodes[2]) },
	"delete the stream": func(s *soak, _ int) {
		s.drain() // what is still in it would be lost by the operator's own wish
		await(s.t, "the deletion", func() bool { return s.js.DeleteStream(s.t.Context(), queue.BatchStream) == nil })
	},
}

func TestSoak(t *testing.T) {
	t.Parallel()
	seed := *soakSeed
	if seed == 0 {
		seed = rand.Uint64()
	}
	t.Log("seed", seed)
	s := &soak{
		random: rand.New(rand.NewPCG(seed, 0)), revisions: map[string][]string{},
		nodes: localtest.NATSCluster(t, 3), postgres: localtest.Postgres(t),
	}
	s.rig = rigOn(t, s.nodes[0].URL+","+s.nodes[1].URL+","+s.nodes[2].URL, s.postgres.URL)

	// Drawing without replacement puts every kind of fault into even a short run.
	var bag []string
	struck := map[string]int{}
	for s.published < *soakBatches {
		s.reviveWorkers()
		victim := s.random.IntN(len(s.workers))
		s.publishBurst(s.workers[victim])
		if len(bag) == 0 {
			bag = slices.Sorted(maps.Keys(faults))
			s.random.Shuffle(len(bag), func(i, j int) { bag[i], bag[j] = bag[j], bag[i] })
		}
		faults[bag[0]](s, victim)
		struck[bag[0]]++
		bag = bag[1:]
	}
	s.drain()
	s.auditAnnouncements()
	s.run("retry").expectExit(0) // a batch may have met three crashes
	s.drain()
	s.auditDatabase()
	t.Logf("%d messages; faults: %v", s.published, struck)
	t.Logf("stored: %q", s.rows(`SELECT count(*), status FROM deckle.revision GROUP BY 2 ORDER BY 1 DESC`))
	t.Logf("taken more than once: %s messages", s.rows(`SELECT count(*) FROM deckle.message WHERE starts > 1`)[0])
}

func (s *soak) reviveWorkers() {
	for i, worker := range s.workers {
		if worker != nil && !worker.hasExited() {
			continue
		}
		if worker != nil && worker.exitCode() > 0 {
			s.t.Fatalf("a worker gave up:\n%s", worker.stderr.String())
		}
		s.proxies[i] = newProxy(s.t, s.nodes[i].URL)
		s.workers[i] = s.worker(s.proxies[i].setting, "DECKLE_CONCURRENCY=2", "DECKLE_SHUTDOWN_GRACE=50ms", "DECKLE_TIME_LIMIT=5s")
	}
}

func (s *soak) restart(servers ...restartable) {
	for _, server := range servers {
		server.Stop()
	}
	time.Sleep(time.Duration(s.random.Int64N(int64(2 * ackWait))))
	for _, server := range servers {
		server.Start()
	}
}

func (s *soak) drain() {
	holdsInTime(func() bool {
		s.reviveWorkers()
		return s.outstanding() == nil
	})
	s.awaitEmptyQueue()
	if left := s.count(queue.BatchStream); left > 0 {
		s.t.Logf("%d acknowledged messages wait for the server's sweep", left)
	}
}

// publishBurst returns as soon as the victim of the next fault has work in hand,
// unless the others take it all.
func (s *soak) publishBurst(victim *process) {
	await(s.t, "the worker to start", func() bool { return victim.hasExited() || len(victim.logged("the database is ready", "")) > 0 })
	for range min(burst, *soakBatches-s.published) {
		s.publishOne()
	}
	await(s.t, "the worker to be busy", func() bool {
		return victim.hasExited() || victim.isSolving() || s.outstanding() == nil
	})
}

func (p *process) isSolving() bool {
	solves := p.logged("solving", "")
	return len(solves) > 0 && len(p.logged("stored", solves[len(solves)-1].BatchID)) == 0
}

// publishOne sends a new batch, a revision or duplicate of a recent one, or rubbish.
func (s *soak) publishOne() {
	s.published++
	id := fmt.Sprint("batch-", s.published)
	var data string
	switch draw := s.random.IntN(100); {
	case draw < 4:
		s.unnamed++
		s.publish([]string{"", "\x00\xff", "[[[[", `{"stock": 1e999}`}[draw])
		return
	case draw < 40 && len(s.ids) > 0:
		id = s.ids[len(s.ids)-1-s.random.IntN(min(3, len(s.ids)))]
		data = batch(id, s.random.IntN(4)-1) // -1 is rejected
	case draw < 60:
		data = hardBatch(s.t, id, 0.3)
	default:
		b := solvetest.Random(solvetest.Small, s.random.Uint64())
		b.ID = id
		data = string(b.Canonical())
	}
	if s.revisions[id] == nil {
		s.ids = append(s.ids, id)
	}
	s.revisions[id] = slices.Compact(append(s.revisions[id], data))
	s.publish(data)
}

func (s *soak) auditAnnouncements() {
	var stream jetstream.Stream
	await(s.t, "the stream of results", func() bool {
		var err error
		stream, err = s.js.Stream(s.t.Context(), queue.ResultStream)
		return err == nil
	})
	// A result may be announced twice, if the repeat falls outside the server's window.
	answered := map[string]bool{}
	for sequence := range stream.CachedInfo().State.LastSeq {
		msg, err := stream.GetMsg(s.t.Context(), sequence+1)
		must(s.t, err)
		must(s.t, json.Unmarshal(msg.Data, new(queue.Result)))
		answered[msg.Header.Get(jetstream.MsgIDHeader)] = true
	}
	if len(answered) != s.published {
		s.t.Errorf("%d of %d messages were answered", len(answered), s.published)
	}
}

func (s *soak) auditDatabase() {
	db, err := store.Open(s.t.Context(), s.postgres.URL)
	must(s.t, err)
	defer db.Close()
	total := s.unnamed
	for id, revisions := range s.revisions {
		total += len(revisions)
		for i, data := range revisions {
			result, err := db.Result(s.t.Context(), id, i+1)
			if err == nil {
				err = auditResult(result, data, i == len(revisions)-1)
			}
			if err != nil {
				s.t.Errorf("%s, revision %d: %v", id, i+1, err)
			}
		}
	}
	s.awaitRows(`SELECT count(*) FROM deckle.message`, fmt.Sprint(s.published))
	s.awaitRows(`SELECT count(*) FROM deckle.revision`, fmt.Sprint(total))
	s.awaitRows(`SELECT count(*) FROM deckle.results`, fmt.Sprint(len(s.ids)+s.unnamed))
	s.awaitRows(`
		SELECT batch_id FROM deckle.revision r
		WHERE coalesce(rolls, 0) <> (SELECT coalesce(sum(rolls), 0) FROM deckle.revision_pattern WHERE revision_id = r.id)`)
}

func auditResult(result *store.Result, data string, isLast bool) error {
	sent, err := trim.Decode([]byte(data))
	switch status := result.Plan.Status; {
	case result.Current != isLast:
		return fmt.Errorf("current is %t", result.Current)
	case (err != nil) != (status == trim.Rejected), status == trim.Failed && isLast:
		return fmt.Errorf("%s: %s", status, result.Plan.Reason)
	case err == nil && string(sent.Canonical()) != string(result.Batch.Canonical()):
		return fmt.Errorf("holds another batch: %s", result.Batch.Canonical())
	case status.HasPlan():
		return trim.Check(sent, result.Plan)
	}
	return nil
}
