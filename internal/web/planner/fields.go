package planner

import (
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
)

// control is an option of the table reader, as part of the draft's form.
type control struct {
	option.Option
	Value   string
	Invalid bool // a fault lies in its value
}

// Input is the control's name in the form.
func (c control) Input() string { return inputName(c.Option) }

func inputName(o option.Option) string { return "set-" + o.Name }

// controlsOf returns the controls of a group, with the values that were chosen.
func controlsOf(group option.Group, chosen desk.Choices, notes []reading.Note) (controls []control) {
	blamed := map[string]bool{}
	for _, n := range notes {
		blamed[n.Blamed()] = true
	}
	for _, o := range option.In(group) {
		controls = append(controls, control{Option: o, Value: chosen.Value(o.Name), Invalid: blamed[o.Name]})
	}
	return controls
}

// choices returns what the draft's form says. A button or a column's menu comes
// last, as it outranks the controls.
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
