package reading

import (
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
	// OfStock is a note that might not hold with other stock.
	OfStock message.Kind = "of the stock"
)

// Note is one thing that was guessed, left out or refused.
type Note struct {
	Level   Level           `json:"level"`
	Source  Source          `json:"source"`
	Text    message.Message `json:"text"`
	Choices []Choice        `json:"choices,omitempty"` // those that the text offers
}

// newNote takes the choices from among the text's arguments.
func newNote(level Level, source Source, text message.Message) Note {
	note := Note{Level: level, Source: source, Text: text}
	for _, term := range message.All[message.Term](text) {
		switch term := term.(type) {
		case Choice:
			note.Choices = append(note.Choices, term)
		case message.Option:
			note.Choices = append(note.Choices, term.With(term.Placeholder))
		}
	}
	return note
}

// Blames reports whether the note is a fault in the value that an option was given.
func (n Note) Blames(option string) bool {
	given, _ := message.First[message.Given](message.Join("", n.Source.Message(), n.Text))
	return n.Level == Fault && given.Option == option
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
