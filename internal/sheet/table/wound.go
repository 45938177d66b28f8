package table

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Where a size has no unit, its figure tells which is meant.
const (
	widestCoreInches = 24  // no core is as small in millimetres
	thickestMM       = 6.0 // no web is wound thicker, and hardly any is thinner in microns
	thickestInches   = 0.3 // beyond this, mils
)

// Wound works out the metres on a row's roll from its diameter, core and
// thickness: the area of its side over the thickness. It gives 0 if one is
// lacking. A diameter without a unit is in that of the widths.
func (t *Table) Wound(r grid.Row, widths words.Unit) trim.Decimal {
	diameter, diameterUnit := t.size(r, words.Diameter)
	core, coreUnit := t.size(r, words.Core)
	thickness, thicknessUnit := t.size(r, words.Thickness)
	if diameter == 0 || core == 0 || thickness == 0 {
		return trim.Decimal{}
	}
	inches := widths.OfBatch().Name == words.Inch.Name
	diameterUnit = diameterUnit.Or(widths.OfBatch())
	if core <= widestCoreInches && widths.Name != "cm" {
		coreUnit = coreUnit.Or(words.Inch)
	}
	switch gauge := slices.ContainsFunc([]string{"gauge", "gage", "ga"}, func(w string) bool {
		return slices.Contains(t.Heading(t.Column(words.Thickness)).Words, w)
	}); {
	case thicknessUnit.Named():
	case gauge: // a number on one of several scales
		return trim.Decimal{}
	case inches && thickness <= thickestInches:
		thicknessUnit = words.Inch
	case inches:
		thicknessUnit = words.UnitNamed("mil")
	case thickness < thickestMM:
		thicknessUnit = words.Millimetre
	default:
		thicknessUnit = words.Micron
	}
	coreUnit = coreUnit.Or(diameterUnit)
	outer := diameter * diameterUnit.Size.Float64()
	inner := core * coreUnit.Size.Float64()
	metres := math.Pi * (outer*outer - inner*inner) / (4 * thickness * thicknessUnit.Size.Float64()) / 1000
	const longest = 1e9
	if !(metres >= 1 && metres < longest) {
		return trim.Decimal{}
	}
	length := figure.Whole(int(math.Round(metres)))
	t.RemarkOnce("a roll's length is worked out from its diameter (%s), core (%s) and thickness (%s): %s m in %s",
		diameterUnit.Name, coreUnit.Name, thicknessUnit.Name, length, t.Grid.RowPlace(r))
	return length
}

// size gives 0 for a cell that holds no size.
func (t *Table) size(r grid.Row, f words.Field) (float64, words.Unit) {
	size, numeric := figure.Parse(t.Get(r, f))
	u := size.Unit.Or(t.Heading(t.Column(f)).Unit)
	if !numeric || u.Named() && !u.Is(words.Lengths|words.Thin) {
		return 0, u
	}
	return max(0, t.likeliest(t.Column(f), size).Float64()), u
}
