package faults

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
)

var (
	// By default the soak strikes three faults. It takes 200 messages to meet every kind, as CI does with 'make soak'.
	soakBatches = flag.Int("soak.batches", 3*leastBurst, "how many messages the soak publishes")
	soakSeed    = flag.Uint64("soak.seed", 1, "the seed of its messages and faults; 0 draws one")
)

const (
	// A burst is the messages between two faults: at least leastBurst, and in a
	// long run so many that there are mostFaults, each of which takes seconds.
	leastBurst = 12
	mostFaults = 160
	// Each burst has about so many solves that are long enough to be interrupted.
	hardInABurst = 4
	// Only batches of this day are pruned, so that the audit can demand all the others.
	prunedDay = "2020-01-01"
)

// soak is three workers on a cluster of three, and a record of what they were sent.
type soak struct {
	*rig
	random   *rand.Rand
	nodes    []*localtest.NATSServer
	postgres *localtest.PostgresServer
	pooler   *localtest.Pooler // between the first worker and Postgres
	workers  [3]*process
	proxies  [3]*proxy

	burst     int
	ids       []string
	revisions map[string][]string // the content of each, by id
	withdrawn map[string]bool     // whether it still is, for each id that ever was
	announced map[string]bool
	unnamed   int
	published int
	shift     cutting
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
	"restart PgBouncer":       func(s *soak, _ int) { s.restart(s.pooler) },
	"restart the NATS leader": func(s *soak, _ int) { s.restart(leaderOfTheQueue(s.t, s.nodes)) },
	"restart all of NATS":     func(s *soak, _ int) { s.restart(s.nodes[0], s.nodes[1], s.nodes[2]) },
	"delete the stream": func(s *soak, _ int) {
		s.drain() // what is still in it would be lost by the operator's own wish
		await(s.t, "the deletion", func() bool { return s.js.DeleteStream(s.t.Context(), queue.BatchStream) == nil })
	},
	"delete the stream of results": func(s *soak, _ int) {
		s.drain()
		s.countAnnouncements()
		await(s.t, "the deletion", func() bool { return s.js.DeleteStream(s.t.Context(), queue.ResultStream) == nil })
	},
	"withdraw": func(s *soak, _ int) {
		ids := s.ids[max(0, len(s.ids)-s.burst/2):] // some are stored, some being solved and some waiting
		s.insist(append([]string{"withdraw"}, ids...)...)
		for _, id := range ids {
			s.withdrawn[id] = true
		}
	},
	"list and prune": func(s *soak, _ int) {
		s.insist("prune", "--before", "2021")
		// However they move meanwhile, each batch is listed once.
		listed := s.insist("list", "--json").stdout.String()
		got := strings.Count(listed, "\n")
		want := len(s.ids) + s.unnamed + 1 // the shift
		if got != want {
			s.t.Errorf("%d of %d batches are listed", got, want)
		}
	},
	"submit and wait": func(s *soak, _ int) {
		s.drain() // an election could leave it open whether the batch was published
		s.published++
		id := fmt.Sprint("batch-", s.published)
		s.record(id, batch(id, 1))
		s.insist("submit", "--wait", "--urgent", tempFile(s.t, batch(id, 1)))
	},
}

// insist runs a command until the servers, which the last fault may have left in an election, let it succeed.
func (s *soak) insist(args ...string) (p *process) {
	if !holdsInTime(func() bool {
		p = s.run(args...)
		return p.exitCode() == 0 && !strings.Contains(p.stderr.String(), "only the stored batches")
	}) {
		s.t.Fatalf("deckle %s: %s", args[0], p.stderr.String())
	}
	return p
}

func TestSoak(t *testing.T) {
	t.Parallel()
	seed := *soakSeed
	if seed == 0 {
		seed = rand.Uint64()
	}
	t.Log("seed", seed)
	s := &soak{
		random: rand.New(rand.NewPCG(seed, 0)), burst: max(leastBurst, *soakBatches/mostFaults),
		revisions: map[string][]string{}, withdrawn: map[string]bool{}, announced: map[string]bool{},
		nodes: localtest.NATSCluster(t, 3), postgres: localtest.Postgres(t),
	}
	s.pooler = localtest.PgBouncer(t, s.postgres.URL, 3)
	s.rig = rigOn(t, s.nodes[0].URL+","+s.nodes[1].URL+","+s.nodes[2].URL, s.postgres.URL)
	s.shift.db = s.openStore()
	s.reviveWorkers()
	s.reviseShift(true)
	s.drain()

	// Drawing without replacement puts every kind of fault into a run of leastBurst messages for each.
	var bag []string
	struck := map[string]int{}
	for s.published < *soakBatches {
		s.reviveWorkers()
		victim := s.random.IntN(len(s.workers))
		tick := s.reviseAndChooseTick()
		s.publishBurst(s.workers[victim])
		if len(bag) == 0 {
			bag = slices.Sorted(maps.Keys(faults))
			s.random.Shuffle(len(bag), func(i, j int) { bag[i], bag[j] = bag[j], bag[i] })
		}
		s.whileTicking(tick, func() { faults[bag[0]](s, victim) })
		struck[bag[0]]++
		bag = bag[1:]
	}
	s.reviseShift(false) // the last tick may have been against an older plan
	s.drain()
	s.auditAnnouncements()
	s.insist("retry") // a batch may have met three crashes
	s.drain()
	s.auditDatabase()
	s.auditShift()
	t.Logf("%d messages and %d ticks; faults: %v", s.published, s.shift.ticks, struck)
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
		settings := []string{s.proxies[i].setting, "DECKLE_CONCURRENCY=2", "DECKLE_SHUTDOWN_GRACE=50ms", "DECKLE_TIME_LIMIT=5s"}
		if i == 0 {
			settings = append(settings, "DECKLE_DATABASE_URL="+s.pooler.URL)
		}
		s.workers[i] = s.worker(settings...)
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
	// A long backlog may take any time, as long as it shrinks.
	for before := math.MaxInt; ; {
		empty := holdsInTime(func() bool {
			s.reviveWorkers()
			return s.outstanding() == nil
		})
		left := s.count(queue.BatchStream)
		if empty || left >= before {
			break
		}
		before = left
	}
	s.awaitEmptyQueue()
	if left := s.count(queue.BatchStream); left > 0 {
		s.t.Logf("%d acknowledged messages wait for the server's sweep", left)
	}
}

// publishBurst returns as soon as the victim of the next fault has work in hand,
// unless the others take it all.
func (s *soak) publishBurst(victim *process) {
	await(s.t, "the worker to start", func() bool { return victim.hasExited() || len(victim.logged("the database is ready", "")) > 0 })
	for range min(s.burst, *soakBatches-s.published) {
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
// One in five is urgent.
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
	case s.random.IntN(s.burst*6/10) < hardInABurst:
		data = hardBatch(s.t, id, 0.3)
	default:
		b := solvetest.Random([]solvetest.Size{solvetest.Small, solvetest.Everything}[draw%2], s.random.Uint64())
		b.ID = id
		data = string(b.Canonical())
	}
	if strings.HasSuffix(id, "7") {
		data = `{"date": "` + prunedDay + `", ` + data[1:]
	}
	s.record(id, data)
	if s.random.IntN(5) == 0 {
		s.publishOn(queue.UrgentSubject, data)
	} else {
		s.publish(data)
	}
}

func (s *soak) record(id, data string) {
	if s.revisions[id] == nil {
		s.ids = append(s.ids, id)
	}
	if s.withdrawn[id] {
		s.withdrawn[id] = false
	}
	s.revisions[id] = slices.Compact(append(s.revisions[id], data))
}
