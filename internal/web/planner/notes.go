package planner

import (
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/wording"
)

// note is a note of the reader, as the draft's page words it.
type note struct {
	Place, Text string
	Offers      []option.Entry // buttons that settle it
}

func (n note) String() string {
	if n.Place == "" {
		return n.Text
	}
	return n.Place + ": " + n.Text
}

// newNote gives a button to each choice that the note's text offers.
func newNote(n reading.Note, ordersFile string) note {
	shown := note{Place: wording.Place(n, ordersFile, wording.Plain)}
	var asButton message.Wording = func(term message.Term) (string, bool) {
		c, isChoice := term.(message.Choice)
		if !isChoice {
			return "", false
		}
		shown.Offers = append(shown.Offers, option.Entry{Value: encode(c), Label: wording.Choice(c)})
		return wording.Quoted(wording.Choice(c)), true
	}
	shown.Text = n.Text.In(asButton.Or(wording.Plain))
	if shown.Place == "" {
		shown.Text = sentence(shown.Text)
	}
	return shown
}
