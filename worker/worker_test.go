package worker_test

import (
	"context"
	"encoding/json"
	"log"
	"log/slog"
	"os"
	"os/signal"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/goleak"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
	"github.com/deckle/deckle/worker"
)

func TestMain(m *testing.M) {
	worker.RunIfChild()
	m.Run()
}

func ExampleRun() {
	worker.RunIfChild()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	err := worker.Run(ctx, worker.Config{
		DatabaseURL:   os.Getenv("DATABASE_URL"),
		NATS:          worker.NATS{URL: os.Getenv("NATS_URL")},
		ShutdownGrace: 25 * time.Second,
	})
	if err != nil {
		log.Print(err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The failures of a worker are tested on real processes, in internal/faults.
func TestAnotherProgramCanRunAWorker(t *testing.T) {
	config := worker.Config{DatabaseURL: localtest.Database(t), Logger: slog.New(slog.NewTextHandler(t.Output(), nil))}
	before := goleak.IgnoreCurrent()
	t.Cleanup(func() { goleak.VerifyNone(t, before) })
	config.NATS.URL = localtest.NATS(t).URL
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- worker.Run(ctx, config) }()
	defer func() {
		stop()
		must(t, <-ended)
	}()

	conn, err := nats.Connect(config.NATS.URL)
	must(t, err)
	defer conn.Close()
	results, err := conn.SubscribeSync("deckle.results")
	must(t, err)
	batch := []byte(`{"id": "b", "stock": [{"width": 100}], "orders": [{"width": 30, "min": 6}]}`)
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) { // until the stream exists
		_, err = conn.Request("deckle.batches", batch, time.Minute)
		if err == nil || time.Now().After(deadline) {
			break
		}
	}
	must(t, err)
	msg, err := results.NextMsg(time.Minute)
	must(t, err)
	var announced trim.Plan
	must(t, json.Unmarshal(msg.Data, &announced))

	db, err := store.Open(ctx, config.DatabaseURL)
	must(t, err)
	defer db.Close()
	stored, err := db.Result(ctx, "b", 0)
	must(t, err)
	if announced.Rolls != 2 || stored.Plan.Rolls != 2 {
		t.Errorf("announced %d rolls and stored %d, want 2", announced.Rolls, stored.Plan.Rolls)
	}
}

func TestRunRefusesAConfigThatCannotWork(t *testing.T) {
	for _, config := range []worker.Config{{}, {DatabaseURL: "x", NATS: worker.NATS{URL: "x"}, Concurrency: -1}} {
		if worker.Run(t.Context(), config) == nil {
			t.Errorf("Run accepted %+v", config)
		}
	}
}
