package grid

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
)

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([,;|\t])"?[,;\t]*\n`)

// The separator is chosen on the start of a file.
const (
	sampleRows  = 100
	sampleBytes = 1 << 18
)

func readText(data []byte, hints Hints, log reading.Log) ([]*Grid, error) {
	text, err := Decode(data, hints.Encoding, log)
	if err != nil {
		return nil, err
	}
	start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)]))
	for _, markup := range []string{"<?xml", "<html", "<!doctype", "<table", "mime-version:"} {
		if strings.HasPrefix(start, markup) {
			return nil, errors.New("is a web page or XML; open it in a spreadsheet and save it as .xlsx or CSV")
		}
	}
	s := splitter{rest: text, line: 1}
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		s = splitter{rest: text[len(match[0]):], separator: match[1][0], line: 2}
	} else {
		s.separator = bestSeparator(text[:min(len(text), sampleBytes)], hints.Header)
	}
	g, err := s.grid(hints.MaxRows + 1)
	return []*Grid{g}, err
}

// bestSeparator ranks the ways of splitting: by the best header that each gives,
// and then by the rows that it splits, or leaves whole if the header is one cell.
func bestSeparator(text string, rate func(Row) int) (best byte) {
	most := -1
	for _, separator := range []byte("\t;,|") {
		s := splitter{rest: text, separator: separator, line: 1}
		sample, _ := s.grid(sampleRows) // a fault shows again, if this separator wins
		header := 0
		columns := 2
		alike := 0
		for _, r := range sample.Rows {
			if rating := rate(r); rating > header {
				header = rating
				columns = r.Fields
			}
		}
		for _, r := range sample.Rows {
			if (r.Fields > 1) == (columns > 1) {
				alike++
			}
		}
		if score := header*(sampleRows+1) + alike; score > most {
			best = separator
			most = score
		}
	}
	return best
}

// splitter reads CSV. encoding/csv will not do: strict, it refuses the inch mark
// in 15 3/8", and lazy, it lets an unclosed quote swallow the rows after it.
type splitter struct {
	rest      string
	separator byte
	line      int
}

// grid reads up to this many rows. With an error it returns those before it.
func (s *splitter) grid(rows int) (*Grid, error) {
	g := &Grid{Separator: s.separator}
	cells := 0
	for number := 1; s.rest != "" && len(g.Rows) < rows; number++ {
		if s.rest[0] == '\n' {
			s.rest = s.rest[1:]
			s.line++
			continue
		}
		r, err := s.row(number)
		if err != nil {
			return g, err
		}
		cells += r.Fields
		if cells > maxCells {
			return g, errTooLarge
		}
		if !r.isRule() {
			g.Rows = append(g.Rows, r)
		}
	}
	return g, nil
}

func (s *splitter) row(number int) (Row, error) {
	r := Row{Number: number, Line: s.line}
	for more := true; more; r.Fields++ {
		if r.Fields == MaxColumns {
			return r, errTooLarge
		}
		text, err := s.field()
		if err != nil {
			return r, err
		}
		text = unguard(Tidy(text))
		if text != "" {
			r.set(r.Fields, Cell{Text: text})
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
			s.rest = after
			s.line += lines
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
