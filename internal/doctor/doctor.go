// Package doctor examines what Deckle needs from its surroundings, and fetches
// what is missing.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/local"
	"github.com/deckle/deckle/internal/queue"
)

// Config holds the settings that are examined. Any may be empty.
type Config struct {
	HiGHSLibrary string
	PostgresBin  string
	NATS         queue.Config
	DatabaseURL  string
}

// HiGHS returns the version and place of the library that a solve would use.
func HiGHS(setting string) (string, error) {
	path, err := deps.FindHiGHS(setting)
	if err != nil {
		return "", err
	}
	version, err := highs.Inspect(path)
	return version + ", " + path, err
}

func postgres(ctx context.Context, setting string) (string, error) {
	bin, err := deps.FindPostgres(setting)
	if err != nil {
		return "", err
	}
	version, err := local.PostgresVersion(ctx, bin)
	return version + " for 'deckle up', " + bin, err
}

// The states of a finding.
const (
	fine    = "ok"
	unused  = "-"
	warning = "warn"
	fault   = "FAULT"
)

// A finding is one line of the report.
type finding struct{ state, text string }

func found(text string, err error) finding {
	if err != nil {
		return finding{fault, strings.Join(strings.Fields(err.Error()), " ")}
	}
	return finding{fine, text}
}

// Report writes a line or more for each part, and reports whether none has a fault.
func Report(ctx context.Context, w io.Writer, c Config) (healthy bool) {
	healthy = true
	write := func(name string, findings ...finding) {
		for _, f := range findings {
			healthy = healthy && f.state != fault
			fmt.Fprintf(w, "%-9s %-6s %s\n", name, f.state, f.text)
		}
	}
	write("HiGHS", found(HiGHS(c.HiGHSLibrary)))
	write("NATS", finding{fine, server.VERSION + " for 'deckle up', built in"})
	if text, err := postgres(ctx, c.PostgresBin); errors.Is(err, deps.ErrMissing) && c.DatabaseURL != "" {
		write("Postgres", finding{unused, "only 'deckle up' needs one; 'deckle doctor --fix' fetches it"})
	} else {
		write("Postgres", found(text, err))
	}
	write("Queue", examineQueue(ctx, c.NATS)...)
	write("Database", examineDatabase(ctx, c.DatabaseURL))
	return healthy
}

// Fix fetches into the user's cache each part of which Deckle finds no usable
// copy, and says so on w. A part that works through its setting is left alone.
func Fix(ctx context.Context, w io.Writer, c Config) error {
	findPostgres := func(setting string) (string, error) { return postgres(ctx, setting) }
	return errors.Join(
		fix(ctx, w, deps.HiGHS, HiGHS, c.HiGHSLibrary),
		fix(ctx, w, deps.Postgres, findPostgres, c.PostgresBin),
	)
}

func fix(ctx context.Context, w io.Writer, part deps.Part, find func(setting string) (string, error), setting string) error {
	for _, setting := range []string{setting, ""} {
		if _, err := find(setting); err == nil {
			return nil
		}
	}
	cache, err := deps.CacheDir()
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "Fetching %s %s into %s\n", part.Name, part.Version, cache)
	if err := part.Remove(cache); err != nil { // a copy there is damaged
		return err
	}
	return part.Fetch(ctx, cache)
}
