package isolate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

const parentVariable = "ISOLATE_TEST_PARENT"

var unhurried = solve.Options{TimeLimit: 5 * time.Minute, Threads: 1}

func TestMain(m *testing.M) {
	serveIfChild(misbehave)
	if library := os.Getenv(parentVariable); library != "" {
		beParent(library)
	}
	goleak.VerifyTestMain(m)
}

// misbehave solves for real, reports the plan with its process id, and then does
// what the batch's id says.
func misbehave(ctx context.Context, b *trim.Batch, options solve.Options, report func(*trim.Plan)) (*trim.Plan, error) {
	if b.ID == "silent" {
		time.Sleep(time.Hour)
	}
	if b.ID == "stillborn" {
		panic("no plan at all")
	}
	if b.ID == "honest" {
		return solve.Solve(ctx, b, options, report)
	}
	if b.ID == "echo" {
		plan, err := trim.Price(b, b.Manual.Patterns)
		if other, _ := trim.Price(b, b.Locked); err == nil {
			plan.Alternatives = []trim.Plan{*other}
			plan.Reason = string(b.Canonical())
		}
		return plan, err
	}
	plan, err := solve.Solve(context.WithoutCancel(ctx), b, solve.Options{KeepOrder: true}, nil)
	if err != nil {
		return nil, err
	}
	plan.Nodes = int64(os.Getpid())
	lie := *plan
	lie.Profit = lie.Profit.Add(trim.NewDecimal(1, 0))
	switch b.ID {
	case "lie first":
		report(&lie)
	case "lie and deny":
		report(&lie)
		return &trim.Plan{Status: trim.Infeasible}, nil
	}
	report(plan)
	last := *plan
	switch b.ID {
	case "drop":
		options.OnDropped(errors.New("too wide"))
	case "lie and hang":
		for range 2 * mostReportedDrops {
			time.Sleep(2 * reportInterval)
			report(&lie)
		}
		options.OnDropped(errors.New("enough"))
		time.Sleep(time.Hour)
	case "hang":
		time.Sleep(time.Hour)
	case "listen":
		<-ctx.Done()
		last.Reason = "heard"
	case "panic":
		panic("out of cheese")
	case "hoard":
		hoard := bytes.Repeat([]byte{1}, 400<<20)
		time.Sleep(time.Hour)
		fmt.Println(len(hoard))
	case "lie":
		last = lie
	case "err":
		return nil, errors.New("lost its way")
	case "options":
		options.OnDropped = nil // the child's own
		last.Reason = fmt.Sprint(options, runtime.GOMAXPROCS(0), os.Getenv("DECKLE_DATABASE_URL"))
	}
	return &last, nil
}

// beParent prints the id of a busy child, and waits to be killed.
func beParent(library string) {
	printChild := func(plan *trim.Plan) { fmt.Println(plan.Nodes) }
	_, err := New(Config{Library: library}).Solve(context.Background(), batch("hang"), unhurried, printChild)
	die(err)
}

func batch(id string) *trim.Batch {
	b, err := trim.Decode([]byte(`{"stock": [{"width": 10}], "orders": [{"width": 3, "min": 3, "price": 5}], "method": "assignment"}`))
	if err != nil {
		panic(err)
	}
	b.ID = id
	return b
}

func newSolver(t testing.TB, memoryLimit int64) *Solver {
	t.Helper()
	s := New(Config{Library: solvetest.Library(t), MemoryLimit: memoryLimit})
	t.Cleanup(s.Close)
	return s
}

func wantPlan(t *testing.T, plan *trim.Plan) (pid int) {
	t.Helper()
	if plan == nil || plan.Profit.String() != "5" || plan.Bound == nil {
		t.Fatalf("got %+v, want a profit of 5 and a bound", plan)
	}
	return int(plan.Nodes)
}

func solveWell(t *testing.T, s *Solver) (pid int) {
	t.Helper()
	plan, err := s.Solve(t.Context(), batch("well"), unhurried, nil)
	if err != nil {
		t.Fatal(err)
	}
	return wantPlan(t, plan)
}

// notingDrops returns options with which a dropped plan does not fail the test, and the causes.
func notingDrops() (solve.Options, *[]string) {
	var causes []string
	options := unhurried
	options.OnDropped = func(cause error) { causes = append(causes, cause.Error()) }
	return options, &causes
}

