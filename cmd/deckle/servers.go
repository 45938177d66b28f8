package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/deckle/deckle/internal/queue"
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

// openQueue connects to NATS and creates the streams if they are missing.
func (s settings) openQueue(ctx context.Context) (*queue.Queue, error) {
	q, err := queue.Connect(s.nats())
	if err != nil {
		return nil, fmt.Errorf("%w; check DECKLE_NATS_URL, or start the servers with 'deckle up'", err)
	}
	if err := q.CreateStreams(ctx); err != nil {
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
