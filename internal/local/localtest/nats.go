package localtest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/deckle/deckle/internal/local"
)

// NATSServer is a server of one test's own, which it can stop and start.
type NATSServer struct {
	URL string

	t       testing.TB
	options *server.Options
	running *local.NATS
}

// NATS starts a server with JetStream for this test alone. Each of adjust may
// change its options, to add credentials or TLS.
func NATS(t testing.TB, adjust ...func(*server.Options)) *NATSServer {
	t.Helper()
	s := &NATSServer{t: t, options: local.NATSOptions(t.TempDir(), FreePort(t))}
	for _, change := range adjust {
		change(s.options)
	}
	t.Cleanup(s.Stop)
	s.Start()
	s.URL = s.running.URL()
	return s
}

// NATSCluster starts servers named n0, n1 and so on, and returns once their
// JetStream leader knows them all.
func NATSCluster(t testing.TB, size int) []*NATSServer {
	t.Helper()
	ports := make([]int, size)
	routes := make([]string, size)
	for i := range size {
		ports[i] = FreePort(t)
		routes[i] = fmt.Sprintf("nats://127.0.0.1:%d", ports[i])
	}
	nodes := make([]*NATSServer, size)
	for i := range size {
		nodes[i] = NATS(t, func(o *server.Options) {
			o.ServerName = fmt.Sprintf("n%d", i)
			o.Cluster = server.ClusterOpts{Name: "test", Host: o.Host, Port: ports[i]}
			o.Routes = server.RoutesFromStr(strings.Join(routes, ","))
		})
	}
	leads := func(s *NATSServer) bool { return len(s.Server().JetStreamClusterPeers()) == size }
	for deadline := time.Now().Add(2 * time.Minute); !slices.ContainsFunc(nodes, leads); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the NATS cluster elected no leader")
		}
	}
	return nodes
}

// Server gives access to the state of the server, which must be running.
func (s *NATSServer) Server() *server.Server { return s.running.Server() }

// Start brings a stopped server back with the same URL and data.
func (s *NATSServer) Start() {
	s.t.Helper()
	if s.running == nil {
		var err error
		s.running, err = local.StartNATS(s.options.Clone())
		must(s.t, err)
	}
}

// Stop shuts the server down, dropping its connections.
func (s *NATSServer) Stop() {
	if s.running != nil {
		s.running.Stop()
		s.running = nil
	}
}

// FreePort returns a loopback port on which nothing listens.
func FreePort(t testing.TB) int {
	t.Helper()
	port, err := local.FreePort()
	must(t, err)
	return port
}
