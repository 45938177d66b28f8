// Package floor is what the operator sees: a list of the work in force, a screen
// for one machine, and the sheet and labels to print. It reads only revisions and
// the record of what is cut, so it never shows a draft, and it shows no money.
package floor

import (
	"embed"
	"html/template"
	"net/http"
	"strconv"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

//go:embed templates static
var files embed.FS

var pages = web.NewPages(files, template.FuncMap{
	"when": func(t time.Time) string { return t.Local().Format("2 Jan 15:04") },
})

var section = web.Section{Name: "Floor", Path: "/floor", Needs: people.SeeFloor}

type floor struct{ store *store.Store }

// Mount adds the operator's pages to a server.
func Mount(s *web.Server) {
	f := floor{s.Dispatch.Store}
	handle := func(right people.Right, pattern string, handler web.Handler) {
		s.Allow(right, pattern)
		s.Handle(pattern, handler)
	}
	s.Static(files)
	s.AddSection(section)
	handle(people.SeeFloor, "GET /floor", f.showJobs)
	handle(people.SeeFloor, "GET /floor/machine", f.showScreen)
	handle(people.SeeFloor, "GET /floor/sheet", f.printSheet)
	handle(people.SeeFloor, "GET /floor/labels", f.printLabels)
	handle(people.RecordCuts, "POST /floor/cut", f.recordCut)
	handle(people.RecordCuts, "POST /floor/undo", f.takeBack)
}

// resultOf has no manual figure, and stays in force when a later revision has no plan.
func resultOf(p *cuts.Progress) report.Result {
	return report.Result{Batch: p.Batch, Plan: p.Plan, Revision: p.Revision, Record: p.Record}
}

// numbers reads a request's whole numbers, and keeps the first fault.
type numbers struct {
	request *http.Request
	err     error
}

// get returns 0 for a number that is absent.
func (n *numbers) get(name string) int {
	text := n.request.FormValue(name)
	if text == "" || n.err != nil {
		return 0
	}
	value, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		n.err = web.Refuse(http.StatusBadRequest, "The %s must be a whole number, and not %.40q.", name, text)
	}
	return int(value)
}
