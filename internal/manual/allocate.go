package manual

import (
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// account is an order, and what it has got so far. Amounts are in thousandths
// of the order's measure, which hold every lane exactly.
type account struct {
	trim.Order
	made int64
}

const thousandths = 1000

// claim is an order's call on more lanes of its width, until it has an amount.
type claim struct {
	*account
	upTo int64
	firm bool // its last lane may pass upTo
}

// lanes returns how many more lanes of one size the claim takes.
func (c claim) lanes(size int64) int {
	open := c.upTo - c.made
	if c.firm {
		open += size - 1
	}
	return int(max(open, 0) / size)
}

// allocator gives lanes to orders.
type allocator struct {
	batch    *trim.Batch
	accounts map[string]*account
	claims   map[trim.Width][]claim // who gets the next lanes of each width
}

// allocate gives an order to each piece that has only a width. Where orders
// share a width, a pattern may split into runs of one setting, at no cost.
func allocate(b *trim.Batch, patterns []trim.Pattern) []trim.Pattern {
	a := newAllocator(b)
	for _, p := range patterns {
		for _, piece := range p.Pieces {
			if named := a.accounts[piece.Order]; named != nil {
				named.made += laneSize(b, stockOf(b, p.Stock), named.Order) * int64(piece.Count*p.Rolls)
			}
		}
	}
	var runs []trim.Pattern
	for _, p := range patterns {
		for left := p.Rolls; ; {
			run := a.serve(p, left)
			runs = append(runs, run)
			left -= run.Rolls
			if left <= 0 {
				break
			}
		}
	}
	return runs
}

// newAllocator ranks the claims: firm quantities, then those that may end short,
// then surplus by what it earns.
func newAllocator(b *trim.Batch) allocator {
	a := allocator{b, map[string]*account{}, map[trim.Width][]claim{}}
	add := func(o trim.Order, upTo int, firm bool) {
		a.claims[o.Width] = append(a.claims[o.Width], claim{a.accounts[o.ID], int64(upTo) * thousandths, firm})
	}
	for _, o := range b.Orders {
		a.accounts[o.ID] = &account{Order: o}
		add(o, o.Floor(), true)
	}
	for _, o := range b.Orders {
		if o.Floor() < o.Min {
			add(o, o.Min, true)
		}
	}
	earns := func(o trim.Order) trim.Decimal { return o.Price.Sub(o.Discount).Mul(b.Lane(b.Stock[0], o).Amount) }
	for _, o := range slices.SortedStableFunc(slices.Values(b.Orders), func(o, p trim.Order) int { return earns(p).Cmp(earns(o)) }) {
		add(o, o.Max, false)
	}
	return a
}

// serve cuts one roll of the pattern, and then as many more, up to rolls, as
// can go to the same orders.
func (a allocator) serve(p trim.Pattern, rolls int) trim.Pattern {
	run := p
	stock := stockOf(a.batch, p.Stock)
	run.Rolls = rolls
	run.Pieces = nil
	var beside []*account // the orders on this roll so far
	for _, piece := range p.Pieces {
		if named := a.accounts[piece.Order]; named != nil {
			beside = append(beside, named)
		}
	}
	perRoll := map[claim]int{}
	for _, piece := range p.Pieces {
		if piece.Order != "" || len(a.claims[piece.Width]) == 0 {
			run.Pieces = append(run.Pieces, piece)
			continue
		}
		for piece.Count > 0 {
			next := a.next(p, stock, piece.Width, beside)
			size := laneSize(a.batch, stock, next.Order)
			taken := min(piece.Count, next.lanes(size))
			run.Pieces = append(run.Pieces, trim.Piece{Order: next.ID, Width: piece.Width, Count: taken})
			beside = append(beside, next.account)
			perRoll[next] += taken
			piece.Count -= taken
			next.made += size * int64(taken)
		}
	}
	for served, lanes := range perRoll {
		run.Rolls = min(run.Rolls, 1+served.lanes(laneSize(a.batch, stock, served.Order))/lanes)
	}
	for served, lanes := range perRoll {
		served.made += laneSize(a.batch, stock, served.Order) * int64(lanes*(run.Rolls-1))
	}
	return run
}

// next returns the first claim on a width that may share the roll, and that
// leaves a taker for each of its other widths. A lane that nobody claims goes
// to the first order of its width, where the check will find it.
func (a allocator) next(p trim.Pattern, stock trim.Stock, width trim.Width, beside []*account) claim {
	isOpen := func(c claim, beside ...*account) bool {
		return mayCut(a.batch, p, stock, c.Order) && c.lanes(laneSize(a.batch, stock, c.Order)) > 0 &&
			!slices.ContainsFunc(beside, func(other *account) bool { return !a.mayShare(stock, c.Order, other.Order) })
	}
	open := slices.DeleteFunc(slices.Clone(a.claims[width]), func(c claim) bool { return !isOpen(c, beside...) })
	if len(open) == 0 {
		return claim{account: a.claims[width][0].account, upTo: math.MaxInt64}
	}
	return open[max(0, slices.IndexFunc(open, func(c claim) bool {
		return !slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool {
			others := a.claims[piece.Width]
			return piece.Order == "" && slices.ContainsFunc(others, func(other claim) bool { return isOpen(other) }) &&
				!slices.ContainsFunc(others, func(other claim) bool { return isOpen(other, c.account) })
		})
	}))]
}

func (a allocator) mayShare(stock trim.Stock, o, p trim.Order) bool {
	return (o.Group == p.Group || o.Group == "" || p.Group == "") && (o.LengthM.Equal(p.LengthM) || !a.batch.MadeToLength(stock))
}

// mayCut reports whether an order takes the pattern's stock, and its machine if it has one.
func mayCut(b *trim.Batch, p trim.Pattern, stock trim.Stock, o trim.Order) bool {
	return o.Stock.Allows(stock.ID) && (p.Machine == "" || o.Machines.Allows(p.Machine)) && b.Lane(stock, o).Rolls > 0
}

// laneSize is never 0, even for a lane that cannot be cut.
func laneSize(b *trim.Batch, stock trim.Stock, o trim.Order) int64 {
	return max(1, int64(math.Round(b.Lane(stock, o).Amount.Float64()*thousandths)))
}

// stockOf returns the stock of an id, or for an unknown one the batch's first.
func stockOf(b *trim.Batch, id string) trim.Stock {
	return b.Stock[max(0, slices.IndexFunc(b.Stock, func(s trim.Stock) bool { return s.ID == id }))]
}
