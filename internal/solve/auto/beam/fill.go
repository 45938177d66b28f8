package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file chooses the lanes for a lot. That is a knapsack in which each count of an
// item's lanes has a gain of its own. A rent on the space makes the items independent, and
// gives a bound and a first choice. Most lots end at that bound; the rest go on in depart.go.

const (
	// The rent is sought in rentRounds at most, until the bound is within rentTolerance of a setting.
	// Its first step is rentStep of a setting over the deckle, and grows by rentGrowth.
	rentRounds    = 30
	rentTolerance = 0.01
	rentStep      = 0.2
	rentGrowth    = 4
	// The last rents are kept in rentSlots, where those of two sources lie sourceStride apart.
	rentSlots    = 1024
	sourceStride = 197
	// endCounts is the counts of one item that are tried at each end of their range.
	endCounts = 40
	// The work of a lot, and of weighing one count for the first time and again.
	lotWork  = 60
	gainWork = 8
	rentWork = 3
)

// option is a count of an item's lanes, and by how much it lowers the estimate.
type option struct {
	gain, size float64
	count      int32
}

// offer is where the options of one item lie.
type offer struct{ item, from, to int32 }

// filler holds the knapsack in hand.
type filler struct {
	options []option
	offers  []offer
	counts  []int32 // by item
	lanes   method.Lanes
	rents   [rentSlots]float64 // for each unit of a lot's bulk
	departures
}

func (f *filler) reset(items int) {
	f.offers = f.offers[:0]
	f.counts = make([]int32, items)
	f.moved = make([]bool, items)
	f.usual = 0
	clear(f.rents[:])
}

// fill proposes the best settings for the lot, and reports whether a larger lot could have any.
func (s *Search) fill() bool {
	before := s.parent.estimate + s.lot.charge
	memory := s.lastRent()
	rent := *memory * s.lot.bulk
	gain, reach := s.weigh(rent)
	if reach < s.lot.MinSize || before-gain >= s.threshold {
		return reach >= s.lot.MinSize
	}
	best := s.settleRent(rent, before-s.threshold)
	*memory = best.rent / s.lot.bulk
	if before-best.gain < s.threshold {
		s.explore(best.rent, before-best.gain, int64(best.space))
	}
	return true
}

// lastRent returns the slot of a lot like this one.
func (s *Search) lastRent() *float64 {
	like := s.lot.portions[0]
	if len(s.lot.portions) > 1 {
		like = portion{int32(s.lot.MaxSize % rentSlots), len(s.lot.portions)}
	}
	rent := &s.rents[(like.rolls+sourceStride*int(like.source))%rentSlots]
	if *rent == 0 {
		*rent = s.lot.cost / s.lot.bulk / float64(s.lot.MaxSize)
	}
	return rent
}

// weigh lists the lot's options. It returns their gain at some rent, and the size that they could fill.
func (s *Search) weigh(rent float64) (gain float64, reach int64) {
	for _, old := range s.offers {
		s.counts[old.item] = 0
	}
	lot := &s.lot
	parent := &s.parent
	options := s.options[:0]
	offers := s.offers[:0]
	for _, i := range parent.live {
		o := &s.items[i]
		made := parent.made[i]
		step := lot.times * lot.yields[i]
		if step == 0 || step > o.room-made || o.size > lot.MaxSize {
			continue
		}
		// The parent's plane may price the item otherwise than its outlook does.
		premium := s.planes.item[i][parent.plane] - o.price
		left := max(0, o.target-made)
		from := len(options)
		best := 0.0
		cost := float64(lot.times) * lot.costs[i]
		size := int64(0)
		for count := 1; count*step <= o.room-made && size+o.size <= lot.MaxSize && len(options)-from < 2*endCounts; count++ {
			if count == endCounts {
				count = max(count, min((o.room-made)/step, int(lot.MaxSize/o.size), left/step+1)-endCounts)
			}
			size = int64(count) * o.size
			own := parent.toGo[i] - o.toGo(made+count*step) + premium*float64(min(count*step, left)) - float64(count)*cost
			options = append(options, option{own, float64(size), int32(count)})
			own -= rent * float64(size)
			if own > best {
				best = own
			}
		}
		offers = append(offers, offer{i, int32(from), int32(len(options))})
		gain = gain + best
		reach = reach + size
	}
	s.options = options
	s.offers = offers
	s.solver.Meter.Spend(lotWork + len(parent.live) + gainWork*len(options))
	return gain + rent*float64(lot.MaxSize), reach
}

// choice is the best counts at some rent: their gain with the rent of the whole deckle, and the space that they leave.
type choice struct{ rent, gain, space float64 }

// choose sets the counts.
func (s *Search) choose(rent float64) choice {
	c := choice{rent, rent * float64(s.lot.MaxSize), float64(s.lot.MaxSize)}
	for _, offer := range s.offers {
		best := 0.0
		size := 0.0
		count := int32(0)
		for _, o := range s.options[offer.from:offer.to] {
			if own := o.gain - rent*o.size; own > best {
				best = own
				size = o.size
				count = o.count
			}
		}
		s.counts[offer.item] = count
		c.gain = c.gain + best
		c.space = c.space - size
	}
	s.solver.Meter.Spend(rentWork * len(s.options))
	return c
}

// settleRent moves the rent to where the gain is least, and so the best bound, by cutting
// planes. It gives up once the gain is no more than enough.
func (s *Search) settleRent(rent, enough float64) choice {
	var low, high choice // the last that left too little space, and too much
	step := rentStep * s.worth / float64(s.lot.MaxSize)
	least := math.Inf(-1)
	for round := 1; ; round++ {
		c := s.choose(rent)
		if c.gain <= enough || c.space == 0 || (c.space > 0 && rent == 0) || c.gain-least < rentTolerance*s.worth || round == rentRounds {
			return c
		}
		if c.space < 0 {
			low = c
		} else {
			high = c
		}
		if low.space == 0 || high.space == 0 {
			rent = max(0, rent-math.Copysign(step, c.space))
			step = rentGrowth * step
			continue
		}
		rent = (high.gain - low.gain + low.space*low.rent - high.space*high.rent) / (low.space - high.space)
		least = low.gain + low.space*(rent-low.rent)
	}
}
