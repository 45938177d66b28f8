package fluid

import (
	"cmp"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
)

// This file has the items' rows and columns of the LP.

// pointsOf returns the lanes of an item at each level of each pool, at the levels' prices.
// The result is valid until the next call.
func (g *programme) pointsOf(i int) []point {
	n := g.network
	g.points = g.points[:0]
	for at, pool := range n.pools {
		if pool.yields[i] == 0 || !n.admits(pool, i) {
			continue
		}
		for k, level := range pool.levels {
			lane := point{yield: pool.yields[i] * level.weight, pool: int32(at), level: int32(k)}
			lane.cost = g.laneCost(i, lane) + level.sizePrice*float64(n.problem.Items[i].Size) + level.knifePrice
			g.points = append(g.points, lane)
		}
	}
	return g.points
}

// laneCost returns the cost in the LP of one lane of an item.
func (g *programme) laneCost(i int, lane point) float64 {
	n := g.network
	item := &n.problem.Items[i]
	pool := n.pools[lane.pool]
	cost := pool.sizeCost * pool.levels[lane.level].weight * float64(item.Size)
	if item.Costs != nil {
		cost += item.Costs[n.problem.Sources[pool.sources[0]].Stock]
	}
	return cost
}

// addItems adds the items' rows, and then their columns.
func (g *programme) addItems() {
	items := g.network.problem.Items
	units := make([]float64, len(items)) // in which a row counts: its item's largest lanes
	for i := range items {
		for _, lane := range g.pointsOf(i) {
			units[i] = max(units[i], lane.yield)
		}
		units[i] = cmp.Or(units[i], 1)
		need := float64(items[i].Min) / units[i]
		if g.network.isLumpy(i) {
			need = 1
		}
		g.itemRows = append(g.itemRows, g.solver.AddRow(need, need, true))
	}
	for i := range items {
		if g.network.isLumpy(i) {
			g.addFirstMixes(i)
		} else {
			g.addLanes(i, units[i])
		}
	}
}

// addLanes adds the columns of an item whose lanes may be fractions.
func (g *programme) addLanes(i int, unit float64) {
	item := &g.network.problem.Items[i]
	own := g.itemRows[i : i+1]
	if item.Min > 0 {
		g.lacks = append(g.lacks, g.solver.AddColumn(lackCost, float64(item.Min)/unit, own, []float64{1}, false))
	}
	for _, tier := range item.Tiers {
		g.solver.AddColumn(-tier.Value*unit/g.money, float64(tier.Count)/unit, own, []float64{-1}, false)
	}
	for _, lane := range g.pointsOf(i) {
		g.column.start(g.itemRows[i], lane.yield/unit)
		g.column.use(g.levelOf(lane), float64(item.Size)/g.size, 1)
		g.add(g.laneCost(i, lane))
	}
}

func (g *programme) levelOf(lane point) *level { return &g.network.pools[lane.pool].levels[lane.level] }

// addFirstMixes gives a lumpy item a column without lanes, and its best mix between each two neighbouring levels.
func (g *programme) addFirstMixes(i int) {
	demand := demandOf(&g.network.problem.Items[i], 1)
	if own := g.itemRows[i : i+1]; demand.Min > 0 {
		g.lacks = append(g.lacks, g.solver.AddColumn(lackCost, 1, own, []float64{1}, false))
	} else {
		g.solver.AddColumn(0, 1, own, []float64{1}, false)
	}
	points := g.pointsOf(i)
	for k, lane := range points {
		if lane.level == 0 {
			continue
		}
		if m := Curve(points[k-1:k+1]).bestMix(&demand, 0, 1); !math.IsInf(m.cost, 1) {
			g.addMix(i, &demand, m)
		}
	}
}

// addGainingMixes adds each lumpy item's best mix, if that gains. It reports whether it added any.
func (g *programme) addGainingMixes(meter *effort.Meter) (added bool) {
	const pointWork = 100
	for i, row := range g.itemRows {
		if !g.network.isLumpy(i) {
			continue
		}
		points := g.pointsOf(i)
		if len(points) == 0 {
			continue
		}
		meter.Spend(pointWork * len(points))
		demand := demandOf(&g.network.problem.Items[i], 1)
		if m := hull(points).bestMix(&demand, 0, 1); m.cost/g.money < g.solver.Dual(row)-leastGain {
			g.addMix(i, &demand, m)
			added = true
		}
	}
	return added
}

func (g *programme) addMix(i int, demand *Demand, m mix) {
	size := float64(g.network.problem.Items[i].Size) / g.size
	second := m.lanes * m.share
	first := m.lanes - second
	g.column.start(g.itemRows[i], 1)
	g.column.use(g.levelOf(m.from), first*size, first)
	g.column.use(g.levelOf(m.to), second*size, second)
	g.add(first*g.laneCost(i, m.from) + second*g.laneCost(i, m.to) - demand.worth(m.amount))
}
