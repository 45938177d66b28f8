// Package method is what the solving methods share: a batch restated in whole
// sizes and merged widths, the form of their answers, and the Tracker that
// checks and keeps the best of them.
//
// The disposal cost is folded into the rolls and the pieces, so that
//
//	profit = Firm + gain
//	gain   = Σ surplus pieces' Tier.Value − Σ raw rolls' Stock.Cost − ChangeCost·changes
//
// The methods maximise the gain, in floating point. The Tracker alone deals in
// exact money.
package method

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Unlimited stands for a count that has no limit.
const Unlimited = math.MaxInt32

// Precision is the most money by which a proof can miss, when the amounts have
// more digits than floating point resolves. Otherwise a proof is exact.
const Precision = 1e-4

// Problem is a batch as the methods see it.
type Problem struct {
	Batch  *trim.Batch
	Items  []Item  // widest first
	Stocks []Stock // in the batch's order

	ChangeCost  float64
	MaxWidths   int // different widths in a setting
	MaxNarrow   int // narrow pieces in a setting
	MinRun      int // at least 1
	MaxSettings int

	// Firm is the part of the profit that no plan can change.
	Firm trim.Decimal
	// Step divides every plan's gain. It is 0 when all plans gain nothing.
	Step trim.Decimal
}

// Item is all the orders of one width. Orders that take no piece are left out.
type Item struct {
	Width    trim.Width
	Size     int64 // width plus kerf, in grid units
	Min, Max int
	Narrow   bool
	Orders   []int  // into Batch.Orders
	Tiers    []Tier // the Max − Min surplus pieces, most valuable first
}

// Tier is the surplus that one order takes.
type Tier struct {
	Order int // into Batch.Orders
	Count int
	Value float64 // of one piece, with the disposal that it saves
}

// Stock takes a setting whose sizes add up to between Low and High.
type Stock struct {
	Low, High int64 // in grid units; Low ≥ 1
	MaxPieces int
	Available int
	Cost      float64 // of one roll, with the disposal of its whole width
}

// New restates a valid batch.
func New(b *trim.Batch) *Problem {
	p := &Problem{
		Batch:       b,
		ChangeCost:  b.ChangeCost.Float64(),
		MaxWidths:   limit(b.MaxWidthsPerPattern),
		MaxNarrow:   Unlimited,
		MinRun:      max(1, b.MinRun),
		MaxSettings: limit(b.MaxSettings),
	}
	if b.Narrow != nil {
		p.MaxNarrow = min(b.Narrow.MaxPerPattern, Unlimited)
	}
	amounts := append(p.mergeOrders(), b.ChangeCost)

	grid := int64(0)
	for _, item := range p.Items {
		grid = GCD(grid, int64(item.Width+b.Kerf))
	}
	grid = max(grid, 1)
	for i := range p.Items {
		p.Items[i].Size = int64(p.Items[i].Width+b.Kerf) / grid
	}
	for _, s := range b.Stock {
		cost := s.Cost.Add(b.TrimCost.Mul(s.Width.Decimal()))
		stock := Stock{
			Low:       max(1, (int64(s.MinUsed+b.Kerf)+grid-1)/grid),
			High:      int64(s.MaxUsed+b.Kerf) / grid,
			MaxPieces: limit(s.MaxPieces),
			Available: Unlimited,
			Cost:      cost.Float64(),
		}
		if s.Available != nil {
			stock.Available = min(*s.Available, Unlimited)
		}
		if stock.Available > 0 {
			amounts = append(amounts, cost)
		}
		p.Stocks = append(p.Stocks, stock)
	}
	p.Step = commonStep(amounts)
	return p
}

// mergeOrders fills Items and Firm, and returns the exact values of the tiers.
func (p *Problem) mergeOrders() []trim.Decimal {
	b := p.Batch
	var values []trim.Decimal
	surplus := make([]trim.Decimal, len(b.Orders))
	byWidth := map[trim.Width]*Item{}
	for o, order := range b.Orders {
		if order.Max == 0 {
			continue
		}
		item := byWidth[order.Width]
		if item == nil {
			item = &Item{Width: order.Width, Narrow: b.Narrow != nil && order.Width < b.Narrow.Below}
			byWidth[order.Width] = item
		}
		item.Min += order.Min
		item.Max += order.Max
		item.Orders = append(item.Orders, o)
		firm := order.Price.Add(b.TrimCost.Mul(order.Width.Decimal()))
		p.Firm = p.Firm.Add(firm.Times(order.Min))
		if order.Max > order.Min {
			surplus[o] = firm.Sub(order.Discount)
			values = append(values, surplus[o])
			item.Tiers = append(item.Tiers, Tier{o, order.Max - order.Min, surplus[o].Float64()})
		}
	}
	for _, item := range byWidth {
		slices.SortStableFunc(item.Tiers, func(x, y Tier) int { return surplus[y.Order].Cmp(surplus[x.Order]) })
		p.Items = append(p.Items, *item)
	}
	slices.SortFunc(p.Items, func(x, y Item) int { return cmp.Compare(y.Width, x.Width) })
	return values
}

func limit(n int) int {
	if n <= 0 {
		return Unlimited
	}
	return min(n, Unlimited)
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// commonStep returns the largest amount that divides all the given ones.
func commonStep(amounts []trim.Decimal) trim.Decimal {
	const places = 2 * trim.Places // money times a width
	scale := trim.NewDecimal(1, -places)
	divisor := new(big.Int)
	for _, amount := range amounts {
		units, whole := new(big.Int).SetString(amount.Mul(scale).String(), 10)
		if !whole {
			return trim.NewDecimal(1, 3*places)
		}
		divisor.GCD(nil, nil, divisor, units)
	}
	return wholeDecimal(divisor).Mul(trim.NewDecimal(1, places))
}

func wholeDecimal(n *big.Int) trim.Decimal {
	d, _ := trim.ParseDecimal(n.String()) // an integer's digits always parse
	return d
}
