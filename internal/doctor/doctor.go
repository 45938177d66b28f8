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
	"github.com/deckle/deckle/store"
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

// notNeeded is a finding that is no fault.
type notNeeded string

func (n notNeeded) Error() string { return string(n) }

// Report writes a line for each part, and reports whether all is well.
func Report(ctx context.Context, w io.Writer, c Config) (healthy bool) {
	healthy = true
	line := func(name, found string, err error) {
		state := "ok"
		if note, ok := errors.AsType[notNeeded](err); ok {
			state, found = "-", string(note)
		} else if err != nil {
			state, found, healthy = "FAULT", strings.Join(strings.Fields(err.Error()), " "), false
		}
		fmt.Fprintf(w, "%-9s %-6s %s\n", name, state, found)
	}
	found, err := HiGHS(c.HiGHSLibrary)
	line("HiGHS", found, err)
	line("NATS", server.VERSION+" for 'deckle up', built in", nil)
	found, err = postgres(ctx, c.PostgresBin)
	if errors.Is(err, deps.ErrMissing) && c.DatabaseURL != "" {
		err = notNeeded("only 'deckle up' needs one; 'deckle doctor --fix' fetches it")
	}
	line("Postgres", found, err)
	line("Queue", "NATS answers, with JetStream", reachQueue(ctx, c.NATS))
	line("Database", "Postgres answers", reachDatabase(ctx, c.DatabaseURL))
	return healthy
}

func reachQueue(ctx context.Context, config queue.Config) error {
	if config.URL == "" {
		return notNeeded("none in use: run 'deckle up', or set DECKLE_NATS_URL")
	}
	q, err := queue.Connect(config)
	if err == nil {
		defer q.Close()
		err = q.Ping(ctx)
	}
	if err != nil {
		return fmt.Errorf("%w; start the server, or correct DECKLE_NATS_URL", err)
	}
	return nil
}

func reachDatabase(ctx context.Context, url string) error {
	if url == "" {
		return notNeeded("none in use: run 'deckle up', or set DECKLE_DATABASE_URL")
	}
	db, err := store.Open(ctx, url)
	if err == nil {
		defer db.Close()
		err = db.Ping(ctx)
	}
	if err != nil {
		return fmt.Errorf("%w; start the server, or correct DECKLE_DATABASE_URL", err)
	}
	return nil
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
