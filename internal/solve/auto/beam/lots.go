package beam

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// This file chooses the raw rolls for a setting.

const (
	// A source is tried at every run length if there are at most everyLength. Otherwise it is
	// tried at up to finishingLengths of those that finish an item with up to finishingLanes lanes.
	everyLength      = 80
	finishingLengths = 320
	finishingLanes   = 8
	// A run may have longestRun times the bulk that is left, as wide lanes leave much trim.
	longestRun = 2
	// A state tries mixedLots lots of several sources for each setting that a lot is asked for.
	mixedLots = 100
	// The work of drawing a run length.
	lengthWork = 50
)

// portion is some rolls of one source.
type portion struct {
	source int32
	rolls  int
}

// supply is what a lane yields and costs on some rolls, by item.
type supply struct {
	yields []int
	costs  []float64
}

// shelf is a source as the search sees it.
type shelf struct {
	supply
	source int32
	bulk   float64 // the size of a roll, in lanes of the greatest yield
}

// lot is the raw rolls for one setting.
type lot struct {
	*method.Deckle
	machine  int32
	portions []portion
	supply   // of one part in times of its rolls
	times    int
	bulk     float64
	// cost is that of the rolls and the change. charge adds the price of using up their totals.
	cost, change, charge float64

	mixed   supply // memory
	lengths []int
	shelves []*shelf
}

func (s *Search) newSupply() supply {
	return supply{make([]int, len(s.task.Restriction.Subproblem.Items)), make([]float64, len(s.task.Restriction.Subproblem.Items))}
}

// stock lists the sources, and the mixes: sets of them that differ only in how much a roll holds.
func (s *Search) stock() {
	s.shelves, s.mixes, s.lot.mixed = s.shelves[:0], s.mixes[:0], s.newSupply()
	for _, line := range s.task.Restriction.Subproblem.Clusters {
		first := len(s.mixes)
		for _, k := range line.Sources {
			own := s.shelfOf(k)
			source := &s.task.Restriction.Subproblem.Problem.Sources[k]
			if own.bulk == 0 {
				continue
			}
			s.shelves = append(s.shelves, own)
			if line.Uniform {
				continue
			}
			at := slices.IndexFunc(s.mixes[first:], func(mix []shelf) bool {
				other := &s.task.Restriction.Subproblem.Problem.Sources[mix[0].source]
				return other.Deckle == source.Deckle && other.Classes == source.Classes
			})
			if at < 0 {
				at = len(s.mixes) - first
				s.mixes = append(s.mixes, nil)
			}
			s.mixes[first+at] = append(s.mixes[first+at], own)
		}
	}
	s.mixes = slices.DeleteFunc(s.mixes, func(mix []shelf) bool { return len(mix) == 1 })
}

func (s *Search) shelfOf(k int32) shelf {
	source := &s.task.Restriction.Subproblem.Problem.Sources[k]
	own := shelf{supply: s.newSupply(), source: k}
	items := 0.0
	for i := range s.task.Restriction.Subproblem.Items {
		if yield := s.task.Restriction.Subproblem.Items[i].Yield(source); yield > 0 {
			own.yields[i] = yield
			own.costs[i] = s.task.Restriction.Subproblem.Items[i].Cost(source)
			own.bulk = own.bulk + float64(yield)/float64(s.task.Restriction.Subproblem.Items[i].MostYield)
			items = items + 1
		}
	}
	s.solver.Meter.Spend(3 * itemWork * len(s.task.Restriction.Subproblem.Items))
	own.bulk *= float64(source.Deckle.MaxSize) / max(1, items)
	return own
}

// tryLots fills each lot that is worth a try when so much bulk is left.
func (s *Search) tryLots(bulk float64) {
	for k := 0; k < len(s.shelves) && !s.solver.Meter.Past(s.task.Until); k++ {
		s.tryRuns(&s.shelves[k], longestRun*bulk)
	}
	for _, mix := range s.mixes {
		s.tryMixes(mix, bulk)
	}
}

// empty starts a lot for rolls like those of a source, and reports whether its machine may have another setting.
func (s *Search) empty(source int32) bool {
	from := &s.task.Restriction.Subproblem.Problem.Sources[source]
	lot := &s.lot
	count := &s.task.Restriction.Subproblem.Settings[from.Machine]
	setups := s.parent.setups[from.Machine]
	lot.change = s.task.Restriction.Subproblem.Problem.Machines[from.Machine].ChangeCost
	if count.MayIdle && setups == 0 {
		lot.change = 0
	}
	lot.Deckle = &from.Deckle
	lot.machine = from.Machine
	lot.portions = lot.portions[:0]
	lot.times = 0
	lot.bulk = 0
	lot.cost = lot.change
	lot.charge = lot.change
	return setups < count.Hi
}

