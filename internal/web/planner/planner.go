// Package planner is the planner's way through the web page: from an export to a
// printed sheet. Each action is a route that reads its form and calls one
// operation of package desk, which does the work.
package planner

import (
	"embed"
	"errors"
	"html/template"
	"net/http"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

//go:embed templates static
var files embed.FS

var pages = web.NewPages(files, template.FuncMap{
	"sentence": sentence,
	"when":     when,
})

func when(t time.Time) string { return t.Local().Format("2 Jan 15:04") }

type planner struct {
	server *web.Server
	desk   desk.Service
}

// Mount adds the planner's pages to a server.
func Mount(s *web.Server) {
	p := planner{server: s, desk: desk.Service{Store: s.Dispatch.Store, Queue: s.Dispatch.Queue, Log: s.Log}}
	s.Static(files)
	p.handle("GET /{$}", p.showStart)
	p.handle("POST /drafts", p.createDraft)
	p.handle("GET /drafts/{key}", p.showDraft)
	p.handle("POST /amend", p.follow(desk.Sequel{}))
	p.handle("POST /amend/tomorrow", p.follow(desk.Sequel{Tomorrow: true}))
	p.handle("GET /batch", p.showBatch)
	p.handle("GET /batch/sheet", p.printSheet)
	p.handle("GET /batch/workbook", p.downloadWorkbook)
	for name, action := range draftActions {
		p.handle("POST /drafts/{key}/"+name, p.onDraft(action))
	}
	for name, action := range batchActions {
		p.handle("POST /batch/"+name, p.onBatch(action))
	}
	p.handle("POST /drafts/{key}", p.onDraftVerb)
	p.handle("POST /batch", p.onBatchVerb)
	p.mountMachines()
}

// handle mounts a handler, and words for a planner what the desk refuses it.
func (p planner) handle(pattern string, handler web.Handler) {
	p.server.Handle(pattern, func(w http.ResponseWriter, r *http.Request) error { return explain(handler(w, r)) })
}

func explain(err error) error {
	if errors.Is(err, store.ErrOvertaken) {
		return web.Refuse(http.StatusConflict,
			"This plan was changed elsewhere meanwhile, so nothing was done. Look at it as it is now, and try again.")
	}
	refusal, refused := errors.AsType[*desk.Refusal](err)
	if !refused {
		return err
	}
	text := sentence(plainly(refusal.Message()))
	switch refusal.Kind() {
	case desk.NoSuchDraft:
		return web.Refuse(http.StatusNotFound, "%s Start again under New plan.", text)
	case desk.FaultyDraft:
		return refuse("%s What it needs is listed at the top of the page.", text)
	}
	return refuse("%s", text)
}

func show[View any](w http.ResponseWriter, r *http.Request, section web.Section, title, name string, view View) error {
	return pages.Show(w, r, web.Page{
		Title: title, Section: section, Template: name, Data: view,
		Assets: []string{"/static/planner.css", "/static/draft.css", "/static/planner.js"},
	})
}

func goTo(w http.ResponseWriter, r *http.Request, address string) error {
	http.Redirect(w, r, address, http.StatusSeeOther)
	return nil
}

func refuse(format string, args ...any) error {
	return web.Refuse(http.StatusBadRequest, format, args...)
}

// sentence gives a phrase a capital and a full stop.
func sentence(phrase string) string {
	if phrase == "" {
		return ""
	}
	if first := phrase[0]; 'a' <= first && first <= 'z' {
		phrase = strings.ToUpper(phrase[:1]) + phrase[1:]
	}
	return strings.TrimSuffix(phrase, ".") + "."
}
