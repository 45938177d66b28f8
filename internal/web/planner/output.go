package planner

import (
	"bytes"
	"maps"
	"net/http"
	"strconv"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/stored"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

func (p planner) printSheet(w http.ResponseWriter, r *http.Request) error {
	result, err := p.toPrint(r)
	if err != nil {
		return err
	}
	var sheet bytes.Buffer
	if err := report.HTML(&sheet, []report.Result{result}); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = sheet.WriteTo(w) // the sender may have gone
	return nil
}

func (p planner) downloadWorkbook(w http.ResponseWriter, r *http.Request) error {
	result, err := p.toPrint(r)
	if err != nil {
		return err
	}
	const longestName = 100
	name := []rune(result.Plan.BatchID)
	return web.Download(w, string(name[:min(len(name), longestName)])+".xlsx", func(file *bytes.Buffer) error {
		return report.XLSX(file, []report.Result{result})
	})
}

// toPrint returns the revision that is asked for, or else the plan on the desk.
// One that is not accepted says so, and one that breaks a rule is refused.
func (p planner) toPrint(r *http.Request) (report.Result, error) {
	ctx := r.Context()
	id := r.URL.Query().Get("id")
	if revision, err := strconv.ParseInt(r.URL.Query().Get("revision"), 10, 32); err == nil {
		return stored.Result(ctx, p.desk.Store, id, int(revision))
	}
	state, err := p.desk.Open(ctx, id)
	switch {
	case err != nil:
		return report.Result{}, err
	case state.Step == nil:
		return report.Result{}, store.ErrNotFound
	case state.IsAccepted():
		return stored.Result(ctx, p.desk.Store, id, state.Current)
	}
	if err := state.CheckPrintable(); err != nil {
		return report.Result{}, web.Refuse(http.StatusConflict, "%v", explain(err))
	}
	batch := state.Step.Batch
	labels := map[string]string{"draft": "not accepted"}
	maps.Copy(labels, batch.Labels)
	batch.Labels = labels
	result := report.NewResult(batch, state.Step.Plan)
	result.Record = state.Record
	return result, nil
}
