package isolate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

// reportInterval spaces out reports: a bound can tighten thousands of times a
// second, and each report carries the whole plan.
const reportInterval = 25 * time.Millisecond

type solveFunc func(context.Context, *trim.Batch, solve.Options, func(*trim.Plan)) (*trim.Plan, error)

// RunIfChild never returns in a process that a Solver started. A child is the
// same executable as its parent, so main and TestMain must call this first.
func RunIfChild() { serveIfChild(solve.Solve) }

func serveIfChild(solver solveFunc) {
	library, isChild := os.LookupEnv(libraryVariable)
	if !isChild {
		return
	}
	// A service manager signals every process of the service. When to stop is
	// for the parent to say.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	nameProcess()
	out := &relay{encoder: json.NewEncoder(os.NewFile(repliesFD, "replies"))}
	var greeting reply
	if err := highs.Load(library); !errors.As(err, &greeting.Library) {
		greeting.Version = highs.Version()
	}
	out.send(greeting)
	if greeting.Library != nil {
		os.Exit(1)
	}
	// The pipe closes when the parent dies, however it dies.
	if err := serve(os.NewFile(requestsFD, "requests"), out, solver); !errors.Is(err, io.EOF) {
		die(err)
	}
	os.Exit(0)
}

func die(err error) {
	fmt.Fprintln(os.Stderr, err)
	os.Exit(1)
}

// serve keeps reading while it solves, so that it hears a stop.
func serve(in io.Reader, out *relay, solver solveFunc) error {
	decoder := json.NewDecoder(in)
	stop := func() {}
	for {
		var r request
		err := decoder.Decode(&r)
		stop()
		if err != nil {
			return err
		}
		if r.Batch != nil {
			stop = begin(r, out, solver)
		}
	}
}

func begin(r request, out *relay, solver solveFunc) context.CancelFunc {
	// The collector would otherwise borrow the cores of other solves.
	runtime.GOMAXPROCS(min(max(1, r.Options.Threads), runtime.NumCPU()))
	resetPeakMemory()
	ctx, stop := context.WithCancel(context.Background())
	r.Options.OnDropped = out.dropped
	go func() { out.send(lastReply(solver(ctx, r.Batch, r.Options, out.report))) }()
	return stop
}

// relay writes a child's replies.
type relay struct {
	mu      sync.Mutex
	encoder *json.Encoder
	held    *trim.Plan // the latest report, waiting for its turn
	sentAt  time.Time
	hasPlan bool
}

// report sends a solve's first plan at once, and anything else within reportInterval.
func (r *relay) report(plan *trim.Plan) {
	r.mu.Lock()
	defer r.mu.Unlock()
	wait := reportInterval - time.Since(r.sentAt)
	isFirstPlan := plan.Status.HasPlan() && !r.hasPlan
	if wait <= 0 || isFirstPlan {
		r.write(reply{Plan: plan})
		return
	}
	if r.held == nil {
		time.AfterFunc(wait, r.flush)
	}
	r.held = plan
}

// dropped passes on a line for the log, which only the parent has. A held report keeps its turn.
func (r *relay) dropped(cause error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.encode(reply{Dropped: cause.Error()})
}

func (r *relay) flush() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.held != nil {
		r.write(reply{Plan: r.held})
	}
}

func (r *relay) send(message reply) {
	if message.Plan == nil {
		r.flush()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.write(message)
}

func (r *relay) write(message reply) {
	r.encode(message)
	r.held = nil
	r.sentAt = time.Now()
	r.hasPlan = !message.Last && message.Plan != nil && message.Plan.Status.HasPlan()
}

func (r *relay) encode(message reply) {
	if err := r.encoder.Encode(message); err != nil {
		die(err)
	}
}
