package explain

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// dial is one limit of a batch, which can be loosened in whole steps. A step
// never takes a plan away.
type dial struct {
	kind  kind
	index int   // of its stock or order
	open  int64 // steps after which it no longer blocks

	turn   func(b *trim.Batch, steps int64)
	needs  func(u *usage) int64 // the steps that a plan needs; 0 or less for none
	phrase func(steps int64) string
	weight float64 // of a step, against one roll more or fewer
}

// kind is a family of dials. Among changes of one size, the earlier kind is
// the easier for a planner to make.
type kind int

const (
	moreStock kind = iota
	moreSurplus
	moreSettings
	shorterRuns
	moreWidths
	moreNarrow
	lowerMinUsed
	higherMaxUsed
	morePieces
	fewerOrdered
	kinds
)

// blocks reports whether the kind is a rule or a shortage. With all of those
// open, every order that fits has a plan: one piece from each roll.
func (k kind) blocks() bool { return k != moreSurplus && k != fewerOrdered }

// dialsOf returns the dials that a batch has, by kind.
func dialsOf(b *trim.Batch) (dials [kinds][]*dial) {
	var e extent
	e.measure(b)
	for _, d := range slices.Concat(stockDials(b, e), orderDials(b, e), ruleDials(b, e)) {
		if d.open > 0 {
			dials[d.kind] = append(dials[d.kind], d)
		}
	}
	return dials
}

// extent is as much of each thing as any plan without needless rolls uses.
type extent struct {
	rolls, pieces int64      // pieces are those of one roll
	room          int64      // for more pieces, within trim.MaxPieces
	grid          trim.Width // divides every used width and every limit on it
}

func (e *extent) measure(b *trim.Batch) {
	var widest trim.Width
	e.room, e.grid = trim.MaxPieces, b.Kerf
	for _, stock := range b.Stock {
		widest = max(widest, usable(stock))
		e.grid = method.GCD(method.GCD(e.grid, stock.MinUsed), stock.MaxUsed)
	}
	for _, order := range b.Orders {
		e.rolls += int64(order.Min) * int64(max(1, b.MinRun))
		e.pieces = max(e.pieces, int64(widest/order.Width))
		e.room -= int64(order.Max)
		e.grid = method.GCD(e.grid, order.Width)
	}
	e.rolls, e.pieces = min(e.rolls, trim.MaxPieces), min(e.pieces, trim.MaxPieces)
}

func stockDials(b *trim.Batch, e extent) (dials []*dial) {
	for i, stock := range b.Stock {
		of := " of stock " + name(stock.ID)
		span := func(steps int64) trim.Width { return trim.Width(steps) * e.grid }
		perCent := 100 * float64(e.grid) / float64(stock.Width)
		dials = append(dials, &dial{
			kind: lowerMinUsed, index: i, open: int64(stock.MinUsed / e.grid), weight: perCent,
			turn:  func(b *trim.Batch, n int64) { b.Stock[i].MinUsed -= span(n) },
			needs: func(u *usage) int64 { return int64((stock.MinUsed - u.stock[i].narrowest) / e.grid) },
			phrase: func(n int64) string {
				return fmt.Sprintf("using %s %s less%s (min_used %s instead of %s)", span(n), b.Unit, of, stock.MinUsed-span(n), stock.MinUsed)
			},
		}, &dial{
			kind: higherMaxUsed, index: i, open: int64((usable(stock) - stock.MaxUsed) / e.grid), weight: perCent,
			turn:  func(b *trim.Batch, n int64) { b.Stock[i].MaxUsed += span(n) },
			needs: func(u *usage) int64 { return int64((u.stock[i].widest - stock.MaxUsed) / e.grid) },
			phrase: func(n int64) string {
				return fmt.Sprintf("using %s %s more%s (max_used %s instead of %s)", span(n), b.Unit, of, stock.MaxUsed+span(n), stock.MaxUsed)
			},
		})
		if stock.Available != nil {
			dials = append(dials, limit{
				kind: moreStock, index: i, field: "available", value: *stock.Available, most: e.rolls, one: of, many: of,
				set:  func(b *trim.Batch, value int) { b.Stock[i].Available = &value },
				used: func(u *usage) int { return u.stock[i].rolls },
			}.dial())
		}
		if stock.MaxPieces > 0 {
			dials = append(dials, limit{
				kind: morePieces, index: i, field: "max_pieces", value: stock.MaxPieces, most: e.pieces,
				one: " piece across a roll" + of, many: " pieces across a roll" + of,
				set:  func(b *trim.Batch, value int) { b.Stock[i].MaxPieces = value },
				used: func(u *usage) int { return u.stock[i].pieces },
			}.dial())
		}
	}
	return dials
}

