package worker

import (
	"cmp"
	"errors"
	"log/slog"
	"net"
	"os"
	"time"

	"github.com/deckle/deckle/trim"
)

// The defaults of Config, which its fields explain.
const (
	defaultTimeLimit    = 10 * time.Second
	defaultMaxTimeLimit = 10 * time.Minute
	defaultMaxAttempts  = 3
)

// Config says how a worker runs. Only DatabaseURL and NATS.URL are required.
type Config struct {
	DatabaseURL string
	NATS        NATS

	// HiGHSLibrary is the path of the solver's library. By default it is looked
	// for beside the program, in the user's cache and on the system.
	HiGHSLibrary string
	// Concurrency is the number of solves at once. By default it is the cores
	// that the process may use, within its CPU quota, divided by Threads.
	Concurrency int
	// Threads is the number of cores for one solve. The default is 1.
	Threads int
	// MemoryLimit caps the bytes of one solve. The default is no limit.
	MemoryLimit int64
	// TimeLimit serves batches that set none. The default is 10 seconds.
	TimeLimit time.Duration
	// MaxTimeLimit caps every batch's time limit. The default is 10 minutes.
	MaxTimeLimit time.Duration
	// MaxAttempts is how often a batch may crash the solver, with no plan found,
	// before it is stored as failed. The default is 3.
	MaxAttempts int
	// AckWait is how long a silent worker keeps a batch. All workers share it.
	// By default it stays as it is, which for a new queue is 30 seconds.
	AckWait time.Duration
	// ShutdownGrace is how long running solves may go on once Run's context has
	// ended. By default they are handed back at once.
	ShutdownGrace time.Duration

	// Listener, if not nil, serves /healthz, /readyz and /metrics. Run closes it.
	Listener net.Listener
	// Logger defaults to slog.Default.
	Logger *slog.Logger
}

// NATS says how to reach the queue.
type NATS struct {
	URL         string // one or more, with commas between
	Credentials string // path of a .creds file
	CA          string // path of the certificates to trust, in PEM
	Cert, Key   string // paths of a client certificate and its key
	Replicas    int    // of new streams; 0 means three in a cluster, else one
	Domain      string // of JetStream, where that is not the server's own, as behind a leaf node
}

func (c Config) withDefaults() (Config, error) {
	if c.DatabaseURL == "" || c.NATS.URL == "" {
		return c, errors.New("a worker needs the URLs of Postgres and NATS")
	}
	if min(c.Concurrency, c.Threads, c.MaxAttempts) < 0 || min(c.TimeLimit, c.MaxTimeLimit, c.AckWait) < 0 {
		return c, errors.New("a worker's counts and times must not be negative")
	}
	c.Threads = cmp.Or(c.Threads, 1)
	c.Concurrency = cmp.Or(c.Concurrency, max(1, usableCores(os.DirFS("/"))/c.Threads))
	c.TimeLimit = cmp.Or(c.TimeLimit, defaultTimeLimit)
	c.MaxTimeLimit = cmp.Or(c.MaxTimeLimit, defaultMaxTimeLimit)
	c.MaxAttempts = cmp.Or(c.MaxAttempts, defaultMaxAttempts)
	c.Logger = cmp.Or(c.Logger, slog.Default())
	return c, nil
}

func (c Config) timeLimit(b *trim.Batch) time.Duration {
	asked := time.Duration(b.TimeLimitSeconds * float64(time.Second))
	return min(cmp.Or(asked, c.TimeLimit), c.MaxTimeLimit)
}
