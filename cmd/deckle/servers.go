package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

var errNoDatabase = errors.New("DECKLE_DATABASE_URL is not set: set it to your Postgres, or start one with 'deckle up'")

// openStore connects to the database that the settings name.
func openStore(ctx context.Context) (*store.Store, error) {
	s, err := loadSettings()
	if err != nil {
		return nil, err
	}
	return s.openStore(ctx)
}

func (s settings) openStore(ctx context.Context) (*store.Store, error) {
	if s.DatabaseURL == "" {
		return nil, errNoDatabase
	}
	db, err := store.Open(ctx, s.DatabaseURL)
	if err != nil {
		return nil, fmt.Errorf("DECKLE_DATABASE_URL: %w", err)
	}
	if err := db.Ping(ctx); err != nil {
		db.Close()
		return nil, fmt.Errorf("cannot reach Postgres (is DECKLE_DATABASE_URL right?): %w", err)
	}
	return db, nil
}

func (s settings) connectQueue() (*queue.Queue, error) {
	q, err := queue.Connect(s.nats())
	if err != nil {
		return nil, fmt.Errorf("%w; check DECKLE_NATS_URL, or start the servers with 'deckle up'", err)
	}
	return q, nil
}

// openQueue connects to NATS and creates the streams and consumers that are missing.
func (s settings) openQueue(ctx context.Context) (*queue.Queue, error) {
	q, err := s.connectQueue()
	if err != nil {
		return nil, err
	}
	if err := q.Prepare(ctx); err != nil {
		q.Close()
		return nil, err
	}
	return q, nil
}

// prepareServers makes the schema and the streams, so that any client can publish at once.
func prepareServers(ctx context.Context, s settings) error {
	db, err := s.openStore(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.Migrate(ctx); err != nil {
		return err
	}
	q, err := s.openQueue(ctx)
	if err == nil {
		q.Close()
	}
	return err
}

// withStore runs a command on the database.
func withStore(cmd *cobra.Command, run func(*store.Store) error) error {
	db, err := openStore(cmd.Context())
	if err != nil {
		return err
	}
	defer db.Close()
	return explainSchema(run(db))
}

// explainSchema says how to mend a schema that is missing, old or out of the user's reach.
func explainSchema(err error) error {
	var refusal interface{ SQLState() string }
	if errors.As(err, &refusal) {
		const (
			noTable  = "42P01"
			noColumn = "42703"
			noRight  = "42501"
		)
		switch refusal.SQLState() {
		case noTable, noColumn:
			return fmt.Errorf("the database is not set up for this release; run 'deckle migrate' or start a worker: %w", err)
		case noRight:
			return fmt.Errorf("this database user lacks a right (an analyst's role can run report, show, list and history baseline list): %w", err)
		}
	}
	return err
}

// withDispatch runs a command on the database and the queue. If NATS cannot be
// reached, the service has no Queue, and noQueue says why.
func withDispatch(cmd *cobra.Command, run func(d dispatch.Service, noQueue error) error) error {
	s, err := loadSettings()
	if err != nil {
		return err
	}
	return withStore(cmd, func(db *store.Store) error {
		q, err := s.connectQueue()
		if err != nil {
			return run(dispatch.Service{Store: db}, dispatch.QueueError{Cause: err})
		}
		defer q.Close()
		return run(dispatch.Service{Store: db, Queue: q}, nil)
	})
}

// advise writes a line beside a command's results.
func advise(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrln(report.Plain(fmt.Sprintf(format, args...)))
}
