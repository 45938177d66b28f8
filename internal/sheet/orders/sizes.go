package orders

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// first returns the first of these that is not 0.
func first(values ...trim.Decimal) trim.Decimal {
	for _, v := range values {
		if !v.IsZero() {
			return v
		}
	}
	return trim.Decimal{}
}

// common returns the value that all items have, or 0.
func common[T any](items []T, of func(T) trim.Decimal) trim.Decimal {
	if len(items) == 0 || slices.ContainsFunc(items, func(item T) bool { return !of(item).Equal(of(items[0])) }) {
		return trim.Decimal{}
	}
	return of(items[0])
}

func lengthOf(l *line) trim.Decimal { return l.length }

func hasLength(l *line) bool { return !l.length.IsZero() }

func isSized(s machine.Stock) bool { return !s.LengthM.IsZero() || !s.WeightKg.IsZero() }

func inMetres(l *line) bool { return l.firm.measure == trim.InMetres }

// needsLength reports whether an order's rolls or quantity have a length.
func (p *part) needsLength() bool {
	return slices.ContainsFunc(p.lines, hasLength) || slices.ContainsFunc(p.lines, inMetres)
}

// setSizes settles the lengths and weights of a batch, and what each order is
// counted in. It reports whether the lengths keep orders apart by themselves.
// Sizes enter the batch only where they make a difference, so that a book of
// whole rolls of one length stays the plain batch that it is.
func (b *Book) setSizes(p *part) (lengthsServe bool) {
	s := b.setup
	for _, l := range p.lines {
		l.grammage = first(l.grammage, s.Grammage)
		if s.GrammageChosen {
			l.grammage = s.Grammage
		}
		if l.grammage.IsZero() {
			l.grammage = common(l.takes, func(s machine.Stock) trim.Decimal { return s.Grammage })
		}
	}
	web := trim.Web{LengthM: s.Length, GrammageGSM: common(p.lines, func(l *line) trim.Decimal { return l.grammage })}
	b.foldIntoWeb(p, &web)
	if slices.ContainsFunc(p.stock, isSized) {
		lengthsServe = b.cutFromParents(p, web)
	} else {
		lengthsServe = b.makeToLength(p, &web)
	}
	hasOwnLength := func(l *line) bool { return !l.LengthM.IsZero() }
	needed := !web.LengthM.IsZero() || slices.ContainsFunc(p.stock, isSized) || slices.ContainsFunc(p.lines, hasOwnLength)
	if needed && !web.GrammageGSM.IsZero() {
		p.web = &web
	}
	return lengthsServe
}

// foldIntoWeb takes their sizes from listed stocks that say no more than one length for all.
func (b *Book) foldIntoWeb(p *part, web *trim.Web) {
	length := common(p.stock, func(s machine.Stock) trim.Decimal { return first(s.LengthM, web.LengthM) })
	saysMore := func(s machine.Stock) bool {
		weight := b.weigh(s.Width, web.GrammageGSM).Mul(length).Float64()
		needsOwnSize := isSized(s) && (s.Table == nil || s.CostPerKg != nil)
		weighsAsWeb := !web.LengthM.IsZero() && roughly(s.WeightKg.Float64(), weight)
		return needsOwnSize || !s.WeightKg.IsZero() && !weighsAsWeb
	}
	if length.IsZero() || slices.ContainsFunc(p.stock, saysMore) || p.needsLength() {
		return
	}
	web.LengthM = length
	for i := range p.stock {
		p.stock[i].LengthM = trim.Decimal{}
		p.stock[i].WeightKg = trim.Decimal{}
	}
}

// roughly allows for a weight that was rounded.
func roughly(a, b float64) bool { return a >= 0.99*b && a <= 1.01*b }

// makeToLength serves stock that has no size: a raw roll is one set, as long as its orders.
func (b *Book) makeToLength(p *part, web *trim.Web) (lengthsServe bool) {
	own := slices.ContainsFunc(p.lines, hasLength)
	usual := web.LengthM
	if own && !usual.IsZero() {
		b.About(reading.OfStock).RemarkOnce(
			"each raw roll is one set, as long as its orders; if they are cut from longer parent rolls, use %s",
			option.Of(field.StockLength).As("METRES"))
	}
	for _, l := range p.lines {
		l.length = first(l.length, usual)
		if b.setup.LengthChosen {
			l.length = usual
		}
		if inMetres(l) {
			l.Measure = trim.InMetres
		}
	}
	web.LengthM = common(p.lines, lengthOf)
	known := !slices.ContainsFunc(p.lines, func(l *line) bool { return !hasLength(l) })
	if known && (web.LengthM.IsZero() || web.GrammageGSM.IsZero() && slices.ContainsFunc(p.lines, inMetres)) {
		for _, l := range p.lines {
			l.LengthM = l.length
		}
	}
	for _, l := range p.lines {
		if !known {
			l.Measure = trim.InRolls
		}
	}
	return known && !b.setup.LengthChosen
}

