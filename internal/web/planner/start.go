package planner

import (
	"net/http"
	"slices"
	"strings"

	"github.com/deckle/deckle/examples"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

const (
	recentBatches = 12
	recentDrafts  = 5
)

type example struct{ Title, About, Orders, machine string }

var offered = []example{
	{"Paper reels", "Seven orders in two grades, with due times", "orders.csv", "machine.yaml"},
	{"Foil by the metre", "What is left over goes back into store", "foil-orders.csv", "foil-slitter.yaml"},
	{"Steel coils", "Orders by weight, from coils that all differ", "steel.json", ""},
	{"Two slitters", "One order book, shared between machines", "machines.json", ""},
}

func (p planner) showStart(w http.ResponseWriter, r *http.Request) error {
	recent, err := p.desk.Recent(r.Context(), recentBatches)
	if err != nil {
		return err
	}
	drafts, err := p.desk.FindDrafts(r.Context(), "", recentDrafts)
	if err != nil {
		return err
	}
	return show(w, r, web.NewPlan, "New plan", "start.html", struct {
		Examples []example
		Recent   []store.StepHeading
		Drafts   []desk.Unaccepted
		CanWrite bool
	}{offered, recent, drafts, web.CanWrite(r)})
}

func (p planner) createDraft(w http.ResponseWriter, r *http.Request) error {
	start, err := readNewDraft(form{r})
	if err != nil {
		return err
	}
	draft, err := p.desk.CreateDraft(r.Context(), start)
	if err != nil {
		return err
	}
	return goTo(w, r, draftURL(draft.Key))
}

// follow starts a draft from a plan: for its own day, or for the next.
func (p planner) follow(sequel desk.Sequel) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		export, err := form{r}.file("orders")
		if err != nil {
			return err
		}
		draft, err := p.desk.Follow(r.Context(), desk.Sequel{BatchID: r.URL.Query().Get("id"), Tomorrow: sequel.Tomorrow, Export: export})
		if err != nil {
			return err
		}
		return goTo(w, r, draftURL(draft.Key))
	}
}

// readNewDraft takes an example, a file or pasted rows.
func readNewDraft(f form) (desk.NewDraft, error) {
	file, err := f.file("orders")
	if err != nil {
		return desk.NewDraft{}, err
	}
	chosen := slices.IndexFunc(offered, func(e example) bool { return e.Orders == f.text("example") })
	switch rows := f.text("rows"); {
	case chosen >= 0:
		e := offered[chosen]
		return desk.NewDraft{Orders: *exampleFile(e.Orders), Machine: exampleFile(e.machine), Prefix: "example "}, nil
	case file != nil:
		return desk.NewDraft{Orders: *file}, nil
	case strings.TrimSpace(rows) != "":
		return desk.NewDraft{Orders: sheet.File{Name: "pasted rows", Data: []byte(rows)}, IsPasted: true}, nil
	}
	return desk.NewDraft{}, refuse("Choose a file, or paste some rows with their headers.")
}

// exampleFile is nil for no name.
func exampleFile(name string) *sheet.File {
	data, err := examples.Files.ReadFile(name)
	if err != nil {
		return nil
	}
	return &sheet.File{Name: name, Data: data}
}
