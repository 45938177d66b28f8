package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/replan"
)

// handoverSQL reads the labels of plans in force. A successor must be the later, so that two batches never stop
// each other. A plan for the rest is that by its day first, as order intake may send today's batch again.
// deckle.continuations adds the batches that share a shift without naming each other.
const handoverSQL = `
	WITH own AS (
		SELECT batch_id, labels, date, published_at FROM deckle.revisions
		WHERE batch_id = (SELECT batch_id FROM deckle.plans WHERE batch_key = $1 AND is_current) AND profit IS NOT NULL
		ORDER BY revision DESC LIMIT 1
	)
	SELECT coalesce(
		(SELECT min(continued_by) FROM deckle.continuations WHERE batch_key = $1),
		(SELECT min(batch_id) FROM deckle.revisions later
		 WHERE (labels ->> '` + replan.RestOfLabel + `' = own.batch_id AND (date, published_at) > (own.date, own.published_at)
		        OR labels ->> '` + replan.ContinuesLabel + `' = own.batch_id AND published_at > own.published_at)
		   AND revision = (SELECT max(revision) FROM deckle.revisions WHERE batch_id = later.batch_id AND profit IS NOT NULL)
		   AND EXISTS (SELECT FROM deckle.revisions WHERE batch_id = later.batch_id AND is_current)),
		''),
		labels, (SELECT coalesce(sum(rolls), 0)::bigint FROM deckle.cuts WHERE batch_id = own.labels ->> '` + replan.RestOfLabel + `')
	FROM own`

// Handover is cheap enough to poll, and reads only views. It is zero for a batch with no plan in force.
func (s *Store) Handover(ctx context.Context, batchID string) (h cuts.Handover, err error) {
	var labels map[string]string
	var cut int
	err = s.pool.QueryRow(ctx, handoverSQL, batchKey(batchID)).Scan(&h.Successor, &labels, &cut)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return h, fmt.Errorf("ask whether another batch has taken over: %w", err)
	}
	h.Predecessor = labels[replan.RestOfLabel]
	if known, err := strconv.Atoi(labels[replan.RestAfterLabel]); err == nil {
		h.CutSince = cut - known
	}
	return h, nil
}
