package web

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"maps"
	"net/http"
	"slices"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

// labelSample is how many of the newest batches give the labels that the form suggests.
const labelSample = 300

func (s *Server) mountReport() {
	s.Handle("GET /report", s.showReport)
	for name, write := range map[string]func(io.Writer, *manual.Study) error{
		"report.xlsx": report.StudyXLSX, "report.csv": report.StudyCSV, "report.html": report.StudyHTML,
	} {
		s.Handle("GET /"+name, func(w http.ResponseWriter, r *http.Request) error {
			scope, step, err := studyQuery(r)
			if err != nil {
				return err
			}
			study, err := s.Dispatch.Store.Study(r.Context(), scope, step)
			if err != nil {
				return err
			}
			return Download(w, "deckle-"+name, func(file *bytes.Buffer) error { return write(file, study) })
		})
	}
}

func stepOf(r *http.Request) string { return cmp.Or(r.URL.Query().Get("by"), string(manual.Month)) }

func studyQuery(r *http.Request) (manual.Scope, manual.Step, error) {
	scope, err := scopeQuery(r).scope()
	step, badStep := manual.ParseStep(stepOf(r))
	if badStep != nil {
		badStep = badFilter(badStep)
	}
	return scope, step, cmp.Or(err, badStep, checkText(string(step)))
}

type reportPage struct {
	ScopeQuery
	By, Fault           string
	Steps               []manual.Step
	KnownLabels         []string
	Study               *report.StudyPage
	Workbook, CSV, HTML string // addresses
	CanWrite            bool
}

func (s *Server) showReport(w http.ResponseWriter, r *http.Request) error {
	query := "?" + r.URL.Query().Encode()
	p := reportPage{
		ScopeQuery: scopeQuery(r), By: stepOf(r), CanWrite: CanWrite(r),
		Workbook: "/report.xlsx" + query, CSV: "/report.csv" + query, HTML: "/report.html" + query,
	}
	if err := s.suggestLabels(r.Context(), &p); err != nil {
		return err
	}
	page := Page{Title: "Report", Section: Report, Template: "report.html", Data: &p, Assets: []string{"/static/lists.css"}}
	scope, step, err := studyQuery(r)
	if err != nil {
		p.Fault = err.Error()
		page.Status = http.StatusBadRequest
		return pages.Show(w, r, page)
	}
	if !slices.Contains(p.Steps, step) {
		p.Steps = append(p.Steps, step)
	}
	study, err := s.Dispatch.Store.Study(r.Context(), scope, step)
	if err != nil {
		return err
	}
	p.Study = new(report.NewStudyPage(study))
	p.By = string(step)
	return pages.Show(w, r, page)
}

func (s *Server) suggestLabels(ctx context.Context, p *reportPage) error {
	newest, err := s.Dispatch.Store.List(ctx, store.Filter{Limit: labelSample})
	steps := map[manual.Step]bool{}
	labels := map[string]bool{}
	for _, e := range newest {
		for key, value := range e.Labels {
			steps[manual.Step("label:"+key)] = true
			labels[key+"="+value] = true
		}
	}
	p.Steps = append([]manual.Step{manual.Day, manual.Week, manual.Month, manual.Year}, slices.Sorted(maps.Keys(steps))...)
	p.KnownLabels = slices.Sorted(maps.Keys(labels))
	p.KnownLabels = p.KnownLabels[:min(len(labels), labelSample)]
	return err
}