func orderDials(b *trim.Batch, e extent) (dials []*dial) {
	// Without these rules a surplus piece can always be left uncut.
	surplusHelps := b.MinRun > 1 || b.MaxSettings > 0 || slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.MinUsed > 0 })
	for i, order := range b.Orders {
		one, many := " roll of "+orderName(order.ID), " rolls of "+orderName(order.ID)
		made := func(u *usage) int { return u.made[i] }
		dials = append(dials, limit{
			kind: fewerOrdered, index: i, field: "min", value: order.Min, most: 0, lower: true, one: one, many: many, used: made,
			set: func(b *trim.Batch, value int) { b.Orders[i].Min = value },
		}.dial())
		if surplusHelps {
			dials = append(dials, limit{
				kind: moreSurplus, index: i, field: "max", value: order.Max, one: one, many: many, used: made,
				most: min(e.rolls*e.pieces, int64(order.Max)+e.room/int64(len(b.Orders))),
				set:  func(b *trim.Batch, value int) { b.Orders[i].Max = value },
			}.dial())
		}
	}
	return dials
}

func ruleDials(b *trim.Batch, e extent) (dials []*dial) {
	if b.MaxSettings > 0 {
		dials = append(dials, limit{
			kind: moreSettings, field: "max_settings", value: b.MaxSettings, most: e.rolls, one: " setting", many: " settings",
			set:  func(b *trim.Batch, value int) { b.MaxSettings = value },
			used: func(u *usage) int { return u.settings },
		}.dial())
	}
	if b.MinRun > 1 {
		dials = append(dials, limit{
			kind: shorterRuns, field: "min_run", value: b.MinRun, most: 1, lower: true, one: " roll in the shortest run", many: " rolls in the shortest run",
			set:  func(b *trim.Batch, value int) { b.MinRun = value },
			used: func(u *usage) int { return u.shortestRun },
		}.dial())
	}
	if b.MaxWidthsPerPattern > 0 {
		dials = append(dials, limit{
			kind: moreWidths, field: "max_widths_per_pattern", value: b.MaxWidthsPerPattern, most: int64(len(b.Orders)),
			one: " width in a setting", many: " widths in a setting",
			set:  func(b *trim.Batch, value int) { b.MaxWidthsPerPattern = value },
			used: func(u *usage) int { return u.widths },
		}.dial())
	}
	if narrow := b.Narrow; narrow != nil {
		dials = append(dials, limit{
			kind: moreNarrow, field: "narrow.max_per_pattern", value: narrow.MaxPerPattern, most: e.pieces,
			one: " narrow piece in a setting", many: " narrow pieces in a setting",
			set:  func(b *trim.Batch, value int) { b.Narrow = &trim.Narrow{Below: narrow.Below, MaxPerPattern: value} },
			used: func(u *usage) int { return u.narrow },
		}.dial())
	}
	return dials
}

// limit describes a dial on a whole number.
type limit struct {
	kind      kind
	index     int
	field     string
	value     int
	most      int64 // the value at which it no longer blocks
	lower     bool  // it loosens downwards
	one, many string
	set       func(b *trim.Batch, value int)
	used      func(u *usage) int
}

func (l limit) dial() *dial {
	sign, direction := int64(1), " more"
	if l.lower {
		sign, direction = -1, " fewer"
	}
	return &dial{
		kind: l.kind, index: l.index, open: sign * (l.most - int64(l.value)), weight: 1,
		turn:  func(b *trim.Batch, n int64) { l.set(b, l.value+int(sign*n)) },
		needs: func(u *usage) int64 { return sign * int64(l.used(u)-l.value) },
		phrase: func(n int64) string {
			change := fmt.Sprint(n, direction, l.many)
			if n == 1 {
				change = "one" + direction + l.one
			}
			return fmt.Sprintf("%s (%s %d instead of %d)", change, l.field, l.value+int(sign*n), l.value)
		},
	}
}
