package faults

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
)

// serverWith starts a NATS server with more configuration, as an operator writes it.
func serverWith(t *testing.T, config string) *localtest.NATSServer {
	t.Helper()
	return localtest.NATS(t, func(o *server.Options) { must(t, o.ProcessConfigString(config)) })
}

func TestALargeBatchBehindALeafNode(t *testing.T) {
	t.Parallel()
	port := localtest.FreePort(t)
	hub := serverWith(t, fmt.Sprintf(`jetstream {domain: hub}, leafnodes {listen: "127.0.0.1:%d"}`, port))
	leaf := serverWith(t, fmt.Sprintf(`jetstream: disabled, leafnodes {remotes: [{url: "nats://127.0.0.1:%d"}]}`, port))
	link := func() (id uint64) {
		links, err := hub.Server().Leafz(nil)
		must(t, err)
		for _, link := range links.Leafs {
			id = link.ID
		}
		return id
	}
	await(t, "the leaf's link", func() bool { return link() != 0 })
	first := link()

	r := rigOn(t, hub.URL, localtest.Database(t))
	r.settings = append(r.settings, "DECKLE_NATS_URL="+leaf.URL)
	expectText(t, &r.run("doctor").expectExit(1).stdout, "DECKLE_NATS_DOMAIN")
	r.settings = append(r.settings, "DECKLE_NATS_DOMAIN=hub")
	r.run("migrate").expectExit(0)
	r.run("submit", tempFile(t, batch("small", 1))).expectExit(0)
	r.publish(batch("large", 4) + strings.Repeat(" ", 850_000))
	r.expectList("large waiting", "small waiting")
	r.editStream(queue.BatchStream, func(c *jetstream.StreamConfig) { c.AllowDirect = false })
	expectText(t, &r.run("list").expectExit(0).stderr, "--allow-direct")

	r.worker()
	r.run("submit", "--wait", "--urgent", tempFile(t, batch("small", 1))).expectExit(0)
	r.expectEnd("large 1 optimal 4 1 current", "small 1 optimal 1 1 current")
	if link() != first {
		t.Error("the leaf's link was closed")
	}
}
