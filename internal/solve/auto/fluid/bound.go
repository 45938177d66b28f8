package fluid

import (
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
	r.Prices, r.Bound = n.lagrangian(r, tariffs, 1)
	r.Losses = n.losses(r, tariffs)
	if lacksRolls {
		// Without any money, a bound above 0 is a proof that there is no solution (Farkas's lemma).
		if _, bound := n.lagrangian(r, n.tariffs(r, 0), 0); bound > 0 {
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
			t.perLane = pool.knifePrice * n.weights[t.stock]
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

// lagrangian returns the items' prices and the bound
//
//	Σ price·Min + Σ min(0, price − value)·surplus − Σ rent·total + changes − free settings
//
// Each width that is cut pays its share of one change. Its items share that equally. A firm item pays the
// lowest rate of all in any case. Beyond that an item pays a source's rate for the part of its Max made there.
func (n *network) lagrangian(r *Relaxation, tariffs [][]tariff, money float64) (prices []float64, bound float64) {
	p := n.problem
	magnitude := 0.0
	add := func(term float64) {
		bound += term
		magnitude += math.Abs(term)
	}
	lowestRate := math.MaxFloat64
	for _, t := range slices.Concat(tariffs...) {
		lowestRate = min(lowestRate, t.change)
	}
	itemsOfWidth := make([]float64, len(p.Items))
	for i := range p.Items {
		itemsOfWidth[p.Items[i].Lead]++
	}
	prices = make([]float64, len(p.Items))
	for i := range p.Items {
		item := &p.Items[i]
		share := float64(item.Size) / itemsOfWidth[item.Lead]
		paidRate := 0.0
		if item.Min > 0 {
			paidRate = lowestRate
		}
		price := n.leastCharge(tariffs, i, money, share/float64(max(1, item.Max)), paidRate)
		if math.IsInf(price, 1) { // no source takes it
			if item.Min > 0 {
				return prices, price
			}
			continue
		}
		prices[i] = price
		add(price*float64(item.Min) + paidRate*share)
		for _, tier := range item.Tiers {
			add(min(0, price-money*tier.Value) * float64(tier.Count))
		}
	}
	for total, rent := range r.Rents {
		add(-rent * float64(p.Totals[total]))
	}
	for _, machine := range p.Machines {
		if machine.FirstFree || machine.OnKnives != nil {
			add(-money * machine.ChangeCost)
		}
	}
	return prices, bound - relativeError*magnitude
}

// leastCharge returns the least that any tariff charges for one unit of an item, which has some size in a setting.
func (n *network) leastCharge(tariffs [][]tariff, i int, money, sizeInSetting, paidRate float64) float64 {
	item := &n.problem.Items[i]
	least := math.Inf(1)
	for at, pool := range n.pools {
		if pool.yields[i] == 0 || !n.admits(pool, i) {
			continue
		}
		for k := range tariffs[at] {
			t := &tariffs[at][k]
			if yield := item.Yields[t.stock]; yield > 0 {
				least = min(least, t.of(item, money)/float64(yield)+(t.change-paidRate)*sizeInSetting)
			}
		}
	}
	return least
}

// losses returns the relaxation's Losses, once it has its prices.
func (n *network) losses(r *Relaxation, tariffs [][]tariff) []float64 {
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
					paid[k] = max(paid[k], 1+(r.Prices[i]*float64(yield)-t.of(item, 1))/charge)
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
