package trim

func (b *Batch) decodePatterns(o *object) {
	x := newIndex(b)
	b.Manual = optional(o.field("manual"), x.decodeManual)
	for _, item := range o.field("locked").list(maxPatterns, "patterns") {
		b.Locked = append(b.Locked, x.decodePattern(item.required().object()))
	}
	b.normalizeLocked()
}

// decodeManual keeps a plan that names unknown ids or breaks a rule: that is
// flagged where it is compared, and must not stop the batch from being solved.
func (x *index) decodeManual(o *object) Manual {
	manual := Manual{TrimPercent: ifGiven(o.field("trim_percent"), value.number)}
	if v := o.field("patterns"); v.given() {
		manual.Patterns = []Pattern{}
		for _, item := range v.list(maxPatterns, "patterns") {
			manual.Patterns = append(manual.Patterns, x.decodePattern(item.required().object()))
		}
	}
	return manual
}

func (x *index) decodePattern(o *object) Pattern {
	defer o.close()
	pattern := Pattern{
		Rolls:   o.field("rolls").required().count(),
		Remnant: o.field("remnant").width(),
		Locked:  o.field("locked").flag(),
		Pieces:  []Piece{},
	}
	if stock := o.field("stock"); stock.given() || len(x.batch.Stock) > 1 {
		pattern.Stock = stock.required().text()
	} else if len(x.batch.Stock) == 1 {
		pattern.Stock = x.batch.Stock[0].ID
	}
	if machine := o.field("machine"); machine.given() || len(x.machines) > 1 {
		pattern.Machine = machine.required().text()
	} else {
		pattern.Machine = x.machines[0].ID
	}
	for _, item := range o.field("pieces").required().list(maxPatterns, "pieces") {
		pattern.Pieces = append(pattern.Pieces, x.decodePiece(item.required().object()))
	}
	// A pattern pasted from a plan has these; pricing works them out again.
	o.field("trim")
	o.field("knives")
	o.field("length_m")
	return pattern
}

func (x *index) decodePiece(o *object) Piece {
	defer o.close()
	piece := Piece{Order: o.field("order").required().text(), Count: 1}
	piece.Width = x.widthOf(piece.Order)
	o.field("width") // as pasted from a plan; the order gives it
	if v := o.field("count"); v.given() {
		piece.Count = v.count()
	}
	return piece
}
