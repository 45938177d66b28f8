package auto

import (
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// ignoreSettings starts from the problem in which settings are free, where
// they weigh little beside a roll. That search is far better at saving the last
// roll, and its bound holds here too.
func (s *search) ignoreSettings(p *method.Problem) {
	const effort = 300 * millisecond
	m := s.walker.root.model
	if !m.wholeRuns || m.minRun > 1 || m.setup*float64(len(m.items)) > m.rollUnit/2 {
		return
	}
	free := *p.Batch
	free.ChangeCost, free.MaxSettings = trim.Decimal{}, 0
	loose := newSearch(s.searcher, newModel(method.New(&free)))
	loose.guess()
	loose.relaxRoot()
	for until := s.spent() + effort; !s.past(until) && loose.bound < loose.walker.cutoff(); {
		loose.step()
	}
	if loose.walker.solved() {
		s.walker.adopt(s.fewerSettings(p, loose.walker.best))
		s.bound = max(s.bound, min(loose.bound, loose.walker.bestCost-m.noise))
	}
}

// squeeze looks for a first solution within a limit on the settings. Dives
// under the limit mostly run out of settings, so it lifts the limit and makes
// settings ever dearer until a solution has few enough.
func (s *search) squeeze() {
	const dearer = 3
	root, m := s.walker.root.child(), *s.walker.root.model
	m.setup = m.grain
	var runs method.Solution
	// Once a setting is dearer than all the rolls, it starts again.
	if last := s.squeezer; last != nil && last.root.setup < 10*(m.grain+m.perSize*root.shortfall()) {
		m.setup, runs = dearer*last.root.setup, last.current
		if !last.solved() {
			runs = last.partial
		}
	}
	m.grain = m.setup
	root.model, root.cost, root.settings.hi = &m, -m.setup, unlimited
	root.prices = root.materialPrices()
	if runs == nil {
		runs = s.greedy(root)
	}
	s.squeezer = newWalker(root)
	s.squeezer.adopt(runs)
	for until := s.spent() + 3*s.slice(); !s.past(until) && !s.walker.solved(); {
		if s.walk(s.squeezer, until); s.squeezer.solved() {
			s.walker.adopt(s.squeezer.current)
		}
	}
	if whole := s.walker.root; s.walker.solved() {
		whole.grain = max(whole.grain, m.setup/8)
	}
}

// fewerSettings returns a solution that makes the same pieces from no more
// rolls of each stock, with as few settings as a short walk can find.
func (s *searcher) fewerSettings(p *method.Problem, runs method.Solution) method.Solution {
	settings := len(bySetting(runs))
	if settings < 2 {
		return runs
	}
	same := *p
	same.ChangeCost, same.MaxSettings, same.Step = 1, unlimited, trim.NewDecimal(1, 0)
	same.Items, same.Stocks = nil, nil
	for _, item := range p.Items {
		item.Min, item.Max, item.Tiers = 0, 0, nil
		same.Items = append(same.Items, item)
	}
	for _, stock := range p.Stocks {
		stock.Cost, stock.Available = 0, 0
		same.Stocks = append(same.Stocks, stock)
	}
	rolls := 0
	for _, run := range runs {
		rolls += run.Rolls
		same.Stocks[run.Stock].Available += run.Rolls
		for _, cut := range run.Setting {
			item := &same.Items[cut.Item]
			item.Min += run.Rolls * int(cut.Count)
			item.Max = item.Min
		}
	}
	w := newSearch(s, newModel(&same)).walker
	w.adopt(runs)
	effort := min(12+settings, 50)
	if rolls >= 3*settings { // long runs have more to gain
		effort = min(max(effort, 5*(settings-10)), 200)
	}
	until := s.spent() + int64(effort)*millisecond
	for w.brief = true; !s.past(until) && w.steps-w.lastGain < 4*len(w.best); {
		w.steps++
		s.vary(w)
	}
	return w.best
}
