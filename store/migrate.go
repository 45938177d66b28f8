package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/deckle/deckle/migrations"
)

// migrationLock is an advisory lock's key: "deckle" in ASCII.
const migrationLock = 0x6465636b6c65

// Migrate brings the schema up to date and returns the names of the migrations
// that it applied. Any number of processes may call it at once.
func (s *Store) Migrate(ctx context.Context) ([]string, error) {
	db := stdlib.OpenDBFromPool(s.pool)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files,
		goose.WithTableName("deckle.migration"), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return nil, fmt.Errorf("read the migrations: %w", err)
	}
	sources := provider.ListSources()
	if version, err := s.schemaVersion(ctx); err != nil || version >= sources[len(sources)-1].Version {
		return nil, err // a fleet that returns after an outage need not queue for the lock
	}

	// goose's own lock polls every five seconds, and is taken only after its
	// version table is made. This one covers that table and the schema too. It
	// has its own connection, so that a pool of one is enough for goose, and
	// closing it always unlocks.
	lock, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	defer lock.Close(ctx)
	if _, err := lock.Exec(ctx, `SELECT pg_advisory_lock($1)`, migrationLock); err != nil {
		return nil, fmt.Errorf("wait for other migrations: %w", err)
	}
	if err := createSchema(ctx, lock); err != nil {
		return nil, fmt.Errorf("create the schema deckle: %w", err)
	}
	results, err := provider.Up(ctx)
	if err != nil {
		return nil, fmt.Errorf("migrate: %w", err)
	}
	var applied []string
	for _, result := range results {
		applied = append(applied, result.Source.Path)
	}
	return applied, nil
}

// schemaVersion returns the number of the last migration applied, or 0.
func (s *Store) schemaVersion(ctx context.Context) (version int64, err error) {
	var exists bool
	err = s.pool.QueryRow(ctx, `SELECT to_regclass('deckle.migration') IS NOT NULL`).Scan(&exists)
	if err == nil && exists {
		err = s.pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM deckle.migration`).Scan(&version)
	}
	return version, err
}

// createSchema looks first, because IF NOT EXISTS demands the right to create
// schemas even from the owner of one that an administrator has made.
func createSchema(ctx context.Context, conn *pgx.Conn) error {
	var exists bool
	if err := conn.QueryRow(ctx, `SELECT to_regnamespace('deckle') IS NOT NULL`).Scan(&exists); err != nil || exists {
		return err
	}
	_, err := conn.Exec(ctx, `CREATE SCHEMA deckle`)
	return err
}