// add puts more rolls in the lot.
func (s *Search) add(from *shelf, rolls int) {
	source := &s.task.Restriction.Subproblem.Problem.Sources[from.source]
	lot := &s.lot
	if last := len(lot.portions) - 1; last >= 0 && lot.portions[last].source == from.source {
		lot.portions[last].rolls += rolls
	} else {
		lot.portions = append(lot.portions, portion{from.source, rolls})
	}
	charge := source.Cost
	for _, total := range source.Totals {
		charge -= s.planes.total[total][s.parent.plane]
	}
	lot.bulk = lot.bulk + float64(rolls)*from.bulk
	lot.cost = lot.cost + float64(rolls)*source.Cost
	lot.charge = lot.charge + float64(rolls)*charge
}

// available returns the rolls that the parent can draw from a source.
func (s *Search) available(source int32) int {
	most := method.Unlimited
	for _, total := range s.task.Restriction.Subproblem.Problem.Sources[source].Totals {
		most = min(most, s.task.Restriction.Subproblem.Rolls[total].Hi-s.parent.drawn[total])
	}
	return most
}

// tryRuns fills runs of one source, up to about so much bulk.
func (s *Search) tryRuns(from *shelf, bulk float64) {
	machine := s.task.Restriction.Subproblem.MachineOf(from.source)
	rules := &s.task.Restriction.Subproblem.Problem.Machines[machine]
	longest := s.task.Restriction.Subproblem.WholeRun(machine, min(s.available(from.source), rules.MinRun+1+int(min(method.Unlimited, bulk/from.bulk))))
	if longest == 0 || !s.empty(from.source) {
		return
	}
	s.lot.supply, s.lot.lengths = from.supply, s.runLengths(from, rules, longest)
	for _, rolls := range s.lot.lengths {
		s.add(from, rolls-s.lot.times)
		s.lot.times = rolls
		if !s.fill() {
			return
		}
	}
}

// runLengths returns those to try, rising.
func (s *Search) runLengths(from *shelf, rules *method.Machine, longest int) []int {
	lengths := s.lot.lengths[:0]
	if (longest-rules.MinRun)/rules.RunMultiple < everyLength {
		for rolls := rules.MinRun; rolls <= longest; rolls += rules.RunMultiple {
			lengths = append(lengths, rolls)
		}
		return lengths
	}
	for _, i := range s.parent.live {
		o := &s.items[i]
		made := s.parent.made[i]
		for count := 1; count <= finishingLanes && made < o.target && from.yields[i] > 0; count++ {
			step := count * from.yields[i] * rules.RunMultiple
			rolls := rules.RunMultiple * min(method.CeilDiv(o.target-made, step), (o.room-made)/step)
			lengths = append(lengths, min(max(rolls, rules.MinRun), longest))
		}
	}
	s.solver.Meter.Spend(lengthWork * len(lengths))
	if len(lengths) > finishingLengths {
		s.solver.Meter.Random.Shuffle(len(lengths), func(a, b int) { lengths[a], lengths[b] = lengths[b], lengths[a] })
		lengths = lengths[:finishingLengths]
	}
	lengths = append(lengths, rules.MinRun)
	slices.Sort(lengths)
	return slices.Compact(lengths)
}

// tryMixes fills lots that grow roll by roll, drawn at random from several sources, up to about so much bulk.
func (s *Search) tryMixes(mix []shelf, bulk float64) {
	lot := &s.lot
	for tries := max(1, mixedLots*s.each/len(s.mixes)); tries > 0 && s.empty(mix[0].source); tries-- {
		left := lot.shelves[:0]
		for k := range mix {
			if s.available(mix[k].source) > 0 {
				left = append(left, &mix[k])
			}
		}
		s.solver.Meter.Spend(itemWork * len(mix))
		lot.shelves = left
		if len(left) < 2 {
			return
		}
		lot.supply = lot.mixed
		lot.times = 1
		for rolls, fillable := 0, true; fillable && len(left) > 0 && lot.bulk < bulk; {
			at := s.solver.Meter.Random.IntN(len(left))
			more := min(s.available(left[at].source), 1+int(bulk/left[at].bulk)/mixedLots)
			if more == 0 {
				left = slices.Delete(left, at, at+1)
				continue
			}
			s.mixIn(left[at], more)
			rolls += more
			if len(lot.portions) > 1 && s.task.Restriction.Subproblem.WholeRun(lot.machine, rolls) == rolls {
				tries = tries - 1
				fillable = s.fill()
			}
		}
		for _, p := range lot.portions {
			s.draw(s.parent.drawn, p.source, -p.rolls)
		}
	}
}

// mixIn adds rolls to a mixed lot, and for now counts them as drawn by the parent.
// An item may lie only on a lot whose rolls all take it.
func (s *Search) mixIn(from *shelf, rolls int) {
	lot := &s.lot
	first := len(lot.portions) == 0
	if first {
		clear(lot.yields)
		clear(lot.costs)
	}
	for i, yield := range from.yields {
		if yield == 0 || (lot.yields[i] == 0 && !first) {
			lot.yields[i] = 0
		} else {
			lot.yields[i] = lot.yields[i] + rolls*yield
			lot.costs[i] = lot.costs[i] + float64(rolls)*from.costs[i]
		}
	}
	s.solver.Meter.Spend(lotWork + 2*len(from.yields))
	s.add(from, rolls)
	s.draw(s.parent.drawn, from.source, rolls)
}
