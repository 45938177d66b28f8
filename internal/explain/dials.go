package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// dial is one limit of a batch, which can be loosened in whole steps. A step
// never takes a plan away, except where it unlocks a pattern.
type dial struct {
	kind  kind
	index int    // of its stock or order
	open  int64  // steps after which it no longer blocks
	limit string // as it stands, for the sentence of its kind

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
	moreRolls
	moreSettings
	shorterRuns
	anyRun
	moreWidths
	moreNarrow
	fewerPieces
	lowerMinUsed
	higherMaxUsed
	morePieces
	anyStock
	anyMachine
	takesAnyStock
	anyGroup
	unlocked
	fewerOrdered
	kinds
)

// blocks reports whether the kind is a rule or a shortage. With all of those open,
// every order that fits has a plan, if whole lanes can meet it: one from each roll.
func (k kind) blocks() bool { return k != moreSurplus && k != fewerOrdered }

// blame holds the sentence for each kind that blocks, around a list of its dials' limits.
var blame = map[kind]string{
	moreRolls:     "The limit max_rolls blocks: the orders cannot be cut with only %s.",
	moreSettings:  "The rule max_settings blocks: the orders cannot be cut with only %s.",
	shorterRuns:   "The rule min_run blocks: the orders cannot be cut in runs of at least %s.",
	anyRun:        "The rule run_multiple blocks: the orders cannot be cut in multiples of %s.",
	moreWidths:    "The rule max_widths_per_pattern blocks: the orders cannot be cut with only %s.",
	moreNarrow:    "The rule narrow blocks: the orders cannot be cut with at most %s.",
	fewerPieces:   "The rule min_pieces blocks: the orders cannot be cut with at least %s.",
	higherMaxUsed: "The limit max_used blocks: the orders cannot be cut within %s.",
	morePieces:    "The limit max_pieces blocks: the orders cannot be cut with only %s.",
	anyStock:      "An order's stock list blocks: the orders cannot be cut with %s.",
	anyMachine:    "An order's list of machines blocks: the orders cannot be cut with %s.",
	takesAnyStock: "A machine's stock list blocks: the orders cannot be cut with %s.",
	anyGroup:      "The groups block: a pattern holds only one, and the orders cannot be cut with %s.",
	unlocked:      "The locked patterns block: what is left of the orders cannot be cut after %s.",
}

// dialsOf returns the dials that a batch has, by kind.
func dialsOf(b *trim.Batch, orders []demand) (dials [kinds][]*dial) {
	e := extentOf(b, orders)
	for _, d := range slices.Concat(stockDials(b, e), quantityDials(b, orders, e), listDials(b), machineDials(b, e), lockDials(b)) {
		if d.open > 0 {
			dials[d.kind] = append(dials[d.kind], d)
		}
	}
	return dials
}

// turned returns a copy of the batch with these turns made.
func turned(b *trim.Batch, turns []turn) *trim.Batch {
	c := clone(b)
	for _, t := range turns {
		t.turn(c, t.steps)
	}
	c.Locked = slices.DeleteFunc(c.Locked, func(p trim.Pattern) bool { return p.Rolls == 0 })
	return c
}

// extent is as much of each thing as any plan without needless rolls uses.
type extent struct {
	rolls, pieces int64      // pieces are those of one roll
	room          int64      // for more lanes, within trim.MaxPieces
	grid          trim.Width // divides every used width and every limit on it
}

func extentOf(b *trim.Batch, orders []demand) extent {
	var widest trim.Width
	e := extent{room: trim.MaxPieces, grid: b.Kerf}
	run := int64(1)
	for _, stock := range b.Stock {
		widest = max(widest, usable(stock))
		e.grid = method.GCD(method.GCD(e.grid, stock.MinUsed), stock.MaxUsed)
	}
	for _, m := range b.Slitters() {
		run = max(run, min(int64(max(1, m.MinRun)+max(1, m.RunMultiple)-1), trim.MaxPieces))
	}
	for _, d := range orders {
		lane := cmp.Or(d.smallest, thousand)
		e.rolls += min(ceilDiv(d.missing(), lane), trim.MaxPieces) * run
		e.pieces = max(e.pieces, int64(widest/d.Width))
		e.room -= int64(d.Max) * thousand / lane
		e.grid = method.GCD(e.grid, d.Width)
	}
	for _, pattern := range b.Locked {
		e.rolls += int64(pattern.Rolls)
	}
	if b.Remnant != nil {
		e.pieces = e.pieces + 1
		e.grid = method.GCD(e.grid, b.Remnant.MinWidth)
	}
	e.rolls = min(e.rolls, trim.MaxPieces)
	e.pieces = min(e.pieces, trim.MaxPieces)
	return e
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
	stands    string // the dial's limit
	set       func(b *trim.Batch, value int)
	used      func(u *usage) int
}

func (l limit) dial() *dial {
	sign := int64(1)
	direction := " more"
	if l.lower {
		sign = -1
		direction = " fewer"
	}
	return &dial{
		kind: l.kind, index: l.index, open: sign * (l.most - int64(l.value)), limit: l.stands, weight: 1,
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

// toggle describes a dial of one step, which lifts a restriction.
type toggle struct {
	kind           kind
	stands, phrase string
	lift           func(b *trim.Batch)
	used           func(u *usage) bool
}

func (t toggle) dial() *dial {
	return &dial{
		kind: t.kind, open: 1, limit: t.stands, weight: 1,
		turn:   func(b *trim.Batch, _ int64) { t.lift(b) },
		phrase: func(int64) string { return t.phrase },
		needs: func(u *usage) int64 {
			if t.used(u) {
				return 1
			}
			return 0
		},
	}
}
