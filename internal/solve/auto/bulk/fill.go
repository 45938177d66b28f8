package bulk

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/method"
)

// scratch is the memory that one fill after another uses.
type scratch struct {
	yields  []int // by item: of one lane along the run; 0 if some part bars it
	open    []offer
	fillers []offer
	sample  []int32
	problem knapsack.Problem
	extra   []float64
}

// offer is an item that has room for a lane along a run.
type offer struct {
	item int32
	// appeal is the most that its lanes are worth, against their share of the run's price.
	appeal float64
}

// fill chooses the lanes of a run, with a lead among them, and reports whether there are any.
// It may move the run to one of so many other stocks, if some lanes suit that better.
func (s *pass) fill(r *run, lead int32, otherDeckles int) bool {
	deckle := s.jointDeckle(r)
	s.loadYields(r)
	price, fullPrice := s.pricesOf(r)
	sample := s.sample(r, lead, &deckle, fullPrice)
	problem := &s.scratch.problem
	*problem = knapsack.Problem{MinRun: 1, MaxRun: 1, Items: problem.Items[:0], Stocks: problem.Stocks[:0]}
	problem.Stocks = append(problem.Stocks, knapsack.Stock{Deckle: deckle, Price: price})
	sources := s.standInsFor(r, sample, otherDeckles)
	for _, k := range sources[1:] {
		own := &s.problem.Sources[k].Deckle
		problem.Stocks = append(problem.Stocks, knapsack.Stock{Deckle: *own, Price: float64(r.rolls()) * s.planner.rollPrices[k]})
		deckle.MaxSize = max(deckle.MaxSize, own.MaxSize)
	}
	s.scratch.extra = s.scratch.extra[:0]
	for _, i := range sample {
		bonus := 0.0
		if i == lead { // so high that the knapsack takes it if it can
			bonus = s.params.LeadBonus*fullPrice + s.demands[lead].stranded
		}
		problem.Items = append(problem.Items, s.knapsackItem(r, i, &deckle, bonus))
	}
	solver := s.planner.knapsack
	before := solver.Work
	found, _ := solver.Best(problem, math.Inf(-1), 1, s.params.KnapsackWork)
	s.planner.meter.Work += solver.Work - before
	if len(found) == 0 {
		return false
	}
	r.parts[0].source = sources[found[0].Stock]
	for _, lane := range found[0].Setting {
		r.lanes = r.lanes.Plus(sample[lane.Item], lane.Count)
	}
	r.loss = s.lossOf(r)
	return r.lanes.Count(lead) > 0
}

// pricesOf returns the price of a run's rolls without lanes, and when they are full.
func (s *pass) pricesOf(r *run) (empty, full float64) {
	for _, part := range r.parts {
		empty += float64(part.rolls) * s.planner.rollPrices[part.source]
		full += float64(part.rolls) * s.planner.fullPrice(part.source)
	}
	return empty, full
}

// lossOf returns the loss of the run that has just been filled.
func (s *pass) lossOf(r *run) float64 {
	lost, fullPrice := s.pricesOf(r)
	lost += s.planner.settingWorth(&s.problem.Machines[r.machine])
	for _, lane := range r.lanes {
		count := int(lane.Count)
		lost -= s.demands[lane.Item].value(count*s.scratch.yields[lane.Item]) - float64(count)*s.laneCost(r, lane.Item)
	}
	return lost / fullPrice
}

// jointDeckle returns what all the parts of a run allow.
func (s *pass) jointDeckle(r *run) method.Deckle {
	joint := s.problem.Sources[r.parts[0].source].Deckle
	for _, part := range r.parts[1:] {
		deckle := &s.problem.Sources[part.source].Deckle
		joint.MinSize = max(joint.MinSize, deckle.MinSize)
		joint.MaxSize = min(joint.MaxSize, deckle.MaxSize)
		for k := range joint.Most {
			joint.Least[k] = max(joint.Least[k], deckle.Least[k])
			joint.Most[k] = min(joint.Most[k], deckle.Most[k])
		}
	}
	return joint
}

func (s *pass) loadYields(r *run) {
	yields := slices.Grow(s.scratch.yields[:0], len(s.demands))[:len(s.demands)]
	for k, part := range r.parts {
		for i, yield := range s.planner.yields[s.problem.Sources[part.source].Stock] {
			switch {
			case k == 0 || yield == 0:
				yields[i] = part.rolls * yield
			case yields[i] > 0:
				yields[i] += part.rolls * yield
			}
		}
	}
	s.scratch.yields = yields
	const yieldWork = 2
	s.planner.meter.Spend(yieldWork * len(r.parts) * len(yields))
}

