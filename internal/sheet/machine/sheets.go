package machine

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

var (
	sheetNames   = words.List("sheets.machine")
	stockWords   = words.List("sheets.stock")
	machineWords = words.List("machine")
)

// Sheets are those of a workbook that describe the machine.
type Sheets struct {
	common []*grid.Grid
	own    []*grid.Grid // each of one machine, which it is named after
}

// FindSheets knows the machine's sheets by their names. One such as "Stock PM2"
// counts only if it is alone, and "Slitter 1" and "Slitter 2" only if they hold no orders.
func FindSheets(grids []*grid.Grid, holdsOrders func(*grid.Grid) bool) (s Sheets) {
	var alike []*grid.Grid
	for _, g := range grids {
		switch name := words.Split(g.Sheet); {
		case g.Hidden, slices.Contains(name, "orders"):
		case sheetNames.Has(g.Sheet):
			s.common = append(s.common, g)
		case namesMachine(name) && !holdsOrders(g):
			s.own = append(s.own, g)
		case stockWords.Any(name):
			alike = append(alike, g)
		}
	}
	if len(alike) == 1 {
		s.common = append(s.common, alike...)
	}
	return s
}

func namesMachine(name []string) bool {
	return len(name) > 0 && machineWords[strings.TrimRight(name[0], "0123456789")]
}

// All returns the sheets.
func (s Sheets) All() []*grid.Grid { return slices.Concat(s.common, s.own) }

// ReadBeside reads the machine's sheets in the workbook of the orders. They may
// be another program's, so what cannot be understood there is only warned of.
func (d *Draft) ReadBeside(s Sheets, orders *grid.Grid, format table.Format) error {
	return d.readSheets(s, sheet{draft: d, format: format, log: d.log, beside: true}, orders)
}

// ReadFile reads a file that describes the machine, or lists stock. If add is
// set, its stock stays beside any that is chosen.
func (d *Draft) ReadFile(data []byte, format table.Format, log reading.Log, add bool) error {
	grids, err := format.Grids(data, log)
	if err != nil {
		return err
	}
	s := FindSheets(grids, func(*grid.Grid) bool { return false })
	if len(s.All()) == 0 {
		first := slices.IndexFunc(grids, func(g *grid.Grid) bool { return !g.Hidden && format.Fits(g) })
		s.common = []*grid.Grid{grids[max(0, first)]}
	}
	before := len(d.stock)
	err = d.readSheets(s, sheet{draft: d, format: format, log: log}, nil)
	if add {
		d.added = append(d.added, d.stock[before:]...)
		d.stock = d.stock[:before]
	}
	return err
}

func (d *Draft) readSheets(sheets Sheets, reader sheet, except *grid.Grid) error {
	for _, g := range sheets.All() {
		if g == except {
			continue
		}
		s := reader
		s.grid = g
		if slices.Contains(sheets.own, g) && len(g.Rows) > 0 {
			name := value{Source: reading.Source{Place: g.RowPlace(g.Rows[0])}, Text: grid.Tidy(g.Sheet)}
			s.machines = map[int]value{anyColumn: name}
		}
		if err := s.read(); err != nil {
			return err
		}
	}
	return nil
}
