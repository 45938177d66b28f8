package auto

// steer solves a node's relaxation roughly, as a guide for a dive, and reports
// whether the node looks as if it may hold a solution under the cutoff.
//
// The plain relaxation sees about half the settings that a plan needs, so a dive
// on it saves trim and ends in many short runs. This one makes settings dearer,
// or has the finishing rows, which favour runs that complete their items, or both.
func (s *searcher) steer(n *node, cutoff float64, how rigour) bool {
	const (
		fullStrain = 14  // items; towards the end of a dive the relaxation errs less
		unseen     = 0.1 // settings that a dive will add for each that the relaxation has
	)
	m, live := &s.master, n.live()
	n.state, n.strain = stuck, how.strain*min(1, float64(live)/fullStrain)
	n.finishing = how.finishing && live <= steerableItems
	s.restate(s.solverFor(n), n, 1)
	duals := n.blankPrices()
	for round, barren := 0, 0; ; round++ {
		if s.solveMaster(duals) != nil {
			return false
		}
		before := len(m.columns)
		switch {
		case round >= 3*diveRounds || (round >= diveRounds && n.fixed != nil && !m.artificial()):
		case n.finishing:
			for len(m.columns) == before && barren < 2 {
				if s.priceRuns(n, duals, s.sampleRuns(n), max(n.setup, n.strain)/20); len(m.columns) == before {
					barren++
				}
			}
		default:
			s.priceKnapsack(n, duals, duals, how)
		}
		if len(m.columns) == before {
			break
		}
	}
	if m.artificial() {
		return false
	}
	m.record(duals, s.worthKeeping(n, duals, len(m.rowScale)))
	n.state, n.outlook = solved, m.objective()
	return n.outlook-n.strain*n.settings.value+unseen*n.setup*(n.settings.value-1) < cutoff
}