// laneCost returns what one lane of an item adds to the cost of a run.
func (s *pass) laneCost(r *run, i int32) (cost float64) {
	for _, part := range r.parts {
		cost += float64(part.rolls) * s.problem.Items[i].Cost(&s.problem.Sources[part.source])
	}
	return cost
}

// sample picks the items for a run's knapsack: the lead, some that are open, and a few others to fill the gaps.
func (s *pass) sample(r *run, lead int32, deckle *method.Deckle, fullPrice float64) []int32 {
	const offerWork = 25
	source := &s.problem.Sources[r.parts[0].source]
	pricePerSize := fullPrice / float64(deckle.MaxSize)
	open := s.scratch.open[:0]
	fillers := s.scratch.fillers[:0]
	sample := s.scratch.sample[:0]
	for i, yield := range s.scratch.yields {
		d := &s.demands[i]
		if yield == 0 || d.made+yield > d.terms.Max {
			continue
		}
		item := &s.problem.Items[i]
		lanePrice := pricePerSize * float64(item.Size)
		switch {
		case item.Size > deckle.MaxSize || item.Barred.Has(r.machine) || !item.Classes.Admits(&source.Classes):
		case int32(i) == lead:
			sample = append(sample, lead)
		case d.open:
			open = append(open, offer{int32(i), d.bestLane(yield, int(deckle.MaxSize/item.Size))/lanePrice + s.planner.urgency[i]})
		default:
			fillers = append(fillers, offer{int32(i), d.bestLane(yield, 1) / lanePrice})
		}
	}
	s.planner.meter.Spend(len(s.demands) + offerWork*(len(open)+len(fillers)))
	sample = s.appendBest(sample, open, s.params.SampleSize-s.params.Fillers)
	sample = s.appendBest(sample, fillers, s.params.SampleSize-len(sample))
	s.scratch.open = open
	s.scratch.fillers = fillers
	s.scratch.sample = sample
	return sample
}

// bestLane returns the most that each of some lanes is worth.
// It tries one lane, and the numbers that come nearest to the target.
func (d *demand) bestLane(yield, mostLanes int) float64 {
	best := d.value(yield)
	short := (d.target - d.made) / yield
	for lanes := max(2, short); lanes <= min(short+1, mostLanes) && d.made+lanes*yield <= d.terms.Max; lanes++ {
		best = max(best, d.value(lanes*yield)/float64(lanes))
	}
	return best
}

// appendBest divides some offers into so many stretches, and appends the item with most appeal of each.
// Items come by width, so the sample has all widths.
func (s *pass) appendBest(sample []int32, offers []offer, count int) []int32 {
	count = min(count, len(offers))
	for k := range count {
		stretch := offers[k*len(offers)/count : (k+1)*len(offers)/count]
		best := stretch[s.planner.meter.Random.IntN(len(stretch))]
		for _, other := range stretch {
			if other.appeal > best.appeal+s.params.AppealTolerance {
				best = other
			}
		}
		sample = append(sample, best.item)
	}
	return sample
}

// knapsackItem states an item for a run's knapsack, with a bonus for having any lanes.
func (s *pass) knapsackItem(r *run, i int32, deckle *method.Deckle, bonus float64) knapsack.Item {
	item := &s.problem.Items[i]
	d := &s.demands[i]
	yield := s.scratch.yields[i]
	lane := knapsack.Item{Size: item.Size, Uses: item.Uses[r.machine], Value: -s.laneCost(r, i)}
	lane.Room = min((d.terms.Max-d.made)/yield, int(deckle.MaxSize/item.Size), s.params.MaxLanes)
	const laneWork = 20
	s.planner.meter.Spend(laneWork * lane.Room)
	from := len(s.scratch.extra)
	for count := 1; count <= lane.Room; count++ {
		units := count * yield
		wanted := max(0, min(units, d.target-d.made))
		s.scratch.extra = append(s.scratch.extra, bonus+d.value(units)+s.urgency(i)*d.price*float64(wanted))
	}
	lane.Extra = s.scratch.extra[from:]
	return lane
}
