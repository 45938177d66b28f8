package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([,;|\t])"?[,;\t]*\n`)

// readText splits text at the separator under which its header makes most sense.
func (f Format) readText(text string, words *vocabulary) (*table, error) {
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		s := splitter{rest: text[len(match[0]):], separator: match[1][0], line: 2}
		return s.table(words.maxRows + 1)
	}
	best, most := byte(','), -1
	for _, separator := range []byte("\t;,|") {
		s := splitter{rest: text[:min(len(text), 1<<18)], separator: separator, line: 1}
		sample, _ := s.table(headerSearchRows) // a fault shows again below, if this separator wins
		if score := f.sense(sample, words); score > most {
			best, most = separator, score
		}
	}
	s := splitter{rest: text, separator: best, line: 1}
	return s.table(words.maxRows + 1)
}

// sense ranks a way of splitting: by the columns that the best header names,
// and then by the rows that are split at all.
func (f Format) sense(t *table, words *vocabulary) int {
	named, split := 0, 0
	for _, r := range t.rows {
		if r.fields > 1 {
			split++
		}
		if r.fields > 1 && !slices.ContainsFunc(r.cells, func(c cell) bool { return digitsOnly.MatchString(c.text) }) {
			named = max(named, f.match(headingsOf(r), words).score(words))
		}
	}
	return named*(headerSearchRows+1) + split
}

// splitter reads CSV. encoding/csv will not do: strict, it refuses the inch mark
// in 15 3/8", and lazy, it lets an unclosed quote swallow the rows after it.
type splitter struct {
	rest      string
	separator byte
	line      int
}

// table reads up to this many rows. With an error it returns those before it.
func (s *splitter) table(rows int) (*table, error) {
	t := &table{separator: s.separator}
	cells := 0
	for number := 1; s.rest != "" && len(t.rows) < rows; number++ {
		if s.rest[0] == '\n' {
			s.rest, s.line = s.rest[1:], s.line+1
			continue
		}
		r, err := s.row(number)
		if err != nil {
			return t, err
		}
		if cells += r.fields; cells > maxCells {
			return t, errTooLarge
		}
		if !r.isRule() {
			t.rows = append(t.rows, r)
		}
	}
	return t, nil
}

func (s *splitter) row(number int) (row, error) {
	r := row{number: number, line: s.line}
	for more := true; more; r.fields++ {
		if r.fields == maxColumns {
			return r, errTooLarge
		}
		text, err := s.field()
		if err != nil {
			return r, err
		}
		if text = unguard(tidy(text)); text != "" {
			r.cells = append(append(r.cells, make([]cell, r.fields-len(r.cells))...), cell{text: text})
		}
		more = s.rest != "" && s.rest[0] == s.separator
		s.rest = s.rest[min(1, len(s.rest)):]
	}
	s.line++
	return r, nil
}

// field reads up to the next separator or line end, and leaves that unread.
func (s *splitter) field() (string, error) {
	if inside, quoted := strings.CutPrefix(strings.TrimLeft(s.rest, " "), `"`); quoted {
		end := closingQuote(inside)
		lines := strings.Count(inside[:max(end, 0)], "\n")
		after := strings.TrimLeft(inside[end+1:], " ")
		switch {
		case end >= 0 && (after == "" || after[0] == s.separator || after[0] == '\n'):
			s.rest, s.line = after, s.line+lines
			return strings.ReplaceAll(inside[:end], `""`, `"`), nil
		case end < 0 || lines > 0:
			return "", fmt.Errorf("line %d: a quotation mark opens a cell, and none closes it", s.line)
		}
		// Otherwise the quotes belong to the text, as in: "Best" Paper Ltd.
	}
	end := 0
	for end < len(s.rest) && s.rest[end] != s.separator && s.rest[end] != '\n' {
		end++
	}
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text, nil
}

// closingQuote finds the first quotation mark that is not doubled, or gives -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

// unguard undoes the two ways of making Excel keep a cell as text: ="007" and '007.
func unguard(text string) string {
	switch {
	case len(text) >= 3 && strings.HasPrefix(text, `="`) && strings.Index(text[2:], `"`) == len(text)-3:
		return strings.TrimSpace(text[2 : len(text)-1])
	case len(text) >= 2 && text[0] == '\'' && strings.IndexByte("0123456789=+-@", text[1]) >= 0:
		return text[1:]
	}
	return text
}
