package fluid

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// relativeError is more than the rounding error of a bound, as a share of the sum of its terms' sizes.
const relativeError = 1e-12

// tariff is a charge on the lanes of one stock in one pool, which never adds up to more than a roll costs with its rent.
// So the least charge for a unit of each item is a feasible dual price.
type tariff struct {
	sources []int32
	stock   int32
	perSize float64
	perLane float64
	// change is a charge for each unit of size of a setting's widths, which never adds up to more than a change costs.
	change float64
}

// byStock yields a pool's sources, one stock at a time.
func (n *network) byStock(pool *pool) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for left := pool.sources; len(left) > 0; {
			count := 1
			for count < len(left) && n.problem.Sources[left[count]].Stock == n.problem.Sources[left[0]].Stock {
				count++
			}
			if !yield(left[:count]) {
				return
			}
			left = left[count:]
		}
	}
}

// prove completes a relaxation from its rents.
func (n *network) prove(r *Relaxation, lacksRolls bool) {
	tariffs := n.tariffs(r, 1)
	var responses []response
	r.Bound, responses = n.lagrangian(r, tariffs, 1)
	for _, response := range responses {
		r.Prices = append(r.Prices, response.price)
		r.Curves = append(r.Curves, response.curve)
	}
	r.Losses = n.losses(r, tariffs, responses)
	if lacksRolls {
		// Without any money, a bound above 0 is a proof that there is no solution (Farkas's lemma).
		if bound, _ := n.lagrangian(r, n.tariffs(r, 0), 0); bound > 0 {
			r.Bound = math.Inf(1)
		}
	}
}

// tariffs returns those of each pool. All the problem's money counts so many times, which is 1 or 0.
func (n *network) tariffs(r *Relaxation, money float64) [][]tariff {
	p := n.problem
	all := make([][]tariff, len(n.pools))
	rollPrice := func(k int32) float64 { return money*p.Sources[k].Cost + r.Rent(&p.Sources[k]) }
	for at, pool := range n.pools {
		for sources := range n.byStock(pool) {
			t := tariff{sources: sources, stock: p.Sources[sources[0]].Stock, perSize: math.Inf(1), change: math.Inf(1)}
			_, t.perLane = pool.pricesAt(n.weights[t.stock])
			for _, k := range sources {
				t.perLane = min(t.perLane, rollPrice(k)/n.capacities[k].lanes)
			}
			for _, k := range sources {
				source := &p.Sources[k]
				holds := n.capacities[k]
				t.perSize = min(t.perSize, money*source.SizeCost+(rollPrice(k)-t.perLane*holds.lanes)/holds.size)
				t.change = min(t.change, money*p.Machines[source.Machine].ChangeCost/holds.size)
			}
			all[at] = append(all[at], t)
		}
	}
	return all
}

// of returns the charge for one lane of an item.
func (t *tariff) of(item *method.Item, money float64) float64 {
	charge := t.perSize*float64(item.Size) + t.perLane
	if item.Costs != nil {
		charge += money * item.Costs[t.stock]
	}
	return charge
}

// response is the best that an item can do at the tariffs.
type response struct {
	cost  float64 // of its lanes, less the worth of its surplus; +Inf if it cannot be met
	gross float64 // what the sizes of those two terms exceed that of the cost by, at most
	price float64 // the least charge for a unit
	curve Curve   // of a lumpy item

	// It would pay so much for a lane, and for each unit that this yields.
	perLane float64
	perUnit float64
}

// lagrangian returns the items' responses and the bound
//
//	Σ the cost of each response − Σ rent·total + changes − free settings
//
// Each width that is cut pays its share of one change, and its items share that equally. An item pays the lowest rate
// of all if it is cut at all. Beyond that it pays a tariff's rate for the part of its Max that is made there.
func (n *network) lagrangian(r *Relaxation, tariffs [][]tariff, money float64) (bound float64, responses []response) {
	p := n.problem
	gross := 0.0
	add := func(term float64) {
		bound += term
		gross += math.Abs(term)
	}
	lowestRate := math.MaxFloat64
	for _, t := range slices.Concat(tariffs...) {
		lowestRate = min(lowestRate, t.change)
	}
	itemsOfWidth := make([]float64, len(p.Items))
	for i := range p.Items {
		itemsOfWidth[p.Items[i].Lead]++
	}
	stocks := n.stocksByWeight()
	charges := make([]float64, len(stocks))
	var points []point
	for i := range p.Items {
		item := &p.Items[i]
		share := float64(item.Size) / itemsOfWidth[item.Lead]
		n.chargeLanes(charges, tariffs, i, money, func(rate float64) float64 { return (rate - lowestRate) * share })
		points = points[:0]
		for _, s := range stocks {
			if !math.IsInf(charges[s], 1) {
				points = append(points, point{yield: float64(item.Yields[s]), cost: charges[s]})
			}
		}
		own := respond(points, demandOf(item, money), n.isLumpy(i))
		responses = append(responses, own)
		cost := own.cost + lowestRate*share
		if item.Min == 0 {
			cost = min(0, cost)
		}
		add(cost)
		gross += own.gross + money*mostLaneCosts(item)
	}
	for total, rent := range r.Rents {
		add(-rent * float64(p.Totals[total]))
	}
	for _, machine := range p.Machines {
		if machine.FirstFree || machine.OnKnives != nil {
			add(-money * machine.ChangeCost)
		}
	}
	if math.IsInf(bound, 1) {
		return bound, responses
	}
	return bound - relativeError*gross, responses
}

