package lns

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
)

const (
	// A whole dive gets diveWork, and as much again for every diveItems² of its items²; a step
	// gets stepWork for each setting freed, or briefWork in all.
	diveWork  = 300 * effort.Millisecond
	diveItems = 70
	stepWork  = 10 * effort.Millisecond
	briefWork = 5 * effort.Millisecond
	// Until there is a solution, each failed repair frees repairGrowth times more. It frees
	// at least leastRepair of what it may, and has no discrepancies from plainRepair items on.
	repairGrowth = 1.1
	leastRepair  = 0.3
	plainRepair  = 40
	// optionalItems is the chance that a step includes an item that nothing asks it to.
	optionalItems = 0.5
	// The search goes home when it is furthest settings worse.
	furthest = 1.5
	// The temperature, in settings, starts at coldest, grows by as much every warmingSteps
	// without a gain, and stops at hottest. A plan of more than shortPlan runs has more to lose.
	coldest      = 0.15
	warmingSteps = 50
	hottest      = 0.5
	shortPlan    = 12
	// Each size of step gets work in proportion to the root of its gains, so that none is
	// starved, and to the size to one of these powers: large steps pay where quantities are exact.
	favourLoose = -0.3
	favourRigid = 1.2
	// A size starts with sizeWork for its square. A step counts at most mostGain, in settings
	// or in gainPerRoll of a roll. briefSize is the largest in a brief search.
	sizeWork    = 2e5
	mostGain    = 3
	gainPerRoll = 0.1
	briefSize   = 8
)

// stepSizes are the numbers of settings that a step may free.
var stepSizes = [...]int{3, 4, 5, 6, 8, 11, 15, 20}

// record is what one size or kind of step has cost and gained.
type record struct{ work, gains float64 }

// Repair tries to complete the unfinished solution. It frees more of it the longer
// that fails, until it starts afresh.
func (s *Search) Repair() {
	var cut division
	s.failures++
	if s.Partial != nil {
		most := float64(s.Neighbourhood.FirstRepair + s.failures)
		if !s.Best.Found() {
			most = min(math.MaxInt32, (most+s.UnmetSize/float64(s.Root.Subproblem.MaxSize))*math.Pow(repairGrowth, float64(s.failures)))
		}
		cut = s.destroy(s.Partial, int(most*(leastRepair+(1-leastRepair)*s.Solver.Meter.Random.Float64())))
	}
	if len(cut.kept) == 0 {
		s.UnmetSize = math.Inf(1)
		s.failures = 0
	}
	p := s.newPart(cut, 1)
	if p == nil {
		return
	}
	items := len(p.restriction.Subproblem.Items)
	if len(cut.kept) == 0 && items == len(s.Root.Subproblem.Items) && s.Root.LP.Columns != nil {
		p.startFrom(s.Root)
	}
	d := s.newDive(s.Cutoff(), diveWork*int64(1+items*items/(diveItems*diveItems)))
	if items > plainRepair || s.Neighbourhood.WholeRuns {
		d.Strategy.Discrepancies = 0
	}
	if s.Root.Subproblem.ChangeCost > 0 && s.Steps == 1 {
		d.Goal.Cutoff = s.ceiling // a fresh dive is the better start even when it costs more
	}
	s.explore(p, d)
	if !d.Goal.Found && d.Goal.UnmetSize <= s.UnmetSize+float64(s.Root.Subproblem.MaxSize) {
		if runs, exists := d.Goal.Partial(); exists {
			s.Adopt(p.joined(runs))
		}
	}
}

// Vary looks for another solution near the current one.
func (s *Search) Vary() {
	m := s.Root.Subproblem.Model
	s.Steps++
	s.stayNearHome()
	size := s.nextSize()
	start := s.Solver.Meter.Work
	before := s.home.Cost
	count := s.Neighbourhood.Scale * stepSizes[size]
	cut := s.destroy(s.Current.Runs, count)
	p := s.newPart(cut, optionalItems)
	d := s.newDive(m.CutoffFor(s.Current.Cost), stepWork*int64(count))
	if s.Neighbourhood.WholeRuns && len(cut.freed) > 0 && p != nil {
		d.Goal.Cutoff = s.Current.Cost + m.Step/2 + s.temperature()*s.Solver.Meter.Random.ExpFloat64()
		d.Tabu = p.tabu(cut.freed[s.Solver.Meter.Random.IntN(len(cut.freed))])
	}
	if s.Brief {
		d.Strategy.Discrepancies = 0
		d.Goal.Until = start + briefWork
	}
	s.explore(p, d)
	s.sizes[size].work += float64(s.Solver.Meter.Work - start)
	if gain := before - s.home.Cost; gain > 0 {
		s.sizes[size].gains += min(mostGain, gain/max(m.SettingWorth, m.Step, gainPerRoll*m.RollWorth))
	}
}

func (s *Search) stayNearHome() {
	if s.Current.Cost > s.home.Cost+furthest*s.Root.Subproblem.SettingWorth {
		s.Current = s.home
	}
}

// temperature is how much worse a solution the search will typically accept.
func (s *Search) temperature() float64 {
	warmth := min(hottest, coldest*(1+float64(s.Steps-s.home.Step)/warmingSteps))
	return s.Root.Subproblem.SettingWorth * warmth * min(1, shortPlan/float64(len(s.home.Runs)))
}

// nextSize returns the size of step that is most due.
func (s *Search) nextSize() int {
	best := 0
	least := math.Inf(1)
	favour := favourLoose
	if s.Root.Subproblem.ExactDemand {
		favour = favourRigid
	}
	for k, r := range s.sizes {
		if k > 0 && (stepSizes[k-1] >= len(s.Current.Runs) || (s.Brief && stepSizes[k] > briefSize)) {
			break
		}
		size := float64(stepSizes[k])
		if due := (r.work + sizeWork*size*size) / math.Pow(size, favour) / math.Sqrt(1+r.gains); due < least {
			best = k
			least = due
		}
	}
	return best
}
