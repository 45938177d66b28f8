package report

import (
	"slices"
	"time"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// run is one pattern of a plan, laid out across its raw roll.
type run struct {
	trim.Pattern
	Position int        // in the plan, from 1
	Number   int        // on its machine
	Done     bool       // it has been cut
	Width    trim.Width // of the raw roll
	Blocks   []block
	knives   []knife
	Follows  bool // a known setting is on the knives before it
	Change   bool // and that is another

	rollsBefore int // of its pattern, which have been cut
	stock       trim.Stock
	use         trim.Use // of one raw roll
	sized       bool     // lengths and weights matter in this batch
	isSet       bool     // the raw roll is made to the length of its orders
	group       string
	keptFrom    trim.Width // where the remnant starts
	start, end  time.Time  // under a schedule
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

// layOut takes the patterns of any plan, each by itself. A manual one may name stock and orders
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
	numbers := map[string]int{}
	for i, p := range patterns {
		stock := stocks[p.Stock]
		hasLength := !p.LengthM.IsZero()
		numbers[p.Machine]++
		r := run{
			Pattern:  p,
			Position: i + 1,
			Number:   numbers[p.Machine],
			Width:    p.Trim + p.Remnant, // add counts the pieces in
			stock:    stock,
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

// walkMachine goes through a machine's runs, and gives each its change and its times.
// lastCut, if it has pieces, is what the record says is on the knives.
func walkMachine(b *trim.Batch, m trim.Machine, runs []run, lastCut trim.Pattern) {
	if len(runs) == 0 {
		return
	}
	before := currentPattern(b, m, runs[0].Stock)
	firstLeft := slices.IndexFunc(runs, func(r run) bool { return !r.Done })
	for i := range runs {
		if i == firstLeft && len(lastCut.Pieces) > 0 {
			before = lastCut
			before.Knives = trim.Knives(b, before)
		}
		runs[i].follow(before)
		before = runs[i].Pattern
	}
	if m.Schedule != nil {
		timeRuns(*m.Schedule, runs)
	}
}

// follow compares the run with the pattern that is on the knives, which has no pieces if it is unknown.
func (r *run) follow(before trim.Pattern) {
	r.Follows = len(before.Pieces) > 0
	r.Change = r.Follows && rules.SettingOf(r.Pattern) != rules.SettingOf(before)
	for _, at := range r.Knives {
		moved := r.Follows && trim.KnifeMoves(before.Knives, []trim.Width{at}) > 0
		r.knives = append(r.knives, knife{at: at, moved: moved})
	}
}

// timeRuns sets the clock to the schedule's Resume, if it has one, at the first run that was not cut when the plan was made.
func timeRuns(clock trim.Schedule, runs []run) {
	resumes := slices.IndexFunc(runs, func(r run) bool { return !r.Cut })
	rolls := 0
	changes := 0
	for i := range runs {
		r := &runs[i]
		if i == resumes && !clock.Resume.IsZero() {
			clock.Start = clock.Resume.In(clock.Start.Location())
			rolls = 0
			changes = 0
		}
		if r.Change {
			changes++
		}
		r.start = timeAfter(&clock, rolls, changes)
		rolls += r.Rolls
		r.end = timeAfter(&clock, rolls, changes)
	}
}

// currentPattern lays a machine's current setting on a stock. It has no pieces if there is none.
func currentPattern(b *trim.Batch, m trim.Machine, stock string) trim.Pattern {
	p := rules.CurrentPattern(m)
	p.Stock = stock
	p.Knives = trim.Knives(b, p)
	return p
}
