package sheet

import (
	"strings"

	"github.com/deckle/deckle/trim"
)

// measure is a set of the things that a unit can measure.
type measure uint8

const (
	lengths measure = 1 << iota
	weights
	pieces
	percent
	money
	grammages
	others
)

// unit is a unit of measure. Its zero value means that none was named.
type unit struct {
	measure measure
	name    string
	size    trim.Decimal // in millimetres or kilograms
}

var units = func() map[string]unit {
	all := map[string]unit{}
	for _, u := range []struct {
		measure measure
		size    string
		names   string // the first is the one shown
	}{
		{lengths, "1", "mm millimeter millimeters millimetre millimetres мм"},
		{lengths, "10", "cm cms centimeter centimeters centimetre centimetres см"},
		{lengths, "1000", "m meter meters metre metres mtr mtrs lm lfm м"},
		{lengths, "25.4", `in ins inch inches zoll pulgadas pouces "`},
		{lengths, "304.8", "ft feet foot lf"},
		{lengths, "914.4", "yd yds yards"},
		{weights, "1", "kg kgs kgm kilo kilos kilogram kilograms kilogramm кг"},
		{weights, "1000", "t to mt ton tons tonne tonnes tonnen tne т"},
		{weights, "0.45359237", "lb lbs pounds"},
		{pieces, "1", "rolls reels rls pcs pieces pce pc ea coils stk stuck stueck rollen bobines bobinas bobine rouleaux rollos rotoli rullar rullaa szt шт"},
		{percent, "1", "% percent pct percentage prozent"},
		{money, "1", "currency € $ £ ¥ ₹ eur euro euros usd gbp chf sek nok dkk pln czk cad aud inr cny jpy brl mxn kr zl"},
		{grammages, "1", "g/m² gsm gm2 g gr"},
		{others, "1", "m² m2 sqm"},
		{others, "1", "msi"},
		{others, "1", "msf"},
		{others, "1", "sheets"},
		{others, "1", "pallets pal"},
		{others, "1", "µm μm um micron microns mic"},
	} {
		size, _ := trim.ParseDecimal(u.size)
		names := strings.Fields(u.names)
		for _, name := range names {
			all[name] = unit{u.measure, names[0], size}
		}
	}
	return all
}()

// unitNamed reads a unit that stands alone, after a number or in a cell of its own.
func unitNamed(text string) unit {
	words := wordsOf(text)
	if len(words) != 1 {
		return unit{}
	}
	switch words[0] {
	case "roll", "reel", "rolle", "rol", "rl", "ro", "st", "x", "each", "piece", "nos", "unit", "units", "un": // in a header these mean other things
		return units["rolls"]
	}
	return units[words[0]]
}

func (u unit) is(measures measure) bool { return u.measure&measures != 0 }

// or returns the other unit if u names none.
func (u unit) or(other unit) unit {
	if u.measure == 0 {
		return other
	}
	return u
}

// suitsBatch reports whether a batch may have this unit.
func (u unit) suitsBatch() bool { return u.is(lengths) && u.name != "ft" && u.name != "yd" }

// convert returns an amount of u in another unit of its measure.
func (u unit) convert(amount trim.Decimal, to unit) trim.Decimal {
	return amount.Mul(u.size).Div(to.size, trim.Places)
}
