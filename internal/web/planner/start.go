package planner

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"net/http"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/examples"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const recentBatches = 12

type example struct{ Title, About, Orders, machine string }

var offered = []example{
	{"Paper reels", "Seven orders in two grades, with due times", "orders.csv", "machine.yaml"},
	{"Foil by the metre", "What is left over goes back into store", "foil-orders.csv", "foil-slitter.yaml"},
	{"Steel coils", "Orders by weight, from coils that all differ", "steel.json", ""},
	{"Two slitters", "One order book, shared between machines", "machines.json", ""},
}

func (p planner) showStart(w http.ResponseWriter, r *http.Request) error {
	recent, err := p.db.RecentSteps(r.Context(), recentBatches)
	if err != nil {
		return err
	}
	return show(w, r, web.NewPlan, "New plan", "start.html", struct {
		Examples []example
		Recent   []store.StepHeading
		CanWrite bool
	}{offered, recent, web.CanWrite(r)})
}

// createDraft starts from a file, pasted rows or an example.
func (p planner) createDraft(w http.ResponseWriter, r *http.Request) error {
	d, err := newDraft(r)
	if err != nil {
		return err
	}
	d.Headers = headersOf(d.read().account)
	if d.Headers != "" {
		if err := p.recall(r.Context(), d); err != nil {
			return err
		}
	}
	if d.isWhole() {
		if own := d.readWhole().batches; len(own) == 1 {
			d.Name = cmp.Or(own[0].ID, d.Name)
			d.Date = cmp.Or(own[0].Date, d.Date)
		}
	}
	if r.PostFormValue("example") != "" {
		d.Name = "example " + d.Name
	}
	key := rand.Text()
	if err := errors.Join(p.db.ClearDesk(r.Context(), keptDays), keep(r.Context(), p.db, store.Drafts, key, d)); err != nil {
		return err
	}
	return goTo(w, r, "/drafts/"+key)
}

func newDraft(r *http.Request) (*draft, error) {
	file, err := uploaded(r, "orders")
	if err != nil {
		return nil, err
	}
	d := &draft{Date: time.Now().Format(time.DateOnly)}
	chosen := slices.IndexFunc(offered, func(e example) bool { return e.Orders == r.PostFormValue("example") })
	switch rows := r.PostFormValue("rows"); {
	case chosen >= 0:
		d.Orders = *exampleFile(offered[chosen].Orders)
		d.Machine.File = exampleFile(offered[chosen].machine)
	case file != nil:
		d.Orders = *file
	case strings.TrimSpace(rows) != "":
		d.Orders = sheet.File{Name: "pasted rows", Data: []byte(rows)}
	default:
		return nil, refuse("Choose a file, or paste some rows with their headers.")
	}
	// An export has the same name every day, and each day is a batch of its own.
	d.Name = strings.TrimSuffix(d.Orders.Name, path.Ext(d.Orders.Name)) + " " + d.Date
	return d, nil
}

// exampleFile is nil for no name.
func exampleFile(name string) *sheet.File {
	data, err := examples.Files.ReadFile(name)
	if err != nil {
		return nil
	}
	return &sheet.File{Name: name, Data: data}
}

// uploaded returns the file in a form's field, or nil.
func uploaded(r *http.Request, field string) (*sheet.File, error) {
	file, header, err := r.FormFile(field)
	switch {
	case errors.Is(err, http.ErrMissingFile), errors.Is(err, http.ErrNotMultipart):
		return nil, nil
	case errors.As(err, new(*http.MaxBytesError)):
		return nil, err
	case err != nil:
		return nil, refuse("The form did not arrive whole. Send it again.")
	}
	defer file.Close()
	if header.Size > trim.MaxFileBytes {
		return nil, &http.MaxBytesError{Limit: web.MaxUpload}
	}
	data, err := io.ReadAll(file)
	return &sheet.File{Name: strings.ToValidUTF8(header.Filename, "?"), Data: data}, err
}
