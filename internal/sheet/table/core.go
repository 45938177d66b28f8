package table

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// coreSizes are the inner diameters of common cores, in inches and millimetres.
var coreSizes = strings.Fields("3 4 5 6 8 10 12 70 75 76 76.2 77 100 102 120 150 152 152.4 153 203 254 300 305 406 508 610")

// FindCore knows the "ID" of a list of rolls for the core's inner diameter, where
// it stands beside an outer diameter or holds nothing but core sizes.
func (t *Table) FindCore() {
	for column, h := range t.Headings {
		named := slices.Contains([]string{"id", "rollid", "reelid", "coilid"}, h.Name())
		f := t.Field(column)
		isOpen := f == "" || f == words.ID && !t.Chosen[f]
		if named && isOpen && !t.Chosen[words.Core] && t.holdsCores(column) {
			t.Assign(column, words.Core)
			t.Qualify(column, "(%s makes it the id)", t.Choice(words.ID, grid.Letter(column)))
		}
	}
	t.Rematch(words.ID)
}

// Rematch looks among the unread columns for a field that has lost its own.
func (t *Table) Rematch(f words.Field) {
	if t.Has(f) || t.Chosen[f] {
		return
	}
	others := make([]words.Heading, len(t.Headings))
	for _, column := range t.Unread() {
		others[column] = t.Headings[column]
	}
	t.Assign(Format{Kind: t.Kind}.match(others).Column(f), f)
}

func (t *Table) holdsCores(column int) bool {
	besideOD := slices.ContainsFunc(t.Headings, func(h words.Heading) bool {
		return t.Words.Classify(h).Field == words.Diameter || h.Name() == "maxod"
	})
	numbers := 0
	cores := 0
	var last trim.Decimal
	counts := true // up by one, as ids do
	for _, r := range t.Body {
		f, numeric := figure.Parse(r.At(column))
		_, total := TotalLabel(r.At(column))
		isName := !numeric && !total && !r.At(column).Blank()
		if isName && figure.IsNumber(t.Get(r, words.Width)) {
			return false
		}
		if numeric {
			counts = counts && (numbers == 0 || f.Only().Equal(last.Add(figure.Whole(1))))
			numbers++
			last = f.Only()
			if f.Unit.Is(words.Lengths) || slices.Contains(coreSizes, f.Only().String()) {
				cores++
			}
		}
	}
	const mostCores = 4 // more different values that are no core sizes are ids
	counts = counts && numbers > 1
	if besideOD && cores < numbers {
		return !counts && len(t.Distinct(t.Body, column)) <= mostCores
	}
	return numbers > 0 && (cores == numbers && (besideOD || !counts) || t.Heading(column).Unit.Is(words.Lengths))
}
