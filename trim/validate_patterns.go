package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

func (v validator) manual(b *Batch) {
	if b.Manual == nil {
		return
	}
	patterns := field.ManualPatterns
	percent := field.ManualTrim
	if (b.Manual.Patterns == nil) == (b.Manual.TrimPercent == nil) {
		v.add(field.Manual.Place(), "", "needs either %s or %s", patterns.Spelled(patterns.Name), percent.Spelled(percent.Name))
	}
	v.limits(b, nil, percent)
	for i := range b.Manual.Patterns {
		v.pattern(&b.Manual.Patterns[i], patterns.Item(i))
	}
}

var patternChecks = field.Pattern.Without(field.Pieces).EndingWith(field.Rolls, field.PatternRemnant)

func (v validator) pattern(p *Pattern, place field.Place) {
	v.limits(p, place, patternChecks...)
	for i := range p.Pieces {
		v.limits(&p.Pieces[i], place.At(field.Pieces).Item(i), field.Piece...)
	}
}

func (x *index) validateLocked(v validator) {
	locked := x.batch.Locked
	if len(locked) == 0 || !v.length(field.Locked, len(locked)) {
		return
	}
	for i := range locked {
		v.pattern(&locked[i], field.Locked.Item(i))
		x.validateNames(v.faults, field.Locked.Item(i), locked[i])
	}
	if len(v.list) > 0 { // only a sound batch can be measured
		return
	}
	runs := make([]run, len(locked))
	room := MaxPieces
	for i, pattern := range locked {
		runs[i].Pattern = pattern
		if err := x.resolve(&runs[i], &room); err != nil {
			v.add(field.Locked.Item(i), "", "%w", err)
		} else if misfits := x.misfits(&runs[i]); len(misfits) > 0 {
			v.add(field.Locked.Item(i), "", "%w", misfits[0].Cause)
		}
	}
	if len(v.list) > 0 || x.batch.NetOfCut {
		return
	}
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.Cut }) // limits are raised for those, before the solve
	for _, excess := range x.excesses(runs, x.outputs(runs)) {
		v.record(field.Locked.Place(), "", message.New("with these patterns alone, %w", excess.Cause))
	}
}

// validateNames checks a locked pattern's ids and counts.
func (x *index) validateNames(f *faults, place field.Place, p Pattern) {
	if _, known := x.stock[p.Stock]; !known && !f.covers(field.Stocks.Place()) {
		f.add(place.At(field.PatternStock), quoted(p.Stock), "is not among the batch's stock")
	}
	known := slices.ContainsFunc(x.machines, func(m Machine) bool { return m.ID == p.Machine })
	meansTheOnlyOne := p.Machine == "" && len(x.machines) == 1
	if !known && !meansTheOnlyOne && !f.covers(field.Machines.Place()) {
		f.add(place.At(field.PatternMachine), quoted(p.Machine), "is not among the batch's machines")
	}
	if p.Rolls == 0 {
		f.add(place.At(field.Rolls), "0", mustBePositive)
	}
	if len(p.Pieces) == 0 {
		f.add(place.At(field.Pieces), "", "needs at least one piece")
	}
	for i, piece := range p.Pieces {
		item := place.At(field.Pieces).Item(i)
		if _, known := x.orders[piece.Order]; !known && !f.covers(field.Orders.Place()) {
			f.add(item.At(field.PieceOrder), quoted(piece.Order), "is not among the batch's orders")
		}
		if piece.Count == 0 {
			f.add(item.At(field.PieceCount), "0", mustBePositive)
		}
	}
}
