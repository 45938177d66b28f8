// Package planner is the planner's way through the web page: from an export to a
// printed sheet.
//
// A draft holds the files and the choices from which batches are read. Planning
// it puts a step on the stack of each batch, which a worker solves. Every edit
// is one more step, and undoing takes it off. Only a step that is accepted
// becomes a revision, and so counts in reports. All of this is in the database.
package planner

import (
	"context"
	"embed"
	"encoding/json"
	"html/template"
	"net/http"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

// keptDays is how long drafts and steps outlast their last use.
const keptDays = 30

//go:embed templates static
var files embed.FS

var pages = web.NewPages(files, template.FuncMap{
	"sentence": sentence,
	"when":     func(t time.Time) string { return t.Local().Format("2 Jan 15:04") },
})

type planner struct {
	*web.Server
	db *store.Store
}

// Mount adds the planner's pages to a server.
func Mount(s *web.Server) {
	p := planner{s, s.Dispatch.Store}
	s.Static(files)
	s.Handle("GET /{$}", p.showStart)
	s.Handle("POST /drafts", p.createDraft)
	s.Handle("GET /drafts/{key}", p.showDraft)
	s.Handle("POST /drafts/{key}", p.changeDraft)
	s.Handle("GET /batch", p.showBatch)
	s.Handle("POST /batch", p.act)
	s.Handle("GET /batch/sheet", p.printSheet)
	s.Handle("GET /batch/workbook", p.downloadWorkbook)
}

func show[View any](w http.ResponseWriter, r *http.Request, section web.Section, title, name string, view View) error {
	return pages.Show(w, r, web.Page{
		Title: title, Section: section, Template: name, Data: view, Assets: []string{"/static/planner.css", "/static/planner.js"},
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

func keep[T any](ctx context.Context, db *store.Store, shelf store.Shelf, name string, document T) error {
	content, err := json.Marshal(document)
	if err != nil {
		return err
	}
	return db.Keep(ctx, shelf, name, content)
}

func kept[T any](ctx context.Context, db *store.Store, shelf store.Shelf, name string) (document T, err error) {
	content, err := db.Kept(ctx, shelf, name)
	if err == nil {
		err = json.Unmarshal(content, &document)
	}
	return document, err
}
