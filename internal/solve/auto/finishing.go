package auto

import (
	"math"
	"slices"
)

// The finishing rows make a piece's worth depend on the run length, so without
// a list of the columns they are priced for one run length at a time.

// steerableItems is the most items for which that is quick enough.
const steerableItems = 80

// priceRuns adds columns of the given run lengths that undercut the duals by
// more than the margin, and returns a bound on how far any of them does.
func (s *searcher) priceRuns(n *node, duals *prices, runs []int, margin float64) float64 {
	const effort, each = 200_000, 3
	k := s.pack(n, duals, 0)
	k.Setup, k.MinRun = 0, 1
	setting, most := n.settingPrice(duals), margin
	for _, run := range runs {
		if s.ctx.Err() != nil {
			return math.Inf(1)
		}
		for i, want := range n.items {
			it := &k.Items[i]
			it.Room, it.Bonus, it.Enough = want.room/run, duals.finish[i]/2/float64(run), ceilDiv(want.need, run)
		}
		found, gain := s.packer.Best(k, (setting+margin)/float64(run), each, effort)
		most = max(most, gain*float64(run)-setting)
		for _, f := range found {
			c := column{cuts: f.Setting, class: n.classOf(f.Setting), stock: int32(f.Stock), run: int32(run)}
			if n.reducedCost(duals, &c) < -s.undercut() {
				s.master.add(c)
			}
		}
	}
	return most
}

// priceFinishing samples run lengths while that yields columns. Then it tries
// them all, which bounds the excess.
func (s *searcher) priceFinishing(n *node, duals *prices) {
	const samples = 4
	margin, before := 0.002*n.grain, len(s.master.columns)
	for range samples {
		if s.priceRuns(n, duals, s.sampleRuns(n), 10*margin); len(s.master.columns) > before+len(n.items)/4 {
			return
		}
	}
	if len(s.master.columns) == before {
		duals.excess = s.priceRuns(n, duals, n.turningRuns(), margin) * float64(n.settings.hi)
	}
}

// turningRuns returns the run lengths at which some setting's reduced cost can
// be least. Between them it changes in a straight line.
func (n *node) turningRuns() []int {
	runs := []int{n.minRun, n.mostRolls}
	for i, want := range n.items {
		for count := 1; count <= want.room && int64(count)*n.model.items[i].size <= n.high; count++ {
			runs = append(runs, want.room/count, ceilDiv(want.need, count))
		}
	}
	runs = slices.DeleteFunc(runs, func(run int) bool { return run < n.minRun || run > n.mostRolls })
	slices.Sort(runs)
	return slices.Compact(runs)
}

// sampleRuns draws a few run lengths that would finish some item.
func (s *searcher) sampleRuns(n *node) []int {
	count := 3 + n.live()/16
	var runs []int
	for tries := 0; len(runs) < count && tries < 10*count+len(n.items); tries++ {
		want := n.items[s.random.IntN(len(n.items))]
		pieces := 1 + int(1.5*s.random.ExpFloat64())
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
