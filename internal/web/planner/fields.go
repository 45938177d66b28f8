package planner

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
)

// field is a choice of the table reader, as part of a form.
type field struct {
	Option, Label, Hint string
	Menu                []option // in place of free text
}

type option struct{ Value, Label string }

var readingFields = []field{
	{Option: "unit", Label: "Unit of widths", Menu: []option{{"mm", "millimetres"}, {"cm", "centimetres"}, {"m", "metres"}, {"in", "inches"}}},
	{Option: "decimal", Label: "Decimal mark", Menu: []option{{"point", "point (1,250.5)"}, {"comma", "comma (1.250,5)"}}},
	{Option: "dates", Label: "Dates", Menu: []option{{"dmy", "day first"}, {"mdy", "month first"}, {"ymd", "year first"}}},
	{Option: "encoding", Label: "Encoding", Hint: "windows-1250"},
	{Option: "sheet", Label: "Sheet to read"},
	{Option: "group-by", Label: "A batch for each", Hint: "Grade"},
	{Option: "quantity", Label: "Quantity where none is given", Hint: "500kg"},
	{Option: "tolerance", Label: "Tolerance", Hint: "5% or +5/-10%"},
	{Option: "shortfall-cost", Label: "Cost of each unit short"},
}

var machineFields = []field{
	{Option: "stock", Label: "Raw roll width", Hint: "2500, 1900"},
	{Option: "edge-trim", Label: "Trim at each edge"},
	{Option: "max-pieces", Label: "Most pieces across"},
	{Option: "change-cost", Label: "Cost of a change"},
}

var moreMachineFields = []field{
	{Option: "stock-cost", Label: "Cost of a raw roll"},
	{Option: "cost-per-kg", Label: "Cost of a kilogram"},
	{Option: "stock-length", Label: "Metres on a raw roll"},
	{Option: "stock-weight", Label: "Kilograms of a raw roll"},
	{Option: "length", Label: "Metres, for weighing"},
	{Option: "grammage", Label: "Grammage"},
	{Option: "kerf", Label: "Kerf"},
	{Option: "knives", Label: "Knives"},
	{Option: "min-used", Label: "Least width used"},
	{Option: "min-pieces", Label: "Fewest pieces across"},
	{Option: "min-run", Label: "Shortest run"},
	{Option: "run-multiple", Label: "Runs in multiples of"},
	{Option: "trim-cost", Label: "Cost of a unit of trim"},
	{Option: "remnant-min-width", Label: "Narrowest remnant"},
	{Option: "remnant-worth", Label: "Worth of a remnant", Hint: "70%"},
	{Option: "minutes-per-roll", Label: "Minutes for a raw roll"},
	{Option: "minutes-per-change", Label: "Minutes for a change"},
}

// todayFields are not saved with a machine, since tomorrow they differ.
var todayFields = []field{
	{Option: "current-setting", Label: "On the knives now", Hint: "900+900+650"},
	{Option: "start", Label: "Start of cutting", Hint: "2026-06-01 06:00"},
	{Option: "available", Label: "Raw rolls of each stock"},
}

var allFields = slices.Concat(readingFields, machineFields, moreMachineFields, todayFields)

// Name is the field's name in a form.
func (f field) Name() string { return "set-" + f.Option }

func fieldOf(option string) (field, bool) {
	if i := slices.IndexFunc(allFields, func(f field) bool { return f.Option == option }); i >= 0 {
		return allFields[i], true
	}
	return field{}, false
}

// isColumn reports whether a choice gives a column its meaning, as FIELD=NAME.
func isColumn(c reading.Choice) bool { return strings.HasSuffix(c.Option, "column") }

// encode makes a choice the value of a button or a menu's entry.
func encode(c reading.Choice) string { return c.Option + " " + c.Value }

func decode(value string) reading.Choice {
	option, value, _ := strings.Cut(value, " ")
	return reading.Choice{Option: option, Value: value}
}