func send(t *testing.T, pid int, signal syscall.Signal) {
	t.Helper()
	if err := syscall.Kill(pid, signal); err != nil {
		t.Error(err)
	}
}

func awaitDeath(t *testing.T, pid int) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat"); err != nil || bytes.Contains(stat, []byte(") Z ")) {
			return
		}
	}
	t.Fatalf("process %d lives on", pid)
}

func TestAChildIsReusedUntilClose(t *testing.T) {
	s := newSolver(t, 0)
	if version, err := s.Ready(t.Context()); err != nil || !strings.HasPrefix(version, "1.") {
		t.Fatalf("Ready = %q, %v", version, err)
	}
	pid := solveWell(t, s)
	if again := solveWell(t, s); again != pid || pid == os.Getpid() {
		t.Errorf("solved in %d and then %d, under %d", pid, again, os.Getpid())
	}
	s.Close()
	awaitDeath(t, pid)
}

func TestAChildGetsItsOptionsOneCoreAndNoSecrets(t *testing.T) {
	t.Setenv("DECKLE_DATABASE_URL", "secret")
	outcome, err := newSolver(t, 0).Measure(t.Context(), batch("options"), unhurried, nil)
	if want := fmt.Sprint(unhurried, 1, ""); err != nil || outcome.Plan.Reason != want || outcome.PeakMemory < 1<<20 {
		t.Errorf("got %+v, %v; want %q and some memory", outcome, err, want)
	}
}

func TestAnOverrunGivesTheBestPlanSoFar(t *testing.T) {
	t.Parallel()
	s := newSolver(t, 0)
	solveWell(t, s)
	plan, err := s.Solve(t.Context(), batch("hang"), solve.Options{TimeLimit: 5 * time.Second}, nil)
	if err != nil {
		t.Fatal(err)
	}
	awaitDeath(t, wantPlan(t, plan))
	if plan.Seconds < 5 || plan.Patterns[0].Knives == nil {
		t.Errorf("got %+v, want the whole wait and the knives", plan)
	}
	solveWell(t, s)
}

