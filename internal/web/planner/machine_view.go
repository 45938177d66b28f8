package planner

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/trim"
)

const shiftStartInput = "shift-start"

// machineView is a machine's form. The Machine has the name and the edition under which it was opened.
type machineView struct {
	Machine  desk.Machine
	NewName  string
	CanWrite bool

	Refusal     string
	IsOvertaken bool
	Theirs      []string // where the machine that someone else has saved differs
	notes       []reading.Note
}

type machinePart struct {
	Title    string
	Controls controls
}

type slitterView struct {
	Index       int
	First, More controls
}

// firstOfSlitter is how many of a slitter's fields are in view before the rest is opened.
const firstOfSlitter = 6

func blankMachine() desk.Machine {
	return desk.Machine{Form: machine.Form{Settings: typed.Texts{field.Unit.Name: field.Unit.Choices[0]}}}
}

func spotInput(spot machine.Spot) string {
	return fmt.Sprint("form-", spot.Slitter, "-", spot.Field.Path())
}

// readMachineView takes from the saved machine only what no form holds: its file, and the columns of that.
func readMachineView(f form, saved desk.Machine) machineView {
	m := desk.Machine{Name: f.text("saved-as"), Edition: f.text("edition"), ShiftStart: strings.TrimSpace(f.text(shiftStartInput))}
	if f.has("use-file") {
		m.File = saved.File
	}
	for _, c := range saved.Choices {
		if option.IsColumn(c.Option) && m.File != nil {
			m.Choose(c)
		}
	}
	for _, o := range option.In(option.Machine, option.MoreMachine) {
		m.Choose(reading.Choice{Option: o.Name, Value: strings.TrimSpace(f.text(inputName(o)))})
	}
	texts := func(slitter int, fields field.Table) typed.Texts {
		texts := typed.Texts{}
		for _, each := range fields {
			if text := strings.TrimSpace(f.text(spotInput(machine.Spot{Slitter: slitter, Field: each}))); text != "" {
				texts[each.Path()] = text
			}
		}
		return texts
	}
	m.Form.Settings = texts(0, machine.SettingFields)
	for n := 1; n <= trim.MaxMachines && f.has(spotInput(machine.Spot{Slitter: n, Field: field.MachineID})); n++ {
		m.Form.Slitters = append(m.Form.Slitters, texts(n, machine.SlitterFields))
	}
	return machineView{Machine: m, NewName: strings.TrimSpace(f.text("name"))}
}

func (v machineView) show(w http.ResponseWriter, r *http.Request, status int) error {
	v.CanWrite = web.CanWrite(r)
	return showMachinePage(w, r, status, cmp.Or(v.Machine.Name, "New machine"), "machine.html", v)
}

func unitsOf(m desk.Machine) units {
	return units{m.Form.Settings[field.Unit.Name], m.Form.Settings[field.Currency.Name]}
}

// Faults are those that kept the machine from being saved.
func (v machineView) Faults() (faults []note) {
	for _, n := range v.notes {
		faults = append(faults, newNote(n, ""))
	}
	return faults
}

// Parts sorts the machine's own fields by the table of the batch that each belongs to.
func (v machineView) Parts() []machinePart {
	settings := v.spots(0, machine.SettingFields, v.Machine.Form.Settings)
	named := len(field.Table{field.Unit, field.Currency})
	settings[0].Menu = slices.Insert(settings[0].Menu, 0, option.Entry{Label: "as in the orders"})
	file := v.Machine.FileAlone()
	of := func(belongs func(*field.Field) bool) controls {
		isOther := func(o option.Option) bool { return !belongs(cmp.Or(o.Sets, o.Like)) }
		options := slices.DeleteFunc(option.In(option.Machine, option.MoreMachine), isOther)
		return unitsOf(v.Machine).controlsOf(options, v.Machine.Choices, v.notes).withFile(file)
	}
	isOfStock := func(f *field.Field) bool { return slices.Contains(field.Stock, f) }
	isOfClock := func(f *field.Field) bool { return f.Object() == field.Schedule }
	isOfMaterial := func(f *field.Field) bool { return slices.Contains(field.Material.Leaves(), f) }
	isRule := func(f *field.Field) bool { return !isOfStock(f) && !isOfClock(f) && !isOfMaterial(f) }
	return []machinePart{
		{"Units", settings[:named]},
		{"Raw rolls", of(isOfStock)},
		{"Rules", append(of(isRule), settings[named:]...)},
		{"Times", append(of(isOfClock), v.shiftStart())},
		{"Material and remnants", of(isOfMaterial)},
	}
}

func (v machineView) shiftStart() control {
	return control{
		Input: shiftStartInput, Label: "The shift starts at", Value: v.Machine.ShiftStart, Hint: desk.UsualShiftStart,
		Help:    "On each production day, unless a plan says otherwise. Default: " + desk.UsualShiftStart + ".",
		Invalid: slices.ContainsFunc(v.notes, func(n reading.Note) bool { return n.Blamed() == field.Start.Option.Name }),
	}
}

// Slitters is empty for a machine that is one slitter.
func (v machineView) Slitters() (slitters []slitterView) {
	for i, texts := range v.Machine.Form.Slitters {
		all := v.spots(i+1, machine.SlitterFields, texts)
		slitters = append(slitters, slitterView{i, all[:firstOfSlitter], all[firstOfSlitter:]})
	}
	return slitters
}

func (v machineView) spots(slitter int, fields field.Table, texts typed.Texts) (list controls) {
	for _, f := range fields {
		spot := machine.Spot{Slitter: slitter, Field: f}
		c := unitsOf(v.Machine).control(spotInput(spot), f, texts[f.Path()])
		c.Invalid = slices.ContainsFunc(v.notes, func(n reading.Note) bool {
			return slices.Contains(message.All[machine.Spot](n.Source.Name), spot)
		})
		list = append(list, c)
	}
	return list
}

// meet tells where a machine that was saved meanwhile differs from the form. Saving again then replaces it knowingly.
func (v *machineView) meet(saved desk.Machine) {
	v.IsOvertaken = true
	v.Machine.Edition = saved.Edition
	mine := map[string]string{}
	for _, c := range v.allControls() {
		mine[c.Input] = c.Value
	}
	for _, c := range (machineView{Machine: saved}).allControls() {
		if c.Value != mine[c.Input] {
			v.Theirs = append(v.Theirs, fmt.Sprintf("%s: theirs is %s, yours %s", c.Label, cmp.Or(c.Value, "empty"), cmp.Or(mine[c.Input], "empty")))
		}
	}
	if theirs := len(saved.Form.Slitters); theirs != len(v.Machine.Form.Slitters) {
		v.Theirs = append(v.Theirs, fmt.Sprintf("Named slitters: theirs has %d, yours %d", theirs, len(v.Machine.Form.Slitters)))
	}
}

func (v machineView) allControls() (all controls) {
	for _, part := range v.Parts() {
		all = append(all, part.Controls...)
	}
	for _, slitter := range v.Slitters() {
		for _, c := range slices.Concat(slitter.First, slitter.More) {
			c.Label = fmt.Sprintf("Slitter %d, %s", slitter.Index+1, c.Label)
			all = append(all, c)
		}
	}
	return all
}
