package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// The work of reduced-cost fixing, for each entry seen and each kept.
const (
	seenWork = 15
	keptWork = 40
)

// Pool lists every new run that a solution under the cutoff can have. Pricing is
// then a pass over a list, which shrinks with each decision. A pool never changes,
// so subproblems can share one.
type Pool struct{ entries []entry }

// entry stands for the columns of one setting with runs from lo to hi.
type entry struct {
	setting method.Lanes
	lo, hi  int
	class   int32
	unused  float32 // of the widest deckle, rounded down
}

// Len returns the number of settings; a nil pool has none.
func (pool *Pool) Len() int {
	if pool == nil {
		return 0
	}
	return len(pool.entries)
}

// Runs counts the runs of a pool that has been reduced, up to so many of each entry.
func (pool *Pool) Runs(each int) (runs int) {
	for k := range pool.Len() {
		runs += min(each, pool.entries[k].hi-pool.entries[k].lo+1)
	}
	return runs
}

// Without returns the pool without the runs from lo to hi of one setting on a machine.
func (pool *Pool) Without(p *model.Subproblem, machine int32, setting method.Lanes, lo, hi int) *Pool {
	class := p.ClassOf(machine, setting)
	rest := &Pool{slices.Grow(slices.Clone(pool.entries), 1)}
	for k, e := range pool.entries {
		if e.setting[0] != setting[0] || e.hi < lo || e.lo > hi || e.class != class.Index || !slices.Equal(e.setting, setting) {
			continue
		}
		rest.entries[k].hi = lo - 1 // Reduce drops it if it is empty
		if e.hi > hi {
			e.lo = hi + 1
			rest.entries = append(rest.entries, e)
		}
	}
	return rest
}

// FixByReducedCost is reduced-cost fixing. It returns the columns that fit what remains and
// whose reduced cost is below gap, or nil if some width in need has none.
func (pr *Pricer) FixByReducedCost(p *model.Subproblem, prices *Prices, pool *Pool, gap float64) *Pool {
	s := &pr.scratch
	pr.loadClasses(p, prices)
	s.held = append(s.held[:0], make([]bool, len(p.Items))...)
	kept := s.kept[:0]
	held := s.held
	needy := 0
	last := p.Settings[p.AllSettings()].Hi == 1
	for _, is := range p.NeedsSetting {
		if is {
			needy++
		}
	}
next:
	for _, e := range pool.entries {
		class := &s.classes[e.class]
		lo := e.lo
		hi := min(e.hi, class.longest)
		room := class.view.Room
		if last && len(e.setting) < needy {
			continue
		}
		for _, lane := range e.setting {
			if room := room[lane.Item]; hi*int(lane.Count) > room {
				if lo*int(lane.Count) > room {
					continue next
				}
				hi = room / int(lane.Count)
			}
		}
		if waste := p.Waste * class.line.MostUnits; float64(e.unused)*float64(hi) > waste {
			hi = int(waste / float64(e.unused))
		}
		if last {
			lo = max(lo, lastRun(p, class, e.setting, needy))
		}
		if lo > hi {
			continue
		}
		e.lo, e.hi = class.affordable(prices, e.setting, lo, hi, gap+prices.ofLength(p, lo))
		if e.lo > e.hi {
			continue
		}
		kept = append(kept, e)
		for _, lane := range e.setting {
			held[lane.Item] = true
		}
	}
	s.kept = kept
	pr.meter.Spend(seenWork*len(pool.entries) + keptWork*len(kept))
	for w, needy := range p.NeedsSetting {
		if needy && !held[w] {
			return nil
		}
	}
	return &Pool{slices.Clone(kept)}
}

// lastRun returns the shortest run with which a setting meets all the needs.
func lastRun(p *model.Subproblem, class *pricedClass, setting method.Lanes, needy int) int {
	run := 0
	if !p.Extensible {
		run = int(math.Ceil(float64(p.Rolls[method.AllRolls].Lo) * class.line.FewestUnits * (1 - negligible)))
	}
	for _, lane := range setting {
		if need := class.view.Need[lane.Item]; need > 0 {
			run = max(run, method.CeilDiv(need, int(lane.Count)))
			needy = needy - 1
		}
	}
	if needy > 0 {
		return model.Endless
	}
	return run
}

// affordable narrows the runs of a setting to those whose reduced cost may be below gap.
func (class *pricedClass) affordable(prices *Prices, setting method.Lanes, lo, hi int, gap float64) (int, int) {
	const slack = 1e-6 // of a unit of run, against rounding
	perUnit, _ := class.cost(setting)
	bonus := 0.0
	earliest := model.Endless
	gap -= class.setting
	if class.rewards != nil {
		return class.rewards.affordable(setting, perUnit, lo, hi, gap)
	}
	for _, lane := range setting {
		if half := prices.Finish[lane.Item] / 2; half > 0 {
			gap += half
			if need := class.view.Need[lane.Item]; hi*int(lane.Count) >= need {
				bonus = bonus + half
				earliest = min(earliest, method.CeilDiv(need, int(lane.Count)))
			}
		}
	}
	if perUnit*float64(lo) > gap && perUnit*float64(hi) > gap {
		lo = max(lo, earliest) // only finishing a width can pay
	}
	gap += bonus
	switch {
	case lo > hi || (perUnit*float64(lo) > gap && perUnit*float64(hi) > gap):
		return 1, 0
	case perUnit*float64(hi) > gap:
		hi = int(gap/perUnit + slack)
	case perUnit*float64(lo) > gap:
		lo = int(math.Ceil(gap/perUnit - slack))
	}
	return lo, hi
}

// Trim shortens a column to the longest run that the pool has of it, and reports whether there is one.
func (pool *Pool) Trim(c *model.Column) bool {
	run := 0
	for k := range pool.entries {
		if e := &pool.entries[k]; &e.setting[0] == &c.Setting[0] && e.lo <= c.Run {
			run = max(run, min(e.hi, c.Run))
		}
	}
	c.Run = run
	return run > 0
}
