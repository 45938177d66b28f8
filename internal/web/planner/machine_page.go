package planner

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/trim"
)

var machinesSection = web.Section{Name: "Machines", Path: "/machines", Needs: people.Read}

// mountMachines adds plain forms. One that is not saved comes back as it was typed.
func (p planner) mountMachines() {
	p.server.AddSection(machinesSection)
	p.handle("GET /machines", p.showMachines)
	p.handle("GET /machines/edit", p.showMachine)
	p.handle("POST /machines/save", p.onMachine(p.saveMachine))
	p.handle("POST /machines/add-slitter", p.onMachine(addSlitter))
	p.handle("POST /machines/remove-slitter", p.onMachine(removeSlitter))
	p.handle("POST /machines/delete", func(w http.ResponseWriter, r *http.Request) error {
		if err := p.desk.DiscardMachine(r.Context(), r.PostFormValue("saved-as")); err != nil {
			return err
		}
		return goTo(w, r, machinesSection.Path)
	})
}

type machineRow struct {
	Name, Stock, Slitters string
	Doubt                 string // its first fault
	IsJustSaved           bool
}

func (p planner) showMachines(w http.ResponseWriter, r *http.Request) error {
	names, err := p.desk.Machines(r.Context())
	if err != nil {
		return err
	}
	var rows []machineRow
	for _, name := range names {
		m, err := p.desk.Machine(r.Context(), name)
		if errors.As(err, new(*desk.Refusal)) { // it was deleted meanwhile
			continue
		}
		if err != nil {
			return err
		}
		row := newMachineRow(m)
		row.IsJustSaved = name == r.FormValue("saved")
		rows = append(rows, row)
	}
	return showMachinePage(w, r, http.StatusOK, "Machines", "machines.html", struct {
		Rows     []machineRow
		CanWrite bool
	}{rows, web.CanWrite(r)})
}

// namedInRow keeps a machine's row to a line or two.
const namedInRow = 6

func newMachineRow(m desk.Machine) machineRow {
	row := machineRow{Name: m.Name, Stock: "from a stock list"}
	var slitters, widths []string
	for _, texts := range m.Form.Slitters {
		slitters = append(slitters, texts["id"])
	}
	read := m.Read()
	for _, b := range read.Batches {
		for _, s := range b.Stock {
			widths = append(widths, s.Width.String())
		}
		row.Stock = reading.Some(slices.Compact(widths), namedInRow) + " " + b.Unit
		slitters = nil
		for _, slitter := range b.Machines {
			slitters = append(slitters, slitter.ID)
		}
	}
	if i := slices.IndexFunc(read.Account.Notes, isFault); i >= 0 {
		row.Stock = ""
		row.Doubt = newNote(read.Account.Notes[i], "").String()
	}
	row.Slitters = cmp.Or(reading.Some(slitters, namedInRow), "one")
	return row
}

func isFault(n reading.Note) bool { return n.Level == reading.Fault }

func (p planner) showMachine(w http.ResponseWriter, r *http.Request) (err error) {
	v := machineView{Machine: blankMachine()}
	if name := r.FormValue("name"); name != "" {
		v.Machine, err = p.desk.Machine(r.Context(), name)
		if err != nil {
			return err
		}
		v.NewName = name
	}
	return v.show(w, r, http.StatusOK)
}

// machineAction changes the view of a form that was posted. It returns the address to go to, or none to show the view.
type machineAction func(r *http.Request, v *machineView) (next string, err error)

func (p planner) onMachine(action machineAction) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		saved, err := p.desk.Machine(r.Context(), r.PostFormValue("saved-as"))
		if err != nil && !errors.As(err, new(*desk.Refusal)) { // a machine that is new, or was deleted meanwhile, is saved anew
			return err
		}
		v := readMachineView(form{r}, saved)
		next, err := action(r, &v)
		switch refusal, refused := errors.AsType[*desk.Refusal](err); {
		case refused && refusal.Kind() == desk.MachineChanged:
			v.meet(saved)
			return v.show(w, r, http.StatusConflict)
		case refused:
			v.Refusal = sentence(plainly(refusal.Message()))
			return v.show(w, r, http.StatusBadRequest)
		case err != nil:
			return err
		case len(v.notes) > 0:
			return v.show(w, r, http.StatusBadRequest)
		case next == "":
			return v.show(w, r, http.StatusOK)
		}
		return goTo(w, r, next)
	}
}

// saveMachine lets a fault pass that the day's orders or stock may settle, such as a missing weight. The list shows it.
func (p planner) saveMachine(r *http.Request, v *machineView) (string, error) {
	passes := func(n reading.Note) bool { return !isFault(n) || n.Text.Has(reading.OfStock) }
	v.notes = slices.DeleteFunc(v.Machine.Read().Account.Notes, passes)
	if len(v.notes) > 0 {
		return "", nil
	}
	return web.Address(machinesSection.Path, "saved", v.NewName), p.desk.ReviseMachine(r.Context(), v.Machine, v.NewName)
}

// addSlitter adds two at first, as the one that was implied needs a name too.
func addSlitter(_ *http.Request, v *machineView) (string, error) {
	slitters := &v.Machine.Form.Slitters
	for range max(1, 2-len(*slitters)) {
		if len(*slitters) < trim.MaxMachines {
			*slitters = append(*slitters, typed.Texts{"id": fmt.Sprint("Slitter ", len(*slitters)+1)})
		}
	}
	return "", nil
}

func removeSlitter(r *http.Request, v *machineView) (string, error) {
	slitters := &v.Machine.Form.Slitters
	if i := (form{r}).number("slitter"); i >= 0 && i < len(*slitters) {
		*slitters = slices.Delete(*slitters, i, i+1)
	}
	return "", nil
}

func showMachinePage[View any](w http.ResponseWriter, r *http.Request, status int, title, name string, view View) error {
	return pages.Show(w, r, web.Page{
		Status: status, Title: title, Section: machinesSection, Template: name, Data: view,
		Assets: []string{"/static/planner.css", "/static/draft.css", "/static/machine.js"},
	})
}