func TestAnOverrunWithoutAPlanIsUnknown(t *testing.T) {
	plan, err := newSolver(t, 0).Solve(t.Context(), batch("silent"), solve.Options{TimeLimit: time.Millisecond}, nil)
	if err != nil || plan.Status != trim.Unknown || plan.BatchID != "silent" || plan.Reason == "" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestCancellingGivesTheBestPlanSoFar(t *testing.T) {
	for id, reason := range map[string]string{"listen": "heard", "hang": ""} {
		ctx, cancel := context.WithCancel(t.Context())
		plan, err := newSolver(t, 0).Solve(ctx, batch(id), unhurried, func(plan *trim.Plan) {
			send(t, int(plan.Nodes), syscall.SIGINT)
			send(t, int(plan.Nodes), syscall.SIGTERM)
			cancel()
		})
		wantPlan(t, plan)
		if err != nil || plan.Reason != reason {
			t.Errorf("%s: got the reason %q, %v", id, plan.Reason, err)
		}
	}
}

func TestAFrozenChildDoesNotBlockALargeRequest(t *testing.T) {
	s := newSolver(t, 0)
	send(t, solveWell(t, s), syscall.SIGSTOP)
	plan, err := s.Solve(t.Context(), batch(strings.Repeat("x", 1<<20)), solve.Options{TimeLimit: time.Millisecond}, nil)
	if err != nil || plan.Status != trim.Unknown {
		t.Errorf("got %v", err)
	}
}

func TestAFailureNamesItsCauseAndSparesTheNextBatch(t *testing.T) {
	for _, c := range []struct {
		id, cause string
		signal    syscall.Signal
		hasPlan   bool
	}{
		{"panic", "out of cheese", 0, true},
		{"hang", "signal: killed", syscall.SIGKILL, true},
		{"hang", "SIGABRT", syscall.SIGABRT, true},
		{"hoard", "memory limit of 300 MiB", 0, true},
		{"err", "lost its way", 0, true},
		{"lie", "fails the check", 0, true},
		{"stillborn", "no plan at all", 0, false},
	} {
		t.Run(c.cause, func(t *testing.T) {
			s := newSolver(t, 300<<20)
			options, _ := notingDrops()
			plan, err := s.Solve(t.Context(), batch(c.id), options, func(plan *trim.Plan) {
				if c.signal != 0 {
					send(t, int(plan.Nodes), c.signal)
				}
			})
			if _, ok := errors.AsType[*Failure](err); !ok || !strings.Contains(err.Error(), c.cause) || strings.Contains(err.Error(), "\n") {
				t.Errorf("got %q, want a Failure on one line", err)
			}
			if (plan != nil) != c.hasPlan {
				t.Errorf("got the plan %+v", plan)
			} else if plan != nil && (trim.Check(batch(c.id), plan) != nil || plan.Patterns[0].Knives == nil) {
				t.Errorf("got %+v, want a checked plan with its knives", plan)
			}
			solveWell(t, s)
		})
	}
}

func TestWhatAChildDropsReachesTheParent(t *testing.T) {
	options, causes := notingDrops()
	plan, err := newSolver(t, 0).Solve(t.Context(), batch("drop"), options, nil)
	wantPlan(t, plan)
	if err != nil || !slices.Equal(*causes, []string{"too wide"}) {
		t.Errorf("got %v, and the drops %q", err, *causes)
	}
}

func TestAfterAReportThatFailsTheCheckPlansCountAndProofsDoNot(t *testing.T) {
	s := newSolver(t, 0)
	options, causes := notingDrops()
	b := batch("lie first")
	wantUnproved := func(plan *trim.Plan) {
		if plan == nil || plan.Profit.String() != "5" || plan.Status != trim.Feasible || plan.Bound != nil || trim.Check(b, plan) != nil {
			t.Fatalf("got %+v, want a valid plan with a profit of 5 and no bound", plan)
		}
	}
	plan, err := s.Solve(t.Context(), b, options, wantUnproved)
	wantUnproved(plan)
	liar := int(plan.Nodes)
	if err != nil || len(*causes) != 1 || !strings.Contains((*causes)[0], "fails the check") {
		t.Errorf("got %v, and the drops %q", err, *causes)
	}
	if solveWell(t, s) == liar {
		t.Error("the child that went wrong was used again")
	}
}

func TestABatchIsNotInfeasibleBecauseItsPlanFailedTheCheck(t *testing.T) {
	options, _ := notingDrops()
	plan, err := newSolver(t, 0).Solve(t.Context(), batch("lie and deny"), options, nil)
	if _, failed := errors.AsType[*Failure](err); !failed || plan != nil {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestAGoodPlanOutlastsAnyNumberOfBadReports(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	drops := 0
	options := unhurried
	options.OnDropped = func(cause error) {
		if cause.Error() == "enough" {
			cancel()
			return
		}
		drops++
	}
	plan, err := newSolver(t, 0).Solve(ctx, batch("lie and hang"), options, func(report *trim.Plan) { wantPlan(t, report) })
	wantPlan(t, plan)
	if err != nil || drops == 0 || drops > mostReportedDrops {
		t.Errorf("got %v after %d drops", err, drops)
	}
}

func TestARescuedPlansAlternativesAreInCuttingOrder(t *testing.T) {
	b := solvetest.Batch(t, `{"id": "hang", "alternatives": 2, "stock": [{"width": 100}],
		"orders": [{"width": 50, "min": 2, "max": 9}, {"width": 25, "min": 4, "max": 9}, {"width": 20, "min": 5, "max": 9}]}`)
	ctx, cancel := context.WithCancel(t.Context())
	plan, err := newSolver(t, 0).Solve(ctx, b, unhurried, func(*trim.Plan) { cancel() })
	if err != nil || len(plan.Alternatives) == 0 {
		t.Fatalf("got %+v, %v", plan, err)
	}
	for _, other := range plan.Alternatives {
		if other.Patterns[0].Knives == nil {
			t.Errorf("an alternative has no knives: %+v", other)
		}
	}
}

func TestAChildThatDiedWaitingIsReplaced(t *testing.T) {
	s := newSolver(t, 0)
	send(t, solveWell(t, s), syscall.SIGKILL)
	<-s.idle[0].exited
	solveWell(t, s)
}

func TestARefusalCrossesIntact(t *testing.T) {
	b := batch("large")
	b.Orders[0].Min = 9_000_000
	b.Orders[0].Max = 9_000_000
	plan, err := newSolver(t, 0).Solve(t.Context(), b, unhurried, nil)
	if refusal, ok := errors.AsType[*trim.BatchError](err); !ok || plan != nil || refusal.Faults[0].Path != "method" {
		t.Errorf("got %v, %v", plan, err)
	}
}

func TestBothWordingsOfAReasonCrossIntact(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := solvetest.Batch(t, `{"id": "honest", "min_pieces": 3, "stock": [{"width": 100}], "orders": [{"width": 45, "min": 2}]}`)
	want, err := solve.Solve(t.Context(), b, unhurried, nil)
	if err != nil || want.PlainReason == "" {
		t.Fatalf("in this process: %+v, %v", want, err)
	}
	plan, err := newSolver(t, 0).Solve(t.Context(), b, unhurried, nil)
	if err != nil || plan.Reason != want.Reason || plan.PlainReason != want.PlainReason {
		t.Errorf("got %+v, %v; want %+v", plan, err, want)
	}
}

func TestAnOrderBookAndItsAlternativesCrossIntact(t *testing.T) {
	b := solvetest.Batch(t, `{"id": "echo", "alternatives": 1, "web": {"grammage_gsm": 80}, "remnant": {"min_width": 100, "worth": 0.5},
		"stock": [{"width": 1000}], "machines": [{"id": "M", "max_rolls": 5, "change_cost": 0}], "change_cost": 9,
		"orders": [{"width": 300, "length_m": 500, "measure": "kg", "min": 40, "price": 5, "shortfall_cost": 0, "machines": ["M"], "group": "G"}],
		"locked": [{"rolls": 1, "remnant": 200, "pieces": [{"order": "1"}]}],
		"manual": {"patterns": [{"rolls": 1, "remnant": 200, "locked": true, "pieces": [{"order": "1"}]},
			{"rolls": 1, "pieces": [{"order": "1", "count": 3}]}]}}`)
	plan, err := newSolver(t, 0).Solve(t.Context(), b, unhurried, nil)
	if err != nil || plan.Reason != string(b.Canonical()) || len(plan.Alternatives) != 1 {
		t.Fatalf("got %+v, %v", plan, err)
	}
	if shortfall := plan.Alternatives[0].Production[0].Shortfall; shortfall.String() != "28" {
		t.Errorf("the alternative is %s short", shortfall)
	}
}

func TestAMissingLibraryIsNoFailureOfTheBatch(t *testing.T) {
	s := New(Config{Library: "/no/such/libhighs.so.1"})
	defer s.Close()
	_, ready := s.Ready(t.Context())
	_, solved := s.Solve(t.Context(), batch("well"), unhurried, nil)
	for _, err := range []error{ready, solved} {
		if _, ok := errors.AsType[*highs.LibraryError](err); !ok {
			t.Errorf("got %v, want a LibraryError", err)
		}
	}
}

func TestSolvesRunSideBySide(t *testing.T) {
	s := newSolver(t, 0)
	ctx, cancel := context.WithCancel(t.Context())
	var reported, solves sync.WaitGroup
	for range 3 {
		reported.Add(1)
		solves.Go(func() {
			if _, err := s.Solve(ctx, batch("listen"), unhurried, func(*trim.Plan) { reported.Done() }); err != nil {
				t.Error(err)
			}
		})
	}
	reported.Wait()
	cancel()
	solves.Wait()
}

func TestNoChildOutlivesAKilledParent(t *testing.T) {
	for _, state := range []syscall.Signal{syscall.SIGCONT, syscall.SIGSTOP} {
		parent := exec.CommandContext(t.Context(), "/proc/self/exe")
		parent.Env = append(os.Environ(), parentVariable+"="+solvetest.Library(t))
		out, err := parent.StdoutPipe()
		if err := errors.Join(err, parent.Start()); err != nil {
			t.Fatal(err)
		}
		var child int
		if _, err := fmt.Fscan(out, &child); err != nil {
			t.Fatal(err)
		}
		send(t, child, state)
		send(t, parent.Process.Pid, syscall.SIGKILL)
		_ = parent.Wait()
		awaitDeath(t, child)
	}
}

// BenchmarkOverhead solves a trivial batch in this process and in a warm child.
func BenchmarkOverhead(b *testing.B) {
	solvetest.LoadHiGHS(b)
	trivial := batch("well")
	for name, solver := range map[string]solveFunc{"in-process": solve.Solve, "child": newSolver(b, 0).Solve} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := solver(b.Context(), trivial, unhurried, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
