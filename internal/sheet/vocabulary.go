package sheet

import (
	"slices"
	"strings"
)

// field is what a column holds, by the name that --column knows.
type field string

// describe says what a field is, in a planner's words.
func describe(f field) string {
	if words, known := meanings[f]; known {
		return words
	}
	return string(f)
}

// term gives a field to the headers that have one of its names.
type term struct {
	field field
	rank  int     // of two columns for one field, the higher is read
	units measure // that the header may name
	needs bool    // the header must name one of them
	names string  // separated by spaces; "-" is a unit alone, and a final # any number
}

// vocabulary holds the headers of one kind of table.
type vocabulary struct {
	noun    string
	maxRows int    // of the table
	tooLong string // what is said of more
	terms   []term
	fillers string    // words that change nothing in a header
	needs   [][]field // a header has one field of each group
	example string    // of --column
	casual  []field   // of two different columns for these, the first will do
	several []field   // these may have many columns
}

// classify returns a header's field and rank, or rank 0.
func (v *vocabulary) classify(h heading) (field, int) {
	if h.text == "" {
		return "", 0
	}
	if f, rank := v.exact(h); rank > 0 {
		return f, rank
	}
	core := slices.DeleteFunc(slices.Clone(h.words), func(w string) bool { return listed(v.fillers, w) })
	names := []string{h.name(), strings.Join(core, "")}
	for filler := range strings.FieldsSeq(v.fillers) { // "ORDERQTY"
		if rest, found := strings.CutPrefix(names[1], filler); found && len(filler) >= 3 && len(rest) >= 3 {
			names = append(names, rest)
		}
	}
	for _, name := range names {
		if name == "" && len(h.text) > 1 && !strings.EqualFold(h.text, "to") { // T and To are seldom tonnes
			name = "-"
		}
		if stem := strings.TrimRight(name, "0123456789"); stem != name {
			name = stem + "#"
		}
		for _, t := range v.terms {
			if listed(t.names, name) && t.accepts(h) {
				return t.field, t.rank
			}
		}
	}
	return "", 0
}

// exact knows a header whose words would be taken for units, such as max_pieces.
func (v *vocabulary) exact(h heading) (field, int) {
	name := plain(h.text)
	for _, t := range v.terms {
		if !t.needs && listed(t.names, name) {
			return t.field, t.rank
		}
	}
	return "", 0
}

func (t term) accepts(h heading) bool {
	switch {
	case h.per != "" && (t.field == minKgField || t.field == maxKgField || t.units&(money|lengths) == 0):
		return false // "kg per roll", "rolls per pallet"
	case t.field == minKgField && (slices.Contains(h.words, "roll") || slices.Contains(h.words, "reel")):
		return false
	case h.unit.measure == 0:
		return !t.needs
	}
	return h.unit.is(t.units)
}

// fieldNamed reads the field of --column, which may be given by a synonym.
func (v *vocabulary) fieldNamed(name string) (field, bool) {
	if slices.Contains(v.fields(), name) {
		return field(name), true
	}
	f, rank := v.classify(parseHeading(name))
	return f, rank > 0
}

func (v *vocabulary) fields() []string {
	var names []string
	for _, t := range v.terms {
		if !slices.Contains(names, string(t.field)) {
			names = append(names, string(t.field))
		}
	}
	return names
}

// listed reports whether a word is in a list separated by spaces.
func listed(list, word string) bool {
	if word == "" || strings.Contains(word, " ") {
		return false
	}
	for from := 0; ; {
		at := strings.Index(list[from:], word)
		if at < 0 {
			return false
		}
		start, end := from+at, from+at+len(word)
		if (start == 0 || list[start-1] == ' ') && (end == len(list) || list[end] == ' ') {
			return true
		}
		from = start + 1
	}
}

// measures returns what a field may be measured in.
func (v *vocabulary) measures(f field) (all measure) {
	for _, t := range v.terms {
		if t.field == f {
			all |= t.units
		}
	}
	return all
}
