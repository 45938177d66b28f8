package faults

import (
	"crypto/rand"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/local"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// The benchmarks pace themselves: run them with -benchtime=1x.

var solveTime = flag.Duration("scale.solve", 50*time.Millisecond, "about how long each solve of BenchmarkScaling takes")

// durableRig has the servers of "deckle up", which both wait for the disk.
func durableRig(b *testing.B) *rig {
	b.Helper()
	bin, err := deps.FindPostgres(os.Getenv("DECKLE_POSTGRES_BIN"))
	must(b, err)
	stack, err := local.Start(b.Context(), b.TempDir(), bin)
	must(b, err)
	b.Cleanup(stack.Stop)
	b.ReportMetric(0, "ns/op")
	r := rigOn(b, stack.NATSURL, stack.DatabaseURL)
	r.settings = append(r.settings, "DECKLE_ACK_WAIT=")
	r.worker().awaitReady().stop()
	return r
}

// fill queues n copies of a batch, each under a new id.
func (r *rig) fill(batch *trim.Batch, n int) {
	r.t.Helper()
	for i := range n {
		batch.ID = rand.Text()
		_, err := r.js.PublishAsync(queue.BatchSubject, batch.Canonical())
		must(r.t, err)
		if i%500 == 0 || i == n-1 {
			<-r.js.PublishAsyncComplete()
		}
	}
}

// pace has new workers empty the queue of its n batches. It returns the time
// for each and the solver's part of it, leaving out the first fifth, in which
// the workers start.
func (r *rig) pace(n, workers int, settings ...string) (each, solving time.Duration) {
	r.t.Helper()
	results := r.listen()
	for range workers {
		defer r.worker(settings...).stop()
	}
	var from time.Time
	for i := range n {
		if i == n/5 {
			from = time.Now()
			solving = 0
		}
		plan := r.hear(results).Plan
		if plan.Status != trim.Optimal {
			r.t.Fatalf("%s: %s", plan.Status, plan.Reason)
		}
		solving += time.Duration(plan.Seconds * float64(time.Second))
	}
	elapsed := time.Since(from)
	counted := time.Duration(n - n/5)
	must(r.t, results.Unsubscribe())
	return elapsed / counted, solving / counted
}

func paceInProcess(b *testing.B, batch *trim.Batch, n int) time.Duration {
	b.Helper()
	solvetest.LoadHiGHS(b)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // one core, like a worker's slot
	from := time.Now()
	for range n {
		_, err := solve.Solve(b.Context(), batch, solve.Options{TimeLimit: time.Minute, Threads: 1}, nil)
		must(b, err)
	}
	return time.Since(from) / time.Duration(n)
}

// shortSolve returns a batch that takes a little over solveTime to prove on this
// machine. One that ran into a time limit would "scale" on a single core.
func shortSolve(b *testing.B) *trim.Batch {
	b.Helper()
	for seed := range uint64(5000) {
		batch := solvetest.Random(solvetest.Mixed, seed)
		batch.Method = trim.Assignment
		batch.TimeLimitSeconds = 0
		solvetest.LoadHiGHS(b)
		plan, err := solve.Solve(b.Context(), batch, solve.Options{TimeLimit: 2 * *solveTime, Threads: 1}, nil)
		if err == nil && plan.Status == trim.Optimal && plan.Seconds > solveTime.Seconds() {
			if each := paceInProcess(b, batch, 5); each >= *solveTime*21/20 && each <= *solveTime*5/4 {
				return batch
			}
		}
	}
	b.Fatal("no batch takes about", *solveTime)
	return nil
}

// ownCPU is the milliseconds that a process has run, at the usual 100 ticks a second.
func ownCPU(pid int) float64 {
	return 10 * float64(statField(pid, userTicksField)+statField(pid, userTicksField+1))
}

func deadChildrenCPU(pid int) float64 {
	return 10 * float64(statField(pid, deadChildTicksField)+statField(pid, deadChildTicksField+1))
}

// familyCPU adds the process's children, dead and alive.
func familyCPU(pid int) float64 {
	total := ownCPU(pid) + deadChildrenCPU(pid)
	for _, child := range children(pid) {
		total += ownCPU(child)
	}
	return total
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

func median(times []time.Duration) float64 {
	return milliseconds(slices.Sorted(slices.Values(times))[len(times)/2])
}

// BenchmarkScaling compares solving in process with one and two workers of one
// slot each, in alternating rounds. Two solves side by side in process show what
// the machine's second core can give at best.
func BenchmarkScaling(b *testing.B) {
	const rounds = 9
	n := max(10, int(2*time.Second / *solveTime))
	r := durableRig(b)
	batch := shortSolve(b)
	var inProcess, sideBySide, one, two, overhead []time.Duration
	for range rounds {
		inProcess = append(inProcess, paceInProcess(b, batch, n))
		r.fill(batch, n)
		each, solving := r.pace(n, 1)
		one = append(one, each)
		overhead = append(overhead, each-solving)
		r.fill(batch, 2*n)
		each, _ = r.pace(2*n, 2)
		two = append(two, each)
		other := make(chan time.Duration, 1)
		go func() { other <- paceInProcess(b, batch, n) }()
		sideBySide = append(sideBySide, (paceInProcess(b, batch, n)+<-other)/4)
	}
	b.ReportMetric(median(inProcess), "solve-ms")
	b.ReportMetric(median(overhead), "overhead-ms")
	b.ReportMetric(median(inProcess)/median(one), "queue/in-process")
	b.ReportMetric(median(one)/median(two), "two/one")
	b.ReportMetric(median(inProcess)/median(sideBySide), "two/one-in-process")
}

// BenchmarkCeiling gives the rate for batches that need no search, and what
// each costs the servers.
func BenchmarkCeiling(b *testing.B) {
	const n = 3000
	r := durableRig(b)
	trivial := solvetest.Batch(b, batch("", 1))
	r.fill(trivial, n/3)
	each, _ := r.pace(n/3, 1)
	b.ReportMetric(milliseconds(each), "one-slot-ms")

	number := func(sql string) float64 {
		value, err := strconv.ParseFloat(r.rows(sql)[0], 64)
		must(b, err)
		return value
	}
	postmaster := statField(int(number(`SELECT pg_backend_pid()`)), parentField)
	costs := func() map[string]float64 {
		return map[string]float64{
			"postgres-cpu-ms": familyCPU(postmaster),
			"nats-cpu-ms":     ownCPU(os.Getpid()), // with this publisher and listener
			"worker-cpu-ms":   deadChildrenCPU(os.Getpid()),
			"wal-bytes":       number(`SELECT pg_current_wal_lsn() - '0/0'`),
			"stored-bytes":    number(`SELECT pg_database_size(current_database())`),
		}
	}
	before := costs()
	r.fill(trivial, n)
	each, _ = r.pace(n, 2, "DECKLE_CONCURRENCY=4")
	b.ReportMetric(1/each.Seconds(), "batches/s")
	for name, after := range costs() {
		b.ReportMetric((after-before[name])/n, name)
	}
}

// BenchmarkBacklog compares a worker's memory after 1,000 batches, with few and with many waiting.
func BenchmarkBacklog(b *testing.B) {
	const done = 1000
	resident := func(waiting int) float64 {
		r := newRig(b)
		r.worker().awaitReady().stop()
		r.fill(solvetest.Batch(b, batch("", 1)), done+waiting)
		results := r.listen()
		worker := r.worker("DECKLE_CONCURRENCY=2", "DECKLE_ACK_WAIT=30s")
		defer worker.stop()
		for range done {
			r.hear(results)
		}
		megabytes := float64(statField(worker.cmd.Process.Pid, residentField)*os.Getpagesize()) / 1e6
		b.ReportMetric(megabytes, fmt.Sprintf("MB-%d-waiting", waiting))
		return megabytes
	}
	b.ReportMetric(resident(100_000)/resident(100), "many/few")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkShortBesideLong times a trivial batch from publication to result,
// with a worker's other slot idle and with it busy.
func BenchmarkShortBesideLong(b *testing.B) {
	r := durableRig(b)
	worker := r.worker("DECKLE_CONCURRENCY=2")
	results := r.listen()
	latency := func() float64 {
		var times []time.Duration
		for range 200 {
			from := time.Now()
			r.publish(batch(rand.Text(), 1))
			r.hear(results)
			times = append(times, time.Since(from))
		}
		return median(times)
	}
	b.ReportMetric(latency(), "alone-ms")
	r.publish(hardBatch(b, "long", 0))
	worker.awaitLog("solving", "long")
	b.ReportMetric(latency(), "beside-long-ms")
}
