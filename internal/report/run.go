package report

import (
	"time"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// run is one pattern of a plan, laid out across its raw roll.
type run struct {
	trim.Pattern
	Number  int        // on its machine
	Width   trim.Width // of the raw roll
	Blocks  []block
	knives  []knife
	Follows bool // a known setting is on the knives before it
	Change  bool // and that is another

	use        trim.Use // of one raw roll
	sized      bool     // lengths and weights matter in this batch
	isSet      bool     // the raw roll is made to the length of its orders
	group      string
	keptFrom   trim.Width // where the remnant starts
	start, end time.Time  // under a schedule
}

// block is a Piece in its place: neighbouring lanes for one order.
type block struct {
	trim.Piece
	Index      int // of the order in the batch, or -1
	Start, End trim.Width

	order trim.Order
	lane  trim.Lane
	lanes int // over the whole run
}

// knife is a knife's position, and whether it has to be set for this run.
type knife struct {
	at    trim.Width
	moved bool
}

// layOut takes the patterns of any plan. A manual one may name stock and orders
// that the batch lacks; those have only their widths.
func layOut(b *trim.Batch, patterns []trim.Pattern) []run {
	orders := make(map[string]int, len(b.Orders))
	for i, o := range b.Orders {
		orders[o.ID] = i
	}
	stocks := make(map[string]trim.Stock, len(b.Stock))
	for _, s := range b.Stock {
		stocks[s.ID] = s
	}
	uses, _, err := trim.Uses(b, patterns)
	if err != nil {
		uses = make([]trim.Use, len(patterns))
	}
	sized := b.Material() != trim.ByWidth
	runs := make([]run, len(patterns))
	for i, p := range patterns {
		stock := stocks[p.Stock]
		hasLength := !p.LengthM.IsZero()
		r := run{
			Pattern:  p,
			Width:    p.Trim + p.Remnant, // add counts the pieces in
			use:      uses[i],
			sized:    sized || hasLength,
			isSet:    sized && hasLength && b.MadeToLength(stock),
			keptFrom: stock.EdgeTrim,
		}
		for _, piece := range p.Pieces {
			placed := block{Piece: piece, Index: -1, lane: trim.Lane{Rolls: 1}, lanes: piece.Count * p.Rolls}
			if index, known := orders[piece.Order]; known {
				placed.Index = index
				placed.order = b.Orders[index]
			}
			if r.sized && err == nil {
				placed.lane = b.Lane(stock, placed.order)
			}
			r.add(placed, b.Kerf)
		}
		runs[i] = r
	}
	for _, m := range b.Slitters() {
		walkMachine(b, m, runs)
	}
	return runs
}

// add puts a block at the right of the others.
func (r *run) add(b block, kerf trim.Width) {
	count := trim.Width(b.Count)
	b.Start = r.keptFrom
	b.End = r.keptFrom + count*b.Width + (count-1)*kerf
	r.Blocks = append(r.Blocks, b)
	r.keptFrom = b.End + kerf
	r.Width += count * b.Width
	if b.order.Group != "" {
		r.group = b.order.Group
	}
}

// walkMachine goes through a machine's runs, and gives each its number, its change and its times.
func walkMachine(b *trim.Batch, m trim.Machine, runs []run) {
	var before trim.Pattern
	number := 0
	rolls := 0
	changes := 0
	for i := range runs {
		r := &runs[i]
		if r.Machine != m.ID {
			continue
		}
		number++
		if number == 1 {
			before = currentPattern(b, m, r.Stock)
		}
		r.Number = number
		r.Follows = len(before.Pieces) > 0
		for _, at := range r.Knives {
			moved := r.Follows && trim.KnifeMoves(before.Knives, []trim.Width{at}) > 0
			r.knives = append(r.knives, knife{at: at, moved: moved})
		}
		r.Change = r.Follows && rules.SettingOf(r.Pattern) != rules.SettingOf(before)
		if r.Change {
			changes++
		}
		if m.Schedule != nil {
			r.start = timeAfter(m.Schedule, rolls, changes)
			r.end = timeAfter(m.Schedule, rolls+r.Rolls, changes)
		}
		before = r.Pattern
		rolls += r.Rolls
	}
}

// currentPattern lays a machine's current setting on a stock. It has no pieces if there is none.
func currentPattern(b *trim.Batch, m trim.Machine, stock string) trim.Pattern {
	p := rules.CurrentPattern(m)
	p.Stock = stock
	p.Knives = trim.Knives(b, p)
	return p
}
