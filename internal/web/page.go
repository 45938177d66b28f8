package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"fmt"
	"html/template"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"sync"
	"time"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/report"
)

//go:embed templates static
var files embed.FS

var pages = NewPages(files, nil)

// Page is one template, to be shown inside the layout.
type Page struct {
	Status   int // 200 if it is 0
	Title    string
	Section  Section
	Template string
	Data     any
	Assets   []string // addresses of more style sheets (.css) and module scripts (.js)
}

// Pages is a set of templates. They can call those of the cutting sheet.
type Pages struct{ set func() *template.Template }

// NewPages parses templates/*.html when it is first used. Besides funcs, they have address, batchURL and shorten.
func NewPages(fsys fs.FS, funcs template.FuncMap) Pages {
	return Pages{sync.OnceValue(func() *template.Template {
		common := template.FuncMap{"address": Address, "batchURL": BatchURL, "shorten": shorten, "ext": path.Ext}
		set := report.Templates().Funcs(common).Funcs(funcs)
		return template.Must(set.ParseFS(fsys, "templates/*.html"))
	})}
}

// shorten keeps at most so many characters of a user's text.
func shorten(text string, most int) string {
	if short := fmt.Sprintf("%.*s", most, text); len(short) < len(text) {
		return short + "…"
	}
	return text
}

// Fragment renders a template alone, for a script to put in place.
func (p Pages) Fragment(name string, data any) (template.HTML, error) {
	var text bytes.Buffer
	err := p.set().ExecuteTemplate(&text, name, data)
	return template.HTML(text.String()), err
}

// Show writes a whole page, or else nothing.
func (p Pages) Show(w http.ResponseWriter, r *http.Request, page Page) error {
	main, err := p.Fragment(page.Template, page.Data)
	if err != nil {
		return err
	}
	whole, err := pages.Fragment("layout.html", struct {
		Page
		Main     template.HTML
		Sections []Section
		Sender   people.Person
	}{page, main, visitOf(r.Context()).sections, people.From(r.Context())})
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(cmp.Or(page.Status, http.StatusOK))
	_, _ = w.Write([]byte(whole)) // the sender may have gone
	return nil
}

// Download sends a file that write makes, or else nothing. The name's ending gives its type.
func Download(w http.ResponseWriter, name string, write func(*bytes.Buffer) error) error {
	var file bytes.Buffer
	if err := write(&file); err != nil {
		return err
	}
	w.Header().Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "application/octet-stream"))
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_, _ = file.WriteTo(w) // the sender may have gone
	return nil
}

// contentTypes does not depend on the system's table, which a container lacks.
var contentTypes = map[string]string{
	".csv":  "text/csv; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".json": "application/json",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

// Static serves each file static/NAME of fsys at /static/NAME, to anyone.
func (s *Server) Static(fsys fs.FS) {
	names, _ := fs.Glob(fsys, "static/*") // the pattern is valid
	for _, name := range names {
		if content, err := fs.ReadFile(fsys, name); err == nil {
			s.serveFile("/"+name, content)
		}
	}
}

func (s *Server) mountStatic() {
	s.Static(files)
	s.serveFile(staticPrefix+"sheet.css", []byte(report.StyleSheet()))
}

// serveFile has the browser keep a file but ask each time, so that an upgrade shows at once.
func (s *Server) serveFile(address string, content []byte) {
	tag := fmt.Sprintf(`"%.8x"`, sha256.Sum256(content))
	s.Allow(people.Anyone, "GET "+address)
	s.mux.HandleFunc("GET "+address, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("ETag", tag)
		http.ServeContent(w, r, address, time.Time{}, bytes.NewReader(content))
	})
}
