package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/manual"
)

// pointPlaces is how many decimal places a study gives its percentages.
const pointPlaces = 3

// balance is a period's comparison as it is shown: rounded so that it adds up to the last
// place. ours is trim + remnants + short, and saved is byHand − ours.
type balance struct {
	byHand, ours, saved   float64
	trim, remnants, short float64
}

// balanceOf rounds the running totals and takes their differences, as parts that are
// rounded one by one need not add up. The period must have plans that are compared.
func balanceOf(p manual.Period) balance {
	scale := math.Pow10(pointPlaces)
	points := func(mm float64) float64 { return math.Round(100*mm/p.MaterialMM*scale) / scale }
	b := balance{byHand: points(p.ManualTrimMM), trim: points(p.TrimMM)}
	withRemnants := points(p.TrimMM + p.KeptBeyondMM)
	b.ours = points(p.TrimMM + p.KeptBeyondMM + p.ShortMM)
	b.remnants = withRemnants - b.trim
	b.short = b.ours - withRemnants
	b.saved = b.byHand - b.ours
	return b
}

// parts spells out what ours is made of, or is empty if it is only trim.
func (b balance) parts() string {
	parts := []string{rounded(b.trim, pointPlaces) + " trim"}
	if b.remnants > 0 {
		parts = append(parts, rounded(b.remnants, pointPlaces)+" remnants")
	}
	if b.short > 0 {
		parts = append(parts, rounded(b.short, pointPlaces)+" for short orders")
	}
	if len(parts) == 1 {
		return ""
	}
	return strings.Join(parts, " + ")
}

// sumTiles are the three figures of a subtraction, or nil if nothing is compared.
func (s study) sumTiles() []tile {
	t := s.total
	if t.PointsSaved() == nil {
		return nil
	}
	b := balanceOf(t)
	byHand := tile{Title: "By hand", Value: fixed(&b.byHand, pointPlaces, ""), Unit: "%", Note: "on " + counted(t.Compared, "batch")}
	if t.OnBaseline > 0 {
		byHand.Note += ", " + strconv.Itoa(t.OnBaseline) + " by baseline"
	}
	ours := tile{Title: "Deckle's trim", Value: fixed(&b.ours, pointPlaces, ""), Unit: "%", Note: "on the same batches"}
	if parts := b.parts(); parts != "" {
		ours.Title = "Deckle, as compared"
		ours.Note = parts
	}
	return []tile{byHand, ours, {Title: "Points saved", Value: fixed(&b.saved, pointPlaces, ""), Note: "weighted by material"}}
}

// tiles are the other headline figures.
func (s study) tiles() []tile {
	t := s.total
	var tiles []tile
	switch {
	case t.PointsSaved() != nil:
		tiles = append(tiles, s.materialTile())
	case t.PlannedTrimPercent() != nil:
		tiles = append(tiles,
			tile{Title: "Plans", Value: strconv.Itoa(t.Planned), Note: "none compared"},
			tile{Title: "Deckle's trim", Value: rounded(*t.PlannedTrimPercent(), pointPlaces), Unit: "%", Note: "weighted by material"})
	}
	if len(s.Savings) > 0 {
		tiles = append(tiles, s.moneyTile())
	}
	if cut := t.Cut.TrimPercent(); cut != nil {
		note := counted(t.Cut.Rolls, "raw roll")
		if planned := t.Cut.PlannedTrimPercent(); planned != nil {
			note = fmt.Sprintf("on %s; %s planned on %d", counted(t.Cut.Rolls, "roll"), percent(*planned), t.Cut.PlannedRolls)
		}
		tiles = append(tiles, tile{Title: asCutTitle(t.Cut), Value: fixed(cut, pointPlaces, ""), Unit: "%", Note: note})
	}
	return tiles
}

func (s study) materialTile() tile {
	t := s.total
	amount, unit := s.saving()
	saved := tile{Title: "Material saved", Value: rounded(amount(t), 2), Unit: unit, Note: "of raw roll width"}
	switch {
	case unit == "m":
	case unit == "m²":
		saved.Note = "on " + counted(t.Sized, "batch")
	case t.Sized == 0:
		saved.Note = rounded(t.MetresSaved(), 2) + " m of raw roll width"
	default:
		saved.Note = "on " + counted(t.Weighed, "batch")
	}
	return saved
}

// moneyTile gives the currency of most batches. A table has the others.
func (s study) moneyTile() tile {
	first := s.Savings[0]
	note := "in raw rolls, on " + counted(first.Batches, "batch")
	if len(s.Savings) > 1 {
		note += "; other currencies below"
	}
	return tile{Title: "Money saved", Value: fixed(&first.Saved, moneyPlaces, ""), Unit: brief(first.Currency), Note: note}
}

// saving says how to give the saving as one amount. A width serves only where every batch is measured by it.
func (s study) saving() (amount func(manual.Period) float64, unit string) {
	switch t := s.total; {
	case t.Sized == 0 && t.Weighed < t.Compared:
		return manual.Period.MetresSaved, "m"
	case t.Weighed == 0:
		return func(p manual.Period) float64 { return p.SavedM2 }, "m²"
	}
	weight, unit := weightUnit(s.total.KgSaved())
	return func(p manual.Period) float64 { return p.KgSaved() / weight }, unit
}

func weightUnit(kg float64) (kgPerUnit float64, unit string) {
	const (
		kgPerTonne   = 1000
		fewestTonnes = 10 // below which kilograms are as easy to read
	)
	if max(kg, -kg) >= fewestTonnes*kgPerTonne {
		return kgPerTonne, "t"
	}
	return 1, "kg"
}
