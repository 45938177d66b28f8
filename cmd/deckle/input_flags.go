package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/deckle/deckle/internal/sheet/reading"
)

// choiceFlag is a flag that the table reader takes as a choice of the same name.
type choiceFlag struct {
	name, usage string
	repeats     repeats
}

type repeats int

const (
	once    repeats = iota
	again           // the flag may be given again
	byComma         // and may list several values
)

// formatFlags settle what a CSV file or workbook may leave open.
var formatFlags = []choiceFlag{
	{"column", "read `field=NAME` from the column with that header or letter; repeatable", again},
	{"sheet", "`name` of the workbook's sheet to read", once},
	{"unit", "`unit` of the widths that name none: mm, cm, m or in", once},
	{"decimal", "the file's decimal `mark`: point or comma (default: detected)", once},
	{"encoding", "the file's `encoding`, such as windows-1250 (default: detected)", once},
}

// orderFlags complete a table of orders. Those of the machine outrank its file or sheet.
var orderFlags = []choiceFlag{
	{"dates", "`order` of day, month and year in the file: dmy, mdy or ymd (default: detected)", once},
	{"group-by", "make one batch for each value in these `columns`, such as grade,thickness", byComma},
	{"quantity", "`amount` of each row that gives none, such as 1 or 500kg", once},
	{"tolerance", "`percentage` by which every order may end over, or over and short: 5%, ±5% or +5/-10%", once},
	{"shortfall-cost", "let every order end short, at this `cost` for each roll, kilogram or metre", once},

	{"stock", "`width` of the raw rolls for a spreadsheet, such as 5600 or 220in, or a file that lists more stock; repeatable", again},
	{"stock-column", "as --column, for the list of stock: `field=NAME`; repeatable", again},
	{"stock-cost", "`cost` of one raw roll (default: its width, area or weight)", once},
	{"cost-per-kg", "`cost` of one kilogram of stock, in place of --stock-cost", once},
	{"stock-length", "`metres` on one raw roll, for orders in metres or cut from parent rolls", once},
	{"stock-weight", "`kilograms` of one raw roll, for orders by weight", once},
	{"available", "`number` of raw rolls of each stock, or unlimited", once},
	{"edge-trim", "`width` lost at each edge of a raw roll", once},
	{"min-used", "least `width` that a pattern must use", once},
	{"max-pieces", "greatest `number` of pieces across a raw roll", once},
	{"knives", "`number` of knives: one for each piece, and one for an edge trim", once},
	{"length", "`metres` on a roll, for orders by weight", once},
	{"grammage", "`grams` per square metre, for orders by weight", once},

	{"kerf", "`width` lost between two pieces", once},
	{"change-cost", "`cost` of one change of the knives", once},
	{"trim-cost", "`cost` of disposing of one unit width of trim", once},
	{"min-pieces", "least `number` of pieces across a raw roll", once},
	{"min-run", "least `number` of raw rolls cut with one setting", once},
	{"run-multiple", "cut each setting on a multiple of this `number` of raw rolls, such as the sets in a jumbo", once},
	{"current-setting", "`widths` on the knives now, from left to right, such as 1450+1450+900", once},
	{"remnant-min-width", "keep a strip of at least this `width` as a remnant", once},
	{"remnant-worth", "`share` of its cost that a remnant is worth, such as 70%", once},
	{"start", "`time` at which the machine's schedule starts, such as \"2026-06-01 06:00\"", once},
	{"minutes-per-roll", "`minutes` to cut one raw roll, for the schedule", once},
	{"minutes-per-change", "`minutes` to change the knives, for the schedule", once},
}

func registerChoices(cmd *cobra.Command, flags []choiceFlag) {
	for _, f := range flags {
		switch f.repeats {
		case once:
			cmd.Flags().String(f.name, "", f.usage)
		case again:
			cmd.Flags().StringArray(f.name, nil, f.usage)
		case byComma:
			cmd.Flags().StringSlice(f.name, nil, f.usage)
		}
	}
}

// choicesOf returns the values that these flags were given.
func choicesOf(cmd *cobra.Command, flags []choiceFlag) (choices []reading.Choice) {
	for _, f := range flags {
		flag := cmd.Flag(f.name)
		values := []string{flag.Value.String()}
		if list, is := flag.Value.(pflag.SliceValue); is {
			values = list.GetSlice()
		}
		for _, value := range values {
			if flag.Changed {
				choices = append(choices, reading.Choice{Option: f.name, Value: value})
			}
		}
	}
	return choices
}
