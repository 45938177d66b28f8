package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// group is the rows of one batch.
type group struct {
	keys, values []string // of the columns that it is grouped by
	suffix       string   // of its id
	rows         []row
}

func (g group) name(stem string) string { return stem + g.suffix }

func (g group) labels(ofMachine map[string]string) map[string]string {
	labels := maps.Clone(ofMachine)
	for i, key := range g.keys {
		if labels == nil {
			labels = map[string]string{}
		}
		labels[key] = g.values[i]
	}
	return labels
}

func (b *orderBook) groupColumns(names []string) ([]int, error) {
	var columns []int
	for _, name := range names {
		column := b.find(name)
		if f, known := orderWords.fieldNamed(name); column < 0 && known {
			column = b.column(f)
		}
		if column < 0 {
			return nil, fmt.Errorf("--group-by %s: there is no such column; the header has %s", quote(name), b.titles())
		}
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns, nil
}

// groupValue spells a number one way, so that 80 and 80,0 are one grammage.
func groupValue(c cell) string {
	if f, numeric := parseFigure(c); numeric && !f.ambiguous() && f.unit.measure == 0 && strings.ContainsAny(c.text, ".,") {
		return f.only().Round(trim.Places).String()
	}
	return strings.Join(strings.Fields(c.text), " ")
}

// split makes a group of each combination of values, in the order of the file.
func (b *orderBook) split(columns []int) []group {
	var keys []string
	for _, column := range columns {
		keys = append(keys, labelKey(b.heading(column), column))
	}
	var groups []group
	index, suffixes := map[string]int{}, map[string]int{}
	for _, r := range b.body {
		var values []string
		for _, column := range columns {
			if r.at(column).text == "" {
				b.fail(r, column, "is empty, so --group-by has no batch for this order")
			}
			values = append(values, groupValue(r.at(column)))
		}
		key := strings.ToLower(strings.Join(values, "\n"))
		if _, seen := index[key]; !seen {
			suffix := strings.Join(append([]string{""}, values...), "-")
			for stem := suffix; suffixes[suffix] > 0; suffixes[stem]++ { // "a-b", "c" and "a", "b-c"
				suffix = fmt.Sprintf("%s-%d", stem, suffixes[stem]+1)
			}
			suffixes[suffix]++
			index[key], groups = len(groups), append(groups, group{keys: keys, values: values, suffix: suffix})
		}
		groups[index[key]].rows = append(groups[index[key]].rows, r)
	}
	return groups
}

// labelKey makes "thickness" of "Thickness (µm)".
func labelKey(h heading, column int) string {
	name, _, _ := strings.Cut(strings.ReplaceAll(h.text, "[", "("), "(")
	if key := strings.Join(strings.Fields(strings.ToLower(name)), "_"); key != "" {
		return key
	}
	return "column_" + strings.ToLower(letter(column))
}

// noteMixing warns where a batch holds materials that cannot share a roll, or
// several batches draw on one store.
func (b *orderBook) noteMixing(groupBy []int, groups []group) {
	for column, h := range b.headings {
		f, _ := orderWords.classify(h)
		if slices.Contains(groupBy, column) || f != grammageField && f != lengthField && !listed(gradeNames, h.name()) {
			continue
		}
		for _, g := range groups {
			if values := distinct(g.rows, column); len(values) > 1 {
				b.note("warning: %s holds %s, and they are planned together; if they cannot share a roll, use --group-by %s",
					b.title(column), some(values, 4), quote(h.text))
				break
			}
		}
	}
	if len(groups) > 1 && slices.ContainsFunc(b.machine.Stock, func(s trim.Stock) bool { return s.Available != nil }) {
		b.note("warning: each of the %d batches may use all the stock that is available", len(groups))
	}
}

func distinct(rows []row, column int) []string {
	var values []string
	seen := map[string]bool{"": true}
	for _, r := range rows {
		if value := groupValue(r.at(column)); !seen[strings.ToLower(value)] {
			values, seen[strings.ToLower(value)] = append(values, quote(value)), true
		}
	}
	return values
}
