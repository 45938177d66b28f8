package faults

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// countAnnouncements notes the messages that the stream of results answers. One
// may be answered twice, if the repeat falls outside the server's window.
func (s *soak) countAnnouncements() {
	var stream jetstream.Stream
	await(s.t, "the stream of results", func() bool {
		var err error
		stream, err = s.js.Stream(s.t.Context(), queue.ResultStream)
		return err == nil
	})
	for sequence := range stream.CachedInfo().State.LastSeq {
		await(s.t, "a result", func() bool {
			msg, err := stream.GetMsg(s.t.Context(), sequence+1)
			if err == nil {
				must(s.t, json.Unmarshal(msg.Data, new(queue.Result)))
				s.announced[msg.Header.Get(jetstream.MsgIDHeader)] = true
			}
			return err == nil
		})
	}
}

func (s *soak) auditAnnouncements() {
	s.countAnnouncements()
	if len(s.announced) != s.published {
		s.t.Errorf("%d of %d messages were answered", len(s.announced), s.published)
	}
}

// revision is a row of the tables, which also hold what no view shows.
type revision struct {
	BatchID string
	Number  int
	Current bool
	Batch   *trim.Batch
	Plan    *trim.Plan
}

func (s *soak) auditDatabase() {
	s.awaitRows(`SELECT count(*) FROM deckle.message`, fmt.Sprint(s.published))
	s.awaitRows(`SELECT count(*) FROM deckle.revision WHERE batch_id LIKE 'unnamed-%'`, fmt.Sprint(s.unnamed))
	s.awaitRows(`
		SELECT batch_id FROM deckle.revision r
		WHERE coalesce(rolls, 0) <> (SELECT coalesce(sum(rolls), 0) FROM deckle.revision_pattern WHERE revision_id = r.id)`)

	rows, _ := s.db.Query(s.t.Context(), `
		SELECT batch_id, revision, is_current, batch, plan
		FROM deckle.revision JOIN deckle.revision_document ON revision_id = id
		WHERE batch_id NOT LIKE 'unnamed-%' AND batch_id <> $1`, shiftID)
	revisions, err := pgx.CollectRows(rows, pgx.RowToStructByPos[revision])
	must(s.t, err)
	stored := map[string]int{}
	for _, r := range revisions {
		stored[fmt.Sprint(r.BatchID, "/", r.Number)]++
		if err := s.audit(r); err != nil {
			s.t.Errorf("%s, revision %d: %v", r.BatchID, r.Number, err)
		}
	}
	for id, sent := range s.revisions {
		for i, data := range sent {
			mayBePruned := i+1 < len(sent) && strings.Contains(data, prunedDay)
			if times := stored[fmt.Sprint(id, "/", i+1)]; times > 1 || times == 0 && !mayBePruned {
				s.t.Errorf("%s, revision %d, is stored %d times", id, i+1, times)
			}
		}
	}
}

func (s *soak) audit(r revision) error {
	all := s.revisions[r.BatchID]
	if r.Number > len(all) {
		return errors.New("was never published")
	}
	isWithdrawn, wasWithdrawn := s.withdrawn[r.BatchID]
	sent, err := trim.Decode([]byte(all[r.Number-1]))
	switch status := r.Plan.Status; {
	case r.Current != (r.Number == len(all) && !isWithdrawn):
		return fmt.Errorf("current is %t", r.Current)
	case err == nil && (r.Batch == nil || string(sent.Canonical()) != string(r.Batch.Canonical())):
		return fmt.Errorf("holds another batch: %+v", r.Batch)
	case status == store.Withdrawn && wasWithdrawn && !r.Current:
	case (err != nil) != (status == trim.Rejected), status == store.Withdrawn, status == trim.Failed && r.Current:
		return fmt.Errorf("%s: %s", status, r.Plan.Reason)
	case status.HasPlan():
		return trim.Check(sent, r.Plan)
	}
	return nil
}
