package reading

import (
	"fmt"

	"github.com/deckle/deckle/internal/message"
)

// Choice is one thing that the user settles, such as the decimal mark or the
// meaning of a column. Package option lists them.
type Choice = message.Choice

// Place is a file, a row or a cell in it, or else an option.
type Place struct {
	File   string          `json:"file,omitempty"`
	Sheet  string          `json:"sheet,omitempty"`
	Line   int             `json:"line,omitempty"`   // in a text file
	Row    int             `json:"row,omitempty"`    // as a spreadsheet shows it
	Column string          `json:"column,omitempty"` // its letter
	Name   message.Message `json:"name,omitzero"`    // the column's header, or a place in a batch
	Option string          `json:"option,omitempty"`
}

// Message names the place within its file.
func (p Place) Message() message.Message {
	switch {
	case p.Option != "":
		return message.New("%s", message.Given{Option: p.Option})
	case p.Row == 0:
		return p.Name
	}
	return message.Text(p.inGrid())
}

func (p Place) String() string { return p.Message().String() }

func (p Place) inGrid() string {
	var header string
	if !p.Name.IsZero() {
		header = " (" + p.Name.String() + ")"
	}
	switch {
	case p.Column == "" && p.Line > 0:
		return fmt.Sprintf("line %d", p.Line)
	case p.Column == "":
		return fmt.Sprintf("row %d", p.Row)
	case p.Line > 0:
		return fmt.Sprintf("line %d, cell %s%d%s", p.Line, p.Column, p.Row, header)
	}
	return fmt.Sprintf("cell %s!%s%d%s", p.Sheet, p.Column, p.Row, header)
}

// Source is where a value came from, and what stood there.
type Source struct {
	Place
	Value string `json:"value,omitempty"` // quoted
}

// SourceOf returns a choice as the source of a value.
func SourceOf(c Choice) Source { return Source{Place{Option: c.Option}, message.Quote(c.Value)} }
