package reading

import (
	"fmt"
	"regexp"
	"strings"
)

// Choice is one thing that the user settles, such as the decimal mark or the
// meaning of a column. On a command line it is a flag and its value.
type Choice struct {
	Option string `json:"option"`
	Value  string `json:"value"`
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_.%+/-]*$`)

// String spells the choice as a flag.
func (c Choice) String() string {
	field, value, paired := strings.Cut(c.Value, "=")
	field += "="
	if !paired || !needsNoQuotes.MatchString(field[:len(field)-1]) {
		field = ""
		value = c.Value
	}
	if !needsNoQuotes.MatchString(value) {
		value = Quote(value)
	}
	return strings.TrimSpace("--" + c.Option + " " + field + value)
}

// Place is a file, a row or a cell in it, or else a choice.
type Place struct {
	File   string `json:"file,omitempty"`
	Sheet  string `json:"sheet,omitempty"`
	Line   int    `json:"line,omitempty"`   // in a text file
	Row    int    `json:"row,omitempty"`    // as a spreadsheet shows it
	Column string `json:"column,omitempty"` // its letter
	Name   string `json:"name,omitempty"`   // the column's header, or a path in JSON or YAML
	Option string `json:"option,omitempty"`
}

// String names the place within its file.
func (p Place) String() string {
	var name string
	if p.Name != "" {
		name = " (" + p.Name + ")"
	}
	switch {
	case p.Option != "":
		return Choice{Option: p.Option}.String()
	case p.Row == 0:
		return p.Name
	case p.Column == "" && p.Line > 0:
		return fmt.Sprintf("line %d", p.Line)
	case p.Column == "":
		return fmt.Sprintf("row %d", p.Row)
	case p.Line > 0:
		return fmt.Sprintf("line %d, cell %s%d%s", p.Line, p.Column, p.Row, name)
	}
	return fmt.Sprintf("cell %s!%s%d%s", p.Sheet, p.Column, p.Row, name)
}

// Source is where a value came from, and what stood there.
type Source struct {
	Place
	Value string `json:"value,omitempty"` // quoted
}

// Source returns the choice as the source of a value.
func (c Choice) Source() Source { return Source{Place{Option: c.Option}, Quote(c.Value)} }
