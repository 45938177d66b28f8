package floor_test

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/nats-io/nats.go"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/web/floor"
	"github.com/deckle/deckle/internal/web/planner"
	"github.com/deckle/deckle/internal/web/webtest"
)

// gateVariable tells a worker the address of its test's gate.
const gateVariable = "FLOOR_TEST_GATE"

func TestMain(m *testing.M) {
	if address := os.Getenv(gateVariable); address != "" {
		slog.SetDefault(slog.New(gatedLog{slog.NewTextHandler(os.Stderr, nil), address}))
	}
	webtest.Main(m)
}

// gatedLog stops a worker at the start of each solve, when it has read the record,
// until the gate answers. A solve then lasts as long as its test needs, on any machine.
type gatedLog struct {
	slog.Handler
	gate string
}

func (l gatedLog) WithAttrs(attributes []slog.Attr) slog.Handler {
	return gatedLog{l.Handler.WithAttrs(attributes), l.gate}
}

func (l gatedLog) Handle(ctx context.Context, line slog.Record) error {
	if strings.HasPrefix(line.Message, "solving") {
		if response, err := http.Get(l.gate); err == nil {
			response.Body.Close()
		}
	}
	return l.Handler.Handle(ctx, line)
}

// gateSolves holds every solve of the workers that start after it. The function
// that it returns waits for the next solve, and returns another that lets it go on.
func gateSolves(t *testing.T) (nextSolve func() (release func())) {
	solves := make(chan func())
	gate := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		held, release := context.WithCancel(r.Context())
		defer release()
		select {
		case solves <- release:
		case <-held.Done():
		}
		<-held.Done()
	}))
	t.Cleanup(gate.Close)
	t.Setenv(gateVariable, gate.URL)
	return func() func() {
		t.Helper()
		select {
		case release := <-solves:
			return release
		case <-time.After(webtest.Patience):
			t.Fatal("waited in vain for a solve")
			return nil
		}
	}
}

// mill is a server with the planner's and the operator's pages.
type mill struct {
	*webtest.Rig
	t        *testing.T
	operator string // a token
}

func newMill(t *testing.T) mill {
	rig := webtest.Start(t, planner.Mount, floor.Mount)
	return mill{rig, t, rig.AddPerson("night-shift", people.Operator)}
}

// publish sends a batch as order intake does.
func (m mill) publish(batch string) {
	m.t.Helper()
	connection, err := nats.Connect(m.NATS.URL)
	webtest.Must(m.t, err)
	defer connection.Close()
	_, err = connection.Request(queue.BatchSubject, []byte(batch), webtest.Patience)
	webtest.Must(m.t, err)
}

// plan publishes a batch, and waits until it is the given revision.
func (m mill) plan(id string, revision int, batch string) {
	m.t.Helper()
	m.publish(batch)
	webtest.Eventually(m.t, "a revision of "+id, func() bool {
		marker, err := m.Dispatch.Store.CutMarker(m.t.Context(), id)
		webtest.Must(m.t, err)
		return marker.Revision == revision
	})
}

func (m mill) record(id string) cuts.Record {
	m.t.Helper()
	record, err := m.Dispatch.Store.Cuts(m.t.Context(), id)
	webtest.Must(m.t, err)
	return record
}

// made sums the record's product rolls by order.
func (m mill) made(id string) map[string]int {
	made := map[string]int{}
	for _, run := range m.record(id).Runs() {
		for _, piece := range run.Pieces {
			made[piece.Order] += run.Rolls * piece.Count
		}
	}
	return made
}

// tablet signs the operator in, on a screen that lies on its side.
func (m mill) tablet() *webtest.Browser {
	b := m.Browser(m.operator)
	b.Do(chromedp.EmulateViewport(1024, 768))
	return b
}

// rested waits until the screen takes a tap.
func rested(b *webtest.Browser) { b.Until(`document.querySelector('#screen:not([data-resting])')`) }

func tap(b *webtest.Browser, button string, then ...string) {
	rested(b)
	b.Press(button)
	b.See(then...)
}

// monday has one best plan, whatever the solver: its groups keep the orders apart, and
// its knives stand for A. So it cuts 8 raw rolls of A + A, and then 2 each for B and C.
func monday(moreOrders string) string {
	return `{"id": "monday", "currency": "EUR", "labels": {"machine": "Winder 2"}, "change_cost": 10, "time_limit_seconds": 600,
		"stock": [{"id": "jumbo", "width": 2020, "edge_trim": 10, "cost": 7319}], "current_setting": [900, 900],
		"orders": [
			{"id": "A", "customer": "Box plant", "group": "brown", "width": 900, "min": 16, "price": 4177},
			{"id": "B", "customer": "Sack works", "group": "white", "width": 660, "min": 6, "price": 3181},
			{"id": "C", "customer": "Tube winders", "group": "coated", "width": 490, "min": 8, "price": 2393}` + moreOrders + `]}`
}

// rush fits into the trim of A + A.
const rush = `, {"id": "RUSH", "customer": "Label printer", "group": "brown", "width": 200, "min": 5, "price": 1259}`
