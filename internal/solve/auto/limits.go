package auto

import "math"

// tighten narrows the totals by what the demands and the cutoff imply, and
// reports whether a solution under the cutoff may remain.
func (n *node) tighten(cutoff float64) bool {
	const slack = 1e-9 // keeps a whole quotient from being rounded the wrong way
	var need, room, earnings, material float64
	pieces, drawable, waiting := 0, 0, 0
	for i := range n.items {
		want := &n.items[i]
		if want.room < n.minRun {
			if want.room = 0; want.need > 0 {
				return false
			}
		}
		size := float64(n.model.items[i].size)
		need, room, pieces = need+size*float64(want.need), room+size*float64(want.room), pieces+want.room
		for count, value := range n.surplus(i) {
			earnings += float64(count) * max(0, value)
			material += float64(count) * min(0, n.perSize*size-value)
		}
	}
	for _, stock := range n.stocks {
		drawable += stock.hi
	}
	for _, p := range n.pending {
		waiting += p.rolls
	}
	n.reach = int(min(float64(pieces), room/float64(n.low)*(1+slack)))
	if drawable < unlimited {
		n.rolls.hi = min(n.rolls.hi, drawable-waiting)
	}
	n.mostRolls = min(n.reach, n.rolls.hi)
	fewest := max(n.rolls.lo, int(math.Ceil(min(unlimited, need/float64(n.high)*(1-slack)))))
	budget := cutoff - n.cost - float64(waiting)*n.cheapest + n.noise
	if n.cheapest > 0 {
		n.mostRolls = int(math.Floor(min(float64(n.mostRolls), (budget+earnings)/n.cheapest*(1+slack))))
	}
	n.waste = float64(n.mostRolls)*float64(n.high)*(1+slack) - need
	if n.wholeRuns {
		n.settings.hi = min(n.settings.hi, n.mostRolls/n.minRun)
		if n.setup > 0 {
			least := max(material+need*n.perSize, float64(fewest)*n.cheapest-earnings)
			most := (budget - least + 1e-12*(earnings+need*n.perSize)) / n.setup
			n.settings.hi = int(math.Floor(max(-1, min(float64(n.settings.hi), most+slack))))
		}
		if n.settings.hi < max(n.settings.lo, min(fewest, 1)) {
			return false
		}
	}
	return fewest <= n.mostRolls
}

// ceiling returns a cost above that of every solution.
func (n *node) ceiling() float64 {
	sum := n.cost + n.unit()
	for i, want := range n.items {
		sum += float64(want.room) * (n.rollUnit + n.setup)
		for count, value := range n.surplus(i) {
			sum -= float64(count) * min(0, value)
		}
	}
	return sum
}
