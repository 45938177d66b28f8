package assignment

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// dimensions are the index ranges and big-M values of the model. docs/model.md
// derives them, under "The number of rolls".
type dimensions struct {
	piecesOfItem   []int // M[i]: the most pieces of each item on one roll
	piecesOnSource []int // the most pieces on one roll of each source
	fewestRolls    int   // Jmin: every plan cuts at least these
	rolls          int   // J: some optimal plan cuts at most these
}

// itemSums add up the items at their Min and at their Max. They are floats because
// ten million pieces on a fine grid overflow an int64.
type itemSums struct {
	leastSize  float64
	mostSize   float64
	leastLanes float64
	mostLanes  float64
	mostUse    [len(method.Resources)]float64
}

func sumOf(items []method.Item) itemSums {
	var sums itemSums
	for _, item := range items {
		sums.leastSize += float64(item.Min) * float64(item.Size)
		sums.mostSize += float64(item.Max) * float64(item.Size)
		sums.leastLanes += float64(item.Min)
		sums.mostLanes += float64(item.Max)
		for r, use := range item.Uses[0] {
			sums.mostUse[r] += float64(item.Max) * float64(use)
		}
	}
	return sums
}

// dimensionsOf returns a problem's dimensions. They have no rolls if none can be cut.
func dimensionsOf(p *method.Problem) dimensions {
	var d dimensions
	if len(p.Sources) == 0 {
		return d
	}
	sums := sumOf(p.Items)
	narrowest := p.Items[len(p.Items)-1].Size
	fullest := int64(0)              // the greatest size on a roll
	emptiest := int64(math.MaxInt64) // the least size on a cut roll
	available := 0.0
	for _, source := range p.Sources {
		byWidth := min(source.Deckle.MaxSize/narrowest, int64(sums.mostLanes))
		d.piecesOnSource = append(d.piecesOnSource, min(int(byWidth), piecesByResources(p, &source.Deckle)))
		fullest = max(fullest, source.Deckle.MaxSize)
		emptiest = min(emptiest, max(source.Deckle.MinSize, narrowest))
		available += float64(p.Totals[p.Stocks[source.Stock]])
	}
	mostPieces := slices.Max(d.piecesOnSource)
	if mostPieces == 0 {
		return d
	}
	for _, item := range p.Items {
		d.piecesOfItem = append(d.piecesOfItem, min(item.Max, int(fullest/item.Size), mostPieces))
	}
	d.rolls = floor(min(sums.mostSize/float64(emptiest), sums.mostLanes, available, rollsAfterMerging(p, &sums)))
	needed := max(sums.leastSize/float64(fullest), sums.leastLanes/float64(mostPieces))
	d.fewestRolls = ceil(min(float64(d.rolls+1), needed)) // one more than J says that there is no plan
	return d
}

// piecesByResources returns the most pieces that a deckle allows, by the resources that every lane uses.
func piecesByResources(p *method.Problem, deckle *method.Deckle) int {
	pieces := math.MaxInt
	for r, most := range deckle.Most {
		someUseNone := slices.ContainsFunc(p.Items, func(item method.Item) bool { return item.Uses[0][r] == 0 })
		if !method.Resources[r].PerWidth && !someUseNone {
			pieces = min(pieces, int(most))
		}
	}
	return pieces
}

// rollsAfterMerging bounds the rolls where min_used does not.
//
// Call a roll light if it uses at most half of what the tightest stock and each
// rule allow. Two light rolls fit on one, which earns no less, so some optimal
// plan has at most one. Every other roll takes more than half of some allowance,
// and the orders' maxima limit how often that can happen. Joining rolls makes a new
// setting, so this holds only when settings are neither charged nor limited.
func rollsAfterMerging(p *method.Problem, sums *itemSums) float64 {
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
	heavyRolls := func(total float64, allowance int64) int { return floor(total / float64(allowance/2+1)) }
	rolls := 1 + heavyRolls(sums.mostSize, tightest.MaxSize)
	for r, most := range tightest.Most {
		rolls += heavyRolls(sums.mostUse[r], int64(most))
	}
	return float64(rolls)
}

// roundingSlack is more than the relative error of the sums, and always widens the range of rolls.
const roundingSlack = 1e-12

func floor(x float64) int { return int(math.Floor(min(x, method.Unlimited) * (1 + roundingSlack))) }
func ceil(x float64) int  { return int(math.Ceil(x * (1 - roundingSlack))) }
