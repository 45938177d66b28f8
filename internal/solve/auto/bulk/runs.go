package bulk

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// sourceWork is the work of looking at one source.
const sourceWork = 25

// run is some raw rolls of one machine that are to share a setting, and once it is filled, their lanes.
type run struct {
	machine int32
	parts   []part // of different stocks, with the same classes

	lanes method.Lanes
	loss  float64 // what the lanes are worth less than the rolls and the setting, as a share of the rolls
}

// part is the rolls that a run takes from one source.
type part struct {
	source int32
	rolls  int
}

func (r *run) hasSameRolls(other *run) bool { return slices.Equal(r.parts, other.parts) }

func (r *run) rolls() (rolls int) {
	for _, part := range r.parts {
		rolls += part.rolls
	}
	return rolls
}

// yield returns what one lane of an item gives along a whole run.
func (s *pass) yield(r *run, item int32) (units int) {
	for _, part := range r.parts {
		units += part.rolls * s.planner.yields[s.problem.Sources[part.source].Stock][item]
	}
	return units
}

// available returns the rolls that the tightest of some totals still allows.
func (s *pass) available(totals []int32) int {
	most := method.Unlimited
	for _, total := range totals {
		most = min(most, s.rollsLeft[total])
	}
	return most
}

// choose appends the first few sources of a ranking that pass a test. It drops those that it sees to have run out.
func (s *pass) choose(chosen []int32, from *[]int32, wanted int, suits func(k int32) bool) []int32 {
	ranking := *from
	seen := 0
	kept := 0
	for ; seen < len(ranking) && wanted > 0; seen++ {
		k := ranking[seen]
		source := &s.problem.Sources[k]
		if s.available(source.Totals) == 0 || s.settings[source.Machine] >= s.problem.Machines[source.Machine].MaxSettings {
			continue
		}
		ranking[kept] = k
		kept++
		if suits(k) {
			chosen = append(chosen, k)
			wanted--
		}
	}
	s.planner.meter.Spend(sourceWork * seen)
	copy(ranking[seen-kept:], ranking[:kept])
	*from = ranking[seen-kept:]
	return chosen
}

// takes reports whether an item has room for a lane on a source.
func (s *pass) takes(source *method.Source, i int32) bool {
	item := &s.problem.Items[i]
	yield := item.Yield(source)
	return yield > 0 && s.demands[i].made+yield <= item.Max && item.Size <= source.Deckle.MaxSize
}

// sourcesFor returns the best source of each of the most promising stocks that take a lead.
// A lumpy lead gets all stocks, as the right weight may matter more to it than a low cost.
func (s *pass) sourcesFor(lead int32, remnantsOnly bool) (sources []int32) {
	if remnantsOnly && s.problem.Batch.Remnant == nil {
		return nil
	}
	d := &s.demands[lead]
	yields := s.problem.Items[lead].Yields
	takesLead := func(k int32) bool {
		source := &s.problem.Sources[k]
		return (source.KeepsRemnant() || !remnantsOnly) && s.takes(source, lead)
	}
	for _, stock := range s.stocks {
		if len(sources) == s.params.Sources && d.curve == nil {
			break
		}
		if yields[stock] > 0 && d.made+yields[stock] <= d.terms.Max {
			sources = s.choose(sources, &s.onStock[stock], 1, takesLead)
		}
	}
	return sources
}

// standInsFor returns the source of a run's first part, and up to so many others that could replace it if it is the
// only one. They yield the same for some items, but for those that are too wide for them.
func (s *pass) standInsFor(r *run, items []int32, most int) []int32 {
	own := r.parts[0]
	if len(r.parts) > 1 {
		most = 0
	}
	first := &s.problem.Sources[own.source]
	return s.choose([]int32{own.source}, &s.onMachine[r.machine], most, func(k int32) bool {
		source := &s.problem.Sources[k]
		differs := func(i int32) bool {
			fits := s.problem.Items[i].Size <= source.Deckle.MaxSize
			return fits && s.planner.yields[source.Stock][i] != s.planner.yields[first.Stock][i]
		}
		hasRolls := s.available(source.Totals) >= own.rolls
		return isLike(source, first) && hasRolls && !slices.ContainsFunc(items, differs)
	})
}

// isLike reports whether a source of the same machine differs from another in its stock alone.
func isLike(source, other *method.Source) bool {
	return source.Stock != other.Stock && source.Classes == other.Classes && source.KeepsRemnant() == other.KeepsRemnant()
}

