package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/trim"
)

// The statuses of a message that has no result yet.
const (
	Waiting trim.Status = "waiting"
	Solving trim.Status = "solving"
)

// Filter chooses batches for List. Each part that is zero chooses all.
type Filter struct {
	Scope
	BatchIDs []string
	Status   trim.Status
	Search   string    // words, each of which is part of the id, a label, or one order's id or customer, in either case
	After    *Position // only those that follow it in the list
	Limit    int       // the newest so many
}

// Entry is a batch in a list. The figures are nil unless it has a plan.
type Entry struct {
	BatchID     string            `json:"batch_id"`
	Status      trim.Status       `json:"status"`
	Revision    int               `json:"revision,omitempty"`
	Date        string            `json:"date"`
	Labels      map[string]string `json:"labels,omitempty"`
	Published   time.Time         `json:"published_at"`
	Reason      string            `json:"reason,omitempty"`
	Rolls       *int              `json:"rolls,omitempty"`
	TrimPercent *float64          `json:"trim_percent,omitempty"`
	Profit      *trim.Decimal     `json:"profit,omitempty"`
	Currency    string            `json:"currency,omitempty"`
}

// List returns the last revision of the batches that have a result or are
// withdrawn, the newest first. Like all in this file, it reads only views.
func (s *Store) List(ctx context.Context, f Filter) ([]Entry, error) {
	args := append(scopeArgs(f.Scope), string(f.Status), f.Limit)
	conditions := ""
	parameter := func(value any) string {
		args = append(args, value)
		return "$" + strconv.Itoa(len(args))
	}
	if len(f.BatchIDs) > 0 {
		conditions += ` AND batch_id = ANY(` + parameter(f.BatchIDs) + `)`
	}
	if patterns := searchPatterns(f.Search); len(patterns) > 0 {
		conditions += ` AND ` + searchCondition(patterns, parameter)
	}
	if f.After != nil {
		conditions += fmt.Sprintf(` AND published_at <= %s AND (published_at < %[1]s OR batch_id COLLATE "C" > %s)`,
			parameter(f.After.Published), parameter(f.After.BatchID))
	}
	rows, _ := s.pool.Query(ctx, `
		SELECT batch_id, x.status, revision, to_char(date, 'YYYY-MM-DD'), labels, published_at,
		       coalesce(p.reason, ''), p.rolls, p.trim_percent, to_json(p.profit), coalesce(currency, '')
		FROM deckle.revisions r
		CROSS JOIN LATERAL (SELECT CASE WHEN withdrawn THEN 'withdrawn' ELSE status END AS status) x
		LEFT JOIN LATERAL (SELECT r.reason, r.rolls, r.trim_percent, r.profit) p ON NOT withdrawn
		WHERE (is_current OR withdrawn AND NOT EXISTS (SELECT FROM deckle.revisions WHERE batch_id = r.batch_id AND revision > r.revision))
		  AND `+inScope+` AND $4 IN ('', x.status)`+conditions+`
		ORDER BY published_at DESC, batch_id COLLATE "C" LIMIT nullif($5::bigint, 0)`, args...)
	entries, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Entry])
	if err != nil {
		return nil, fmt.Errorf("list the batches: %w", err)
	}
	return entries, nil
}

// ordersSearched is the number of the newest batches in a scope whose orders a search
// reads. No index serves a part of a word, so this bounds its time however many are stored.
const ordersSearched = 10_000

func searchCondition(patterns []string, parameter func(any) string) string {
	var inName, inOrder []string
	for _, pattern := range patterns {
		word := parameter(pattern)
		inName = append(inName, `batch_id || ' ' || labels::text ~ `+word)
		inOrder = append(inOrder, `concat_ws(' ', o.batch_id, o.labels, o.order_id, o.customer) ~ `+word)
	}
	return fmt.Sprintf(`(%s OR batch_id IN (
		SELECT newest.batch_id
		FROM (SELECT batch_id FROM deckle.revisions WHERE is_current AND %s ORDER BY published_at DESC LIMIT %d) newest,
		LATERAL (SELECT FROM deckle.order_fulfilment o WHERE o.batch_id = newest.batch_id AND %s LIMIT 1) found))`,
		strings.Join(inName, " AND "), inScope, ordersSearched, strings.Join(inOrder, " AND "))
}

// Outlook says what is to come of each of some messages that are in the queue:
// Waiting, Solving, or "" if it will not change its batch's current result,
// because it is answered, overtaken or a duplicate.
func (s *Store) Outlook(ctx context.Context, queued []Message) ([]trim.Status, error) {
	var keys, digests [][]byte
	var published []int64
	var retries []bool
	for _, m := range queued {
		keys = append(keys, batchKey(m.BatchID))
		digests = append(digests, m.digest())
		published = append(published, m.Published.UnixNano())
		retries = append(retries, m.Retry)
	}
	rows, _ := s.pool.Query(ctx, `
		SELECT CASE WHEN m.done OR m.last_digest = q.digest AND m.last_stands THEN '' WHEN m.solving THEN 'solving' ELSE 'waiting' END
		FROM unnest($1::bytea[], $2::bytea[], $3::bigint[], $4::boolean[]) WITH ORDINALITY q (key, digest, published_ns, retry, position),
		LATERAL (
			SELECT bool_or(answered AND (published_ns >= q.published_ns OR q.retry AND digest = q.digest)) AS done,
			       bool_or(solving AND digest = q.digest) AS solving,
			       (array_agg(digest ORDER BY published_ns DESC))[1] AS last_digest,
			       max(revision) = (SELECT revision FROM deckle.plans
			                        WHERE batch_key = q.key AND is_current AND status <> 'failed') AS last_stands
			FROM deckle.messages WHERE batch_key = q.key) m
		ORDER BY position`, keys, digests, published, retries)
	statuses, err := pgx.CollectRows(rows, pgx.RowTo[trim.Status])
	if err != nil {
		return nil, fmt.Errorf("look the queue up in the database: %w", err)
	}
	return statuses, nil
}

// AnswerTo returns the result of the message in which a batch was published
// under a sequence number. That is nil while a worker is solving it, and
// otherwise, if there is none, the error is ErrNotFound.
func (s *Store) AnswerTo(ctx context.Context, b *trim.Batch, sequence uint64) (*Result, error) {
	var revision int
	var withdrawn, answered, solving bool
	err := s.pool.QueryRow(ctx, `
		SELECT revision, withdrawn, answered, solving FROM deckle.messages
		WHERE batch_key = $1 AND sequence = $2 AND digest = $3 ORDER BY published_ns DESC LIMIT 1`,
		batchKey(b.ID), int64(sequence), Message{Batch: b}.digest()).Scan(&revision, &withdrawn, &answered, &solving)
	switch {
	case err != nil && !errors.Is(err, pgx.ErrNoRows):
		return nil, err
	case withdrawn:
		return &Result{Batch: b, Plan: withdrawal(b.ID), Revision: revision}, nil
	case answered:
		return s.Result(ctx, b.ID, revision)
	case solving:
		return nil, nil
	}
	return nil, ErrNotFound
}
