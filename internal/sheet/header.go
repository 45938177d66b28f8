package sheet

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A header is looked for in this many rows and columns.
const (
	headerSearchRows = 100
	maxHeadings      = 300
)

// header says which columns hold which fields.
type header struct {
	headings []heading
	columns  map[field][]int // those of the best rank, from the left
	chosen   map[field]bool  // by --column
	missing  []string        // the --column flags that name no column here
}

// match gives the headings their fields.
func (f Format) match(headings []heading, words *vocabulary) header {
	h := header{headings: headings, columns: map[field][]int{}, chosen: map[field]bool{}}
	taken := map[int]bool{}
	for _, choice := range f.Columns {
		key, name, _ := strings.Cut(choice, "=")
		chosen, _ := words.fieldNamed(strings.TrimSpace(key))
		h.chosen[chosen] = true
		if column := h.find(name); column >= 0 {
			h.columns[chosen], taken[column] = append(h.columns[chosen], column), true
		} else if name != "" {
			h.missing = append(h.missing, choice)
		}
	}
	best := map[field]int{}
	for column, heading := range headings {
		switch named, rank := words.classify(heading); {
		case rank == 0, taken[column], h.chosen[named], rank < best[named]:
		case rank > best[named]:
			best[named], h.columns[named] = rank, []int{column}
		default:
			h.columns[named] = append(h.columns[named], column)
		}
	}
	return h
}

var columnLetter = regexp.MustCompile(`^[A-Z]$`)

// find returns the column that a user means by a header or a letter, or -1.
func (h header) find(name string) int {
	name = tidy(name)
	typed, bare := plain(name), parseHeading(name).name()
	for _, same := range []func(heading) bool{
		func(c heading) bool { return name != "" && strings.EqualFold(c.text, name) },
		func(c heading) bool { return typed != "" && plain(c.text) == typed },
		func(c heading) bool { return bare != "" && bare == typed && c.name() == bare },
	} {
		if column := slices.IndexFunc(h.headings, same); column >= 0 {
			return column
		}
	}
	if columnLetter.MatchString(name) {
		number, _ := excelize.ColumnNameToNumber(name)
		return number - 1
	}
	return -1
}

// column returns the column of a field, or -1.
func (h header) column(f field) int {
	if len(h.columns[f]) == 0 {
		return -1
	}
	return h.columns[f][0]
}

func (h header) fieldOf(column int) (field, bool) {
	for _, f := range slices.Sorted(maps.Keys(h.columns)) {
		if slices.Contains(h.columns[f], column) {
			return f, true
		}
	}
	return "", false
}

func (h header) has(f field) bool { return h.column(f) >= 0 }

func (h header) heading(column int) heading {
	if column < 0 || column >= len(h.headings) {
		return heading{}
	}
	return h.headings[column]
}

// lacks returns the first needed field that has no column, if any.
func (h header) lacks(words *vocabulary) field {
	for _, group := range words.needs {
		if !slices.ContainsFunc(group, h.has) {
			return group[0]
		}
	}
	return ""
}

func (h header) complete(words *vocabulary) bool { return len(h.missing) == 0 && h.lacks(words) == "" }

// score ranks the rows that might be the header.
func (h header) score(words *vocabulary) int {
	score := 0
	for _, columns := range h.columns {
		if h.heading(columns[0]).text != "" {
			score++
		}
	}
	if h.complete(words) {
		score += 100
	}
	return score
}

func (h header) titles() string {
	var titles []string
	for _, heading := range h.headings {
		if heading.text != "" {
			titles = append(titles, quote(heading.text))
		}
	}
	return some(titles, 30)
}

// findHeader returns a table's header and the index of the first row below it.
func (f Format) findHeader(t *table, words *vocabulary) (header, int, error) {
	var nearest header
	nearestRow := -1
	for i, r := range t.rows[:min(len(t.rows), headerSearchRows)] {
		h, rows := f.headerAt(t, i, words)
		switch {
		case h.complete(words) && h.isData(r):
			return f.match(nil, words), i, nil
		case h.complete(words) && slices.ContainsFunc(r.cells, isNumeric) && f.hasHeader(t.rows[i+1:], words):
			// A title, such as: Width | 5600 | Rolls | 12.
		case h.complete(words) && (len(r.texts()) > 1 || rows == 2):
			return h, i + rows, nil
		case nearestRow < 0, h.score(words) > nearest.score(words), nearest.score(words) == 0 && len(t.rows[nearestRow].texts()) == 1 && len(r.texts()) > 1:
			nearest, nearestRow = h, i
		}
	}
	if nearestRow < 0 {
		return nearest, 0, errors.New("is empty")
	}
	place := t.rowName(t.rows[nearestRow])
	if len(nearest.missing) > 0 {
		return nearest, 0, fmt.Errorf("--column %s: there is no such column; %s has %s", quote(nearest.missing[0]), place, nearest.titles())
	}
	lacking := nearest.lacks(words)
	if lacking == "" {
		lacking = words.needs[0][0]
	}
	return nearest, 0, fmt.Errorf("found no column for %s; %s has %s. Name it with --column %s=NAME, or without a header give letters: %s",
		describe(lacking), place, nearest.titles(), lacking, words.example)
}

func (f Format) hasHeader(rows []row, words *vocabulary) bool {
	return slices.ContainsFunc(rows[:min(len(rows), 10)], func(r row) bool {
		return !slices.ContainsFunc(r.cells, isNumeric) && f.match(headingsOf(r), words).complete(words)
	})
}

// headerAt reads row i as a header, with the row below if that belongs to it.
func (f Format) headerAt(t *table, i int, words *vocabulary) (h header, rows int) {
	h = f.match(headingsOf(t.rows[i]), words)
	if i+1 == len(t.rows) || len(t.rows[i].texts()) < 2 {
		return h, 1
	}
	lower := t.rows[i+1]
	if slices.ContainsFunc(lower.cells, func(c cell) bool { return startsWithDigit.MatchString(c.text) }) {
		return h, 1
	}
	both, alone := f.match(stacked(t.rows[i], lower), words), f.match(headingsOf(lower), words)
	switch score := both.score(words); {
	case both.complete(words) && (isUnits(lower) || score > max(h.score(words), alone.score(words))):
		return both, 2
	case alone.score(words) > h.score(words) && alone.complete(words):
		return header{}, 1 // a band of group titles, above the header proper
	}
	return h, 1
}

func isUnits(r row) bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return !c.isBlank() && unitNamed(c.text).measure == 0 })
}

var startsWithDigit = regexp.MustCompile(`^\W*\d`)

// isData reports whether the supposed header has a number in a column that was
// chosen by its letter, so that the table has no header at all.
func (h header) isData(r row) bool {
	for chosen := range h.chosen {
		if _, numeric := parseFigure(r.at(h.column(chosen))); numeric {
			return true
		}
	}
	return false
}

func (f Format) checkColumns(words *vocabulary) error {
	for _, choice := range f.Columns {
		key, _, paired := strings.Cut(choice, "=")
		if _, known := words.fieldNamed(strings.TrimSpace(key)); !known || !paired {
			return fmt.Errorf("--column %s: write FIELD=NAME, where FIELD is one of %s", quote(choice), strings.Join(words.fields(), ", "))
		}
	}
	return nil
}
