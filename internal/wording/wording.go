// Package wording words messages for the pages. Where the command line names a
// flag, a page names the control that does the same; and a field by its label.
package wording

import (
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// Plain is the wording of a page that has the planner's form, and no button beside a message.
var Plain = message.Wording(controls).Or(message.Plain)

// ColumnMenu is where a page takes the meaning of a column.
const ColumnMenu = "the menu above its column"

func controls(term message.Term) (string, bool) {
	switch term := term.(type) {
	case message.Option:
		return control(term.Name), true
	case message.Choice:
		if option.IsColumn(term.Option) {
			return ColumnMenu, true
		}
		return Quoted(Choice(term)), true
	case message.Given:
		return given(term), true
	}
	return "", false
}

// control says where an option is set.
func control(name string) string {
	switch {
	case name == option.MachineFile.Name:
		return "a machine file"
	case option.IsColumn(name):
		return ColumnMenu
	}
	return "the field " + Quoted(label(name))
}

func given(g message.Given) string {
	switch {
	case option.IsColumn(g.Option):
		return "the correction " + Quoted(Choice(message.Choice(g)))
	case g.Value == "":
		return Quoted(label(g.Option))
	}
	return Quoted(label(g.Option)) + " " + message.Quote(g.Value)
}

// label makes words of the name of an option that the form does not have.
func label(name string) string {
	if o, known := option.Named(name); known {
		return o.Label
	}
	return strings.ReplaceAll(name, "-", " ")
}

// Choice words a choice as its button does.
func Choice(c message.Choice) string {
	if option.IsColumn(c.Option) {
		return columnChoice(c.Value)
	}
	o, _ := option.Named(c.Option)
	for _, entry := range o.Menu {
		if entry.Value == c.Value {
			return o.Label + ": " + entry.Label
		}
	}
	return label(c.Option) + ": " + c.Value
}

// columnChoice words the value of a column's option, FIELD=NAME.
func columnChoice(value string) string {
	field, column, _ := strings.Cut(value, "=")
	meaning := words.Field(field).Meaning().In(message.Plain)
	switch {
	case words.Field(field) == table.Ignored:
		return "Ignore " + column
	case column == "":
		return "Read no column as " + meaning
	}
	return "Read " + column + " as " + meaning
}

// Quoted sets off the label of a control within a sentence.
func Quoted(label string) string { return "“" + label + "”" }

// Place says where a note of the reader lies, as far as its text does not. It
// leaves out the name of the file that the page is about.
func Place(n reading.Note, pageFile string, wording message.Wording) string {
	var parts []message.Message
	if n.Source.File != pageFile {
		parts = append(parts, message.Text(n.Source.File))
	}
	if n.Level == reading.Fault { // any other names its place in its text
		parts = append(parts, n.Source.Message(), message.Text(n.Source.Value))
	}
	return message.Join(", ", parts...).In(wording)
}
