package option

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
)

var all = slices.Concat(ofReading, declared(Reading, field.Terms), ofMachine())

var ofReading = []Option{
	{
		Name: Column.Name, Group: Columns, OfFormat: true, Repeats: Again,
		Usage: "read `field=NAME` from the column with that header or letter; repeatable",
	},
	{
		Name: Unit.Name, Group: Reading, OfFormat: true,
		Usage: "`unit` of the widths that name none: mm, cm, m or in",
		Label: "Unit of widths",
		Menu:  []Entry{{"mm", "millimetres"}, {"cm", "centimetres"}, {"m", "metres"}, {"in", "inches"}},
	},
	{
		Name: Decimal.Name, Group: Reading, OfFormat: true,
		Usage: "the file's decimal `mark`: point or comma (default: detected)",
		Label: "Decimal mark",
		Menu:  []Entry{{"point", "point (1,250.5)"}, {"comma", "comma (1.250,5)"}},
	},
	{
		Name: Dates.Name, Group: Reading,
		Usage: "`order` of day, month and year in the file: dmy, mdy or ymd (default: detected)",
		Label: "Dates",
		Menu:  []Entry{{"dmy", "day first"}, {"mdy", "month first"}, {"ymd", "year first"}},
	},
	{
		Name: Encoding.Name, Group: Reading, OfFormat: true,
		Usage: "the file's `encoding`, such as windows-1250 (default: detected)",
		Label: "Encoding", Hint: "windows-1250",
	},
	{
		Name: Sheet.Name, Group: Reading, OfFormat: true,
		Usage: "`name` of the workbook's sheet to read",
		Label: "Sheet to read",
	},
	{
		Name: GroupBy.Name, Group: Reading, Repeats: ByComma,
		Usage: "make one batch for each value in these `columns`, such as grade,thickness",
		Label: "A batch for each", Hint: "Grade",
	},
	{
		Name: Quantity.Name, Group: Reading,
		Usage: "`amount` of each row that gives none, such as 1 or 500kg",
		Label: "Quantity where none is given", Hint: "500kg",
	},
	{
		Name: Tolerance.Name, Group: Reading,
		Usage: "`percentage` by which every order may end over, or over and short: 5%, ±5% or +5/-10%",
		Label: "Tolerance", Hint: "5% or +5/-10%",
	},
	{
		Name: ShortfallCost.Name, Group: Reading,
		Usage: "let every order end short, at this `cost` for each roll, kilogram or metre",
		Label: field.ShortfallCost.Label,
	},
}

var (
	stock = Option{
		Name: Stock.Name, Group: Machine, Repeats: Again,
		Usage: "`width` of the raw rolls for a spreadsheet, such as 5600 or 220in, or a file that lists more stock; repeatable",
		Label: field.StockWidth.Label, Hint: "2500, 1900", Like: field.StockWidth,
		Help: "One width, or several with commas between.",
	}
	stockColumn = Option{
		Name: StockColumn.Name, Group: Columns, Repeats: Again,
		Usage: "as --column, for the list of stock: `field=NAME`; repeatable",
	}
	knives = Option{
		Name: Knives.Name, Group: MoreMachine,
		Usage: "`number` of knives: one for each piece, and one for an edge trim",
		Label: "Knives", Like: field.StockPieces,
		Help: "One for each piece, and one for an edge trim.",
	}
)

// ofMachine lays out the machine's options. A field that it does not name stands among the rules.
func ofMachine() []Option {
	basic := field.Table{field.EdgeTrim, field.StockPieces, field.ChangeCost}
	material := field.Table{
		field.Cost, field.CostPerKg, field.StockLength, field.StockWeight, field.WebLength, field.WebGrammage, field.Kerf,
	}
	last := field.Table{field.TrimCost, field.Remnant, field.CurrentSetting, field.Schedule, field.Available}.Leaves()
	rules := slices.Concat(field.Stock, field.Rules, field.Material, field.Search).Leaves().
		Without(slices.Concat(basic, material, last)...)
	return slices.Concat(
		[]Option{stock, stockColumn},
		declared(Machine, basic),
		declared(MoreMachine, material),
		[]Option{knives},
		declared(MoreMachine, slices.Concat(rules, last)),
	)
}

// declared returns the options of those fields that have one.
func declared(group Group, fields field.Table) (options []Option) {
	for _, f := range fields {
		if f.Option.Name == "" {
			continue
		}
		o := Option{
			Name:  f.Option.Name,
			Usage: f.Option.Usage,
			Label: cmp.Or(f.Option.Label, f.Label),
			Hint:  f.Option.Hint,
			Help:  f.HelpLine(),
			Group: group,
			Sets:  f,
		}
		if f.Option.Today {
			o.Group = Today
		}
		options = append(options, o)
	}
	return options
}