// mostLaneCosts returns the greatest size that an item's own Costs can add up to. They are savings, which may
// cancel the tariff and leave nothing but its rounding error.
func mostLaneCosts(item *method.Item) float64 {
	perUnit := 0.0
	for s, cost := range item.Costs {
		if yield := item.Yields[s]; yield > 0 {
			perUnit = max(perUnit, math.Abs(cost)/float64(yield))
		}
	}
	return perUnit * float64(item.Max)
}

// stocksByWeight returns the stocks in an order in which most items' yields rise, so that their lanes are quick to sort.
func (n *network) stocksByWeight() []int {
	stocks := make([]int, len(n.weights))
	for s := range stocks {
		stocks[s] = s
	}
	slices.SortStableFunc(stocks, func(a, b int) int { return cmp.Compare(n.weights[a], n.weights[b]) })
	return stocks
}

// chargeLanes sets the least charge for a lane of an item on each stock; +Inf where it has none.
// The item's whole Max would pay some amount for changes, which depends on their rate.
func (n *network) chargeLanes(charges []float64, tariffs [][]tariff, i int, money float64, forChanges func(rate float64) float64) {
	item := &n.problem.Items[i]
	for s := range charges {
		charges[s] = math.Inf(1)
	}
	perUnit := 1 / float64(max(1, item.Max))
	for at, pool := range n.pools {
		if pool.yields[i] == 0 || !n.admits(pool, i) {
			continue
		}
		for k := range tariffs[at] {
			t := &tariffs[at][k]
			if yield := item.Yields[t.stock]; yield > 0 {
				charges[t.stock] = min(charges[t.stock], t.of(item, money)+forChanges(t.change)*float64(yield)*perUnit)
			}
		}
	}
}

// demandOf returns an item's demand, whose money counts so many times.
func demandOf(item *method.Item, money float64) Demand {
	demand := Demand{Min: item.Min, Max: item.Max, Tiers: slices.Clone(item.Tiers)}
	for k := range demand.Tiers {
		demand.Tiers[k].Value *= money
	}
	return demand
}

// respond returns the cheapest way to meet a demand with some lanes, which it may reorder.
func respond(points []point, demand Demand, whole bool) response {
	if len(points) == 0 {
		return response{cost: math.Inf(1)} // which an item without a Min avoids by going uncut
	}
	best := cheapest(points)
	price := best.cost / best.yield
	amount := float64(demand.Target(price))
	r := response{cost: price*amount - demand.worth(amount), price: price, perUnit: price}
	if whole {
		r.curve = slices.Clone(hull(points))
		m := r.curve.bestMix(&demand, 0, 0)
		amount = m.amount
		r.cost = m.cost
		if m.to.yield > m.from.yield {
			r.perUnit = slope(m.from, m.to)
			r.perLane = m.from.cost - r.perUnit*m.from.yield
		}
	}
	r.gross = 2 * math.Abs(demand.worth(amount))
	return r
}

// losses returns the relaxation's Losses.
func (n *network) losses(r *Relaxation, tariffs [][]tariff, responses []response) []float64 {
	p := n.problem
	losses := slices.Repeat([]float64{math.Inf(1)}, len(p.Sources))
	for at, pool := range n.pools {
		paid := make([]float64, len(tariffs[at])) // the greatest share of each tariff that an item pays
		for i := range p.Items {
			if pool.yields[i] == 0 || !n.admits(pool, i) {
				continue
			}
			item := &p.Items[i]
			for k := range paid {
				t := &tariffs[at][k]
				charge := t.of(item, 0)
				if yield := item.Yields[t.stock]; yield > 0 && charge > 0 {
					paid[k] = max(paid[k], 1+(responses[i].perLane+responses[i].perUnit*float64(yield)-t.of(item, 1))/charge)
				}
			}
		}
		for k, t := range tariffs[at] {
			for _, index := range t.sources {
				source := &p.Sources[index]
				holds := n.capacities[index]
				losses[index] = 0
				if price := source.Cost + source.SizeCost*holds.size + r.Rent(source); price > 0 {
					losses[index] = max(0, 1-paid[k]*(t.perSize*holds.size+t.perLane*holds.lanes)/price)
				}
			}
		}
	}
	return losses
}
