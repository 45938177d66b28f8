package anneal

// In the three tables below, an entry that is listed twice is drawn twice as often.

// replacements are the moves within one pattern: the lanes that it loses, and the lanes that it gains.
var replacements = [...]struct{ remove, add int }{
	{1, 0},
	{0, 1},
	{1, 1}, {1, 1}, {1, 1},
	{1, 2}, {1, 2},
	{2, 1}, {2, 1},
	{2, 2}, {2, 2}, {2, 2},
}

// exchanges are the moves between two patterns: the lanes that the first gives to the second, and takes from it.
var exchanges = [...]struct {
	give, take int
	refill     bool // the lane taken is dropped, and the first pattern fills its gap with another
}{
	{1, 0, false},
	{1, 1, false}, {1, 1, false}, {1, 1, false}, {1, 1, false},
	{1, 2, false},
	{2, 2, false},
	{1, 1, true},
}

// gapOffsets choose the item that fills a gap, in ranks of size from the widest that fits.
var gapOffsets = [...]int{1, 0, 0, 0, -1, -1, -2, -3}

// laneEdit is a proposal to take up to two lanes out of a pattern, and to put up to two in.
type laneEdit struct {
	pattern  *pattern
	removals int // of the last lanes in the pattern's list
	added    [2]int32
	adds     int
	newSize  int64
}

// tryLaneMove changes lanes within one pattern or between two, if that raises the energy by at most maxRise.
func (a *annealer) tryLaneMove(maxRise float64) bool {
	first := a.randomPattern()
	second := a.randomPattern()
	both := [2]laneEdit{{pattern: first, newSize: first.size}, {pattern: second, newSize: second.size}}
	edits := both[:]
	if first != second && a.random.percent() < a.params.Moves.ExchangePercent {
		a.proposeExchange(&both[0], &both[1])
	} else {
		a.proposeReplacement(&both[0])
		edits = both[:1]
	}

	rise := 0.0
	for k := range edits {
		p := edits[k].pattern
		rise += p.weight * (p.allowed.violation(edits[k].newSize) - p.allowed.violation(p.size))
	}
	if rise > maxRise+a.params.Moves.EarlyRejection*a.temperature {
		return false
	}
	items := a.state.items
	for k := range edits {
		e := &edits[k]
		p := e.pattern
		for _, i := range p.lanes[len(p.lanes)-e.removals:] {
			a.quantities.add(&items[i], -p.laneYield[i])
			rise -= p.laneCost[i]
		}
		for _, i := range e.added[:e.adds] {
			a.quantities.add(&items[i], p.laneYield[i])
			rise += p.laneCost[i]
		}
	}
	rise += a.quantities.evaluate()
	if rise > maxRise {
		return false
	}
	changesNothing := len(a.quantities.changes) == 0 && edits[0].newSize == first.size
	return !changesNothing && a.applyEdits(edits)
}

// applyEdits makes the edits last evaluated if they keep the hard rules, and reports whether they do.
func (a *annealer) applyEdits(edits []laneEdit) bool {
	for k := range edits {
		e := &edits[k]
		p := e.pattern
		lanes := a.newLanes[k][:0]
		lanes = append(lanes, p.lanes[:len(p.lanes)-e.removals]...)
		lanes = append(lanes, e.added[:e.adds]...)
		a.newLanes[k] = lanes
		if !a.state.keepsHardRules(p.machine, p.rolls, lanes) {
			return false
		}
	}
	for k := range edits {
		p := edits[k].pattern
		p.lanes, a.newLanes[k] = a.newLanes[k], p.lanes
		p.size = edits[k].newSize
	}
	a.quantities.commit()
	return true
}

// proposeReplacement draws other lanes for one pattern. The last lane added is one that about fills it.
func (a *annealer) proposeReplacement(e *laneEdit) {
	move := replacements[a.random.intN(len(replacements))]
	for range min(move.remove, len(e.pattern.lanes)) {
		a.removeRandomLane(e)
	}
	if move.add == 2 {
		a.addLane(e, int32(a.random.intN(len(a.state.items))))
	}
	if move.add > 0 {
		a.addLane(e, a.itemForGap(e))
	}
}

// proposeExchange draws lanes to move between two patterns.
func (a *annealer) proposeExchange(first, second *laneEdit) {
	move := exchanges[a.random.intN(len(exchanges))]
	for range min(move.give, len(first.pattern.lanes)) {
		a.addLane(second, a.removeRandomLane(first))
	}
	for range min(move.take, len(second.pattern.lanes)) {
		i := a.removeRandomLane(second)
		if move.refill {
			i = a.itemForGap(first)
		}
		a.addLane(first, i)
	}
}

// removeRandomLane draws a lane for an edit to take out, and returns its item. The lane moves to the end of the
// pattern's list, which does no harm if the edit is rejected.
func (a *annealer) removeRandomLane(e *laneEdit) int32 {
	lanes := e.pattern.lanes
	last := len(lanes) - 1 - e.removals
	at := a.random.intN(last + 1)
	lanes[at], lanes[last] = lanes[last], lanes[at]
	e.removals++
	e.newSize -= a.state.items[lanes[last]].size
	return lanes[last]
}

func (a *annealer) addLane(e *laneEdit, i int32) {
	e.added[e.adds] = i
	e.adds++
	e.newSize += a.state.items[i].size
}

// itemForGap draws an item that about fills what an edit leaves of its pattern's deckle.
func (a *annealer) itemForGap(e *laneEdit) int32 {
	offset := gapOffsets[a.random.intN(len(gapOffsets))]
	return a.bySize.near(e.pattern.allowed.most-e.newSize, offset)
}
