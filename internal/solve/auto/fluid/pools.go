package fluid

import (
	"math"
	"math/bits"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// network is a problem's sources in pools.
type network struct {
	problem *method.Problem
	pools   []*pool
	// weights are in proportion to what a lane yields on each stock, as far as the stocks of one pool go.
	weights    []float64
	capacities []capacity // by source
	lumpy      []bool     // by item; nil unless lanes are whole
}

// pool is sources that take much the same items.
type pool struct {
	sources  []int32 // those that have rolls, by stock
	machines method.MachineSet
	// yields are, by item, the most that a lane gives for each unit of a stock's weight; 0 if no stock takes it.
	yields []float64
	levels []level // by rising weight
	// sizeCost is the least SizeCost for a unit of weight. In the LP the lanes pay that, and a roll the rest, as if it were full.
	sizeCost float64
}

// capacity is the most that one roll holds.
type capacity struct {
	size  float64
	lanes float64
}

// poolKey is what the sources of a pool have in common.
type poolKey struct {
	stocks   int // the number of a set of like stocks
	machines int // and of like machines
	classes  method.Classes
	remnant  bool
}

func newNetwork(p *method.Problem, lumpy []bool, params *Params) *network {
	n := &network{problem: p, lumpy: lumpy, capacities: capacities(p)}
	onStock := itemSets(p, len(p.Stocks), func(item *method.Item, s int) bool { return item.Yields[s] > 0 })
	onMachine := itemSets(p, len(p.Machines), func(item *method.Item, m int) bool { return !item.Barred.Has(int32(m)) })
	levels := 1
	if lumpy != nil {
		levels = params.Levels
	}
	var stockSets []int
	var keys []poolKey
	for _, likeness := range params.Likenesses {
		stockSets = gather(onStock, likeness)
		keys = n.fillPools(stockSets, gather(onMachine, likeness))
		if levels*n.countLanes(onStock) <= params.MaxLanes {
			break
		}
	}
	yields := n.weigh(stockSets)
	for k, pool := range n.pools {
		pool.yields = yields[keys[k].stocks]
		slices.SortStableFunc(pool.sources, func(a, b int32) int { return int(p.Sources[a].Stock - p.Sources[b].Stock) })
		n.setLevels(pool, levels)
		pool.sizeCost = math.Inf(1)
		for _, index := range pool.sources {
			source := &p.Sources[index]
			pool.sizeCost = min(pool.sizeCost, source.SizeCost/n.weights[source.Stock])
		}
	}
	return n
}

// isLumpy reports whether an item is held to a whole number of lanes.
func (n *network) isLumpy(i int) bool { return n.lumpy != nil && n.lumpy[i] }

// fillPools sorts the sources into pools, and returns their keys.
func (n *network) fillPools(stockSets, machineSets []int) (keys []poolKey) {
	p := n.problem
	n.pools = nil
	byKey := map[poolKey]*pool{}
	for k := range p.Sources {
		source := &p.Sources[k]
		if slices.ContainsFunc(source.Totals, func(total int32) bool { return p.Totals[total] == 0 }) {
			continue
		}
		key := poolKey{stockSets[source.Stock], machineSets[source.Machine], source.Classes, source.KeepsRemnant()}
		own := byKey[key]
		if own == nil {
			own = &pool{}
			byKey[key] = own
			keys = append(keys, key)
			n.pools = append(n.pools, own)
		}
		own.sources = append(own.sources, int32(k))
		own.machines |= 1 << source.Machine
	}
	return keys
}

// countLanes estimates the pairs of an item and a pool, from each pool's first stock.
func (n *network) countLanes(onStock []itemSet) (lanes int) {
	for _, pool := range n.pools {
		taken := onStock[n.problem.Sources[pool.sources[0]].Stock]
		for i := range n.problem.Items {
			if taken.has(i) && n.admits(pool, i) {
				lanes++
			}
		}
	}
	return lanes
}

// admits reports whether a pool's classes and machines allow an item.
func (n *network) admits(pool *pool, i int) bool {
	item := &n.problem.Items[i]
	return pool.machines&^item.Barred != 0 && item.Classes.Admits(&n.problem.Sources[pool.sources[0]].Classes)
}

// weigh sets the stocks' weights, and returns the yields for a unit of weight on each set of stocks.
// A stock is weighed against the earlier ones of its set, by the items that they have in common.
func (n *network) weigh(stockSets []int) (yields [][]float64) {
	items := n.problem.Items
	n.weights = make([]float64, len(stockSets))
	var first [][]float64 // by set and item: the yield on the first stock that takes it
	column := make([]float64, len(items))
	for s, set := range stockSets {
		if set == len(yields) {
			yields = append(yields, make([]float64, len(items)))
			first = append(first, make([]float64, len(items)))
		}
		var ratios, common float64
		for i := range items {
			column[i] = float64(items[i].Yields[s])
			if column[i] > 0 && first[set][i] > 0 {
				ratios += column[i] / first[set][i]
				common++
			}
		}
		n.weights[s] = 1
		if common > 0 {
			n.weights[s] = ratios / common
		}
		for i, yield := range column {
			yield /= n.weights[s]
			if first[set][i] == 0 {
				first[set][i] = yield
			}
			yields[set][i] = max(yields[set][i], yield)
		}
	}
	return yields
}

// capacities returns what a roll of each source holds at most.
func capacities(p *method.Problem) []capacity {
	narrowest := int64(math.MaxInt64)
	widest := int64(0)
	leastUses := slices.Clone(p.Items[0].Uses) // by machine
	for i := range p.Items {
		item := &p.Items[i]
		narrowest = min(narrowest, item.Size)
		widest = max(widest, item.Size)
		for m := range leastUses {
			for r, use := range item.Uses[m] {
				leastUses[m][r] = min(leastUses[m][r], use)
			}
		}
	}
	all := make([]capacity, len(p.Sources))
	for k := range p.Sources {
		source := &p.Sources[k]
		lanes := max(1, source.Deckle.MaxSize/narrowest)
		for r, use := range leastUses[source.Machine] {
			if most := source.Deckle.Most[r]; use > 0 && most != method.Unlimited && !method.Resources[r].PerWidth {
				lanes = min(lanes, max(1, int64(most/use)))
			}
		}
		all[k] = capacity{size: min(float64(source.Deckle.MaxSize), float64(lanes)*float64(widest)), lanes: float64(lanes)}
	}
	return all
}

// itemSet has one bit for each item.
type itemSet []uint64

const wordBits = 64

func (set itemSet) has(i int) bool { return set[i/wordBits]&(1<<(i%wordBits)) != 0 }

// itemSets returns the items that each of some stocks or machines takes.
func itemSets(p *method.Problem, count int, takes func(*method.Item, int) bool) []itemSet {
	sets := make([]itemSet, count)
	for k := range sets {
		sets[k] = make(itemSet, method.CeilDiv(len(p.Items), wordBits))
	}
	for i := range p.Items {
		for k, set := range sets {
			if takes(&p.Items[i], k) {
				set[i/wordBits] |= 1 << (i % wordBits)
			}
		}
	}
	return sets
}

// gather numbers some sets from 0. Each gets the number of the first leader that it is like, or becomes a leader.
func gather(sets []itemSet, likeness float64) (numbers []int) {
	var leaders []itemSet
	for _, set := range sets {
		number := slices.IndexFunc(leaders, func(leader itemSet) bool {
			var both, either int
			for w, word := range set {
				both += bits.OnesCount64(word & leader[w])
				either += bits.OnesCount64(word | leader[w])
			}
			return float64(both) >= likeness*float64(either)
		})
		if number < 0 {
			number = len(leaders)
			leaders = append(leaders, set)
		}
		numbers = append(numbers, number)
	}
	return numbers
}
