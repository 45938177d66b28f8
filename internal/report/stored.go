package report

import (
	"context"
	"io"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/store"
)

// Edited is the reason of a plan that a planner has changed.
const Edited = "Changed by the planner."

// Stored reads a revision of a batch, or the current one for 0, with its manual figure.
func Stored(ctx context.Context, db *store.Store, batchID string, revision int) (Result, error) {
	stored, err := db.Result(ctx, batchID, revision)
	if err != nil {
		return Result{}, err
	}
	if stored.Batch != nil {
		stored.Batch.Date = stored.Date
	}
	figure, err := db.ManualFigure(ctx, stored)
	return Result{Batch: stored.Batch, Plan: stored.Plan, Manual: figure, Revision: stored.Revision, Superseded: !stored.Current}, err
}

func listEntry(e dispatch.Entry) ListEntry {
	return ListEntry{
		BatchID: e.BatchID, Status: e.Status, Urgent: e.Urgent, Revision: e.Revision,
		Date: e.Date, Labels: e.Labels, Published: e.Published, Reason: e.Reason,
		Rolls: e.Rolls, TrimPercent: e.TrimPercent, Profit: e.Profit, Currency: e.Currency,
	}
}

// NewListing words an entry.
func NewListing(e dispatch.Entry) Listing { return listEntry(e).Words() }

// List writes a row for each batch.
func List(w io.Writer, entries []dispatch.Entry) error {
	var rows []ListEntry
	for _, e := range entries {
		rows = append(rows, listEntry(e))
	}
	return Batches(w, rows)
}

// Pruning says what is to be deleted of the days before one.
func Pruning(day string, found store.Pruning) string {
	return Prunable(day, found.Revisions, found.Messages)
}
