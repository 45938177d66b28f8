package floor

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"strconv"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

func (f floor) printSheet(w http.ResponseWriter, r *http.Request) error {
	return f.print(w, r, func(page io.Writer, result report.Result, at place) error {
		return report.FloorSheet(page, []report.Result{result}, at.Machine)
	})
}

func (f floor) printLabels(w http.ResponseWriter, r *http.Request) error {
	form := numbers{request: r}
	skip := form.get("skip")
	entries := form.get("entries")
	if form.err != nil {
		return form.err
	}
	return f.print(w, r, func(page io.Writer, result report.Result, at place) error {
		at.Revision = result.Revision
		if r.Form.Has("entries") { // a roll that is cut between two pages must not shift the labels
			result.Record = result.Record[:min(entries, len(result.Record))]
		}
		next := at.under("/floor/labels", "skip", strconv.Itoa(skip+report.LabelsOnPage), "entries", strconv.Itoa(len(result.Record)))
		return report.SomeLabels(page, result, report.LabelChoice{Machine: at.Machine, Pattern: at.Pattern, Skip: skip}, next)
	})
}

// print writes a document of the plan in force, or else nothing.
func (f floor) print(w http.ResponseWriter, r *http.Request, write func(io.Writer, report.Result, place) error) error {
	at, err := readPlace(r)
	if err != nil {
		return err
	}
	progress, err := f.store.Progress(r.Context(), at.BatchID, 0)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return web.Refuse(http.StatusNotFound, "No plan of this batch is in force. The planner must accept one first.")
	case err != nil:
		return err
	case at.Revision != 0 && at.Revision != progress.Revision:
		return web.Refuse(http.StatusConflict, "The plan has changed. Go back to the machine's screen, and print from there.")
	}
	result := resultOf(progress)
	result.Handover, err = f.store.Handover(r.Context(), at.BatchID)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := write(&page, result, at); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = page.WriteTo(w) // the sender may have gone
	return nil
}
