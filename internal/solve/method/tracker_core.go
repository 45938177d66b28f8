package method

import "slices"

// Core returns the problem with only some of its sources, and a tracker for it. They must be in rising
// order, and include those of the best plan. The tracker starts from that plan, and passes on to t each
// plan that it is given. Its bounds and proofs hold for the core alone, so t never hears of them.
func (t *Tracker) Core(sources []int32) (*Problem, *Tracker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	p := *t.problem
	p.Sources = nil
	for _, k := range sources {
		p.Sources = append(p.Sources, t.problem.Sources[k])
	}
	core := NewTracker(&p, nil)
	core.parent = t
	core.sourcesInParent = sources
	core.bound = t.bound
	if t.best.plan != nil {
		core.record(t.best.renumbered(func(k int32) int32 {
			own, _ := slices.BinarySearch(sources, k)
			return int32(own)
		}))
	}
	return &p, core
}

// forParent returns a plan as the tracker's parent numbers its sources.
func (t *Tracker) forParent(c checked) checked {
	if t.sourcesInParent == nil {
		return c
	}
	return c.renumbered(func(k int32) int32 { return t.sourcesInParent[k] })
}

// renumbered gives each source of a plan another number. The solution stays merged if their order does.
func (c checked) renumbered(number func(int32) int32) checked {
	c.solution = slices.Clone(c.solution)
	for k := range c.solution {
		c.solution[k].Source = number(c.solution[k].Source)
	}
	return c
}
