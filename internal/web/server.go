// Package web serves Deckle over HTTP: pages for people, and an interface for
// programs. A server keeps nothing of its own, so any number can run side by side.
//
// Every request passes the checks in guard.go before it reaches a handler. A
// GET must change nothing, because a viewer may send it.
package web

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/people"
)

const (
	headerTimeout = 10 * time.Second
	// transferTimeout lets the largest upload through at 2 Mbit/s.
	transferTimeout = 2 * time.Minute
	// shutdownGrace is for ordinary requests. Streams and waits end at once.
	shutdownGrace = 5 * time.Second
	// maxHeaderBytes holds a URL with the longest batch id, escaped.
	maxHeaderBytes = 256 << 10
)

// Config says what a Server serves, and to whom.
type Config struct {
	Dispatch dispatch.Service
	Tokens   Tokens
	Hosts    []string // the names by which it is reached, besides localhost and its own address
	Limits   Limits
	Logger   *slog.Logger
}

// Server is an http.Handler. Mount all handlers before it serves.
type Server struct {
	Dispatch dispatch.Service
	Log      *slog.Logger

	tokens           Tokens
	hosts            []string
	rates            *rates
	streams, uploads slots
	mux              *http.ServeMux
	rights           map[string]people.Right // by pattern
	sections         []Section
	closing          context.Context // ends when the server begins to shut down
	close            context.CancelFunc
}

// New returns a server with its own pages and the HTTP interface, and whatever mounts add.
func New(config Config, mounts ...func(*Server)) (*Server, error) {
	if err := config.Tokens.Check(); err != nil {
		return nil, err
	}
	limits := config.Limits.withDefaults()
	s := &Server{
		Dispatch: config.Dispatch, Log: cmp.Or(config.Logger, slog.Default()),
		tokens: config.Tokens, hosts: config.Hosts, mux: http.NewServeMux(),
		rights: map[string]people.Right{}, sections: []Section{NewPlan, Batches, Report},
		rates: newRates(limits.Rate), streams: make(slots, limits.Streams), uploads: make(slots, limits.Uploads),
	}
	s.closing, s.close = context.WithCancel(context.Background())
	s.mountStatic()
	s.mountSignIn()
	s.mountHealth()
	s.mountBatches()
	s.mountReport()
	s.mountImport()
	s.mountAPI()
	s.Handle("/", func(_ http.ResponseWriter, r *http.Request) error {
		if isReading(r) {
			return Refuse(http.StatusNotFound, "There is nothing at this address.")
		}
		return Refuse(http.StatusNotFound, "Nothing at this address takes a %s request.", r.Method)
	})
	for _, mount := range mounts {
		mount(s)
	}
	return s, nil
}

// Handler answers a request. If it returns an error, it must have written
// nothing: the server then shows the error, as a page or as JSON.
type Handler func(http.ResponseWriter, *http.Request) error

// Handle mounts a handler at a pattern of http.ServeMux. Allow says who may use it.
func (s *Server) Handle(pattern string, handle Handler) {
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		if err := handle(w, r); err != nil {
			s.fail(w, r, err)
		}
		if r.MultipartForm != nil { // net/http cleans up only after the request that it made, not a copy
			_ = r.MultipartForm.RemoveAll()
		}
	})
}

// Serve answers requests until ctx ends, and then returns nil.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: headerTimeout, ReadTimeout: transferTimeout, WriteTimeout: maxWait + transferTimeout,
		MaxHeaderBytes: maxHeaderBytes, ErrorLog: slog.NewLogLogger(s.Log.Handler(), slog.LevelWarn),
	}
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	s.close()
	grace, cancel := context.WithTimeout(context.Background(), shutdownGrace)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

func (s *Server) mountHealth() {
	s.Allow(people.Anyone, "GET "+readyPath)
	s.mux.HandleFunc("GET "+readyPath, func(w http.ResponseWriter, r *http.Request) {
		if down := s.serverDown(r.Context()); down != "" {
			http.Error(w, down+" does not answer", http.StatusServiceUnavailable)
			return
		}
		_, _ = w.Write([]byte("ready\n"))
	})
}

// serverDown names a server that does not answer, or is empty.
func (s *Server) serverDown(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	switch {
	case s.Dispatch.Store.Ping(ctx) != nil:
		return "The database (Postgres)"
	case s.Dispatch.Queue.Connected() != nil:
		return "The queue (NATS)"
	}
	return ""
}
