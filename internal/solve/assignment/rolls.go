package assignment

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// shape is the dimensions of the model.
type shape struct {
	perRoll []int // M: the most pieces of each item on one roll
	pieces  []int // the most pieces on one roll of each source
	fewest  int   // Jmin: every plan cuts at least these
	rolls   int   // J: some optimal plan cuts at most these
}

// totals are sums over the items. They are floats because ten million pieces on
// a fine grid overflow an int64.
type totals struct {
	minSize, maxSize, minPieces, maxPieces float64
	maxUse                                 [len(method.Resources)]float64
}

func sum(items []method.Item) totals {
	var t totals
	for _, item := range items {
		t.minSize += float64(item.Min) * float64(item.Size)
		t.maxSize += float64(item.Max) * float64(item.Size)
		t.minPieces += float64(item.Min)
		t.maxPieces += float64(item.Max)
		for r, use := range item.Uses[0] {
			t.maxUse[r] += float64(item.Max) * float64(use)
		}
	}
	return t
}

func shapeOf(p *method.Problem) shape {
	var s shape
	if len(p.Sources) == 0 {
		return s
	}
	total := sum(p.Items)
	narrowest := p.Items[len(p.Items)-1].Size
	var widest, mostPieces int64
	emptiest := int64(math.MaxInt64)
	available := 0.0
	for _, source := range p.Sources {
		pieces := min(source.Deckle.MaxSize/narrowest, int64(total.maxPieces))
		for r, most := range source.Deckle.Most {
			if !method.Resources[r].PerWidth && !slices.ContainsFunc(p.Items, func(item method.Item) bool { return item.Uses[0][r] == 0 }) {
				pieces = min(pieces, int64(most))
			}
		}
		s.pieces = append(s.pieces, int(pieces))
		widest = max(widest, source.Deckle.MaxSize)
		mostPieces = max(mostPieces, pieces)
		emptiest = min(emptiest, max(source.Deckle.MinSize, narrowest))
		available += float64(p.Totals[p.Stocks[source.Stock]])
	}
	if mostPieces == 0 {
		return s
	}
	for _, item := range p.Items {
		s.perRoll = append(s.perRoll, int(min(int64(item.Max), widest/item.Size, mostPieces)))
	}
	s.rolls = floor(min(total.maxSize/float64(emptiest), total.maxPieces, available, mergedRolls(p, total)))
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
func mergedRolls(p *method.Problem, total totals) float64 {
	if p.CountsSettings() {
		return math.Inf(1)
	}
	tightest := p.Sources[0].Deckle
	for _, source := range p.Sources {
		tightest.MaxSize = min(tightest.MaxSize, source.Deckle.MaxSize)
		for r, most := range source.Deckle.Most {
			tightest.Most[r] = min(tightest.Most[r], most)
		}
	}
	heavy := func(amount float64, allowance int64) int { return floor(amount / float64(allowance/2+1)) }
	rolls := 1 + heavy(total.maxSize, tightest.MaxSize)
	for r, most := range tightest.Most {
		rolls += heavy(total.maxUse[r], int64(most))
	}
	return float64(rolls)
}

// roundingSlack is more than the relative error of the totals, and always
// widens the range of rolls.
const roundingSlack = 1e-12

func floor(x float64) int { return int(math.Floor(min(x, method.Unlimited) * (1 + roundingSlack))) }
func ceil(x float64) int  { return int(math.Ceil(x * (1 - roundingSlack))) }
