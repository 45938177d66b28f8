package lengths

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

const (
	// overfull is the load above which no lanes fit. It allows for the rounding of the sums.
	overfull = 1 + 1e-9
	// cellWork is the work of trying one run for one quantity, or one quantity for one item.
	cellWork = 2
	// runWork is the work of updating the weight of one run.
	runWork = 40
)

// gauge works out the load of a vector of lengths: a lower bound on how full the fullest setting must be, as a share of
// the deckle. It is the Lagrangian bound of the rows on the size. With a weight λₖ for a lane in run k,
//
//	load ≥ Σᵢ sizeᵢ · min { Σₖ λₖ·lanesₖ : needᵢ ≤ Σₖ lengthₖ·lanesₖ ≤ roomᵢ } / (deckle · Σₖ λₖ)
//
// One table of the cheapest lanes for each quantity serves all items. The weights are found by a subgradient method.
type gauge struct {
	meter   *effort.Meter
	params  *LoadParams
	p       *model.Subproblem
	deckle  float64
	maxNeed int

	weights  []float64 // by run
	fill     []float64 // by run: the share of the deckle that the cheapest lanes take
	cheapest []float64 // by quantity: the least weight of lanes that make exactly so much
	lastRun  []int     // by quantity: the run of one of those lanes
}

func newGauge(meter *effort.Meter, params *LoadParams, l *levels) *gauge {
	g := &gauge{meter: meter, params: params, p: l.p, deckle: float64(l.source.Deckle.MaxSize)}
	for _, demand := range l.p.Demands {
		g.maxNeed = max(g.maxNeed, demand.Need)
	}
	return g
}

// load returns the load of some lengths, or any lower bound on it that is above enough.
// It is +Inf if no lanes make some item's quantity.
func (g *gauge) load(lengths []int, enough float64) float64 {
	g.weights = g.weights[:0]
	for _, length := range lengths {
		g.weights = append(g.weights, math.Pow(float64(min(length, g.maxNeed)), g.params.FirstPower))
	}
	best := 0.0
	step := g.params.FirstStep
	for range g.params.Iterations {
		bound := g.boundAtWeights(lengths)
		best = max(best, bound)
		if best > enough || math.IsInf(best, 1) {
			break
		}
		for k, fill := range g.fill {
			g.weights[k] *= math.Exp(step * min(1, fill/bound-1))
		}
		step *= g.params.StepDecay
	}
	return best
}

// boundAtWeights gives each item its cheapest lanes, and returns the weighted mean of the runs' fill.
func (g *gauge) boundAtWeights(lengths []int) float64 {
	longest := slices.Max(lengths)
	g.tabulate(lengths, g.maxNeed+longest)
	g.fill = slices.Grow(g.fill[:0], len(lengths))[:len(lengths)]
	clear(g.fill)
	for i, demand := range g.p.Demands {
		if demand.Need == 0 {
			continue
		}
		// With a whole run's length beyond the need, a lane could go.
		quantities := g.cheapest[demand.Need : min(demand.Room, demand.Need+longest-1)+1]
		g.meter.Spend(cellWork * len(quantities))
		at := 0
		for k, weight := range quantities {
			if weight < quantities[at] {
				at = k
			}
		}
		if math.IsInf(quantities[at], 1) {
			return math.Inf(1)
		}
		for made := demand.Need + at; made > 0; made -= lengths[g.lastRun[made]] {
			g.fill[g.lastRun[made]] += float64(g.p.Items[i].Size) / g.deckle
		}
	}
	weighted := 0.0
	total := 0.0
	for k, weight := range g.weights {
		weighted += weight * g.fill[k]
		total += weight
	}
	return weighted / total
}

// tabulate fills cheapest and lastRun for the quantities below an end.
func (g *gauge) tabulate(lengths []int, end int) {
	g.cheapest = slices.Grow(g.cheapest[:0], end)[:end]
	g.lastRun = slices.Grow(g.lastRun[:0], end)[:end]
	for quantity := range g.cheapest {
		g.cheapest[quantity] = math.Inf(1)
	}
	g.cheapest[0] = 0
	for run, length := range lengths {
		for quantity := length; quantity < end; quantity++ {
			if weight := g.cheapest[quantity-length] + g.weights[run]; weight < g.cheapest[quantity] {
				g.cheapest[quantity] = weight
				g.lastRun[quantity] = run
			}
		}
	}
	g.meter.Spend(len(lengths) * (runWork + cellWork*end))
}
