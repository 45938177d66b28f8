package machine

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// StockNamed returns the stock that a cell lists by id or by width. It reports
// false if the cell names something that is not there.
func (s *Setup) StockNamed(text string) (trim.IDs, bool) {
	if s.names == nil {
		s.names = map[string]string{}
		s.widths = map[trim.Width][]string{}
		for _, stock := range s.Stock {
			s.names[table.Fold(stock.ID)] = stock.ID
			s.widths[stock.Width] = append(s.widths[stock.Width], stock.ID)
		}
	}
	return named(text, func(name string) []string {
		var ids []string
		if f, numeric := figure.Parse(grid.Cell{Text: name}); numeric && f.Unit.Or(s.Bare).Is(words.Lengths) {
			width, _ := figure.Width(f.Unit.Or(s.Bare).Convert(f.Only(), s.Unit))
			ids = s.widths[width]
		}
		// A stock without an id is named after its width.
		if id, known := s.names[table.Fold(name)]; known && !slices.Contains(ids, id) {
			return []string{id}
		}
		return ids
	})
}

// MachinesNamed returns the machines that a cell lists. It reports false if the
// cell names one that is not there.
func (s *Setup) MachinesNamed(text string) (trim.IDs, bool) {
	return named(text, func(name string) (ids []string) {
		for _, m := range s.Batch.Machines {
			if table.Fold(m.ID) == table.Fold(name) {
				ids = append(ids, m.ID)
			}
		}
		return ids
	})
}

// named tries a text as one name, as a list, and then as names between spaces or slashes.
func named(text string, find func(name string) []string) (trim.IDs, bool) {
	loose := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|/+ ", r) })
	for _, names := range [][]string{{text}, typed.Names(text), loose} {
		var ids []string
		if !slices.ContainsFunc(names, func(name string) bool {
			found := find(name)
			ids = append(ids, found...)
			return len(found) == 0
		}) {
			return trim.Only(ids...), true
		}
	}
	return trim.IDs{}, false
}
