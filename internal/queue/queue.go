// Package queue is Deckle's side of NATS JetStream: a work queue of batches,
// and a stream that keeps the results announced lately.
package queue

import (
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The subjects, and the names of what Deckle creates where nothing serves them yet.
const (
	BatchSubject    = "deckle.batches"
	UrgentSubject   = "deckle.urgent"
	ResultSubject   = "deckle.results"
	ProgressSubject = "deckle.progress"

	BatchStream  = "DECKLE_BATCHES"
	UrgentStream = "DECKLE_URGENT" // only beside a stream of batches that lacks UrgentSubject
	ResultStream = "DECKLE_RESULTS"

	ConsumerName       = "deckle-workers"
	UrgentConsumerName = "deckle-urgent"
)

const (
	// requestTimeout is how long a server has to answer one request.
	requestTimeout = 5 * time.Second
	// reconnectWait is shorter than the client's own, as a finished solve may be waiting to be announced.
	reconnectWait = 500 * time.Millisecond
	// pingInterval finds a dead connection within half a minute. The client's own takes minutes.
	pingInterval = 10 * time.Second
	// closeTimeout is all that a stopping program waits for a server that does not answer.
	closeTimeout = time.Second
)

// Config says how to reach NATS.
type Config struct {
	URL         string // one or more, with commas between
	Credentials string // path of a .creds file
	CA          string // path of the certificates to trust, in PEM
	Cert, Key   string // paths of a client certificate and its key
	Replicas    int    // of new streams; 0 means three in a cluster, else one
	Domain      string // of JetStream, where that is not the server's own
}

// Queue is one connection. It reconnects for as long as it is open.
type Queue struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	config Config
}

// Connect fails if NATS cannot be reached now.
func Connect(config Config) (*Queue, error) {
	// The client would print a refused subscription, which a Watch does without.
	return connect(config, nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))
}

// KeepConnected succeeds even while NATS is down, and logs how the connection fares.
func KeepConnected(config Config, log *slog.Logger) (*Queue, error) {
	connected := func(conn *nats.Conn) { log.Info("connected to NATS", "server", conn.ConnectedAddr()) }
	return connect(config,
		nats.RetryOnFailedConnect(true),
		nats.IgnoreAuthErrorAbort(), // credentials may be renewed while we wait
		nats.ConnectHandler(connected),
		nats.ReconnectHandler(connected),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				log.Warn("lost NATS", "error", err)
			}
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn("NATS reports an error", "error", err) }),
		nats.NoCallbacksAfterClientClose(),
	)
}

func connect(config Config, options ...nats.Option) (*Queue, error) {
	hosts, err := hostsOf(config.URL)
	if err != nil {
		return nil, err
	}
	options = append(options,
		nats.Name("deckle"),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(reconnectWait),
		nats.PingInterval(pingInterval),
		// An acknowledgement held back during an outage could reach another stream than it was meant for.
		nats.ReconnectBufSize(-1),
	)
	if config.Credentials != "" {
		options = append(options, nats.UserCredentials(config.Credentials))
	}
	if config.CA != "" {
		options = append(options, nats.RootCAs(config.CA))
	}
	if config.Cert != "" {
		options = append(options, nats.ClientCert(config.Cert, config.Key))
	}
	conn, err := nats.Connect(config.URL, options...)
	if err != nil {
		return nil, fmt.Errorf("cannot reach NATS at %s: %w", hosts, err)
	}
	timeout := jetstream.WithDefaultTimeout(requestTimeout)
	js, err := jetstream.New(conn, timeout)
	if config.Domain != "" {
		js, err = jetstream.NewWithDomain(conn, config.Domain, timeout)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	return &Queue{conn: conn, js: js, config: config}, nil
}

// hostsOf returns the addresses without their secrets. It also catches a bad
// URL, which the client's own error would quote whole.
func hostsOf(urls string) (string, error) {
	var hosts []string
	for text := range strings.SplitSeq(urls, ",") {
		text = strings.TrimSpace(text)
		if !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		address, err := url.Parse(text)
		// A stray "@" means that part of a password was taken for the host.
		strayAt := err == nil && address.User == nil && strings.Contains(text, "@")
		if err != nil || address.Host == "" || strayAt {
			return "", errors.New("the NATS URL is not valid: write nats://user:password@host:4222, and percent-encode special characters")
		}
		hosts = append(hosts, address.Host)
	}
	return strings.Join(hosts, ", "), nil
}

// Connected returns nil while there is a connection, and else the reason.
func (q *Queue) Connected() error {
	if q.conn.IsConnected() {
		return nil
	}
	if err := q.conn.LastError(); err != nil {
		return fmt.Errorf("not connected to NATS: %w", err)
	}
	return errors.New("not connected to NATS")
}

// Closed reports whether the connection has ended for good, as a server can demand.
func (q *Queue) Closed() bool { return q.conn.IsClosed() }

// Close sends what is waiting to be sent, and disconnects.
func (q *Queue) Close() {
	_ = q.conn.FlushTimeout(closeTimeout) // a batch whose hand-back is lost is redelivered anyway
	q.conn.Close()
}
