package manual

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// account is an order, and what it has got so far. Amounts are in the units of rules.Yield.
type account struct {
	order trim.Order
	made  int64
}

// claim is an order's call on more lanes of its width, until it has an amount.
type claim struct {
	account *account
	upTo    int64
	firm    bool // its last lane may pass upTo
}

// lanes returns how many more lanes of one yield the claim takes.
func (c claim) lanes(yield int64) int {
	open := c.upTo - c.account.made
	if c.firm {
		open += yield - 1
	}
	return int(max(open, 0) / yield)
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
	if !slices.ContainsFunc(patterns, func(p trim.Pattern) bool { return slices.ContainsFunc(p.Pieces, isBareWidth) }) {
		return patterns
	}
	a := newAllocator(b)
	for _, p := range patterns {
		for _, piece := range p.Pieces {
			if named := a.accounts[piece.Order]; named != nil {
				named.made += a.yield(named, stockOf(b, p.Stock)) * int64(piece.Count*p.Rolls)
			}
		}
	}
	var runs []trim.Pattern
	for _, rest := range patterns {
		for {
			run := a.serve(rest)
			runs = append(runs, run)
			rest.Rolls -= run.Rolls
			if rest.Rolls <= 0 {
				break
			}
		}
	}
	return runs
}

func isBareWidth(piece trim.Piece) bool { return piece.Order == "" }

// newAllocator ranks the claims: firm quantities, then those that may end short,
// then surplus by what it earns.
func newAllocator(b *trim.Batch) allocator {
	a := allocator{batch: b, accounts: map[string]*account{}, claims: map[trim.Width][]claim{}}
	add := func(o trim.Order, upTo int, firm bool) {
		c := claim{account: a.accounts[o.ID], upTo: int64(upTo) * rules.PerUnit, firm: firm}
		a.claims[o.Width] = append(a.claims[o.Width], c)
	}
	earns := map[string]trim.Decimal{} // by a lane of surplus
	for _, o := range b.Orders {
		a.accounts[o.ID] = &account{order: o}
		earns[o.ID] = o.Price.Sub(o.Discount).Mul(b.Lane(b.Stock[0], o).Amount)
		add(o, o.Floor(), true)
	}
	for _, o := range b.Orders {
		if o.Floor() < o.Min {
			add(o, o.Min, true)
		}
	}
	bestPaidFirst := func(o, p trim.Order) int { return earns[p.ID].Cmp(earns[o.ID]) }
	for _, o := range slices.SortedStableFunc(slices.Values(b.Orders), bestPaidFirst) {
		add(o, o.Max, false)
	}
	return a
}

// yield is never 0, even for a lane that cannot be cut.
func (a allocator) yield(to *account, stock trim.Stock) int64 {
	return max(1, rules.Yield(a.batch, to.order, stock))
}

// serve cuts one roll of the pattern, and then as many more of its rolls as can go to the same orders.
func (a allocator) serve(p trim.Pattern) trim.Pattern {
	stock := stockOf(a.batch, p.Stock)
	run := p
	run.Pieces = nil
	var beside []*account // the orders on this roll so far
	for _, piece := range p.Pieces {
		if named := a.accounts[piece.Order]; named != nil {
			beside = append(beside, named)
		}
	}
	perRoll := map[claim]int{}
	for _, piece := range p.Pieces {
		if !isBareWidth(piece) || len(a.claims[piece.Width]) == 0 {
			run.Pieces = append(run.Pieces, piece)
			continue
		}
		for piece.Count > 0 {
			next := a.next(p, stock, piece.Width, beside)
			yield := a.yield(next.account, stock)
			taken := min(piece.Count, next.lanes(yield))
			run.Pieces = append(run.Pieces, trim.Piece{Order: next.account.order.ID, Width: piece.Width, Count: taken})
			beside = append(beside, next.account)
			perRoll[next] += taken
			piece.Count -= taken
			next.account.made += yield * int64(taken)
		}
	}
	for served, lanes := range perRoll {
		run.Rolls = min(run.Rolls, 1+served.lanes(a.yield(served.account, stock))/lanes)
	}
	for served, lanes := range perRoll {
		served.account.made += a.yield(served.account, stock) * int64(lanes*(run.Rolls-1))
	}
	return run
}

// next returns the first claim on a width that may share the roll, and that
// leaves a taker for each of its other widths. A lane that nobody claims goes
// to the first order of its width, where the check will find it.
func (a allocator) next(p trim.Pattern, stock trim.Stock, width trim.Width, beside []*account) claim {
	hasTaker := func(width trim.Width, beside ...*account) bool {
		return slices.ContainsFunc(a.claims[width], func(c claim) bool { return a.isOpen(c, p, stock, beside) })
	}
	var open []claim
	for _, c := range a.claims[width] {
		if !a.isOpen(c, p, stock, beside) {
			continue
		}
		shutsOut := func(piece trim.Piece) bool {
			return isBareWidth(piece) && hasTaker(piece.Width) && !hasTaker(piece.Width, c.account)
		}
		if !slices.ContainsFunc(p.Pieces, shutsOut) {
			return c
		}
		open = append(open, c)
	}
	if len(open) > 0 {
		return open[0]
	}
	return claim{account: a.claims[width][0].account, upTo: math.MaxInt64}
}

// isOpen reports whether a claim can take a lane in a pattern, beside some orders.
func (a allocator) isOpen(c claim, p trim.Pattern, stock trim.Stock, beside []*account) bool {
	order := c.account.order
	clashes := func(other *account) bool { return !rules.MayShare(a.batch, order, other.order, stock) }
	return c.lanes(a.yield(c.account, stock)) > 0 &&
		takes(a.batch, order, stock, p.Machine) &&
		!slices.ContainsFunc(beside, clashes)
}

// takes reports whether an order takes a stock, and a machine if one is named. It
// passes over the obstacles that any order of that width would meet: those are the pattern's fault.
func takes(b *trim.Batch, order trim.Order, stock trim.Stock, machine string) bool {
	own := rules.NoYield | rules.OrderExcludesStock
	if machine != "" {
		own |= rules.OrderExcludesMachine
	}
	return !rules.Between(b, order, stock, trim.Machine{ID: machine}).Has(own)
}
