package solvetest

import (
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// The oracle works out lanes and costs for itself, in fractions, so that it
// shares no mistake with package trim.

// money is exact to twelve places, a price times a width. It holds millions.
type money int64

const (
	moneyPlaces = 2 * trim.Places
	thousand    = 1000 // amounts are in thousandths of their measure
)

// moneyOf converts an amount, which must have at most twelve places.
func moneyOf(amount *big.Rat) money {
	units := product(amount, whole(1e12))
	if !units.IsInt() || !units.Num().IsInt64() {
		panic("solvetest: the oracle cannot hold the amount " + amount.FloatString(2*moneyPlaces))
	}
	return money(units.Num().Int64())
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

// across returns a width in the batch's unit.
func across(w trim.Width) *big.Rat { return big.NewRat(int64(w), int64(unit)) }

func exact(d trim.Decimal) *big.Rat {
	r, _ := new(big.Rat).SetString(d.String())
	return r
}

func product(factors ...*big.Rat) *big.Rat {
	p := whole(1)
	for _, factor := range factors {
		p.Mul(p, factor)
	}
	return p
}

func over(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

// down rounds a number that is not negative down to a multiple of 1/parts.
func down(r *big.Rat, parts int) *big.Rat {
	scaled := product(r, whole(parts))
	return new(big.Rat).SetFrac(new(big.Int).Quo(scaled.Num(), scaled.Denom()), big.NewInt(int64(parts)))
}

func float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// metresPer has the length of each unit of width.
var metresPer = map[string]*big.Rat{"mm": big.NewRat(1, 1000), "cm": big.NewRat(1, 100), "m": whole(1), "in": big.NewRat(254, 10_000)}

// lane is one lane of an order on a stock, and the raw roll that holds it.
type lane struct {
	amount    int     // in thousandths of the order's measure; 0 if it cannot be cut
	delivered float64 // the share of its length
	setLength string  // lanes share a raw roll only where this is equal
	material  float64
	cost      money
}

// laneOf works out a lane by the formulas of docs/batch.md.
func laneOf(b *trim.Batch, stock trim.Stock, order trim.Order) (l lane) {
	var web trim.Web
	if b.Web != nil {
		web = *b.Web
	}
	length := exact(stock.LengthM)
	weight := exact(stock.WeightKg)
	if length.Sign() == 0 {
		length = exact(web.LengthM)
	}
	if length.Sign() == 0 && weight.Sign() == 0 {
		length = exact(order.LengthM)
		l.setLength = order.LengthM.String()
	}
	area := product(across(stock.Width), metresPer[b.Unit], length)
	if weight.Sign() == 0 {
		weight = down(product(area, exact(web.GrammageGSM), big.NewRat(1, 1000)), 1000)
	}
	material := materialOf(b, stock, weight, area)
	l.material = float(material)
	switch {
	case stock.CostPerKg != nil:
		l.cost = moneyOf(product(exact(*stock.CostPerKg), weight))
	case stock.CostIsMaterial:
		l.cost = moneyOf(material)
	default:
		l.cost = moneyOf(exact(stock.Cost))
	}

	amount := whole(1)
	share := whole(1)
	if !order.LengthM.IsZero() && length.Sign() > 0 {
		amount = down(over(length, exact(order.LengthM)), 1)
		share = over(product(amount, exact(order.LengthM)), length)
	}
	switch order.Measure {
	case trim.InRolls:
	case trim.InMetres:
		amount = product(share, length)
	case trim.InKilograms:
		amount = product(share, weight, over(across(order.Width), across(stock.Width)))
	}
	l.amount = int(down(product(amount, whole(1000)), 1).Num().Int64())
	l.delivered = float(share)
	return l
}

// materialOf returns what trim is a share of: a raw roll's width, or its weight or area where the batch has sizes.
func materialOf(b *trim.Batch, stock trim.Stock, weight, area *big.Rat) *big.Rat {
	sized := slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return !o.LengthM.IsZero() }) ||
		slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return !s.LengthM.IsZero() || !s.WeightKg.IsZero() })
	switch {
	case !sized:
		return across(stock.Width)
	case b.Web == nil && slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.WeightKg.IsZero() }):
		return down(area, 1000)
	}
	return weight
}

// salesOf returns what each of these amounts earns an order, or unreached where it is too little.
func salesOf(order trim.Order, amounts []int) []money {
	perThousandth := func(d trim.Decimal) money { return moneyOf(exact(d)) / thousand }
	price := perThousandth(order.Price)
	discount := perThousandth(order.Discount)
	floor := order.Min
	penalty := money(0)
	if order.ShortfallCost != nil {
		floor = order.Least
		penalty = perThousandth(*order.ShortfallCost)
	}
	sales := make([]money, len(amounts))
	for i, amount := range amounts {
		beyond := money(amount - order.Min*thousand)
		sales[i] = price*money(amount) - discount*max(beyond, 0) - penalty*max(-beyond, 0)
		if amount < floor*thousand {
			sales[i] = unreached
		}
	}
	return sales
}