// partnersOf returns the sources that can share a run with one, and lose little by it.
func (s *pass) partnersOf(k, lead int32) []int32 {
	first := &s.problem.Sources[k]
	machine := &s.problem.Machines[first.Machine]
	if machine.ChangeCost == 0 && machine.MinRun == 1 && machine.MaxSettings == method.Unlimited {
		return nil
	}
	return s.choose(nil, &s.onMachine[first.Machine], s.params.Sources, func(other int32) bool {
		source := &s.problem.Sources[other]
		near := s.drawbackBeside(other, first) <= s.planner.drawbacks[k]+s.params.PartnerDrawback*float64(machine.MinRun)
		return isLike(source, first) && near && s.takes(source, lead)
	})
}

// drawbackBeside adds to a source's drawback the width that is lost if it shares a setting with another, which may be nil.
func (s *pass) drawbackBeside(k int32, other *method.Source) float64 {
	drawback := s.planner.drawbacks[k]
	if other != nil {
		drawback += math.Abs(float64(s.problem.Sources[k].Deckle.MaxSize)/float64(other.Deckle.MaxSize) - 1)
	}
	return drawback
}

// drawUp returns a run on which so many lanes would finish a lead, as far as the sources allow, or nil.
// The lanes need not fit, as they only set its length. With 0 it is the shortest run.
func (s *pass) drawUp(lead int32, lanes int, sources []int32) *run {
	d := s.demands[lead] // a copy, to which the parts are delivered
	next, found := s.nextPart(&d, lead, lanes, sources, nil, method.Unlimited)
	if !found {
		return nil
	}
	first := &s.problem.Sources[next.source]
	machine := &s.problem.Machines[first.Machine]
	r := &run{machine: first.Machine}
	var partners []int32
	for found {
		r.parts = append(r.parts, next)
		d.deliver(max(1, lanes) * next.rolls * s.problem.Items[lead].Yields[s.problem.Sources[next.source].Stock])
		if (lanes == 0 || !d.open) && r.rolls() >= machine.MinRun {
			break
		}
		if len(r.parts) == 1 {
			partners = s.partnersOf(next.source, lead)
		}
		partners = slices.DeleteFunc(partners, func(k int32) bool { return k == next.source })
		next, found = s.nextPart(&d, lead, lanes, partners, first, s.available(machine.Totals)-r.rolls())
	}
	if !r.shortenToWhole(machine) {
		return nil
	}
	return r
}

// nextPart returns the rolls of one source that bring a lead nearest to a good end, at the least drawback.
// They are to follow the rolls of a first source, unless that is nil.
func (s *pass) nextPart(d *demand, lead int32, lanes int, sources []int32, first *method.Source, most int) (best part, found bool) {
	leastLoss := math.Inf(1)
	for _, k := range sources {
		source := &s.problem.Sources[k]
		perRoll := max(1, lanes) * s.problem.Items[lead].Yields[source.Stock]
		wanted := max(1, (d.target-d.made)/perRoll)
		shortest := 1
		if first == nil {
			shortest = s.problem.Machines[source.Machine].MinRun
		}
		if lanes == 0 {
			wanted = 1
		}
		premium := d.premium(s.problem.Items[lead].Yields[source.Stock])
		available := min(most, s.available(source.Totals))
		for _, rolls := range [...]int{wanted, wanted + min(1, lanes)} {
			rolls = min(max(rolls, shortest), available)
			if rolls == 0 {
				continue
			}
			ofLead := float64(rolls*max(1, lanes))*premium + d.expectedLoss(d.made+rolls*perRoll)
			loss := s.drawbackBeside(k, first) + ofLead/(float64(wanted)*s.planner.rollWorth)
			if loss < leastLoss {
				best = part{source: k, rolls: rolls}
				leastLoss = loss
			}
		}
	}
	s.planner.meter.Spend(2 * sourceWork * len(sources))
	return best, best.rolls > 0
}

// shortenToWhole drops the last rolls of a run until a machine allows its length, and reports whether it does.
func (r *run) shortenToWhole(machine *method.Machine) bool {
	if r.rolls() < machine.MinRun {
		return false
	}
	for range r.rolls() % machine.RunMultiple {
		last := &r.parts[len(r.parts)-1]
		last.rolls--
		if last.rolls == 0 {
			r.parts = r.parts[:len(r.parts)-1]
		}
	}
	return true
}

// lengthen adds rolls to the first part of a filled run, for as long as all its items stay well short of their targets.
func (s *pass) lengthen(r *run) {
	first := &r.parts[0]
	source := &s.problem.Sources[first.source]
	machine := &s.problem.Machines[r.machine]
	more := min(s.available(source.Supply)-first.rolls, s.available(machine.Totals)-r.rolls())
	for _, lane := range r.lanes {
		d := &s.demands[lane.Item]
		left := d.target - d.made - int(lane.Count)*s.yield(r, lane.Item) - int(2*d.most)
		more = min(more, left/(int(lane.Count)*s.planner.yields[source.Stock][lane.Item]))
	}
	first.rolls += max(0, more-more%machine.RunMultiple)
}
