package auto

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/lp"
)

// steer solves a node's relaxation roughly, as a guide for a dive, and reports
// whether the node looks as if it may hold a solution under the cutoff.
//
// The plain relaxation sees about half the settings that a plan needs, so a dive
// on it saves trim and ends in many short runs. This one makes settings dearer,
// and has the finishing rows, which favour runs that complete their items. Those
// can be priced for only one run length at a time, so it samples a few.
func (s *searcher) steer(n *node, cutoff float64, how rigour) bool {
	m := &s.master
	n.finishing = how.steer && n.live() <= 80
	solver := lp.Solver(&s.dense)
	if n.live() > denseItems {
		solver = &s.sparse
	}
	n.state, n.strain = stuck, how.strain*min(1, float64(n.live())/tune.f)
	s.restate(solver, n, 1)
	duals := n.blankPrices()
	for round, barren := 0, 0; ; round++ {
		work, err := solver.Solve(s.ctx)
		if s.work += work + int64(100*len(n.items)); err != nil {
			return false
		}
		m.readPrices(duals)
		rounds := tune.srounds
		if n.fixed == nil || m.artificial() {
			rounds *= 3
		}
		before := len(m.columns)
		for round < rounds && len(m.columns) == before && barren < tune.barren {
			if !n.finishing {
				s.priceKnapsack(n, duals, duals, how)
				break
			}
			if s.priceRuns(n, duals); len(m.columns) == before {
				barren++
			}
		}
		if len(m.columns) == before {
			break
		}
	}
	if m.artificial() {
		return false
	}
	m.record(duals, s.worthKeeping(n, duals, int(tune.keep*float64(len(m.rowScale)))))
	n.state, n.outlook = solved, m.objective()
	return n.outlook-n.strain*n.settings.value+tune.g*n.setup*(n.settings.value-1) < cutoff
}

// priceRuns adds columns that undercut the duals, for a few run lengths that
// would finish some item.
func (s *searcher) priceRuns(n *node, duals *prices) {
	const effort, each = 200_000, 3
	k := s.pack(n, duals, 0)
	k.Setup, k.MinRun = 0, 1
	for _, run := range s.sampleRuns(n) {
		for i, want := range n.items {
			it := &k.Items[i]
			it.Room, it.Bonus, it.Enough = want.room/run, duals.finish[i]/2/float64(run), ceilDiv(want.need, run)
		}
		floor := (n.settingPrice(duals) + tune.tol*max(n.setup, n.strain)) / float64(run)
		found, _ := s.packer.Best(k, floor, tune.each, effort)
		for _, f := range found {
			c := column{cuts: f.Setting, class: n.classOf(f.Setting), stock: int32(f.Stock), run: int32(run)}
			if n.reducedCost(duals, &c) < -s.undercut() {
				s.master.add(c)
			}
		}
	}
}

func (s *searcher) sampleRuns(n *node) []int {
	count := tune.j + n.live()/16
	var runs []int
	for tries := 0; len(runs) < count && tries < 10*count+len(n.items); tries++ {
		want := n.items[s.random.IntN(len(n.items))]
		pieces := 1 + int(math.Floor(1.5*s.random.ExpFloat64()))
		run := want.room / pieces
		if want.need > 0 && s.random.IntN(2) == 0 {
			run = ceilDiv(want.need, pieces)
		}
		if run = max(min(run, n.mostRolls), n.minRun); want.room > 0 && !slices.Contains(runs, run) {
			runs = append(runs, run)
		}
	}
	return runs
}
