package worker

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	// probeTimeout is how long a server has to answer on behalf of a probe or a scrape.
	probeTimeout = 3 * time.Second
	// headerTimeout frees the connection of a client that never finishes its request.
	headerTimeout = 10 * time.Second
	// recentClaim is how long a failed claim keeps the worker unready. Its batch
	// comes back every retryDelay, so a fault that lasts is always recent.
	recentClaim = 3 * retryDelay
)

// serveHTTP serves until stop is called. The worker is unready once running has ended.
func (w *worker) serveHTTP(running context.Context) (stop func()) {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(w.metrics.registry, promhttp.HandlerOpts{}))
	// An outage of a server is no reason to restart a worker, which may hold a finished solve.
	mux.HandleFunc("GET /healthz", func(out http.ResponseWriter, _ *http.Request) { fmt.Fprintln(out, "ok") })
	mux.HandleFunc("GET /readyz", func(out http.ResponseWriter, request *http.Request) {
		if running.Err() != nil {
			http.Error(out, "stopping", http.StatusServiceUnavailable)
		} else if err := w.ready(request.Context()); err != nil {
			http.Error(out, err.Error(), http.StatusServiceUnavailable)
		} else {
			fmt.Fprintln(out, "ok")
		}
	})
	server := &http.Server{Handler: mux, ReadHeaderTimeout: headerTimeout}
	w.log.Info("serving health and metrics", "address", w.config.Listener.Addr().String())
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := server.Serve(w.config.Listener); !errors.Is(err, http.ErrServerClosed) {
			w.log.Error("cannot serve health and metrics", "error", err)
		}
	}()
	return func() {
		_ = server.Close()
		<-done
	}
}

// ready names what is missing. The details, which hold addresses and user names, are for the log alone.
func (w *worker) ready(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	var missing []error
	if _, err := w.queue.Backlog(ctx); err != nil {
		missing = append(missing, errors.New("waiting for NATS"))
	}
	failed := w.claimFailed.Load()
	cannotClaim := failed != nil && time.Since(*failed) < recentClaim
	if cannotClaim || !w.databaseIsUp.Load() || w.store.Ping(ctx) != nil {
		missing = append(missing, errors.New("waiting for Postgres"))
	}
	for range w.unstored.Range {
		missing = append(missing, errors.New("a result cannot be stored"))
		break
	}
	if w.solverIsDown.Load() {
		missing = append(missing, errors.New("the solver does not start"))
	}
	return errors.Join(missing...)
}
