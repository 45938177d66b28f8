package solvetest

import (
	"math"
	"slices"
)

// unreached is the profit of a state that no plan reaches.
const unreached money = math.MinInt64

// score is the best way known to reach a state.
type score struct {
	profit money
	excess float64 // the material lost beyond the tracer's share
	last   int32   // the tracer's step
}

func (s score) beats(t score) bool {
	return s.profit > t.profit || (s.profit == t.profit && s.excess < t.excess)
}

func (s *score) raise(to score) {
	if to.beats(*s) {
		*s = to
	}
}

// table returns a score for each state, with none reached.
func table(states int) []score { return slices.Repeat([]score{{profit: unreached}}, states) }

// tracer makes a search settle ties, and remember the rolls that it cuts.
type tracer struct {
	share float64
	cuts  []*cut
	steps []step // the first stands for no roll at all
}

// step is one raw roll of a plan, linked to the step before it.
type step struct{ before, cut int32 }

// rolls returns the raw rolls up to a step, in cutting order.
func (t *tracer) rolls(last int32) (rolls []*cut) {
	for ; last != 0; last = t.steps[last].before {
		rolls = append(rolls, t.cuts[t.steps[last].cut])
	}
	slices.Reverse(rolls)
	return rolls
}

// search returns the best score of a whole plan. The tracer may be nil.
func (o *oracle) search(t *tracer) score {
	scores := table(o.states(o.left))
	scores[0] = score{profit: -o.locked.cost}
	for m := range o.machines {
		o.addMachine(scores, m, t)
	}
	best := score{profit: unreached}
	sales := o.sales
	for state, s := range scores {
		if state == 0 && len(o.batch.Locked) == 0 {
			s.excess = math.Inf(-1) // the empty plan has no trim, and wins every tie
		}
		for i := 0; i < len(sales) && s.profit != unreached; i++ {
			if revenue := sales[i][state%len(sales[i])]; revenue == unreached {
				s.profit = unreached
			} else {
				s.profit += revenue
			}
			state /= len(sales[i])
		}
		if s.profit != unreached {
			best.raise(s)
		}
	}
	return best
}

// addMachine extends every plan by everything that one machine can cut.
func (o *oracle) addMachine(scores []score, m int, t *tracer) {
	machine := o.machines[m]
	states := o.states(o.counters(m))
	change := moneyOf(exact(*machine.ChangeCost))
	// Every setting pays for a change, so a machine that has the first for free starts in credit.
	open := table(states)
	for state, s := range scores {
		if s.profit != unreached && o.knives[m] == nil {
			s.profit += change
		}
		open[state] = s
	}
	settings := o.settings(m)
	// The setting that is on the knives is free only if it is cut first.
	standing := slices.IndexFunc(settings, func(cuts []cut) bool { return slices.Equal(o.widths(cuts[0]), o.knives[m]) })
	if standing >= 0 {
		settings[0], settings[standing] = settings[standing], settings[0]
	}
	running := &layer{scores: table(states)}
	longer := &layer{scores: table(states)}
	for k, cuts := range settings {
		setUp := change
		if k == 0 && standing >= 0 {
			setUp = 0
		}
		first, further := o.moves(cuts, setUp, t)
		running.fill(open, first, t)
		for length := 1; len(running.reached) > 0; length++ {
			if length >= machine.MinRun && length%machine.RunMultiple == 0 {
				for _, state := range running.reached {
					open[state].raise(running.scores[state])
					scores[int(state)%len(scores)].raise(running.scores[state])
				}
			}
			longer.fill(running.scores, further, t)
			running, longer = longer, running
		}
	}
}

// move is one more raw roll.
type move struct {
	arcs   []arc
	cost   money
	excess float64
	cut    int32 // the tracer's
}

// arc leads from one state to another.
type arc struct{ from, to int32 }

// moves returns the first raw roll of a run, and any further one, for each cut of a setting.
func (o *oracle) moves(cuts []cut, setUp money, t *tracer) (first, further []move) {
	for i := range cuts {
		c := &cuts[i]
		m := move{arcs: o.arcs(c, false), cost: c.cost}
		if t != nil {
			m.excess = c.lost - t.share*c.material
			m.cut = int32(len(t.cuts))
			t.cuts = append(t.cuts, c)
		}
		further = append(further, m)
		m.cost += setUp
		if o.machines[c.machine].MaxSettings > 0 {
			m.arcs = o.arcs(c, true)
		}
		first = append(first, m)
	}
	return first, further
}

// arcs lists the states that have room for a cut, each with the state that it leads to.
func (o *oracle) arcs(c *cut, countSetting bool) []arc {
	arcs := []arc{{}}
	weight := 1
	digit := func(values int, next func(value int) (int, bool)) {
		wider := make([]arc, 0, len(arcs)*values)
		for value := range values {
			if to, fits := next(value); fits {
				for _, a := range arcs {
					wider = append(wider, arc{a.from + int32(value*weight), a.to + int32(to*weight)})
				}
			}
		}
		arcs = wider
		weight *= values
	}
	for i, amounts := range o.amounts {
		digit(len(amounts), func(value int) (int, bool) {
			return slices.BinarySearch(amounts, amounts[value]+c.counts[i]*o.lanes[c.stock][i].amount)
		})
	}
	counted := make([]bool, len(o.left))
	counted[c.stock] = o.batch.Stock[c.stock].Available != nil
	counted = append(counted, o.machines[c.machine].MaxRolls != nil, countSetting)
	for i, most := range o.counters(c.machine) {
		if counted[i] {
			digit(most+1, func(value int) (int, bool) { return value + 1, value < most })
		} else if most > 0 {
			digit(most+1, func(value int) (int, bool) { return value, true })
		}
	}
	return arcs
}

// layer holds the plans whose last run has one given length.
type layer struct {
	scores  []score
	reached []int32
}

// fill replaces the layer by what one of the moves reaches from a table.
func (l *layer) fill(from []score, moves []move, t *tracer) {
	for _, state := range l.reached {
		l.scores[state].profit = unreached
	}
	l.reached = l.reached[:0]
	for _, m := range moves {
		for _, a := range m.arcs {
			before := &from[a.from]
			if before.profit == unreached {
				continue
			}
			after := score{profit: before.profit - m.cost, excess: before.excess + m.excess}
			known := &l.scores[a.to]
			if known.profit == unreached {
				l.reached = append(l.reached, a.to)
			} else if !after.beats(*known) {
				continue
			}
			if t != nil {
				after.last = int32(len(t.steps))
				t.steps = append(t.steps, step{before: before.last, cut: m.cut})
			}
			*known = after
		}
	}
}
