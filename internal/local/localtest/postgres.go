// Package localtest gives tests real NATS and Postgres servers, which end with
// the test. DECKLE_POSTGRES_BIN selects another Postgres than the fetched one.
package localtest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/local"
)

var databases atomic.Int64

// shared is the server behind Database: one for the whole test process.
var shared = sync.OnceValues(func() (*local.Postgres, error) {
	dir, err := os.MkdirTemp("", "deckle-test-")
	if err != nil {
		return nil, err
	}
	// The janitor outlives this process, even after a panic, and removes the
	// folder once Postgres has let go of it. So packages need no TestMain.
	janitor := exec.Command("sh", "-c", `read -r _; flock "$0" true; rm -rf "$0"`, dir)
	janitor.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := janitor.StdinPipe(); err != nil {
		return nil, err
	}
	if err := janitor.Start(); err != nil {
		return nil, err
	}
	go func() { _ = janitor.Wait() }() // keeps its input open for as long as we live
	config, err := postgresConfig(dir)
	if err != nil {
		return nil, err
	}
	return local.StartPostgres(context.Background(), config)
})

func postgresConfig(dir string) (local.PostgresConfig, error) {
	bin, err := deps.FindPostgres(os.Getenv("DECKLE_POSTGRES_BIN"))
	if err != nil {
		return local.PostgresConfig{}, fmt.Errorf("%w (in a clone: make deps)", err)
	}
	port, err := local.FreePort()
	return local.PostgresConfig{Bin: bin, Dir: dir, Port: port, Throwaway: true}, err
}

// Database returns a superuser's URL for a new, empty database that is dropped
// when the test ends. Roles belong to the server, which tests share.
func Database(t testing.TB) string {
	t.Helper()
	return DatabaseIn(t, "UTF8")
}

// DatabaseIn is Database in an encoding such as LATIN1.
func DatabaseIn(t testing.TB, encoding string) string {
	t.Helper()
	server, err := shared()
	must(t, err)
	run := func(sql string) {
		ctx := context.Background()
		conn, err := pgx.Connect(ctx, server.URL("postgres"))
		must(t, err)
		defer conn.Close(ctx)
		_, err = conn.Exec(ctx, sql)
		must(t, err)
	}
	name := fmt.Sprintf("test_%d", databases.Add(1))
	run("CREATE DATABASE " + name + " TEMPLATE template0 ENCODING " + encoding)
	t.Cleanup(func() { run("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)") })
	return server.URL(name)
}

// PostgresServer is a server of one test's own, which it can stop and start.
type PostgresServer struct {
	URL string // of an empty database, for a superuser

	t       testing.TB
	config  local.PostgresConfig
	running *local.Postgres
}

// Postgres starts a server for this test alone. Database is quicker.
func Postgres(t testing.TB) *PostgresServer {
	t.Helper()
	config, err := postgresConfig(t.TempDir())
	must(t, err)
	s := &PostgresServer{t: t, config: config}
	t.Cleanup(s.Stop)
	s.Start()
	must(t, s.running.CreateDatabase(t.Context(), "deckle"))
	s.URL = s.running.URL("deckle")
	return s
}

// Start brings a stopped server back with the same URL and data.
func (s *PostgresServer) Start() {
	s.t.Helper()
	if s.running == nil {
		var err error
		s.running, err = local.StartPostgres(context.Background(), s.config)
		must(s.t, err)
	}
}

// Stop shuts the server down, dropping its connections.
func (s *PostgresServer) Stop() {
	if s.running != nil {
		s.running.Stop()
		s.running = nil
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
