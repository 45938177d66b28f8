package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// walker is a large-neighbourhood search: it frees a few runs of a solution and
// dives on what they leave. It also keeps an unfinished solution, whose
// relaxation is still under the cutoff, and works on that in the same way.
type walker struct {
	root    *node // with the prices of its relaxation
	ceiling float64

	best, current         method.Solution
	bestCost, currentCost float64 // +Inf while there is none
	improved              bool    // best has changed

	// home is the best solution since the walker last started afresh.
	home     method.Solution
	homeCost float64
	homeStep int

	partial   method.Solution
	shortfall float64 // of partial; +Inf while there is none
	failures  int     // to finish it, in a row

	steps, lastGain int
	finishWork      int64 // less the work of varying
	brief           bool  // keep to small steps
	arms            [8]arm
}

// arm is the record of one size of step.
type arm struct {
	work  float64
	gains float64
}

func newWalker(root *node) *walker {
	inf := math.Inf(1)
	return &walker{root: root, ceiling: root.ceiling(), bestCost: inf, currentCost: inf, homeCost: inf, shortfall: inf}
}

func (w *walker) solved() bool { return !math.IsInf(w.bestCost, 1) }

// cutoff returns the cost that a better solution must stay below.
func (w *walker) cutoff() float64 { return min(w.ceiling, w.root.below(w.bestCost)) }

// adopt moves the walker to the given merged runs: as its solution if they are
// complete, and else as its unfinished one.
func (w *walker) adopt(runs method.Solution) {
	rest, within := w.root.after(runs)
	if len(runs) == 0 {
		rest.cost = 0 // there is no first setting to be free
	}
	switch left := rest.shortfall(); {
	case !within:
	case left > 0:
		w.partial, w.shortfall = runs, left
	default:
		w.current, w.currentCost = runs, rest.cost
		if rest.cost < w.root.below(w.homeCost) {
			w.home, w.homeCost, w.homeStep = runs, rest.cost, w.steps
		}
		if rest.cost < w.root.below(w.bestCost) {
			w.best, w.bestCost, w.improved, w.lastGain = runs, rest.cost, true, w.steps
			if begun, _ := w.root.after(w.partial); !begun.tighten(w.cutoff()) || begun.lagrangian(begun.prices) >= w.cutoff() {
				w.partial, w.shortfall, w.failures = nil, math.Inf(1), 0
			}
		}
	}
}

// walk takes steps until the work is spent or the best solution has improved.
func (s *searcher) walk(w *walker, until int64) {
	for best := w.bestCost; !s.past(until) && w.bestCost == best; {
		start := s.spent()
		w.steps++
		first := w.steps == 1 && (len(w.root.items) <= manyItems || w.partial != nil)
		if !w.solved() || first || w.finishWork < 0 {
			s.finish(w)
			if !first {
				w.finishWork += s.spent() - start
			}
		} else {
			s.vary(w)
			w.finishWork -= int64(float64(s.spent()-start) * w.finishOdds())
		}
	}
}

// finishOdds is the work to spend on unfinished solutions for each unit spent
// on finished ones: much where only a whole roll less is any better.
func (w *walker) finishOdds() float64 {
	switch m := w.root.model; {
	case m.setup > 0 && m.rigid:
		return 0.3
	case m.setup > 0:
		return 0.03
	case 2*m.step >= m.rollUnit:
		return 20
	}
	return 1
}

// explore dives on a part, and moves the walker to the solution that it finds.
func (s *searcher) explore(w *walker, p *part, g *goal, how style) {
	open := s.relax(p.root, g.cutoff, how.rigour)
	if open && g.banned.Rolls > 0 && p.root.listed {
		p.root.exclude(g.banned.Setting, int32(g.banned.Rolls), int32(g.banned.Rolls))
		open = s.relax(p.root, g.cutoff, how.rigour)
	}
	if open {
		s.dive(p.root, g, how)
	}
	if g.found {
		w.adopt(p.outward(g.solution))
	}
}

