package reading

import (
	"cmp"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// Level says how much a note matters.
type Level string

// The levels.
const (
	Remark  Level = "remark"
	Warning Level = "warning" // the result may not be what was meant
	Fault   Level = "fault"   // there is no result
)

// The kinds of note that a caller must tell from others.
const (
	// NoStock is the fault that nothing says what to cut from.
	NoStock message.Kind = "no stock"
	// NoneListed is the doubt that the stock list has none of an order's material.
	NoneListed message.Kind = "none listed"
	// OfStock is a note that might not hold with other stock.
	OfStock message.Kind = "of the stock"
)

// Note is one thing that was guessed, left out or refused. The choices that settle
// it are among the arguments of its text.
type Note struct {
	Level  Level           `json:"level"`
	Source Source          `json:"source"`
	Text   message.Message `json:"text"`
}

// Blamed returns the option in whose value a fault lies, or "" for any other note.
func (n Note) Blamed() string {
	if n.Level != Fault {
		return ""
	}
	given, _ := message.First[message.Given](n.Text)
	return cmp.Or(n.Source.Option, given.Option)
}

func (n Note) fault(withFile bool) trim.Fault {
	path := n.Source.String()
	switch {
	case !withFile || n.Source.File == "":
	case path == "":
		path = n.Source.File
	default:
		path = n.Source.File + ": " + path
	}
	return trim.Fault{Path: path, Value: n.Source.Value, Cause: n.Text.String()}
}
