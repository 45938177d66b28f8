package store

import (
	"context"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
)

// poolerGuard notices a pooler such as PgBouncer, and then stops pgx from
// preparing named statements. Those live in a session, and in transaction mode
// each transaction may get another. On a direct connection they stay, as they
// spare Postgres from planning every statement anew.
type poolerGuard struct{ found atomic.Bool }

// afterConnect relies on a pooler making up the process id that it greets a client with.
func (g *poolerGuard) afterConnect(ctx context.Context, conn *pgx.Conn) error {
	var pid int64
	err := conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeSimpleProtocol).Scan(&pid)
	if err == nil && pid != int64(conn.PgConn().PID()) {
		g.found.Store(true)
	}
	return err
}

func (g *poolerGuard) beforeConnect(_ context.Context, config *pgx.ConnConfig) error {
	if g.found.Load() && needsSession(config) {
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	return nil
}

// prepareConn drops a connection that was made before the pooler was noticed.
func (g *poolerGuard) prepareConn(_ context.Context, conn *pgx.Conn) (usable bool, err error) {
	return !g.found.Load() || !needsSession(conn.Config()), nil
}

func needsSession(config *pgx.ConnConfig) bool {
	mode := config.DefaultQueryExecMode
	return mode == pgx.QueryExecModeCacheStatement || mode == pgx.QueryExecModeDescribeExec
}
