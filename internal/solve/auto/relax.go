package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lp"
)

// denseItems is the most items for which a node uses the dense simplex. It
// starts from the parent's basis, where HiGHS would start from nothing.
const denseItems = 600

// diveRounds is the rounds of pricing after which a dive on whole runs goes on regardless.
const diveRounds = 6

// rigour says how far to take a relaxation.
type rigour struct {
	exact     bool    // to the optimum, and to a proof if there is no solution
	tolerance float64 // else: the distance from the optimum that will do
	until     int64   // if not 0, the work at which to stop with what there is
	listLimit int     // list the columns if there are no more than this
	finishing bool    // have the finishing rows even without a list
	strain    float64 // extra cost of a setting, for a relaxation that only steers
	highs     bool    // use HiGHS whatever the size
}

// relax solves a node's relaxation by column generation, and reports whether
// the node may hold a solution under the cutoff.
func (s *searcher) relax(n *node, cutoff float64, how rigour) bool {
	s.nodes++
	s.work += int64(3000 + 150*len(n.items))
	if !s.screen(n, cutoff, how.listLimit) {
		return false
	}
	if n.steered = !how.exact && !n.listed && (how.finishing || how.strain > 0); n.steered {
		return s.steer(n, cutoff, how)
	}
	n.state, n.strain, n.finishing = stuck, 0, how.finishing
	solver, spare := s.solverFor(n), lp.Solver(&s.sparse)
	if how.highs || solver == spare {
		solver, spare = &s.sparse, &s.dense
	}
	// Artificial variables that stay in the solution are made dearer, until they
	// leave or the bound shows that there is no other.
	const raise, harshest = 40, 1e9
	for penalty := 1.0; penalty < harshest && s.ctx.Err() == nil; {
		err := s.generate(solver, n, cutoff, how, penalty)
		switch {
		case n.bound >= cutoff:
			return false
		case err != nil && how.exact && solver != spare:
			solver = spare
		case err != nil:
			return true
		case !s.master.artificial():
			n.state = solved
			return true
		case n.cutShort || (!how.exact && penalty > 1):
			return true
		default:
			penalty *= raise
		}
	}
	return true
}

// screen applies the tests that need no LP, and reports whether the node passes.
func (s *searcher) screen(n *node, cutoff float64, listLimit int) bool {
	if !n.tighten(cutoff) {
		n.bound = math.Inf(1)
		return false
	}
	inherited := n.lagrangian(n.prices)
	if n.bound = max(n.bound, inherited); n.bound >= cutoff {
		return false
	}
	if n.wholeRuns && !n.listed && listLimit > 0 {
		s.tryListing(n, cutoff-inherited, listLimit)
	}
	if n.listed && !s.sift(n, cutoff-inherited) {
		n.bound = math.Inf(1)
		return false
	}
	return true
}

func (s *searcher) solverFor(n *node) lp.Solver {
	if n.live() > denseItems {
		return &s.sparse
	}
	return &s.dense
}

// solveMaster solves the master as it stands and reads its duals.
func (s *searcher) solveMaster(duals *prices) error {
	work, err := s.master.lp.Solve(s.ctx)
	s.work += work + int64(100*len(duals.item))
	if err == nil {
		s.master.readPrices(duals)
	}
	return err
}

// generate alternates between the master and pricing, and records the last
// solution in the node.
func (s *searcher) generate(solver lp.Solver, n *node, cutoff float64, how rigour, penalty float64) error {
	m := &s.master
	s.restate(solver, n, penalty)
	duals := n.blankPrices()
	best := n.lagrangian(n.prices)
	for round := 0; ; round++ {
		if err := s.solveMaster(duals); err != nil {
			return err
		}
		objective, before := m.objective(), len(m.columns)
		enough := 0.0
		if !how.exact {
			// The relaxation of many items converges slowly, and is solved again soon.
			crowd := float64(len(m.rowScale)) / 100
			enough = min(how.tolerance*max(1, crowd*crowd*crowd), (cutoff-objective)/4)
		}
		hurried := !how.exact && n.wholeRuns && round >= diveRounds && objective < cutoff && !m.artificial()
		n.cutShort = how.until > 0 && s.spent() > how.until && round > 0
		if !n.cutShort && ((objective-best > enough && !hurried) || (how.exact && !n.listed)) {
			best = s.price(n, duals, best, how)
		}
		if n.bound = max(n.bound, best); n.bound >= cutoff {
			return nil
		}
		rows := len(m.rowScale)
		crowded := before > 6*rows+200
		if len(m.columns) == before || crowded {
			added := slices.Clone(m.columns[before:])
			m.columns = m.columns[:before]
			m.record(duals, s.worthKeeping(n, duals, 2*rows))
			if len(added) == 0 {
				n.outlook = objective
				return nil
			}
			n.columns = append(n.columns, added...)
			s.restate(solver, n, penalty)
		}
	}
}

// restate writes the master afresh, with those of the node's columns that still fit.
func (s *searcher) restate(solver lp.Solver, n *node, penalty float64) {
	s.master.state(solver, n, penalty)
	s.work += int64(150 * len(n.columns))
	if n.listed {
		s.seedFromList(n)
		return
	}
	for _, c := range n.columns {
		longest := n.longest(&c)
		if longest < 1 && n.spare && n.stocks[c.stock].hi > 0 {
			c.cuts, c.basic, longest = n.clip(c.cuts), c.basic && len(n.rules) == 0, 1
		}
		if longest >= n.minRun && len(c.cuts) > 0 && n.stocks[c.stock].hi > 0 {
			c.run = min(c.run, int32(longest))
			s.master.add(c)
		}
	}
}

// worthKeeping returns the reduced cost that about count of the master's columns lie below.
func (s *searcher) worthKeeping(n *node, duals *prices, count int) float64 {
	columns := s.master.columns
	switch {
	case n.listed:
		return 0
	case len(columns) <= count:
		return math.Inf(1)
	}
	costs := make([]float64, len(columns))
	for j := range columns {
		costs[j] = n.reducedCost(duals, &columns[j])
	}
	slices.Sort(costs)
	s.work += int64(100 * len(columns))
	return max(costs[count], 1e-9*s.master.costScale)
}
