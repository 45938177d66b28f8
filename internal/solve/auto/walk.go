package auto

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// walker is a large-neighbourhood search: it frees a few runs of a solution and
// dives on what they leave. It also keeps an unfinished solution, whose
// relaxation is still under the cutoff, and works on that in the same way.
type walker struct {
	root *node // relaxed, for its prices

	best, current         method.Solution
	bestCost, currentCost float64 // +Inf while there is none
	improved              bool    // best has changed

	partial   method.Solution
	shortfall float64 // of partial; +Inf while there is none
	failures  int     // to finish it, in a row

	steps, lastGain int
	stats           [40][4]int64
}

func newWalker(root *node) *walker {
	inf := math.Inf(1)
	return &walker{root: root, bestCost: inf, currentCost: inf, shortfall: inf}
}

func (w *walker) cutoff() float64 {
	if math.IsInf(w.bestCost, 1) {
		return w.root.ceiling()
	}
	return w.root.below(w.bestCost)
}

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
		if rest.cost < w.bestCost-w.root.noise {
			w.best, w.bestCost, w.improved, w.lastGain = runs, rest.cost, true, w.steps
			w.partial, w.shortfall, w.failures = nil, math.Inf(1), 0
		}
	}
}

// walk takes steps until the work is spent or the best solution has improved.
func (s *searcher) walk(w *walker, until int64) {
	for s.spent() < until && s.ctx.Err() == nil && !w.improved {
		w.steps++
		switch {
		case math.IsInf(w.bestCost, 1) || (!w.root.wholeRuns && w.steps%2 == 0):
			s.finish(w)
		default:
			s.vary(w)
		}
	}
}

func (s *searcher) styleFor(m *model) style {
	if m.wholeRuns {
		tolerance := max(m.setup, m.rollUnit/20) * tune.tol
		return style{rigour: rigour{tolerance: tolerance, listLimit: tune.list}, look: tune.look, detours: tune.detours, noise: tune.noise}
	}
	return style{rigour: rigour{tolerance: m.rollUnit * tune.ftol}, look: 1, detours: tune.fdetours, noise: tune.fnoise, haste: tune.haste}
}

// explore dives on a part, and moves the walker to the solution that it finds.
func (s *searcher) explore(w *walker, p *part, g *goal, how style) {
	if s.relax(p.root, g.cutoff, how.rigour) {
		if g.banned.Rolls > 0 && p.root.listed {
			p.root.exclude(g.banned.Setting, int32(g.banned.Rolls), int32(g.banned.Rolls))
			if !s.relax(p.root, g.cutoff, how.rigour) {
				return
			}
		}
		s.dive(p.root, g, how)
	}
	if g.found {
		w.adopt(p.outward(g.solution))
	}
}

// finish tries to complete the unfinished solution, or starts another.
func (s *searcher) finish(w *walker) {
	var kept, freed method.Solution
	if w.failures++; w.partial != nil {
		most := float64(tune.fsize + w.failures*tune.fgrow)
		if w.root.wholeRuns {
			most = float64(2 + w.failures)
		}
		kept, freed = s.loosen(w.root.model, w.partial, int(most*(0.3+0.7*s.random.Float64())))
	}
	if len(kept) == 0 {
		w.shortfall, w.failures = math.Inf(1), 0
	}
	p := s.newPart(w.root, kept, freed, 1)
	if len(kept) == 0 && len(p.items) == len(w.root.items) {
		p.root.columns = w.root.columns
	}
	how := s.styleFor(w.root.model)
	how.detours = min(how.detours, 1)
	if len(p.items) > 40 {
		how.detours = 0
	}
	g := &goal{cutoff: w.cutoff(), until: s.spent() + 5e8}
	s.explore(w, p, g, how)
	if !g.found && g.furthest != nil && g.shortfall <= w.shortfall+float64(w.root.high)*tune.fslack {
		runs, _ := g.furthest.runs()
		w.adopt(p.outward(runs))
	}
}

// vary looks for another solution near the current one, and may accept one that is a little worse.
func (s *searcher) vary(w *walker) {
	m := w.root.model
	count := tune.kmin + s.random.IntN(tune.kmax-tune.kmin+1)
	if !m.wholeRuns {
		count *= 2
	}
	kept, freed := s.loosen(m, w.current, count)
	p := s.newPart(w.root, kept, freed, tune.chance)
	start := s.spent()
	g := &goal{cutoff: m.below(w.currentCost), until: start + int64(tune.budget*1e6)}
	if m.wholeRuns && len(freed) > 0 {
		g.cutoff = w.currentCost + m.step/2 + tune.temp*m.setup*s.random.ExpFloat64()
		g.banned = freed[s.random.IntN(len(freed))]
		g.banned.Setting = p.inward(g.banned.Setting)
	}
	before := w.currentCost
	s.explore(w, p, g, s.styleFor(m))
	st := &w.stats[count]
	st[0]++
	st[1] += s.spent() - start
	if g.found {
		st[2]++
	}
	if w.currentCost < before-m.noise {
		st[3]++
	}
}
