package desk_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
	"github.com/deckle/deckle/worker"
)

func TestMain(m *testing.M) {
	worker.RunIfChild()
	m.Run()
}

// patience is how long a test waits for anything, on however busy a machine.
const patience = 2 * time.Minute

// rig is a desk on servers of its own. It has no worker until a test starts one.
type rig struct {
	desk.Service
	t           *testing.T
	nats        *localtest.NATSServer
	databaseURL string
}

func newRig(t *testing.T) rig {
	t.Helper()
	r := rig{t: t, nats: localtest.NATS(t), databaseURL: localtest.Database(t)}
	r.Log = slog.New(slog.NewTextHandler(t.Output(), nil))
	var err error
	r.Store, err = store.Open(t.Context(), r.databaseURL)
	must(t, err)
	t.Cleanup(r.Store.Close)
	_, err = r.Store.Migrate(t.Context())
	must(t, err)
	r.Queue, err = queue.Connect(queue.Config{URL: r.nats.URL})
	must(t, err)
	t.Cleanup(r.Queue.Close)
	must(t, r.Queue.Prepare(t.Context()))
	return r
}

// in returns the rig for a subtest.
func (r rig) in(t *testing.T) rig {
	r.t = t
	return r
}

func (r rig) startWorker() {
	config := worker.Config{
		DatabaseURL: r.databaseURL, NATS: worker.NATS{URL: r.nats.URL},
		HiGHSLibrary: solvetest.Library(r.t), Concurrency: 1, Logger: r.Log,
	}
	var running sync.WaitGroup
	running.Go(func() {
		if err := worker.Run(r.t.Context(), config); err != nil && !errors.Is(err, context.Canceled) {
			r.t.Error(err)
		}
	})
	r.t.Cleanup(running.Wait)
}

func (r rig) open(id string) *desk.State {
	r.t.Helper()
	state, err := r.Open(r.t.Context(), id)
	must(r.t, err)
	return state
}

func (r rig) seen(id string) desk.Version {
	r.t.Helper()
	return r.open(id).Version()
}

func (r rig) edit(id string, edits ...desk.Edit) *desk.State {
	r.t.Helper()
	for _, edit := range edits {
		_, err := r.Edit(r.t.Context(), r.seen(id), edit)
		must(r.t, err)
	}
	return r.open(id)
}

// solved waits for the search on top to end.
func (r rig) solved(id string) *desk.State {
	r.t.Helper()
	eventually(r.t, "the search to end", func() bool { return !r.open(id).Step.Solving })
	return r.open(id)
}

// lay puts a step on the desk, named after the test, and returns that name.
func (r rig) lay(step store.DeskStep) string {
	r.t.Helper()
	id := r.t.Name()
	step.Batch.ID = id
	if step.Plan != nil {
		step.Plan.BatchID = id
	}
	must(r.t, r.Store.PushStep(r.t.Context(), 0, &step))
	return id
}

// revise stores a revision as a worker would.
func (r rig) revise(b *trim.Batch, plan *trim.Plan) {
	r.t.Helper()
	claim, err := r.Store.Claim(r.t.Context(), store.Message{BatchID: b.ID, Batch: b, Data: b.Canonical(), Published: time.Now()})
	must(r.t, err)
	_, err = r.Store.Save(r.t.Context(), claim, plan, store.Versions{})
	must(r.t, err)
}

func decode(t *testing.T, text string) *trim.Batch {
	t.Helper()
	b, err := trim.Decode([]byte(text))
	must(t, err)
	return b
}

// priced returns a step whose plan has these patterns, and is proved optimal.
func priced(t *testing.T, batch string, patterns ...trim.Pattern) (step store.DeskStep) {
	t.Helper()
	step.Batch = decode(t, batch)
	plan, err := trim.Price(step.Batch, patterns)
	must(t, err)
	plan.SetBound(plan.Profit)
	step.Plan = plan
	return step
}

// cut returns a pattern on stock "jumbo", with a piece for each letter of the orders.
func cut(rolls int, orders string) trim.Pattern {
	pattern := trim.Pattern{Stock: "jumbo", Rolls: rolls}
	for _, order := range orders {
		if last := len(pattern.Pieces) - 1; last >= 0 && pattern.Pieces[last].Order == string(order) {
			pattern.Pieces[last].Count++
		} else {
			pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: string(order), Count: 1})
		}
	}
	return pattern
}

// spell writes the plan on top as "1×AA cut, 2×AB locked (1 cut), 3×B".
func spell(state *desk.State) string {
	var words []string
	for i, pattern := range state.Step.Plan.Patterns {
		word := fmt.Sprint(pattern.Rolls, "×")
		for _, piece := range pattern.Pieces {
			word += strings.Repeat(piece.Order, piece.Count)
		}
		if pattern.Cut {
			word += " cut"
		} else if pattern.Locked {
			word += " locked"
		}
		if cut := state.Tally.Cut[i]; cut > 0 && !pattern.Cut {
			word += fmt.Sprintf(" (%d cut)", cut)
		}
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantRefusal(t *testing.T, err error, kind message.Kind) {
	t.Helper()
	if refusal, refused := errors.AsType[*desk.Refusal](err); !refused || refusal.Kind() != kind {
		t.Errorf("got %v, want the refusal %q", err, kind)
	}
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain for " + what)
		}
	}
}
