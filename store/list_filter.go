package store

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Position is a batch's place in a list. Unlike a row number, it holds while batches arrive.
type Position struct {
	Published time.Time
	BatchID   string
}

// Position returns the entry's place, to the microsecond that Postgres keeps.
func (e Entry) Position() Position {
	return Position{e.Published.Truncate(time.Microsecond), e.BatchID}
}

// Compare orders as List does: the newest first, and then by id.
func (p Position) Compare(other Position) int {
	return cmp.Or(other.Published.Compare(p.Published), cmp.Compare(p.BatchID, other.BatchID))
}

// Chooser returns the test that List applies, for entries that are not stored yet.
func (f Filter) Chooser() func(Entry) bool {
	finds := f.Finder()
	return func(e Entry) bool {
		text := e.BatchID
		for key, value := range e.Labels {
			text += " " + key + " " + value
		}
		return f.Covers(e.Date, e.Labels) && (f.Status == "" || f.Status == e.Status) &&
			(len(f.BatchIDs) == 0 || slices.Contains(f.BatchIDs, e.BatchID)) &&
			(f.After == nil || f.After.Compare(e.Position()) < 0) && finds(text)
	}
}

// Finder returns the test of whether a text has all the words of the Search.
func (f Filter) Finder() func(text string) bool {
	var words []*regexp.Regexp
	for _, pattern := range searchPatterns(f.Search) {
		words = append(words, regexp.MustCompile(pattern))
	}
	return func(text string) bool {
		return !slices.ContainsFunc(words, func(word *regexp.Regexp) bool { return !word.MatchString(text) })
	}
}

// searchPatterns returns a regular expression for each word, which Go and Postgres
// read alike. It spells out both cases, as Postgres folds only those of its locale.
// A label may be written as key=value.
func searchPatterns(search string) (patterns []string) {
	for word := range strings.FieldsFuncSeq(search, func(r rune) bool { return r == '=' || r == 0 || unicode.IsSpace(r) }) {
		var pattern strings.Builder
		for _, r := range word {
			cases := []string{regexp.QuoteMeta(string(r))}
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				if r > unicode.MaxASCII || other <= unicode.MaxASCII { // not the Kelvin sign for k, which some encodings lack
					cases = append(cases, string(other))
				}
			}
			switch {
			case r == '"' || r == '\\': // labels are searched as JSON, which escapes these
				pattern.WriteString(`\\?` + cases[0])
			case len(cases) == 1:
				pattern.WriteString(cases[0])
			case r <= unicode.MaxASCII:
				pattern.WriteString("[" + strings.Join(cases, "") + "]")
			default:
				pattern.WriteString("(?:" + strings.Join(cases, "|") + ")")
			}
		}
		patterns = append(patterns, pattern.String())
	}
	return patterns
}
