// Package webtest runs the web server for tests: on real NATS and Postgres, with
// workers that are processes of their own, and with Chromium.
package webtest

import (
	"context"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/worker"
)

// The tokens of every rig.
const (
	Token     = "the-token-for-everything"
	ReadToken = "the-token-for-reading"
)

// Patience is how long a test waits for anything, on however busy a machine.
const Patience = 2 * time.Minute

const (
	workerNATS     = "WEBTEST_WORKER_NATS"
	workerDatabase = "WEBTEST_WORKER_DATABASE"
)

// Main must be a package's TestMain, so that its test binary can be a worker.
func Main(m *testing.M) {
	worker.RunIfChild()
	if os.Getenv(workerNATS) == "" {
		m.Run()
		return
	}
	go func() { // the test holds the other end, so no worker outlives it
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	log.Fatal(worker.Run(context.Background(), worker.Config{
		DatabaseURL: os.Getenv(workerDatabase), NATS: worker.NATS{URL: os.Getenv(workerNATS)},
		HiGHSLibrary: os.Getenv("DECKLE_HIGHS_LIBRARY"), Concurrency: 1, AckWait: 3 * time.Second,
	}))
}

// Rig is one web server, and the servers behind it. All of it ends with the test.
type Rig struct {
	*web.Server
	URL         string
	NATS        *localtest.NATSServer
	DatabaseURL string
	Stop        func() // shuts the web server down

	t testing.TB
}

// Start runs a web server with no worker.
func Start(t testing.TB, mounts ...func(*web.Server)) *Rig {
	t.Helper()
	return On(t, localtest.NATS(t), localtest.Database(t), web.Config{}, mounts...)
}

// On runs a web server on given servers, as those of another rig. It fills in config's Dispatch and Tokens.
func On(t testing.TB, nats *localtest.NATSServer, databaseURL string, config web.Config, mounts ...func(*web.Server)) *Rig {
	t.Helper()
	if config.Logger == nil {
		config.Logger = slog.New(slog.NewTextHandler(t.Output(), nil))
	}
	db, err := store.Open(t.Context(), databaseURL)
	Must(t, err)
	t.Cleanup(db.Close)
	_, err = db.Migrate(t.Context())
	Must(t, err)
	q, err := queue.Connect(queue.Config{URL: nats.URL})
	Must(t, err)
	t.Cleanup(q.Close)
	Must(t, q.Prepare(t.Context()))
	config.Dispatch = dispatch.Service{Store: db, Queue: q}
	config.Tokens = web.Tokens{Full: Token, Read: ReadToken}
	server, err := web.New(config, mounts...)
	Must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Must(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(ctx, listener) }()
	stop := sync.OnceFunc(func() { cancel(); Must(t, <-ended) })
	t.Cleanup(stop)
	return &Rig{server, "http://" + listener.Addr().String(), nats, databaseURL, stop, t}
}

// StartWorker starts a worker with one slot. Three seconds after kill, its batch goes to another.
func (r *Rig) StartWorker() (kill func()) {
	r.t.Helper()
	program, err := os.Executable()
	Must(r.t, err)
	cmd := exec.Command(program)
	cmd.Env = append(os.Environ(), workerNATS+"="+r.NATS.URL, workerDatabase+"="+r.DatabaseURL)
	cmd.Stderr = r.t.Output()
	_, err = cmd.StdinPipe()
	Must(r.t, err)
	Must(r.t, cmd.Start())
	kill = sync.OnceFunc(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	r.t.Cleanup(kill)
	return kill
}

// AddPerson gives a person an account, and returns their token.
func (r *Rig) AddPerson(name string, role people.Role) (token string) {
	r.t.Helper()
	token, err := people.Enrol(r.t.Context(), r.Dispatch.Store.Accounts(), people.Person{Name: name, Role: role})
	Must(r.t, err)
	return token
}

// As returns the headers with which Send uses another token.
func As(token string) []string { return []string{"Authorization", "Bearer " + token} }

// Reply is a response that has been read.
type Reply struct {
	Status int
	Header http.Header
	Body   string
}

// Send makes one request with the full token, and follows no redirect. headers
// are pairs of name and value; an empty value removes the header.
func (r *Rig) Send(method, path, body string, headers ...string) Reply {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.URL+path, strings.NewReader(body))
	Must(r.t, err)
	request.Header.Set("Authorization", "Bearer "+Token)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
		if headers[i+1] == "" {
			request.Header.Del(headers[i])
		}
	}
	request.Host = request.Header.Get("Host")
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	Must(r.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	Must(r.t, err)
	return Reply{response.StatusCode, response.Header, string(text)}
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually waits until done reports true.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain for " + what)
		}
	}
}
