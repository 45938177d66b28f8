package words

import (
	"strings"

	"github.com/deckle/deckle/trim"
)

// Measure is a set of the things that a unit can measure.
type Measure uint16

// The measures.
const (
	Lengths Measure = 1 << iota
	Runs            // the lengths in which a web is ordered, such as metres
	Thin            // microns and mils
	Weights
	Pieces
	Percent
	Money
	Grammages
	Others
)

func parseMeasures(names string) (all Measure) {
	known := map[string]Measure{
		"length": Lengths, "run": Runs, "thin": Thin, "weight": Weights, "pieces": Pieces,
		"percent": Percent, "money": Money, "grammage": Grammages, "other": Others, "any": ^Measure(0),
	}
	for name := range strings.SplitSeq(names, ",") {
		all |= known[name]
	}
	return all
}

// Unit is a unit of measure. Its zero value means that none was named.
type Unit struct {
	Measure Measure
	Name    string
	Size    trim.Decimal // in millimetres or kilograms
}

var units = func() map[string]Unit {
	all := map[string]Unit{}
	for _, e := range sections["units"] {
		size, _ := trim.ParseDecimal(e.head[1])
		for _, name := range e.words {
			all[name] = Unit{parseMeasures(e.head[0]), e.words[0], size}
		}
	}
	return all
}()

// The units that values are read in where nothing names another.
var (
	Millimetre = units["mm"]
	Inch       = units["in"]
	Foot       = units["ft"]
	Metre      = units["m"]
	Micron     = units["µm"]
	Kilogram   = units["kg"]
	Roll       = units["rolls"]
	Hundredth  = units["%"]
	GSM        = units["gsm"]
)

var rollWords = List("pieces")

// UnitNamed reads a unit that stands alone, after a number or in a cell of its own.
func UnitNamed(text string) Unit {
	switch words := Split(text); {
	case len(words) != 1:
		return Unit{}
	case rollWords[words[0]]:
		return Roll
	default:
		return units[words[0]]
	}
}

// Named reports whether u is a unit at all.
func (u Unit) Named() bool { return u.Measure != 0 }

// Is reports whether u measures one of these.
func (u Unit) Is(measures Measure) bool { return u.Measure&measures != 0 }

// Or returns the other unit if u names none.
func (u Unit) Or(other Unit) Unit {
	if u.Named() {
		return u
	}
	return other
}

// OfBatch returns the unit of a batch whose widths come in u.
func (u Unit) OfBatch() Unit {
	switch u.Name {
	case "ft", "yd":
		return Inch
	case "km":
		return Metre
	}
	return u
}

// Convert returns an amount of u in another unit of its measure.
func (u Unit) Convert(amount trim.Decimal, to Unit) trim.Decimal {
	return amount.Mul(u.Size).Div(to.Size, trim.Places)
}
