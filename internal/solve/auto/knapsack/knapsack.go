// Package knapsack finds the settings that are worth most at given prices. The
// gain of a setting with a[i] lanes of item i, on stock t, is
//
//	Σ a[i]·Value[i] − Price[t] − the penalties it incurs − Setup/run
//
// where run is the longest that the items' Room allows, or the shortest allowed
// if Setup is negative (Belov and Scheithauer 2007).
//
// A depth-first search honours every rule exactly. A table made by dynamic
// programming bounds what the undecided items can add; it may ignore rules and
// blur sizes, since a looser bound only makes the search longer.
package knapsack

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// Item is a lane, or a bundle of lanes that stay together.
type Item struct {
	Size   int64
	Uses   method.Uses
	Widths []int32 // the items that the bundle is made of; nil for a lane
	Room   int     // the most lanes times run length
	Most   int     // if not 0, the most lanes
	Value  float64
	// Extra, if not empty, is added for each count of lanes from 1 on. It is for problems whose Setup is 0.
	Extra []float64
}

// Stock takes the settings that its deckle allows. One whose Price is +Inf is left out.
type Stock struct {
	Deckle method.Deckle
	Price  float64
	MinRun int // if not 0, a longer one than the problem's
}

// Rule charges a setting that holds at least Quorum of the Members, each in at
// least its count. An infinite Penalty forbids it.
type Rule struct {
	Members method.Lanes
	Quorum  int
	Penalty float64
}

// Problem is one pricing problem.
type Problem struct {
	Items          []Item
	Stocks         []Stock
	Rules          []Rule
	MinRun, MaxRun int
	Setup          float64
	// Exact, if not nil, gives a setting's true Σ a·Value − Price, which must be no
	// more than those figures make it; or −Inf to forbid it. Best heeds the value for
	// a search's first few settings, and a ban always. The lanes come in any order.
	Exact func(lanes []method.Lane, stock int) float64
}

// Found is a setting on a stock. A slice of them lasts until the next call.
type Found struct {
	Setting method.Lanes
	Stock   int
}

// Solver solves one problem after another, and learns from each how fine a
// table pays. Its zero value is ready.
type Solver struct {
	params *Params
	// Work counts the effort spent, in roughly nanoseconds but the same on every run.
	Work int64

	table
	search
	calls int
}

// Best returns up to want settings that gain more than floor, and a number that
// no setting's gain exceeds. That number is tight unless the search, having
// found something or spent the effort given, stopped early.
func (s *Solver) Best(p *Problem, floor float64, want int, effort int64) ([]Found, float64) {
	s.calls++
	if s.calls%forgetEvery == 0 {
		s.counting = false // what once blocked the search may be gone
	}
	s.mostCells = int(min(mostCells, effort*cellsPerWork))
	for bound, limit := math.Inf(1), s.Work+effort; ; {
		s.build(p, floor >= 0 && p.closed())
		steps := s.patience()
		last := s.finest() || s.Work > limit
		if last {
			steps = max(steps, (limit-s.Work)/stepWork)
		}
		s.begin(floor, steps)
		bound = min(bound, s.best())
		spent := steps - s.steps
		complete := s.steps > 0
		s.Work += spent * stepWork
		s.adapt(spent, complete)
		if complete || last || len(s.found) > 0 {
			s.Work += s.diversify(floor, want, effort) * stepWork
			return s.found, bound
		}
	}
}

// All returns every setting that gains more than floor, and true; or false if
// there are more than limit, or too many to find with the effort given.
func (s *Solver) All(p *Problem, floor float64, limit int, effort int64) ([]Found, bool) {
	s.mostCells = int(min(mostCells, effort*cellsPerWork))
	s.build(p, false)
	steps := effort / stepWork
	s.begin(floor, steps)
	s.limit = limit
	for empty := range s.stocks {
		s.visit(&empty)
	}
	s.Work += (steps - max(0, s.steps)) * stepWork
	return s.found, s.steps > 0 && !s.skipped && len(s.found) <= limit
}

// closed reports whether taking a worthless piece out of a setting never does
// harm, and a setting of such pieces alone gains nothing.
func (p *Problem) closed() bool {
	smallest := int64(math.MaxInt64)
	for _, item := range p.Items {
		if item.Room > 0 {
			smallest = min(smallest, item.Size)
		}
	}
	for _, stock := range p.Stocks {
		if !math.IsInf(stock.Price, 1) && (stock.Deckle.MinSize > smallest || stock.Price < 0 || stock.Deckle.Least != method.Uses{}) {
			return false
		}
	}
	return p.Setup >= 0 && p.Exact == nil
}

// worth returns the value of count pieces of an item in one setting.
func (item *Item) worth(count int) float64 {
	if len(item.Extra) > 0 {
		return float64(count)*item.Value + item.Extra[count-1]
	}
	return float64(count) * item.Value
}

// charge returns the setup cost for each roll of a setting that holds count
// pieces of an item, if no other item shortens its run.
func (p *Problem) charge(item *Item, count int) float64 {
	if p.Setup <= 0 {
		return p.Setup / float64(p.MinRun)
	}
	return p.Setup / float64(min(p.MaxRun, item.Room/count))
}

// perWidth marks the resources that a width uses once, however many lanes it has.
var perWidth = func() (marks [len(method.Resources)]bool) {
	for r, resource := range method.Resources {
		marks[r] = resource.PerWidth
	}
	return marks
}()

// fitting returns how many of an item the resources left allow, up to most.
func (item *Item) fitting(left *method.Uses, most int) int {
	if item.Most > 0 {
		most = min(most, item.Most)
	}
	for r, use := range item.Uses {
		if use > 0 && !perWidth[r] {
			most = min(most, int(left[r]/use))
		}
	}
	return most
}

// New returns a solver for one thread.
func New(params *Params) *Solver { return &Solver{params: params} }
