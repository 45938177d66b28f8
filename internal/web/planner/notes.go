package planner

import (
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// note is a note of the reader, with the page's fields in place of flags.
type note struct {
	Place, Text string
	Offers      []option // buttons that settle it
}

var (
	flagName = regexp.MustCompile(`--[a-z]+(-[a-z]+)*`)
	// placeholders stand in a choice for a value that only the user knows.
	placeholders = []string{"", "N", "NAME", "FILE", "TIME", "WIDTH", "METRES", "KG", "LETTER"}
)

func newNote(n reading.Note, ordersFile string) note {
	var shown note
	n.Text, _, _ = strings.Cut(n.Text, " Without a header give letters") // the menus do that
	for _, c := range n.Choices {
		if !strings.Contains(n.Text, c.String()) {
			continue
		}
		name, isOffer := nameOf(c)
		if isOffer {
			shown.Offers = append(shown.Offers, option{encode(c), name})
			name = quoted(name)
		}
		n.Text = strings.Replace(n.Text, c.String(), name, 1)
	}
	var place []string
	if file := n.Source.File; file != ordersFile && file != "" {
		place = append(place, file)
	}
	if n.Level == reading.Fault { // any other names its place in its text
		place = append(place, n.Source.String(), n.Source.Value)
	}
	shown.Place = withoutFlags(strings.Join(slices.DeleteFunc(place, func(part string) bool { return part == "" }), ", "))
	shown.Text = withoutFlags(n.Text)
	if shown.Place == "" {
		shown.Text = sentence(shown.Text)
	}
	return shown
}

// nameOf words a choice: as a button if it is complete, or else as where to make it.
func nameOf(c reading.Choice) (name string, isOffer bool) {
	f, known := fieldOf(c.Option)
	meaning, column, _ := strings.Cut(c.Value, "=")
	switch {
	case c.Option == "machine":
		return "a machine file", false
	case isColumn(c) && column == "" && meaning != "":
		return "Read no column as " + meaningOf(meaning), true
	case isColumn(c) && slices.Contains(placeholders, column):
		return "the menu above its column", false
	case isColumn(c) && meaning == string(table.Ignored):
		return "Ignore " + column, true
	case isColumn(c):
		return "Read " + column + " as " + meaningOf(meaning), true
	case !known:
		return c.String(), false
	case slices.Contains(placeholders, c.Value):
		return "the field " + quoted(f.Label), false
	}
	if i := slices.IndexFunc(f.Menu, func(o option) bool { return o.Value == c.Value }); i >= 0 {
		return f.Label + ": " + f.Menu[i].Label, true
	}
	return f.Label + ": " + c.Value, true
}

func meaningOf(field string) string {
	return strings.ReplaceAll(words.Field(field).Meaning(), "_", " ")
}

// withoutFlags names the field for each flag that a text still has.
func withoutFlags(text string) string {
	return flagName.ReplaceAllStringFunc(text, func(flag string) string {
		c := reading.Choice{Option: flag[2:]}
		if f, known := fieldOf(c.Option); known {
			return quoted(f.Label)
		}
		if isColumn(c) {
			return "the correction"
		}
		name, _ := nameOf(c)
		return name
	})
}

func quoted(label string) string { return "“" + label + "”" }
