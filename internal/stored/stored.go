// Package stored brings what the database holds into the form that package report
// shows. It is apart from both, so that report needs no database, and a worker no report.
package stored

import (
	"context"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

// Result reads a revision of a batch, or the current one for 0, with its manual figure and what has been cut.
func Result(ctx context.Context, db *store.Store, batchID string, revision int) (report.Result, error) {
	found, err := db.Result(ctx, batchID, revision)
	if err != nil {
		return report.Result{}, err
	}
	if found.Batch != nil {
		found.Batch.Date = found.Date
	}
	result := report.Result{Batch: found.Batch, Plan: found.Plan, Revision: found.Revision, Superseded: !found.Current}
	result.Record, err = db.Cuts(ctx, batchID)
	if err != nil {
		return report.Result{}, err
	}
	result.Handover, err = db.Handover(ctx, batchID)
	if err != nil {
		return report.Result{}, err
	}
	result.Manual, err = db.ManualFigure(ctx, found)
	return result, err
}

// ListEntry converts a batch in a list.
func ListEntry(e dispatch.Entry) report.ListEntry {
	return report.ListEntry{
		BatchID: e.BatchID, Status: e.Status, Urgent: e.Urgent, Revision: e.Revision,
		Date: e.Date, Labels: e.Labels, Published: e.Published, Reason: e.Reason,
		Rolls: e.Rolls, TrimPercent: e.TrimPercent, Profit: e.Profit, Currency: e.Currency,
	}
}