// finish tries to complete the unfinished solution, freeing more of it the
// longer that fails, until it starts afresh.
func (s *searcher) finish(w *walker) {
	var kept, freed method.Solution
	if w.failures++; w.partial != nil {
		most := float64(10 + w.failures)
		if w.root.wholeRuns {
			most = float64(3 + w.failures)
		}
		if !w.solved() {
			most = min(1e6, (most+w.shortfall/float64(w.root.high))*math.Pow(1.1, float64(w.failures)))
		}
		kept, freed = s.loosen(w.root, w.partial, int(most*(0.3+0.7*s.random.Float64())))
	}
	p := s.newPart(w.root, kept, freed, 1)
	if len(kept) == 0 {
		w.shortfall, w.failures = math.Inf(1), 0
		if len(p.items) == len(w.root.items) && w.root.columns != nil {
			p.root.columns = w.root.columns
		}
	}
	how := s.styleFor(w.root.model)
	if len(p.items) > 40 || w.root.wholeRuns {
		how.detours = 0
	}
	g := &goal{cutoff: w.cutoff(), until: s.spent() + 300*millisecond*int64(1+len(p.items)*len(p.items)/5000)}
	if w.root.setup > 0 && w.steps == 1 {
		g.cutoff = w.ceiling // a fresh dive is the better start even when it costs more
	}
	s.explore(w, p, g, how)
	if !g.found && g.furthest != nil && g.shortfall <= w.shortfall+float64(w.root.high) {
		if runs, whole := g.furthest.runs(); whole {
			w.adopt(p.outward(runs))
		}
	}
}

// vary looks for another solution near the current one. Where settings count it
// accepts one that is a little worse.
func (s *searcher) vary(w *walker) {
	m := w.root.model
	if w.currentCost > w.homeCost+1.5*m.grain {
		w.current, w.currentCost = w.home, w.homeCost
	}
	if runs := float64(len(w.home)); m.grain > 0 && !w.brief && float64(w.steps-w.homeStep) > 30+2*runs*runs {
		s.restart(w)
	}
	a, count := w.nextSize()
	if !m.wholeRuns {
		count *= 2
	}
	start, before := s.spent(), w.homeCost
	kept, freed := s.loosen(w.root, w.current, count)
	p := s.newPart(w.root, kept, freed, 0.5)
	g := &goal{cutoff: m.below(w.currentCost), until: start + 10*millisecond*int64(count)}
	if m.wholeRuns && len(freed) > 0 {
		g.cutoff = w.currentCost + m.step/2 + w.heat()*s.random.ExpFloat64()
		g.banned = freed[s.random.IntN(len(freed))]
		g.banned.Setting = p.inward(g.banned.Setting)
	}
	how := s.styleFor(m)
	if w.brief {
		how.detours, g.until = 0, start+5*millisecond
	}
	s.explore(w, p, g, how)
	a.work += float64(s.spent() - start)
	if gain := before - w.homeCost; gain > 0 {
		a.gains += min(3, gain/max(m.grain, m.step, m.rollUnit/10))
	}
}

// heat is how much worse a solution the walker will typically accept: more the
// longer it has gained nothing, and less in a long plan, which has more to lose.
func (w *walker) heat() float64 {
	return w.root.grain * min(0.5, 0.15*(1+float64(w.steps-w.homeStep)/50)) * min(1, 12/float64(len(w.home)))
}

// restart moves the walker to the result of a fresh dive, whatever that costs.
func (s *searcher) restart(w *walker) {
	home, homeCost := w.home, w.homeCost
	w.homeCost, w.homeStep = math.Inf(1), w.steps
	g := &goal{cutoff: w.ceiling, until: s.spent() + 300*millisecond}
	how := s.styleFor(w.root.model)
	how.detours = 0
	if s.explore(w, s.newPart(w.root, nil, nil, 1), g, how); math.IsInf(w.homeCost, 1) {
		w.home, w.homeCost = home, homeCost
	}
}

// nextSize returns how many settings to free. Each size gets work in proportion
// to the root of its gains, so that none is starved; large sizes get more where
// quantities are rigid.
func (w *walker) nextSize() (*arm, int) {
	sizes := [len(w.arms)]int{3, 4, 5, 6, 8, 11, 15, 20}
	best, least, favour := 0, math.Inf(1), -0.3
	if w.root.rigid {
		favour = 1.2
	}
	for k, a := range w.arms {
		if k > 0 && (sizes[k-1] >= len(w.current) || (w.brief && sizes[k] > 8)) {
			break
		}
		if due := (a.work + 2e5*float64(sizes[k]*sizes[k])) / math.Pow(float64(sizes[k]), favour) / math.Sqrt(1+a.gains); due < least {
			best, least = k, due
		}
	}
	return &w.arms[best], sizes[best]
}
