// Package local runs Deckle's servers on this machine, on loopback only: NATS
// inside the process, and a private Postgres as its child.
package local

import (
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	// startTimeout leaves room for a server to recover a large store.
	startTimeout = 5 * time.Minute
	// fatalPoll is how soon a start that has failed is noticed.
	fatalPoll = 100 * time.Millisecond
)

// NATS is a running NATS server with JetStream.
type NATS struct {
	server *server.Server
	url    string
}

// NATSOptions returns the options of a server on a loopback port that keeps
// its streams in dir.
func NATSOptions(dir string, port int) *server.Options {
	return &server.Options{Host: loopback, Port: port, JetStream: true, StoreDir: dir, NoSigs: true}
}

// StartNATS returns once the server accepts clients.
func StartNATS(options *server.Options) (*NATS, error) {
	s, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("start NATS: %w", err)
	}
	fatal := make(fatalLog, 1)
	s.SetLogger(fatal, false, false)
	s.Start()
	n := &NATS{server: s}
	if err := n.await(fatal); err != nil {
		n.Stop()
		return nil, fmt.Errorf("start NATS: %w", err)
	}
	address := url.URL{Scheme: "nats", Host: s.Addr().String()}
	if options.Username != "" {
		address.User = url.UserPassword(options.Username, options.Password)
	}
	n.url = address.String()
	return n, nil
}

func (n *NATS) await(fatal fatalLog) error {
	for deadline := time.Now().Add(startTimeout); time.Now().Before(deadline); {
		ready := n.server.ReadyForConnections(fatalPoll)
		select {
		case err := <-fatal:
			return err
		default:
		}
		if ready {
			return nil
		}
	}
	return errors.New("it did not become ready")
}

// URL reaches the server. It holds the password, if there is one.
func (n *NATS) URL() string { return n.url }

// Server gives access to the server's state.
func (n *NATS) Server() *server.Server { return n.server }

// Stop returns once the server has written its streams and closed its port.
func (n *NATS) Stop() {
	n.server.Shutdown()
	n.server.WaitForShutdown()
}

// fatalLog keeps the first fatal message, which is the only way in which the
// server tells why it did not start.
type fatalLog chan error

func (l fatalLog) Fatalf(format string, args ...any) {
	select {
	case l <- fmt.Errorf(format, args...):
	default:
	}
}

func (fatalLog) Errorf(string, ...any)  {}
func (fatalLog) Warnf(string, ...any)   {}
func (fatalLog) Noticef(string, ...any) {}
func (fatalLog) Debugf(string, ...any)  {}
func (fatalLog) Tracef(string, ...any)  {}
