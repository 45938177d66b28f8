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
	// leastGain is the share of the dearest roll that a column must gain to enter the LP.
	leastGain = 1e-5
	// noRow stands for the row of a total that has no limit.
	noRow = -1
)

// programme is the LP. With z lanes of an item at one level of a pool, and x rolls of a source, it is
//
//	minimise    Σ cost·x + Σ lane cost·z − Σ value·surplus
//	each item   Σ yield·z − Σ surplus = Min
//	each level  Σ size·z ≤ Σ size of a roll·x   and   Σ z ≤ Σ lanes on a roll·x
//	each total  Σ x ≤ its limit
//
// A lumpy item instead takes a convex combination of mixes, each of which meets it with whole lanes.
// The LP starts with a few mixes and one source for each stock of a pool, and gains others by their reduced costs.
type programme struct {
	network *network
	solver  lp.HiGHS
	money   float64 // its unit: the cost of the dearest roll
	size    float64 // its unit: that of the widest roll

	totalRows []int32
	itemRows  []int32
	lacks     []int  // the columns of lanes that no roll holds
	entered   []bool // by source

	column column
	points []point
}

// column is one that is being written.
type column struct {
	rows    []int32
	entries []float64
}

// start begins a column, with an entry in one row unless that is noRow.
func (c *column) start(row int32, entry float64) {
	c.rows = c.rows[:0]
	c.entries = c.entries[:0]
	c.enter(row, entry)
}

func (c *column) enter(row int32, entry float64) {
	if row != noRow && entry != 0 {
		c.rows = append(c.rows, row)
		c.entries = append(c.entries, entry)
	}
}

// use takes size and knives from a level, or with negative amounts gives them.
func (c *column) use(l *level, size, knives float64) {
	c.enter(l.sizeRow, size)
	c.enter(l.knifeRow, knives)
}

// add adds the column that has been written.
func (g *programme) add(cost float64) {
	g.solver.AddColumn(cost/g.money, math.Inf(1), g.column.rows, g.column.entries, false)
}

// solve sets the rents and the levels' prices, and reports whether some firm lanes found no roll.
func (n *network) solve(meter *effort.Meter, r *Relaxation, rounds int) (lacksRolls bool) {
	g := newProgramme(meter, n)
	defer g.solver.Close()
	for round := range rounds {
		g.solver.UseDualSimplex(round == 0)
		if meter.Stopped() {
			break
		}
		const itemWork = 20_000 // for the pivots of one solve
		meter.Spend(itemWork * len(n.problem.Items))
		if _, err := g.solver.Solve(meter.Ctx); err != nil {
			break
		}
		lacksRolls = g.read(r)
		hasNewMixes := g.addGainingMixes(meter)
		if !g.addGainingSources(meter, r) && !hasNewMixes {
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
	for _, limit := range p.Totals {
		row := int32(noRow)
		if limit != method.Unlimited {
			row = g.solver.AddRow(math.Inf(-1), float64(limit), false)
		}
		g.totalRows = append(g.totalRows, row)
	}
	for _, pool := range n.pools {
		g.addLevels(pool)
	}
	g.addItems()
	for _, pool := range n.pools {
		for sources := range n.byStock(pool) {
			g.addSource(pool, sources[meter.Random.IntN(len(sources))])
		}
	}
	return g
}

// addLevels adds the rows of a pool's levels. Until the LP is solved, they have the prices of its cheapest material.
func (g *programme) addLevels(pool *pool) {
	n := g.network
	leastCost := math.Inf(1)
	for _, k := range pool.sources {
		leastCost = min(leastCost, n.rollCost(pool, k)/n.capacities[k].size/n.weights[n.problem.Sources[k].Stock])
	}
	for k := range pool.levels {
		level := &pool.levels[k]
		level.sizeRow = g.solver.AddRow(math.Inf(-1), 0, false)
		level.knifeRow = g.solver.AddRow(math.Inf(-1), 0, false)
		level.sizePrice = leastCost * level.weight
	}
}

// rollCost returns the cost in the LP of one roll of a pool's source.
func (n *network) rollCost(pool *pool, k int32) float64 {
	source := &n.problem.Sources[k]
	return source.Cost + (source.SizeCost-pool.sizeCost*n.weights[source.Stock])*n.capacities[k].size
}

func (g *programme) addSource(pool *pool, k int32) {
	if g.entered[k] {
		return
	}
	g.entered[k] = true
	n := g.network
	source := &n.problem.Sources[k]
	g.column.start(noRow, 0)
	for _, part := range pool.portions(n.weights[source.Stock]) {
		g.column.use(part.level, -part.rolls*n.capacities[k].size/g.size, -part.rolls*n.capacities[k].lanes)
	}
	for _, total := range source.Totals {
		g.column.enter(g.totalRows[total], 1)
	}
	g.add(n.rollCost(pool, k))
}

// read takes the prices of a solution, and reports whether it lacks a lane.
func (g *programme) read(r *Relaxation) (lacksRolls bool) {
	price := func(row int32) float64 { return max(0, -g.solver.Dual(row)*g.money) }
	for total, row := range g.totalRows {
		if row != noRow {
			r.Rents[total] = price(row)
		}
	}
	for _, pool := range g.network.pools {
		for k := range pool.levels {
			level := &pool.levels[k]
			level.sizePrice = price(level.sizeRow) / g.size
			level.knifePrice = price(level.knifeRow)
		}
	}
	for _, column := range g.lacks {
		lacksRolls = lacksRolls || g.solver.Value(column) > 0
	}
	return lacksRolls
}

// addGainingSources adds two sources for each stock of a pool: the one that gains most, and any one that gains.
// Without the second, all stocks would crowd onto one machine in each round. It reports whether it added any.
//
// It also raises rents until no source with a limit gains, so that they give a fair bound if no round follows.
func (g *programme) addGainingSources(meter *effort.Meter, r *Relaxation) (added bool) {
	const sourceWork = 40
	meter.Spend(sourceWork * len(g.entered))
	n := g.network
	raised := make([]float64, len(r.Rents))
	for _, pool := range n.pools {
		for sources := range n.byStock(pool) {
			sizePrice, knifePrice := pool.pricesAt(n.weights[n.problem.Sources[sources[0]].Stock])
			var best, drawn int32
			bestGain := 0.0
			gaining := 0
			for _, k := range sources {
				source := &n.problem.Sources[k]
				gain := sizePrice*n.capacities[k].size + knifePrice*n.capacities[k].lanes - n.rollCost(pool, k) - r.Rent(source)
				if gain <= leastGain*g.money || g.entered[k] {
					continue
				}
				if total := n.tightest(source); n.problem.Totals[total] != method.Unlimited {
					raised[total] = max(raised[total], gain)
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
				g.addSource(pool, best)
				g.addSource(pool, drawn)
				added = true
			}
		}
	}
	for total, rise := range raised {
		r.Rents[total] += rise
	}
	return added
}

// tightest returns the total of a source that allows the fewest rolls.
func (n *network) tightest(source *method.Source) int32 {
	tightest := source.Totals[0]
	for _, total := range source.Totals {
		if n.problem.Totals[total] < n.problem.Totals[tightest] {
			tightest = total
		}
	}
	return tightest
}
