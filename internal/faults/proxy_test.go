package faults

import (
	"bytes"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/deckle/deckle/internal/queue"
)

// What a worker sends to NATS at each of its last two steps.
const (
	announcing    = "PUB " + queue.ResultSubject
	acknowledging = "\r\n+ACK"
)

// proxy stands between one worker and NATS.
type proxy struct {
	setting string // points a worker at the proxy
	trap    atomic.Pointer[trap]
}

type trap struct {
	text   string
	victim *process
}

func newProxy(t testing.TB, natsURL string) *proxy {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	p := &proxy{setting: "DECKLE_NATS_URL=nats://" + listener.Addr().String()}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			if server, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(natsURL, "nats://")); err == nil {
				go p.relay(client, server)
			} else {
				_ = client.Close()
			}
		}
	}()
	return p
}

// killAt kills the worker when it sends text, which NATS then never sees.
func (p *proxy) killAt(text string, worker *process) { p.trap.Store(&trap{text, worker}) }

func (p *proxy) relay(client, server net.Conn) {
	defer server.Close()
	go func() {
		defer client.Close()
		_, _ = io.Copy(client, server)
	}()
	var recent []byte // the text may straddle two reads
	chunk := make([]byte, 32<<10)
	for {
		n, err := client.Read(chunk)
		if err != nil {
			return
		}
		recent = append(recent[max(0, len(recent)-64):], chunk[:n]...)
		if trap := p.trap.Load(); trap != nil && bytes.Contains(recent, []byte(trap.text)) {
			trap.victim.kill()
			return
		}
		if _, err := server.Write(chunk[:n]); err != nil {
			return
		}
	}
}
