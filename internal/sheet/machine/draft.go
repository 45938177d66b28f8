// Package machine gathers all of a batch but its orders: the stock, the slitters
// and their costs and rules. They may come from a batch without orders, from
// sheets and from single choices, each of which outranks those before it.
package machine

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Kind is a table of stock.
var Kind = table.Kind{
	Noun:    "stock",
	Words:   words.OfMachine,
	Option:  option.StockColumn,
	MaxRows: 50_000,
	TooLong: "is over the limits of 1,000 stocks in a batch and 50,000 rows in a table",
	Needs:   [][]words.Field{{words.Width}},
	Casual:  []words.Field{words.ID, words.WebLength},
	Several: words.Traits,
}

// Draft is a machine while it is being gathered.
type Draft struct {
	// ChoicesOutrankBase lets a choice change the base's stock. Otherwise that is refused, with the advice to edit its file.
	ChoicesOutrankBase bool

	log      reading.Log
	base     *trim.Batch
	baseFile string

	settings record  // a stock's fields here serve every stock that lacks them
	chosen   record  // these outrank every other value
	widths   []entry // chosen, in place of the machine's own stock
	stock    []entry
	added    []entry // from lists of stock, which nothing replaces
	machines []entry
	tables   []*table.Table

	assumedStart string
	mayIdle      bool // as in Form
}

// entry is one stock or one machine, and the row that it came from if it has one.
type entry struct {
	record
	table   *table.Table
	row     grid.Row
	isTyped bool // into a form, so that no choice outranks it
}

// NewDraft returns a draft that holds nothing.
func NewDraft(log reading.Log) *Draft {
	return &Draft{log: log, settings: record{}, chosen: record{}}
}

// SetBase starts from a batch that trim.DecodeMachine read from this file.
func (d *Draft) SetBase(base *trim.Batch, file string) {
	d.base = base
	d.baseFile = file
	if len(base.Orders) > 0 {
		d.log.For(file).Remark("the orders in this file are not used")
	}
}

// Show puts the machine's tables into the reading.
func (d *Draft) Show() {
	for _, t := range d.tables {
		t.Show()
	}
}

// Choose takes a choice, and reports whether it is about the machine at all.
func (d *Draft) Choose(c reading.Choice) (taken bool, err error) {
	if c.Option == option.Stock.Name {
		return true, d.chooseWidths(c)
	}
	f, known := setBy(c.Option)
	if known && c.Value != "" {
		d.chosen[f], err = typed.FromChoice(c, words.OfMachine, f)
	}
	return known, err
}

// setBy returns the field of a machine that an option sets.
func setBy(name string) (words.Field, bool) {
	if name == option.Knives.Name {
		return words.Knives, true
	}
	o, _ := option.Named(name)
	if o.Sets == nil || words.OfMachine.Declared(words.Of(o.Sets)) != o.Sets {
		return "", false
	}
	return words.Of(o.Sets), true
}

func (d *Draft) chooseWidths(c reading.Choice) error {
	widths := []string{c.Value}
	if !figure.IsNumber(grid.Cell{Text: c.Value}) || isList(c.Value) {
		widths = strings.Split(c.Value, ",")
	}
	for _, width := range widths {
		v, err := typed.FromChoice(option.Stock.With(width), words.OfMachine, words.Width)
		if err != nil {
			return err
		}
		d.widths = append(d.widths, entry{record: record{words.Width: v}})
	}
	return nil
}

// isList tells 1900,2200 from the decimal comma of 85,5 and the separator of 5,600.
func isList(text string) bool {
	_, rest, _ := strings.Cut(text, ",")
	return len(strings.TrimRight(rest, "cimn ")) > 3 && !strings.Contains(rest, ".")
}

// machine returns the record of the machine with this name, which may be new.
func (d *Draft) machine(name value) record {
	i := d.machineNamed(name)
	if i < 0 && len(d.machines) <= trim.MaxMachines { // one too many is enough to be refused
		d.machines = append(d.machines, entry{record: record{words.Machine: name}})
	}
	if i < 0 {
		i = len(d.machines) - 1
	}
	return d.machines[i].record
}

// machineNamed returns the index of a machine, or -1.
func (d *Draft) machineNamed(name value) int {
	wanted := table.Fold(name.Text)
	return slices.IndexFunc(d.machines, func(m entry) bool { return table.Fold(m.record[words.Machine].Text) == wanted })
}
