package planner

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/trim"
)

// control is one field of a form.
type control struct {
	Input             string // its name in the form, and its id
	Label, Unit, Help string
	Hint              string // an example
	InFile            string // what the machine file says, which holds while the field is empty
	Menu              []option.Entry
	Value             string
	Invalid           bool   // a fault lies in its value
	AtOnce            bool   // a change sends the form
	UnitKind          string // where the unit is the batch's own
}

// controls stand together on a form.
type controls []control

// AnyInvalid reports whether a section must be open for its fault to be seen.
func (list controls) AnyInvalid() bool {
	return slices.ContainsFunc(list, func(c control) bool { return c.Invalid })
}

// AnyTyped reports whether a section holds anything.
func (list controls) AnyTyped() bool {
	return slices.ContainsFunc(list, func(c control) bool { return c.Value != "" || c.Invalid })
}

// units are those of a form's widths and money. Either may be unknown.
type units struct{ widths, currency string }

func (u units) control(input string, f *field.Field, value string) control {
	c := control{Input: input, Label: f.Label, Help: f.HelpLine(), Hint: f.Option.Hint, Value: value}
	u.measure(&c, f)
	for _, choice := range f.Choices {
		c.Menu = append(c.Menu, option.Entry{Value: choice, Label: choice})
	}
	return c
}

func (u units) measure(c *control, f *field.Field) {
	c.Unit = f.UnitIn(u.widths, u.currency)
	c.UnitKind = map[field.Type]string{field.Width: "widths", field.Widths: "widths", field.Money: "money"}[f.Type]
}

func inputName(o option.Option) string { return "set-" + o.Name }

var asDetected = option.Entry{Label: "as detected"}

// controlsOf returns the controls of some options, with the values that were chosen.
func (u units) controlsOf(options []option.Option, chosen desk.Choices, notes []reading.Note) (list controls) {
	for _, o := range options {
		c := control{Input: inputName(o), Label: o.Label, Help: o.Help, Hint: o.Hint, Value: chosen.Value(o.Name)}
		c.Invalid = slices.ContainsFunc(notes, func(n reading.Note) bool { return n.Blamed() == o.Name })
		if o.Menu != nil {
			c.Menu = slices.Concat([]option.Entry{asDetected}, o.Menu)
			c.AtOnce = true
		}
		if f := cmp.Or(o.Sets, o.Like); f != nil {
			u.measure(&c, f)
		}
		list = append(list, c)
	}
	return list
}

// withFile shows in each control what the machine's file says of it. alone may be nil.
func (list controls) withFile(alone *trim.Batch) controls {
	for _, o := range option.In(option.Machine, option.MoreMachine) {
		i := slices.IndexFunc(list, func(c control) bool { return c.Input == inputName(o) })
		if alone == nil || i < 0 || o.Name == option.Knives.Name {
			continue
		}
		f := cmp.Or(o.Sets, o.Like)
		if !slices.Contains(field.Stock, f) {
			list[i].InFile = typed.Text(f, alone, time.Local)
			continue
		}
		var texts []string
		for k := range alone.Stock {
			if text := typed.Text(f, &alone.Stock[k], time.Local); text != "" && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
		list[i].InFile = reading.Some(texts, namedInRow)
	}
	return list
}

// choices returns what a form says of the options. A button or a column's menu
// comes last, as it outranks the controls.
func (f form) choices() (choices []reading.Choice) {
	for _, o := range option.In(option.Reading, option.Machine, option.MoreMachine, option.Today) {
		if f.has(inputName(o)) {
			choices = append(choices, reading.Choice{Option: o.Name, Value: strings.TrimSpace(f.text(inputName(o)))})
		}
	}
	for _, value := range f.request.PostForm["choose"] {
		if value != "" {
			choices = append(choices, decode(value))
		}
	}
	return choices
}

// encode makes a choice the value of a button or a menu's entry.
func encode(c reading.Choice) string { return c.Option + " " + c.Value }

func decode(encoded string) reading.Choice {
	name, value, _ := strings.Cut(encoded, " ")
	return reading.Choice{Option: name, Value: value}
}
