package bulk

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// pass builds one solution.
type pass struct {
	planner *Planner
	problem *method.Problem
	params  *Params

	demands   []demand
	rollsLeft []int     // by total
	settings  []int     // by machine: how many it has had
	stocks    []int32   // by their most promising source
	onMachine [][]int32 // the planner's ranking, by machine. Sources are dropped as they run out
	onStock   [][]int32 // the same, by stock

	runs method.Solution
	cost float64 // of their rolls and changes

	scratch scratch
}

func (b *Planner) newPass() *pass {
	p := b.problem
	s := &pass{
		planner: b, problem: p, params: b.params,
		demands:   slices.Clone(b.demands),
		rollsLeft: slices.Clone(p.Totals),
		settings:  make([]int, len(p.Machines)),
		onStock:   make([][]int32, len(p.Stocks)),
		onMachine: make([][]int32, len(p.Machines)),
	}
	for i := range s.demands {
		if _, place := math.Modf(float64(i) * math.Phi); place >= b.appetite { // the places spread evenly from 0 to 1
			s.demands[i].aim(false, b.params.Samples)
		}
	}
	for _, k := range b.ranking {
		source := &p.Sources[k]
		if s.onStock[source.Stock] == nil {
			s.stocks = append(s.stocks, source.Stock)
		}
		s.onMachine[source.Machine] = append(s.onMachine[source.Machine], k)
		s.onStock[source.Stock] = append(s.onStock[source.Stock], k)
	}
	return s
}

// run finishes one lead after another. The firm ones come first, as rolls may run out.
func (s *pass) run() {
	leads := s.byUrgency()
	for _, firm := range []bool{true, false} {
		for _, lead := range leads {
			d := &s.demands[lead]
			for d.open && (d.made < d.terms.Min || !firm) && !s.planner.meter.Stopped() {
				best := s.bestFor(lead)
				if best == nil || (d.made >= d.terms.Min && !s.pays(best)) {
					break
				}
				s.cut(best)
			}
		}
	}
}

// byUrgency returns the items, the most urgent first. A wide one is urgent, as it is hard to place later.
func (s *pass) byUrgency() []int32 {
	items := make([]int32, len(s.demands))
	for i := range items {
		items[i] = int32(i)
	}
	slices.SortStableFunc(items, func(x, y int32) int { return cmp.Compare(s.urgency(y), s.urgency(x)) })
	return items
}

func (s *pass) urgency(i int32) float64 {
	return s.planner.urgency[i] + s.params.WideUrgency*float64(s.problem.Items[i].Size)/s.planner.rollSize
}

// bestFor returns the filled run that loses least among some that have a lead, or nil.
// While that loses much, it tries again without the stocks that it has started from.
func (s *pass) bestFor(lead int32) (best *run) {
	var tried []*run
	sources := s.sourcesFor(lead, false)
	for _, try := range s.params.Tries {
		if best != nil && best.loss < s.planner.haste*try.Above {
			break
		}
		if try.Others {
			sources = slices.DeleteFunc(sources, func(k int32) bool {
				return slices.ContainsFunc(tried, func(r *run) bool { return r.parts[0].source == k })
			})
		}
		choice := sources
		if try.Remnant {
			choice = s.sourcesFor(lead, true)
		}
		r := s.drawUp(lead, try.Lanes, choice)
		if r == nil || (try.Deckles == 0 && slices.ContainsFunc(tried, r.hasSameRolls)) {
			continue
		}
		tried = append(tried, &run{parts: slices.Clone(r.parts)})
		if s.fill(r, lead, try.Deckles) && (best == nil || r.loss < best.loss) {
			best = r
		}
	}
	if best != nil {
		s.lengthen(best)
	}
	return best
}

// costOf returns what the rolls and the setting of a filled run cost.
func (s *pass) costOf(r *run) float64 {
	cost := 0.0
	if machine := &s.problem.Machines[r.machine]; s.settings[r.machine] > 0 || !machine.FirstFree {
		cost = machine.ChangeCost
	}
	for _, part := range r.parts {
		source := &s.problem.Sources[part.source]
		rollCost := source.Cost
		for _, lane := range r.lanes {
			rollCost += float64(lane.Count) * s.problem.Items[lane.Item].Cost(source)
		}
		cost += float64(part.rolls) * rollCost
	}
	return cost
}

// pays reports whether a run earns more than it costs. A unit that is firm earns its price.
func (s *pass) pays(r *run) bool {
	earned := 0.0
	for _, lane := range r.lanes {
		d := &s.demands[lane.Item]
		tiers := s.problem.Items[lane.Item].Tiers
		after := d.made + int(lane.Count)*s.yield(r, lane.Item)
		earned += method.Worth(tiers, after-d.terms.Min) - method.Worth(tiers, d.made-d.terms.Min)
		earned += d.price * float64(min(after, d.terms.Min)-min(d.made, d.terms.Min))
	}
	return earned > s.costOf(r)
}

// cut adds a filled run to the solution.
func (s *pass) cut(r *run) {
	s.cost += s.costOf(r)
	s.settings[r.machine]++
	var setting method.Lanes
	for _, lane := range r.lanes {
		setting = setting.Plus(s.problem.Items[lane.Item].Lead, lane.Count)
		d := &s.demands[lane.Item]
		units := int(lane.Count) * s.yield(r, lane.Item)
		d.deliver(units)
		d.worth += d.price * float64(units)
		d.lost += d.price * float64(units) * r.loss
	}
	for _, part := range r.parts {
		s.runs = append(s.runs, method.Run{Setting: setting, Lanes: r.lanes, Machine: r.machine, Source: part.source, Rolls: part.rolls})
		for _, total := range s.problem.Sources[part.source].Totals {
			if s.rollsLeft[total] != method.Unlimited {
				s.rollsLeft[total] -= part.rolls
			}
		}
	}
}

func (s *pass) outcome() Outcome {
	outcome := Outcome{Runs: s.runs.Merged(), Complete: true, Cost: s.cost}
	for i := range s.demands {
		d := &s.demands[i]
		outcome.Complete = outcome.Complete && d.made >= d.terms.Min
		outcome.Cost -= method.Worth(s.problem.Items[i].Tiers, d.made-d.terms.Min)
	}
	return outcome
}
