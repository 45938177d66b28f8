package words

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

var (
	elsewhere  = List("elsewhere")
	wholeWords = List("whole")
)

// Classify returns what a header is taken for: a known one, else one that is
// cut off or misspelt, else a known word among others.
func (v *Vocabulary) Classify(h Heading) Match {
	if m := v.Known(h); m.Rank > 0 || h.Text == "" {
		return m
	}
	if m := v.bilingual(h); m.Rank > 0 {
		return m
	}
	if m := v.nearest(h); m.Rank > 0 {
		return m
	}
	if t, rest, found := keyword(v.qualified, h); found && t.accepts(h) && !v.contradicts(rest, t.field) {
		return t.match(true)
	}
	return Match{}
}

// Resembles returns the field that a header makes one think of, if any.
func (v *Vocabulary) Resembles(h Heading) Field {
	if m := v.Classify(h); m.Rank > 0 {
		return m.Field
	}
	t, _, _ := keyword(slices.Concat(v.suspect, v.qualified), h)
	return t.field
}

// bilingual reads "Menge / Quantity", whose slash divides nothing.
func (v *Vocabulary) bilingual(h Heading) Match {
	first, second, _ := strings.Cut(h.Text, "/")
	if m := v.Known(ParseHeading(first)); m.Field == v.Known(ParseHeading(second)).Field {
		return m
	}
	return Match{}
}

// nearest finds the shortest known name that a header is the start or a misspelling of.
func (v *Vocabulary) nearest(h Heading) (m Match) {
	if len(h.Words) == 0 {
		return m
	}
	last := h.Words[len(h.Words)-1]
	isName := len(last) > 2 && slices.ContainsFunc(v.terms, func(t term) bool { return t.names[last] })
	if wholeWords[last] || v.fillers[last] || isName {
		return m
	}
	shortest := longest
	for _, typed := range slices.Compact(v.names(h)) {
		for _, t := range v.terms {
			for name := range t.names {
				if len(name) < shortest && (isCutOff(typed, name) || isSlip(typed, name)) && t.accepts(h) {
					m = t.match(true)
					shortest = len(name)
				}
			}
		}
	}
	return m
}

// isCutOff asks for half of a name, or for as much as old databases keep.
func isCutOff(typed, name string) bool {
	const (
		fewest = 4
		plenty = 8
	)
	enough := len(typed) >= plenty || 2*len(typed) >= len(name)
	return strings.HasPrefix(name, typed) && utf8.RuneCountInString(typed) >= fewest && enough
}

// isSlip allows two letters that changed places, or one wrong letter in a longer
// name. The first must be right: a height is no weight.
func isSlip(typed, name string) bool {
	const shortest = 5
	apart := max(len(typed)-len(name), len(name)-len(typed))
	if len(typed) < shortest || len(name) < shortest || typed[0] != name[0] || apart > 1 {
		return false
	}
	for i := 1; i+1 < len(name) && len(typed) == len(name); i++ {
		if typed == name[:i]+name[i+1:i+2]+name[i:i+1]+name[i+2:] {
			return true
		}
	}
	return utf8.RuneCountInString(name) > shortest && levenshtein.ComputeDistance(typed, name) == 1
}

// keyword finds the first term that a heading names, and returns its other words.
func keyword(terms []term, h Heading) (found term, rest []string, ok bool) {
	for _, t := range terms {
		if t.needs && !h.Unit.Is(t.units) {
			continue
		}
		if t.names[unitAlone] {
			return t, h.Words, true
		}
		for i, w := range h.Words {
			if i+1 < len(h.Words) && t.names[w+h.Words[i+1]] {
				found = t
				rest = slices.Concat(h.Words[:i], h.Words[i+2:])
				ok = true
			} else if start, has := t.ends(w); has {
				found = t
				rest = slices.Concat(h.Words[:i], h.Words[i+1:], []string{start})
				ok = true
			}
		}
		if ok && t.accepts(h) {
			break
		}
	}
	return found, rest, ok
}

// ends finds a name at the end of a word, as in "Fertigbreite" and "成品宽度".
func (t term) ends(word string) (start string, ok bool) {
	const shortest = 5 // bytes, so two Chinese characters will do
	for cut, r := range word {
		if t.names[word[cut:]] && (cut == 0 || len(word)-cut >= shortest && (cut > 1 || !unicode.Is(unicode.Latin, r))) {
			return word[:cut], true
		}
	}
	return "", false
}

// contradicts reports whether a header's other words make it something else
// than the field: "Total width" and "Width tolerance" are no width.
func (v *Vocabulary) contradicts(rest []string, f Field) bool {
	if f == Due {
		rest = slices.DeleteFunc(slices.Clone(rest), func(w string) bool { return w == "date" || w == "time" })
	}
	return elsewhere.Any(rest) || slices.ContainsFunc(v.qualified, func(t term) bool {
		measured := t.units != 0 || t.field == Grade
		return t.field != f && measured && !t.needs && t.names.Any(rest) && !sameThing(t.field, f)
	})
}

// sameThing allows "Core diameter", "Weight qty" and "Colour grade".
func sameThing(a, b Field) bool {
	amounts := []Field{Min, MinKg, MinMetres, InStock}
	return slices.Contains(Traits, a) && slices.Contains(Traits, b) || slices.Contains(amounts, a) && slices.Contains(amounts, b)
}
