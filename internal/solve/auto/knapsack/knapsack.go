// Package knapsack solves the pricing problem of cutting stock: a bounded knapsack
// with side constraints. The gain of a setting with a[i] lanes of item i, on stock t, is
//
//	Σ a[i]·Value[i] − Price[t] − the penalties of its subset rows − Setup/run
//
// where run is the longest that the items' Room allows, or the shortest allowed
// if Setup is negative (Belov and Scheithauer 2007).
//
// The method is depth-first branch and bound (search.go), which honours every
// constraint exactly. Its bounds come from a relaxation that is solved by dynamic
// programming (table.go). The relaxation may drop constraints and round sizes,
// because a looser bound only makes the search longer. The solver adapts the
// table's size to what the search costs (adapt.go).
package knapsack

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// Problem is one pricing problem.
type Problem struct {
	Items      []Item
	Stocks     []Stock
	SubsetRows []SubsetRow

	// MinRun and MaxRun limit the run length of a setting.
	MinRun, MaxRun int
	// Setup is the fixed cost of a setting, which is spread over its run.
	Setup float64

	// Exact is for problems whose Values and Prices are only optimistic. If it is not nil,
	// it returns the true Σ a·Value − Price of some lanes, which come in any order, or −Inf
	// to forbid them. Best heeds the value for a search's first few settings, and a ban always.
	// All ignores it.
	Exact func(lanes []method.Lane, stock int) float64
}

// Item is a lane, or a bundle of lanes that stay together. Bundles come after all single lanes.
type Item struct {
	Size   int64
	Uses   method.Uses
	Widths []int32 // the items that a bundle is made of; nil for a single lane
	Room   int     // the upper bound on its lanes times the run length
	Most   int     // if not 0, an upper bound on its lanes
	Value  float64 // of one lane
	// Extra makes the value nonlinear: if it is not empty, k lanes are worth
	// k·Value + Extra[k−1]. It is for problems whose Setup is 0.
	Extra []float64
}

// Stock takes the settings that its deckle allows.
type Stock struct {
	Deckle method.Deckle
	Price  float64 // +Inf leaves the stock out
	MinRun int     // if not 0, the shortest run on this stock, where that is longer than the problem's
}

// SubsetRow charges a penalty to a setting that holds at least Quorum of the Members,
// each in at least its count. An infinite penalty forbids such settings.
type SubsetRow struct {
	Members method.Lanes
	Quorum  int
	Penalty float64
}

// Found is a setting on a stock. A slice of them is valid until the solver's next call.
type Found struct {
	Setting method.Lanes
	Stock   int
}

// perWidth marks the resources that a width uses once, however many lanes it has.
var perWidth = func() (marks [len(method.Resources)]bool) {
	for r, resource := range method.Resources {
		marks[r] = resource.PerWidth
	}
	return marks
}()

// downwardClosed reports whether lanes without value can be ignored: taking one out
// of a setting never does harm, and a setting of such lanes alone gains nothing.
func (p *Problem) downwardClosed() bool {
	smallest := int64(math.MaxInt64)
	for _, item := range p.Items {
		if item.Room > 0 {
			smallest = min(smallest, item.Size)
		}
	}
	for _, stock := range p.Stocks {
		if math.IsInf(stock.Price, 1) {
			continue
		}
		hasLowerLimit := stock.Deckle.MinSize > smallest || stock.Deckle.Least != method.Uses{}
		if hasLowerLimit || stock.Price < 0 {
			return false
		}
	}
	return p.Setup >= 0 && p.Exact == nil
}

// setupShare returns Setup/run for a setting with count lanes of an item, if no
// other item shortens its run.
func (p *Problem) setupShare(item *Item, count int) float64 {
	if p.Setup <= 0 {
		return p.Setup / float64(p.MinRun)
	}
	return p.Setup / float64(min(p.MaxRun, item.Room/count))
}

// usable reports whether a stock is offered and can take any setting.
func (stock *Stock) usable() bool {
	return !math.IsInf(stock.Price, 1) && stock.Deckle.MaxSize >= stock.Deckle.MinSize
}

// valueOf returns the value of count lanes of an item in one setting.
func (item *Item) valueOf(count int) float64 {
	if len(item.Extra) > 0 {
		return float64(count)*item.Value + item.Extra[count-1]
	}
	return float64(count) * item.Value
}

// maxLanes lowers a limit on an item's lanes to what Most and the resources left allow.
func (item *Item) maxLanes(left *method.Uses, limit int) int {
	if item.Most > 0 {
		limit = min(limit, item.Most)
	}
	for r, use := range item.Uses {
		if use > 0 && !perWidth[r] {
			limit = min(limit, int(left[r]/use))
		}
	}
	return limit
}
