package worker

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"time"
)

const (
	// firstPause is short, as most faults are a dropped connection. Each further pause doubles.
	firstPause = 100 * time.Millisecond
	// longPause is the most, and so how late a worker may be in seeing that a server is back.
	longPause = 2 * time.Second
	// logEvery keeps a long outage from flooding the log.
	logEvery = 30 * time.Second
)

// persist calls try until it succeeds. It fails only when ctx ends.
func persist(ctx context.Context, log *slog.Logger, complaint string, try func(context.Context) error) error {
	var logged time.Time
	var loggedError string
	for wait := firstPause; ; wait = min(2*wait, longPause) {
		err := try(ctx)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err.Error() != loggedError || time.Since(logged) > logEvery {
			log.Warn(complaint+"; trying again", "error", err)
			logged = time.Now()
			loggedError = err.Error()
		}
		// Workers that lost a server together should not return together.
		pause(ctx, wait/2+rand.N(wait/2))
	}
}

// pause sleeps, but not past the end of ctx.
func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}
