package store

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"

	"github.com/deckle/deckle/migrations"
)

// migrationLock is an advisory lock's key: "deckle" in ASCII.
const migrationLock = 0x6465636b6c65

const versionTable = "deckle.migration"

// Migrate brings the schema up to date and returns the names of the migrations
// that it applied: all of them or none. Any number of processes may call it at once.
func (s *Store) Migrate(ctx context.Context) ([]string, error) {
	db := stdlib.OpenDBFromPool(s.pool)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true),
		goose.WithSessionLocker(transactionLock{}), goose.WithIsolateDDL(true)) // goose then begins no transaction of its own
	if err != nil {
		return nil, fmt.Errorf("read the migrations: %w", err)
	}
	sources := provider.ListSources()
	version, err := s.schemaVersion(ctx)
	if err != nil || version >= sources[len(sources)-1].Version {
		return nil, err // a fleet that returns after an outage need not queue for the lock
	}
	if err := createSchema(ctx, db); err != nil {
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

// transactionLock holds the migrationLock for one transaction, in which all the
// work is done. goose's own lock belongs to a session: a pooler would pass that
// on to other clients, still locked. It also polls only every five seconds.
type transactionLock struct{}

func (transactionLock) SessionLock(ctx context.Context, conn *sql.Conn) error {
	_, err := conn.ExecContext(ctx, fmt.Sprintf(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(%d)`, migrationLock))
	return err
}

// SessionUnlock rolls back if a statement has failed.
func (transactionLock) SessionUnlock(ctx context.Context, conn *sql.Conn) error {
	_, err := conn.ExecContext(ctx, `COMMIT`)
	return err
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

// createSchema makes the schema and its version table under the lock. goose
// would make the table before it locks.
func createSchema(ctx context.Context, db *sql.DB) (err error) {
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	var lock transactionLock
	if err := lock.SessionLock(ctx, conn); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, lock.SessionUnlock(ctx, conn)) }()

	// It looks first, because IF NOT EXISTS demands the right to create schemas
	// even from the owner of one that an administrator has made.
	var hasSchema, hasTable bool
	err = conn.QueryRowContext(ctx, `
		SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'deckle'),
		       EXISTS (SELECT FROM pg_tables WHERE schemaname || '.' || tablename = $1)`, versionTable).Scan(&hasSchema, &hasTable)
	if err == nil && !hasSchema {
		_, err = conn.ExecContext(ctx, `CREATE SCHEMA deckle`)
	}
	if err != nil || hasTable {
		return err
	}
	versions, err := database.NewStore(database.DialectPostgres, versionTable)
	if err != nil {
		return err
	}
	if err := versions.CreateVersionTable(ctx, conn); err != nil {
		return err
	}
	return versions.Insert(ctx, conn, database.InsertRequest{Version: 0})
}
