package assignment

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// shape is the dimensions of the model.
type shape struct {
	stocks  []int // into Problem.Stocks: those that can take a roll
	perRoll []int // M: the most pieces of each item on one roll
	pieces  []int // the most pieces on one roll of each of the stocks
	fewest  int   // Jmin: every plan cuts at least these
	rolls   int   // J: some optimal plan cuts at most these
}

// totals are sums over the items. They are floats because ten million pieces on
// a fine grid overflow an int64.
type totals struct{ minSize, maxSize, minPieces, maxPieces, maxNarrow float64 }

func sum(items []method.Item) totals {
	var t totals
	for _, item := range items {
		t.minSize += float64(item.Min) * float64(item.Size)
		t.maxSize += float64(item.Max) * float64(item.Size)
		t.minPieces += float64(item.Min)
		t.maxPieces += float64(item.Max)
		if item.Narrow {
			t.maxNarrow += float64(item.Max)
		}
	}
	return t
}

func shapeOf(p *method.Problem) shape {
	var s shape
	if len(p.Items) == 0 {
		return s
	}
	total, narrowest := sum(p.Items), p.Items[len(p.Items)-1].Size
	var widest, mostPieces int64
	emptiest, available := int64(math.MaxInt64), 0.0
	for t, stock := range p.Stocks {
		if stock.Available == 0 || stock.High < max(stock.Low, narrowest) {
			continue
		}
		pieces := min(int64(stock.MaxPieces), stock.High/narrowest, int64(total.maxPieces))
		s.stocks, s.pieces = append(s.stocks, t), append(s.pieces, int(pieces))
		widest, mostPieces = max(widest, stock.High), max(mostPieces, pieces)
		emptiest = min(emptiest, max(stock.Low, narrowest))
		available += float64(stock.Available)
	}
	if len(s.stocks) == 0 {
		return s
	}
	for _, item := range p.Items {
		s.perRoll = append(s.perRoll, int(min(int64(item.Max), widest/item.Size, mostPieces)))
	}
	s.rolls = floor(min(total.maxSize/float64(emptiest), total.maxPieces, available, mergedRolls(p, s.stocks, total)))
	s.fewest = ceil(min(float64(s.rolls+1), max(total.minSize/float64(widest), total.minPieces/float64(mostPieces))))
	return s
}

// mergedRolls bounds the rolls where min_used does not.
//
// Call a roll light if it uses at most half of what the tightest stock and each
// rule allow. Two light rolls fit on one, which earns no less, so some optimal
// plan has at most one. Every other roll takes more than half of some allowance,
// and the orders' maxima can fill only so many halves. Joining rolls makes a new
// setting, so this holds only when settings are neither charged nor limited.
func mergedRolls(p *method.Problem, stocks []int, total totals) float64 {
	if countsSettings(p) {
		return math.Inf(1)
	}
	high, pieces := int64(math.MaxInt64), method.Unlimited
	for _, t := range stocks {
		high, pieces = min(high, p.Stocks[t].High), min(pieces, p.Stocks[t].MaxPieces)
	}
	heavy := func(amount float64, allowance int64) int { return floor(amount / float64(allowance/2+1)) }
	return float64(1 + heavy(total.maxSize, high) + heavy(total.maxPieces, int64(pieces)) +
		heavy(total.maxPieces, int64(p.MaxWidths)) + heavy(total.maxNarrow, int64(p.MaxNarrow)))
}

func countsSettings(p *method.Problem) bool {
	return p.ChangeCost > 0 || p.MinRun > 1 || p.MaxSettings != method.Unlimited
}

// roundingSlack is more than the relative error of the totals, and always
// widens the range of rolls.
const roundingSlack = 1e-12

func floor(x float64) int { return int(math.Floor(min(x, method.Unlimited) * (1 + roundingSlack))) }
func ceil(x float64) int  { return int(math.Ceil(x * (1 - roundingSlack))) }
