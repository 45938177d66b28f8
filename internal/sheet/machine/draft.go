// Package machine gathers all of a batch but its orders: the stock, the slitters
// and their costs and rules. They may come from a batch without orders, from
// sheets and from single choices, each of which outranks those before it.
package machine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Kind is a table of stock.
var Kind = table.Kind{
	Noun:    "stock",
	Words:   words.OfMachine,
	Option:  "stock-column",
	MaxRows: 50_000,
	TooLong: "is over the limits of 1,000 stocks in a batch and 50,000 rows in a table",
	Needs:   [][]words.Field{{words.Width}},
	Casual:  []words.Field{words.ID, words.WebLength},
	Several: words.Traits,
}

// Draft is a machine while it is being gathered.
type Draft struct {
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
}

// entry is one stock or one machine, and the row that it came from if it has one.
type entry struct {
	record
	table *table.Table
	row   grid.Row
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

// options holds the field that each choice sets.
var options = map[string]words.Field{
	"stock-cost": words.Cost, "cost-per-kg": words.CostPerKg, "stock-length": words.StockLength, "stock-weight": words.StockWeight,
	"available": words.Available, "edge-trim": words.EdgeTrim, "min-used": words.MinUsed, "max-pieces": words.MaxPieces, "knives": words.Knives,
	"kerf": words.Kerf, "change-cost": words.ChangeCost, "trim-cost": words.TrimCost, "length": words.WebLength, "grammage": words.WebGrammage,
	"min-pieces": words.MinPieces, "min-run": words.MinRun, "run-multiple": words.RunMultiple, "current-setting": words.CurrentSetting,
	"remnant-min-width": words.RemnantWidth, "remnant-worth": words.RemnantWorth,
	"start": words.Start, "minutes-per-roll": words.MinutesPerRoll, "minutes-per-change": words.MinutesPerChange,
}

// optionOf returns the choice that sets a field, without a value.
func optionOf(f words.Field) reading.Choice {
	for option, field := range options {
		if field == f {
			return reading.Choice{Option: option}
		}
	}
	return reading.Choice{}
}

// Choose takes a choice, and reports whether it is about the machine at all.
func (d *Draft) Choose(c reading.Choice) (taken bool, err error) {
	f, known := options[c.Option]
	switch {
	case c.Option == "stock":
		return true, d.chooseWidths(c)
	case known && c.Value != "":
		d.chosen[f], err = chosenValue(c, f)
	}
	return known, err
}

func (d *Draft) chooseWidths(c reading.Choice) error {
	widths := []string{c.Value}
	if !figure.IsNumber(grid.Cell{Text: c.Value}) || isList(c.Value) {
		widths = strings.Split(c.Value, ",")
	}
	for _, width := range widths {
		v, err := chosenValue(reading.Choice{Option: c.Option, Value: width}, words.Width)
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

// chosenValue reads a choice. In one a point is a decimal point, and a comma could
// be a list, a decimal mark or a thousands separator.
func chosenValue(c reading.Choice, f words.Field) (value, error) {
	v := value{Source: c.Source(), text: grid.Tidy(c.Value)}
	v.unlimited = f == words.Available && unlimited.Has(v.text)
	if isText(f) || v.unlimited {
		return v, nil
	}
	number, ok := figure.Parse(grid.Cell{Text: v.text})
	switch {
	case !ok || number.Unit.Named() && !number.Unit.Is(words.OfMachine.Measures(f)):
		return v, fmt.Errorf("%s %s: is not a number that suits it", v.Place, v.Value)
	case strings.Contains(v.text, ",") && (number.Ambiguous() || f == words.Width):
		return v, fmt.Errorf("%s %s: write a number with a decimal point and no comma; give %s once for each width", v.Place, v.Value, reading.Choice{Option: "stock"})
	}
	v.number = number.Only()
	v.unit = number.Unit
	return v, nil
}

// machine returns the record of the machine with this name, which may be new.
func (d *Draft) machine(name value) record {
	i := slices.IndexFunc(d.machines, func(m entry) bool { return table.Fold(m.record[words.Machine].text) == table.Fold(name.text) })
	if i < 0 && len(d.machines) <= trim.MaxMachines { // one too many is enough to be refused
		d.machines = append(d.machines, entry{record: record{words.Machine: name}})
	}
	if i < 0 {
		i = len(d.machines) - 1
	}
	return d.machines[i].record
}
