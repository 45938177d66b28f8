package trim

import "github.com/deckle/deckle/internal/field"

func (b *Batch) decodePatterns(o *object) {
	x := newIndex(b)
	if manual := o.field(field.Manual); manual.given() {
		b.Manual = x.decodeManual(manual.object(field.Manual.Parts))
	}
	for pattern := range o.field(field.Locked).objects() {
		b.Locked = append(b.Locked, x.decodePattern(pattern))
	}
	b.normalizeLocked()
}

// decodeManual keeps a plan that names unknown ids or breaks a rule: that is
// flagged where it is compared, and must not stop the batch from being solved.
func (x *index) decodeManual(o *object) *Manual {
	defer o.close()
	manual := new(Manual)
	if percent := o.field(field.ManualTrim); percent.given() {
		manual.TrimPercent = new(percent.number())
	}
	if patterns := o.field(field.ManualPatterns); patterns.given() {
		manual.Patterns = []Pattern{}
		for pattern := range patterns.objects() {
			manual.Patterns = append(manual.Patterns, x.decodePattern(pattern))
		}
	}
	return manual
}

// plainPatternFields are those that need nothing of the batch to be read.
var plainPatternFields = field.Pattern.Without(field.PatternStock, field.PatternMachine, field.Pieces)

func (x *index) decodePattern(o *object) Pattern {
	pattern := Pattern{Pieces: []Piece{}}
	o.read(&pattern, plainPatternFields)
	if stock := o.field(field.PatternStock); stock.given() || len(x.batch.Stock) > 1 {
		pattern.Stock = stock.required().text()
	} else if len(x.batch.Stock) == 1 {
		pattern.Stock = x.batch.Stock[0].ID
	}
	if machine := o.field(field.PatternMachine); machine.given() || len(x.machines) > 1 {
		pattern.Machine = machine.required().text()
	} else {
		pattern.Machine = x.machines[0].ID
	}
	for item := range o.field(field.Pieces).required().objects() {
		piece := Piece{Count: 1}
		item.read(&piece, field.Piece)
		piece.Width = x.widthOf(piece.Order)
		pattern.Pieces = append(pattern.Pieces, piece)
	}
	return pattern
}
