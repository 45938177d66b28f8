package planner

import (
	"bytes"
	"maps"
	"net/http"
	"strconv"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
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
		return p.Read(ctx, id, int(revision))
	}
	b, err := p.openBench(ctx, id)
	switch {
	case err != nil:
		return report.Result{}, err
	case b.step == nil:
		return report.Result{}, store.ErrNotFound
	case b.isAccepted():
		return p.Read(ctx, id, b.current)
	case b.step.Solving || !b.hasPlan():
		return report.Result{}, web.Refuse(http.StatusConflict, "There is no finished plan to print yet.")
	}
	if err := trim.Check(b.step.Batch, b.step.Plan); err != nil {
		return report.Result{}, web.Refuse(http.StatusConflict, "A plan that breaks a rule cannot be printed: %v.", err)
	}
	labels := map[string]string{"draft": "not accepted"}
	maps.Copy(labels, b.step.Batch.Labels)
	b.step.Batch.Labels = labels
	return report.NewResult(b.step.Batch, b.step.Plan), nil
}
