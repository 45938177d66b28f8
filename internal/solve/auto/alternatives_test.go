package auto

import (
	"context"
	"testing"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// A model of a huge problem takes tenths of a second. Allocations show whether one is built, on a machine of any speed.
func TestAlternativesBuildNoModelOnceTheTimeIsUp(t *testing.T) {
	solvetest.LoadHiGHS(t)
	b := books.Kind{Changes: true}.Book(books.Size{Orders: 100, Stocks: 3, Machines: 1}, 1)
	b.Alternatives = 2
	p := method.New(b)
	tracker := method.NewTracker(p, nil)
	options := Options{Threads: 1, Params: DefaultParams()}
	options.Params.Huge.Pairs = 0
	startHuge(t.Context(), p, tracker, options.Params)
	if _, stepwise := tracker.Limits(); stepwise {
		t.Fatal("the batch is too small for a search for the fewest changes")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if count := testing.AllocsPerRun(1, func() { findAlternatives(ended, p, tracker, options) }); count > float64(len(p.Items)) {
		t.Errorf("there were %v allocations", count)
	}
}