// cutFromParents serves stock with a length or a weight of its own: a lane gives
// its share of the weight, the whole length, or as many rolls as fit into that.
func (b *Book) cutFromParents(p *part, web trim.Web) (lengthsServe bool) {
	needsLength := p.needsLength()
	byID := map[string]machine.Stock{}
	for i := range p.stock {
		b.completeSize(&p.stock[i], web, needsLength)
		byID[p.stock[i].ID] = p.stock[i]
	}
	lengthsServe = true
	for _, l := range p.lines {
		all := func(test func(machine.Stock) bool) bool {
			return !slices.ContainsFunc(l.takes, func(s machine.Stock) bool { return !test(byID[s.ID]) })
		}
		long := all(func(s machine.Stock) bool { return !s.LengthM.IsZero() || s.WeightKg.IsZero() && hasLength(l) })
		switch {
		case hasLength(l) && long:
			l.LengthM = l.length
		case hasLength(l):
			lengthsServe = false
			b.WarnOnce("the stock has a weight but no length, so a lane counts as one roll whatever its length, as in %s; "+
				"give the stock's length, or %s",
				b.Grid.RowPlace(l.row), grammageOption)
		}
		switch kilograms := l.firm.measure == trim.InKilograms; {
		case kilograms && all(func(s machine.Stock) bool { return !s.WeightKg.IsZero() || long && !web.GrammageGSM.IsZero() }):
			l.Measure = trim.InKilograms
		case long && (inMetres(l) || kilograms && !hasLength(l)):
			l.Measure = trim.InMetres
		}
	}
	return lengthsServe
}

// completeSize works out what a stock lacks of its length and weight, where it can.
func (b *Book) completeSize(s *machine.Stock, web trim.Web, needsLength bool) {
	perMetre := b.weigh(s.Width, first(s.Grammage, web.GrammageGSM))
	switch {
	case !s.LengthM.IsZero():
	case s.WeightKg.IsZero():
		s.LengthM = web.LengthM
	case needsLength && perMetre.Sign() > 0:
		s.LengthM = s.WeightKg.Div(perMetre, 0)
	case needsLength:
		if s.Table != nil {
			s.LengthM = s.Table.Wound(s.Row, b.setup.Bare)
		}
		s.LengthM = first(s.LengthM, web.LengthM)
	}
	if s.WeightKg.IsZero() && web.GrammageGSM.IsZero() {
		s.WeightKg = perMetre.Mul(s.LengthM).Round(3)
	}
}

// weigh returns the kilograms of one metre of a width, or 0 if the grammage is not known.
func (b *Book) weigh(width trim.Width, grammage trim.Decimal) trim.Decimal {
	milligrams := width.Decimal().Mul(b.setup.Unit.Size).Mul(grammage)
	return milligrams.Mul(trim.NewDecimal(1, 6))
}

// rate says that per units of a measure are worth so many of the line's own. It
// reports false if the size of the line's rolls leaves that unknown.
func (b *Book) rate(l *line, of trim.Measure) (worth, per trim.Decimal, known bool) {
	one := figure.Whole(1)
	if of == l.Measure {
		return one, one, true
	}
	metres := l.length // of one roll, if rolls come into it, and otherwise any will do
	if of != trim.InRolls && l.Measure != trim.InRolls {
		metres = one
	}
	size := map[trim.Measure]trim.Decimal{
		trim.InRolls:     one,
		trim.InMetres:    metres,
		trim.InKilograms: metres.Mul(b.weigh(l.Width, l.grammage)),
	}
	if size[trim.InKilograms].IsZero() && metres.Equal(l.length) {
		size[trim.InKilograms] = l.weight
	}
	if size[of].Sign() <= 0 || size[l.Measure].Sign() <= 0 {
		return one, one, false
	}
	return size[l.Measure], size[of], true
}

// refuseUnsized says what is needed to count an amount in the line's measure.
func (b *Book) refuseUnsized(l *line, a amount) {
	switch {
	case l.Width == 0: // which has its own fault
	case a != l.firm:
		b.FailOnce(l.row, a.column,
			"is in %s and the order in %s; to convert, give the length and grammage of a roll, as with %s and %s",
			measureName(a.measure), measureName(l.Measure), lengthOption, grammageOption)
	case a.measure == trim.InMetres:
		b.About(reading.OfStock).FailOnce(l.row, a.column,
			"is in m, so the raw rolls need a length: give %s, or a column %q in the list of stock",
			option.Of(field.StockLength).As("METRES"), "Length (m)")
	default:
		b.About(reading.OfStock).FailOnce(l.row, a.column,
			"is a weight, so the raw rolls need one too: give %s, or a column %q in the list of stock; or weigh a roll by %s and %s",
			option.Of(field.StockWeight).As("KG"), "Weight (kg)", lengthOption, grammageOption)
	}
}

// noteUnusedAmounts says where a weight or a length stands beside a count that it cannot be checked against.
func (b *Book) noteUnusedAmounts() {
	for i, f := range minFields[1:] {
		column := b.Column(f)
		if column < 0 || b.used[column] {
			continue
		}
		winner := minFields[slices.IndexFunc(minFields[:i+2], b.Has)]
		if winner == f {
			continue
		}
		names := map[words.Field]string{words.Min: "the count", words.MinKg: "the weight"}
		b.Drop(f, "%s is given; %s reads this in its place", names[winner], b.Choice(winner, ""))
		if f == words.MinMetres && len(b.Heading(column).Words) == 0 && !b.Has(words.Length) && len(b.Distinct(b.rows, column)) > 1 {
			b.WarnToRead(column, words.Length)
		}
	}
}
