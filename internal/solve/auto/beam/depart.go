package beam

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file turns a lot's first choice into settings. It tries the departures from it that
// lose least, adding lanes while there is space and dropping them while there is too little
// (Pisinger 1995). So it never strays far from a full deckle.

const (
	// A lot gets stepsEach for each setting that it is asked for, and gives at most spare times as many.
	stepsEach = 500
	spare     = 2
	// A visit counts visitSteps, and a proposal that fails failedSteps. A step takes stepWork.
	visitSteps  = 5
	failedSteps = 30
	stepWork    = 4
	// The loss allowed starts at firstLoss of a setting, and grows by lossGrowth.
	firstLoss  = 0.1
	lossGrowth = 2
	// Where lanes are few the bound is far off, so it starts at usualShare of the usual if that is more.
	// The last lot has usualWeight in that.
	usualShare  = 0.25
	usualWeight = 0.1
	// A setting has at most mostDepartures. The steps run out before mostListed of either kind are tried.
	mostDepartures = 10
	mostListed     = 128
	// listWork is the work of listing one.
	listWork = 20
)

// departure changes the count of one item from the first choice.
type departure struct {
	loss        float64
	size        int64
	uses        method.Uses
	item, count int32
}

// departures is the state of the search among them.
type departures struct {
	adds, drops []departure // the cheapest first
	moved       []bool      // by item
	uses        method.Uses

	rent, bound float64 // of a unit of size; on the estimate
	// This pass is for the settings whose loss against the bound is from least to below most.
	least, most   float64
	usual         float64 // the most of the passes that have found settings
	steps, wanted int     // left
}

// explore proposes settings near the first choice, which leaves so much space, in passes of growing loss.
func (s *Search) explore(rent, bound float64, space int64) {
	allowed := s.threshold - bound
	s.rent = rent
	s.bound = bound
	s.steps = stepsEach * s.each
	s.wanted = spare * s.each
	s.list(allowed)
	s.least = math.Inf(-1)
	s.most = min(allowed, max(firstLoss*s.worth, s.usual*usualShare))
	lastPass := 0.0
	for s.steps > 0 && s.least < allowed && s.wanted > (spare-1)*s.each {
		lastPass = s.most
		s.visit(s.adds, s.drops, 0, space, 0)
		s.least = s.most
		s.most = min(allowed, s.most*lossGrowth)
	}
	if s.wanted < spare*s.each {
		s.usual += usualWeight * (lastPass - s.usual)
	}
	s.solver.Meter.Spend(stepWork * (stepsEach*s.each - s.steps))
}

// list finds the departures that lose less than allowed, and the uses of the first choice.
func (s *Search) list(allowed float64) {
	s.adds = s.adds[:0]
	s.drops = s.drops[:0]
	s.uses = method.Uses{}
	for _, offer := range s.offers {
		i := offer.item
		options := s.options[offer.from:offer.to]
		chosen := s.counts[i]
		lane := &s.task.Restriction.Subproblem.Items[i].Uses[s.lot.machine]
		best := 0.0
		for _, o := range options {
			if o.count == chosen {
				best = o.gain - s.rent*o.size
			}
		}
		add := func(count int32, loss float64) {
			if loss >= allowed {
				return
			}
			d := departure{loss, int64(count-chosen) * s.items[i].size, usesBetween(lane, chosen, count), i, count - chosen}
			if d.count > 0 {
				s.adds = insert(s.adds, d)
			} else if d.count < 0 {
				s.drops = insert(s.drops, d)
			}
		}
		add(0, best)
		for _, o := range options {
			add(o.count, best-o.gain+s.rent*o.size)
		}
		for r, use := range usesBetween(lane, 0, chosen) {
			s.uses[r] += use
		}
	}
	s.solver.Meter.Spend(2*gainWork*len(s.options) + listWork*(len(s.adds)+len(s.drops)))
}

// insert adds to a list that is in order of loss, and drops its last if it is full.
func insert(list []departure, d departure) []departure {
	if len(list) < mostListed {
		list = append(list, d)
	} else if d.loss >= list[mostListed-1].loss {
		return list
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].loss > d.loss; at-- {
		list[at] = list[at-1]
	}
	list[at] = d
	return list
}

// usesBetween returns what going from one count of lanes to another adds to the uses.
func usesBetween(lane *method.Uses, from, to int32) (uses method.Uses) {
	for r, use := range lane {
		uses[r] = use * (to - from)
		if method.Resources[r].PerWidth {
			uses[r] = use * (min(to, 1) - min(from, 1))
		}
	}
	return uses
}

// visit proposes the present counts if they will do, and departs from them further.
func (s *Search) visit(adds, drops []departure, loss float64, space int64, depth int) {
	over := space < 0
	for r := range s.uses {
		over = over || s.uses[r] > s.lot.Most[r]
	}
	list := drops
	s.steps -= visitSteps
	if !over {
		list = adds
		s.consider(loss+s.rent*float64(space), space)
	}
	for k := 0; k < len(list) && loss+list[k].loss < s.most && s.steps > 0 && depth < mostDepartures; k++ {
		d := &list[k]
		s.steps--
		if over {
			drops = list[k+1:]
		} else {
			adds = list[k+1:]
		}
		// Most departures neither fit nor leave enough for another.
		margin := s.most - loss - d.loss
		left := space - d.size
		next := adds
		if left < 0 {
			next = drops
		}
		fits := left >= 0 && s.rent*float64(left) < margin
		if (fits || (len(next) > 0 && next[0].loss < margin)) && !s.moved[d.item] {
			s.depart(d, 1)
			s.visit(adds, drops, loss+d.loss, left, depth+1)
			s.depart(d, -1)
		}
	}
}

func (s *Search) consider(loss float64, space int64) {
	switch {
	case loss >= s.most || loss < s.least || !s.lot.Takes(s.lot.MaxSize-space, &s.uses):
	case !s.propose(s.bound + loss):
		s.steps -= failedSteps
	default:
		s.wanted--
		if s.wanted == 0 {
			s.most = math.Inf(-1)
		}
	}
}

// depart makes a departure, or with a sign of −1 takes it back.
func (f *filler) depart(d *departure, sign int32) {
	f.moved[d.item] = sign > 0
	f.counts[d.item] = f.counts[d.item] + sign*d.count
	for r := range d.uses {
		f.uses[r] += sign * d.uses[r]
	}
}
