// Package store keeps batches and their results in Postgres, in the schema
// deckle. A worker calls Claim when it takes a message and Save when it has a
// result. Both are safe to repeat and to race, which turns the queue's
// at-least-once delivery into exactly one stored result.
package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	connectTimeout = 5 * time.Second
	oldestPostgres = 15
)

// ErrNotFound means that no result is stored under the id.
var ErrNotFound = errors.New("no such batch")

// Store is a pool of connections to one database. It is safe for concurrent use.
type Store struct {
	pool *pgxpool.Pool
}

// Open prepares a pool for a Postgres URL or keyword string. It does not
// connect, so it succeeds while the server is down. No error holds the password.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx quotes the URL, and cannot mask a password in one that it cannot parse.
		return nil, errors.New("the database URL is not valid: write postgres://user:password@host:5432/database, " +
			"percent-encode special characters, and check its options and the files that they name")
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, connectTimeout)
	config.PingTimeout = cmp.Or(config.PingTimeout, connectTimeout) // or a connection that died silently would hang its next user
	params := config.ConnConfig.RuntimeParams
	params["application_name"] = cmp.Or(params["application_name"], "deckle")
	params["client_encoding"] = "UTF8" // or the server takes our bytes for its own encoding
	pooler := new(poolerGuard)
	config.BeforeConnect = pooler.beforeConnect
	config.PrepareConn = pooler.prepareConn
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		return cmp.Or(checkVersion(conn), pooler.afterConnect(ctx, conn))
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	return &Store{pool: pool}, nil
}

func checkVersion(conn *pgx.Conn) error {
	var major int
	if _, err := fmt.Sscanf(conn.PgConn().ParameterStatus("server_version"), "%d", &major); err == nil && major < oldestPostgres {
		return fmt.Errorf("the server is Postgres %d, and Deckle needs %d or later", major, oldestPostgres)
	}
	return nil
}

// Close waits for running calls and closes every connection.
func (s *Store) Close() { s.pool.Close() }

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// Encoding returns the database's encoding. Only UTF8 and SQL_ASCII hold every
// character; in another, a batch with one that it lacks is rejected.
func (s *Store) Encoding(ctx context.Context) (name string, err error) {
	err = s.pool.QueryRow(ctx, `SELECT getdatabaseencoding()::text`).Scan(&name)
	return name, err
}

// withBatchLock runs do in a transaction that is alone in changing the batch.
func (s *Store) withBatchLock(ctx context.Context, key []byte, do func(pgx.Tx) error) error {
	// The statements travel with BEGIN to save round trips. The timeout frees
	// the lock of a worker that froze or was cut off while holding it.
	begin := fmt.Sprintf(`BEGIN ISOLATION LEVEL READ COMMITTED;
		SET LOCAL idle_in_transaction_session_timeout = '15s';
		SELECT pg_advisory_xact_lock_shared(`+importLock+`);
		SELECT pg_advisory_xact_lock(%d)`, binary.BigEndian.Uint64(key)>>1)
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: begin}, do)
}

// batchKey stands for an id in keys, where the id itself may be too long.
func batchKey(id string) []byte {
	key := sha256.Sum256([]byte(storable(id)))
	return key[:]
}
