package fluid

import (
	"cmp"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// lackCost is that of a lane that no roll holds, in the dearest rolls. It keeps the LP feasible.
	lackCost = 1000
	// leastGain is the share of the dearest roll that a source must gain to enter the LP.
	leastGain = 1e-6
	// noRow stands for the row of a total that has no limit.
	noRow = -1
)

// programme is the LP. With z lanes of an item in a pool, and x rolls of a source, both times their weights, it is
//
//	minimise   Σ cost·x + Σ lane cost·z − Σ value·surplus
//	each item  Σ yield·z − Σ surplus = Min
//	each pool  Σ size·z ≤ Σ size of a roll·x   and   Σ z ≤ Σ lanes on a roll·x
//	each total Σ x ≤ its limit
//
// It starts with one source for each stock of a pool, and gains others as their reduced costs ask.
type programme struct {
	network *network
	solver  lp.HiGHS
	money   float64 // its unit: the cost of the dearest roll
	size    float64 // its unit: that of the widest roll

	totalRows []int32
	pools     []poolRows
	lacks     []int  // the columns of lanes that no roll holds
	entered   []bool // by source
}

type poolRows struct {
	size   int32
	knives int32
	// sizeCost is the least SizeCost for a unit of weight. The lanes pay that, and a roll the rest, as if it were full.
	sizeCost float64
}

// solve sets the rents and the pools' prices, and reports whether some firm lanes found no roll.
func (n *network) solve(meter *effort.Meter, r *Relaxation, rounds int) (lacksRolls bool) {
	g := newProgramme(meter, n)
	defer g.solver.Close()
	for range rounds {
		if meter.Stopped() {
			break
		}
		const pivotWork = 100_000 // a solve takes less than one such pivot for each item
		meter.Spend(pivotWork * len(n.problem.Items) / rounds)
		if _, err := g.solver.Solve(meter.Ctx); err != nil {
			break
		}
		lacksRolls = g.read(r)
		if !g.addGainingSources(meter, r) {
			break
		}
	}
	return lacksRolls
}

func newProgramme(meter *effort.Meter, n *network) *programme {
	p := n.problem
	g := &programme{network: n, entered: make([]bool, len(p.Sources))}
	for k := range p.Sources {
		g.size = max(g.size, n.capacities[k].size)
		g.money = max(g.money, p.Sources[k].Cost+p.Sources[k].SizeCost*n.capacities[k].size)
	}
	g.money = cmp.Or(g.money, 1)
	g.solver.Reset()
	g.addSharedRows()
	g.addItems()
	for k, pool := range n.pools {
		for sources := range n.byStock(pool) {
			g.addSource(k, sources[meter.Random.IntN(len(sources))])
		}
	}
	return g
}

// addSharedRows adds the rows of the totals and the pools.
func (g *programme) addSharedRows() {
	n := g.network
	for _, limit := range n.problem.Totals {
		row := int32(noRow)
		if limit != method.Unlimited {
			row = g.solver.AddRow(math.Inf(-1), float64(limit), false)
		}
		g.totalRows = append(g.totalRows, row)
	}
	for _, pool := range n.pools {
		rows := poolRows{sizeCost: math.Inf(1)}
		rows.size = g.solver.AddRow(math.Inf(-1), 0, false)
		rows.knives = g.solver.AddRow(math.Inf(-1), 0, false)
		for _, k := range pool.sources {
			source := &n.problem.Sources[k]
			rows.sizeCost = min(rows.sizeCost, source.SizeCost/n.weights[source.Stock])
		}
		g.pools = append(g.pools, rows)
	}
}

// addItems adds each item's row and columns. The row counts in its largest lanes.
func (g *programme) addItems() {
	n := g.network
	items := n.problem.Items
	units := make([]float64, len(items))
	rows := make([]int32, len(items))
	for i := range items {
		for _, pool := range n.pools {
			units[i] = max(units[i], pool.yields[i])
		}
		units[i] = cmp.Or(units[i], 1)
		need := float64(items[i].Min) / units[i]
		rows[i] = g.solver.AddRow(need, need, true)
	}
	for i := range items {
		item := &items[i]
		own := rows[i : i+1]
		if item.Min > 0 {
			g.lacks = append(g.lacks, g.solver.AddColumn(lackCost, float64(item.Min)/units[i], own, []float64{1}, false))
		}
		for _, tier := range item.Tiers {
			g.solver.AddColumn(-tier.Value*units[i]/g.money, float64(tier.Count)/units[i], own, []float64{-1}, false)
		}
		for k, pool := range n.pools {
			if pool.yields[i] == 0 || !n.admits(pool, i) {
				continue
			}
			cost := g.pools[k].sizeCost * float64(item.Size)
			if stock := n.problem.Sources[pool.sources[0]].Stock; item.Costs != nil {
				cost += item.Costs[stock] / n.weights[stock]
			}
			entries := []float64{pool.yields[i] / units[i], float64(item.Size) / g.size, 1}
			g.solver.AddColumn(cost/g.money, math.Inf(1), []int32{rows[i], g.pools[k].size, g.pools[k].knives}, entries, false)
		}
	}
}

