package sheet

import (
	"fmt"
	"strings"

	"github.com/deckle/deckle/trim"
)

// SettingFlag is a flag that sets one field of the machine.
type SettingFlag struct {
	Name, Usage string
	field       field
}

// SettingFlags serve the simple case, and outrank a machine's file or sheet.
var SettingFlags = []SettingFlag{
	{"stock-cost", "`cost` of one raw roll (default: its width)", "cost"},
	{"edge-trim", "`width` lost at each edge of a raw roll", "edge_trim"},
	{"min-used", "least `width` that a pattern must use", "min_used"},
	{"max-pieces", "greatest `number` of pieces across a raw roll", "max_pieces"},
	{"kerf", "`width` lost between two pieces", "kerf"},
	{"change-cost", "`cost` of one change of the knives", "change_cost"},
	{"trim-cost", "`cost` of disposing of one unit width of trim", "trim_cost"},
	{"length", "`metres` on a roll, for orders by weight", "web.length_m"},
	{"grammage", "`grams` per square metre, for orders by weight", "web.grammage_gsm"},
	{"start", "`time` at which the machine's schedule starts, such as \"2026-06-01 06:00\"", "schedule.start"},
}

func (d *draft) readFlags(o Options) error {
	if len(o.Stock) > 0 {
		d.stock = nil
	}
	for _, flag := range o.Stock {
		widths := []string{flag}
		if _, single := parseFigure(cell{text: flag}); !single || isList(flag) {
			widths = strings.Split(flag, ",")
		}
		for _, width := range widths {
			e, err := flagEntry("--stock", widthField, width)
			if err != nil {
				return err
			}
			d.stock = append(d.stock, entries{widthField: e})
		}
	}
	for _, flag := range SettingFlags {
		text := o.Settings[flag.Name]
		if text == "" {
			continue
		}
		if listed(stockFields, string(flag.field)) && len(d.stock) == 0 && d.file["stock"] != nil {
			return fmt.Errorf("--%s goes with --stock; for the stock of a machine file, set %s there", flag.Name, flag.field)
		}
		e, err := flagEntry("--"+flag.Name, flag.field, text)
		if err != nil {
			return err
		}
		d.settings[flag.field] = e
	}
	return nil
}

// isList tells 1900,2200 from the decimal comma of 85,5 and the separator of 5,600.
func isList(text string) bool {
	_, rest, _ := strings.Cut(text, ",")
	return len(strings.TrimRight(rest, "cimn ")) > 3 && !strings.Contains(rest, ".")
}

// flagEntry reads a flag's value. On a command line a point is a decimal point,
// and a comma could be a list, a decimal mark or a thousands separator.
func flagEntry(flag string, f field, text string) (entry, error) {
	e := entry{place: flag, text: tidy(text)}
	if listed(textFields, string(f)) {
		return e, nil
	}
	number, ok := parseFigure(cell{text: e.text})
	switch {
	case !ok || number.unit.measure != 0 && !number.unit.is(machineWords.measures(f)):
		return e, fmt.Errorf("%s %s: is not a number that suits it", flag, quote(text))
	case strings.Contains(text, ",") && (number.ambiguous() || flag == "--stock"):
		return e, fmt.Errorf("%s %s: write a number with a decimal point and no comma; give --stock once for each width", flag, quote(text))
	}
	e.number, e.unit = new(number.only()), number.unit
	return e, nil
}

// parseTolerance returns --tolerance as a percentage.
func parseTolerance(text string) (trim.Decimal, error) {
	if text == "" {
		return trim.Decimal{}, nil
	}
	f, ok := parseFigure(cell{text: overrun(tidy(text))})
	switch value := f.only(); {
	case !ok, value.Sign() < 0, f.unit.measure != 0 && !f.unit.is(percent):
		return value, fmt.Errorf("--tolerance %s: must be a percentage, such as 5%%", quote(text))
	case !f.unit.is(percent) && value.Sign() > 0 && value.Cmp(whole(1)) < 0:
		return value, fmt.Errorf("--tolerance %s: write %s%% or %s%%", text, value, value.Times(100))
	default:
		return value, nil
	}
}
