package trim

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

// suggest returns a clause that names the known field nearest to an unknown one, or else all of them.
func suggest(unknown string, known field.Table) message.Message {
	word := strings.ToLower(clip(strings.TrimSpace(unknown), shownRunes))
	pieces := known.Named(field.StockPieces.Name)
	width := known.Named(field.OrderWidth.Name)
	length := known.Named(field.OrderLength.Name)
	meansKnives := strings.Contains(word, "kniv") || strings.Contains(word, "knif")
	switch {
	case meansKnives && pieces != nil:
		return message.New("; %s limits the pieces, not the knives: where both edges are trimmed, 6 knives cut 5 pieces", pieces.Quoted())
	case word == "length" && width != nil && length != nil:
		return message.New("; did you mean %s, across the roll, or %s, along it?", width.Quoted(), length.Quoted()).
			Plainly("; it may be meant as the field for %s, across the roll, or for %s, along it", width, length)
	}
	if meant := cmp.Or(mistakenFor(word, known), nearest(word, known)); meant != nil {
		// A page shows the field's label, which must not read as the text to type.
		return message.New("; did you mean %s?", meant.Quoted()).Plainly("; it may be a misspelling of the field for %s", meant)
	}
	names := make([]string, len(known))
	for i, f := range known {
		names[i] = f.Name
	}
	return message.Syntax.New("; the fields here are %s", strings.Join(names, ", "))
}

func mistakenFor(word string, known field.Table) *field.Field {
	if i := slices.IndexFunc(known, func(f *field.Field) bool { return slices.Contains(f.OtherNames, word) }); i >= 0 {
		return known[i]
	}
	return nil
}

// nearest returns the field that a word is a misspelling or a part of, or nil.
func nearest(word string, known field.Table) *field.Field {
	const (
		shortestPart = 3 // fewer letters are part of too many names
		partDistance = 2 // a part counts as this many slips
	)
	var best *field.Field
	least := len(word)/2 + 1
	for _, f := range known {
		distance := levenshtein.ComputeDistance(word, f.Name)
		if len(word) >= shortestPart && (strings.Contains(f.Name, word) || strings.HasPrefix(word, f.Name)) {
			distance = min(distance, partDistance)
		}
		justNearEnough := best == nil && distance == least && distance < len(word)
		if distance < least || justNearEnough {
			best = f
			least = distance
		}
	}
	return best
}