// rollCost returns the cost in the LP of one roll of a pool's source.
func (g *programme) rollCost(pool int, k int32) float64 {
	n := g.network
	source := &n.problem.Sources[k]
	return source.Cost + (source.SizeCost-g.pools[pool].sizeCost*n.weights[source.Stock])*n.capacities[k].size
}

func (g *programme) addSource(pool int, k int32) {
	if g.entered[k] {
		return
	}
	g.entered[k] = true
	n := g.network
	source := &n.problem.Sources[k]
	weight := n.weights[source.Stock]
	rows := []int32{g.pools[pool].size, g.pools[pool].knives}
	entries := []float64{-weight * n.capacities[k].size / g.size, -weight * n.capacities[k].lanes}
	for _, total := range source.Totals {
		if row := g.totalRows[total]; row != noRow {
			rows = append(rows, row)
			entries = append(entries, 1)
		}
	}
	g.solver.AddColumn(g.rollCost(pool, k)/g.money, math.Inf(1), rows, entries, false)
}

// read takes the prices of a solution, and reports whether it lacks a lane.
func (g *programme) read(r *Relaxation) (lacksRolls bool) {
	price := func(row int32) float64 { return max(0, -g.solver.Dual(row)*g.money) }
	for total, row := range g.totalRows {
		if row != noRow {
			r.Rents[total] = price(row)
		}
	}
	for k, pool := range g.network.pools {
		pool.sizePrice = price(g.pools[k].size) / g.size
		pool.knifePrice = price(g.pools[k].knives)
	}
	for _, column := range g.lacks {
		lacksRolls = lacksRolls || g.solver.Value(column) > 0
	}
	return lacksRolls
}

// gain returns a source's reduced cost, with its sign changed.
func (g *programme) gain(r *Relaxation, pool int, k int32) float64 {
	n := g.network
	source := &n.problem.Sources[k]
	worth := n.pools[pool].sizePrice*n.capacities[k].size + n.pools[pool].knifePrice*n.capacities[k].lanes
	return n.weights[source.Stock]*worth - g.rollCost(pool, k) - r.Rent(source)
}

// addGainingSources adds two sources for each stock of a pool: the one that gains most, and any one that gains.
// Without the second, all stocks would crowd onto one machine in each round. It reports whether it added any.
//
// It also raises rents until no source with a limit gains, so that they give a fair bound if no round follows.
func (g *programme) addGainingSources(meter *effort.Meter, r *Relaxation) (added bool) {
	const sourceWork = 40
	meter.Spend(sourceWork * len(g.entered))
	for at, pool := range g.network.pools {
		for sources := range g.network.byStock(pool) {
			var best, drawn int32
			bestGain := 0.0
			gaining := 0
			for _, k := range sources {
				gain := g.gain(r, at, k)
				if g.entered[k] || gain <= leastGain*g.money {
					continue
				}
				gaining++
				if meter.Random.IntN(gaining) == 0 {
					drawn = k
				}
				if gain > bestGain {
					best = k
					bestGain = gain
				}
			}
			if gaining > 0 {
				g.addSource(at, best)
				g.addSource(at, drawn)
				added = true
			}
		}
	}
	if added {
		g.raiseRents(r)
	}
	return added
}

// raiseRents charges what each source gains to the tightest of its totals.
func (g *programme) raiseRents(r *Relaxation) {
	p := g.network.problem
	for at, pool := range g.network.pools {
		for _, k := range pool.sources {
			tightest := p.Sources[k].Totals[0]
			for _, total := range p.Sources[k].Totals {
				if p.Totals[total] < p.Totals[tightest] {
					tightest = total
				}
			}
			if p.Totals[tightest] != method.Unlimited {
				r.Rents[tightest] += max(0, g.gain(r, at, k))
			}
		}
	}
}
