package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/deckle/deckle/internal/people"
)

// Accounts returns the users of the web page, for Deckle's own commands and server.
func (s *Store) Accounts() people.Book { return accounts{s.pool} }

type accounts struct{ pool *pgxpool.Pool }

const selectAccounts = `SELECT name, role, added_at, stamp FROM deckle.account `

func scanAccount(row pgx.CollectableRow) (a people.Account, err error) {
	err = row.Scan(&a.Name, &a.Role, &a.Added, &a.Stamp)
	return a, err
}

func oneAccount(rows pgx.Rows) (people.Account, error) {
	account, err := pgx.CollectOneRow(rows, scanAccount)
	if errors.Is(err, pgx.ErrNoRows) {
		return account, people.ErrUnknown
	}
	return account, err
}

func (a accounts) Add(ctx context.Context, p people.Person, token people.Digest) error {
	added, err := a.pool.Exec(ctx, `
		INSERT INTO deckle.account (name, role, token_hash) VALUES ($1, $2, $3)
		ON CONFLICT (lower(name)) DO NOTHING`, p.Name, string(p.Role), token[:])
	if err == nil && added.RowsAffected() == 0 {
		return people.ErrTaken
	}
	return err
}

func (a accounts) Remove(ctx context.Context, name string) error {
	removed, err := a.pool.Exec(ctx, `DELETE FROM deckle.account WHERE lower(name) = lower($1)`, storable(name))
	if err == nil && removed.RowsAffected() == 0 {
		return people.ErrUnknown
	}
	return err
}

func (a accounts) List(ctx context.Context) ([]people.Account, error) {
	rows, _ := a.pool.Query(ctx, selectAccounts+`ORDER BY lower(name)`)
	return pgx.CollectRows(rows, scanAccount)
}

func (a accounts) ByName(ctx context.Context, name string) (people.Account, error) {
	rows, _ := a.pool.Query(ctx, selectAccounts+`WHERE lower(name) = lower($1)`, storable(name))
	return oneAccount(rows)
}

func (a accounts) ByToken(ctx context.Context, token people.Digest) (people.Account, error) {
	rows, _ := a.pool.Query(ctx, selectAccounts+`WHERE token_hash = $1`, token[:])
	return oneAccount(rows)
}

func (a accounts) ByStamp(ctx context.Context, stamp string) (people.Account, error) {
	rows, _ := a.pool.Query(ctx, selectAccounts+`WHERE stamp = $1`, stamp)
	return oneAccount(rows)
}

func (a accounts) Restamp(ctx context.Context, stamp string) error {
	_, err := a.pool.Exec(ctx, `UPDATE deckle.account SET stamp = DEFAULT WHERE stamp = $1`, stamp)
	return err
}

// EndCookie keeps a row for a day longer than its cookie lasts, in case a server's clock is behind the database's.
func (a accounts) EndCookie(ctx context.Context, cookie people.Digest, expiry time.Time) error {
	_, err := a.pool.Exec(ctx, `
		WITH expired AS (DELETE FROM deckle.ended_cookie WHERE expires_at < now() - interval '1 day')
		INSERT INTO deckle.ended_cookie VALUES ($1, $2) ON CONFLICT DO NOTHING`, cookie[:], expiry)
	return err
}

func (a accounts) CookieEnded(ctx context.Context, cookie people.Digest) (ended bool, err error) {
	err = a.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM deckle.ended_cookie WHERE cookie_hash = $1)`, cookie[:]).Scan(&ended)
	return ended, err
}

func (a accounts) Note(ctx context.Context, by people.Person, action people.Action, batchID string) error {
	_, err := a.pool.Exec(ctx, `INSERT INTO deckle.action (batch_id, action, acted_by) VALUES ($1, $2, $3)`,
		storable(batchID), string(action), by.Name)
	return err
}
