package field

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/message"
)

// String returns the Path, so that a field can be the argument of a message.
func (f *Field) String() string { return f.Path() }

// Spelled is the field as the argument of a message that does not show its Path.
func (f *Field) Spelled(text string) message.Term { return spelled{f, text} }

// Quoted is the field as the argument of a message that shows its name in quotes.
func (f *Field) Quoted() message.Term { return f.Spelled(strconv.Quote(f.Name)) }

type spelled struct {
	field *Field
	text  string
}

func (s spelled) String() string { return s.text }

func (s spelled) Plain() string { return s.field.Plain() }

// Plain returns the label in quotes, which is how a message names the field to a planner.
func (f *Field) Plain() string { return "“" + f.Label + "”" }

// Plain names the place to a planner, such as: order "A", “Width”.
func (p Place) Plain() string {
	var words []string
	for i, step := range p {
		isLast := i == len(p)-1
		switch {
		case step.IsItem:
			words = append(words, step.itemOf(p[i-1].Field))
		case step.Field == nil:
			words = append(words, message.Quote(step.Key))
		case isLast || step.Field.Type != List && p[i+1].Field == nil: // else the next step says it all
			words = append(words, step.Field.Plain())
		}
	}
	return strings.Join(words, ", ")
}

func (s Step) itemOf(list *Field) string {
	noun := cmp.Or(list.ItemLabel, list.Noun, "item")
	if s.ID != "" {
		return noun + " " + message.Quote(s.ID)
	}
	return fmt.Sprint(noun, " ", s.Index+1)
}
