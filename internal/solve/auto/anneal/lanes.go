package anneal

// edit takes up to two lanes out of a slot, from the end of its list, and puts up to two in.
type edit struct {
	*slot
	out, in int
	added   [2]int32
	newSize int64
}

// remove picks a lane to take out, and returns its item.
func (a *annealer) remove(e *edit) int32 {
	last := len(e.lanes) - 1 - e.out
	j := a.intN(last + 1)
	i := e.lanes[j]
	e.lanes[j], e.lanes[last], e.out, e.newSize = e.lanes[last], i, e.out+1, e.newSize-a.demands[i].size
	return i
}

func (a *annealer) insert(e *edit, i int32) {
	e.added[e.in] = i
	e.in = e.in + 1
	e.newSize = e.newSize + a.demands[i].size
}

// filler returns an item that about fills what an edit leaves of its slot.
func (a *annealer) filler(e *edit) int32 {
	bucket := min(max(0, e.high-e.newSize)>>a.shift, fitBuckets-1)
	at := int(a.widest[bucket]) + fitOffsets[a.intN(len(fitOffsets))]
	return a.bySize[min(max(at, 0), len(a.bySize)-1)]
}

// fitOffsets are the places of a filler, from the widest item that fits.
var fitOffsets = [...]int{1, 0, 0, 0, -1, -1, -2, -3}

// shapes are the lanes that a move within one slot takes out and puts in. One
// that is listed twice is drawn twice as often, here and in trades.
var shapes = [...]struct{ out, in int }{{1, 0}, {0, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 2}, {1, 2}, {2, 1}, {2, 1}, {2, 2}, {2, 2}, {2, 2}}

// trades are the lanes that one slot gives another and takes from it. With refill it
// takes a filler instead of the other's lane, which is dropped.
var trades = [...]struct {
	give, take int
	refill     bool
}{{1, 0, false}, {1, 1, false}, {1, 1, false}, {1, 1, false}, {1, 1, false}, {1, 2, false}, {2, 2, false}, {1, 1, true}}

// reshape proposes other lanes for one slot.
func (a *annealer) reshape(e *edit) {
	shape := shapes[a.intN(len(shapes))]
	for range min(shape.out, len(e.lanes)) {
		a.remove(e)
	}
	if shape.in == 2 {
		a.insert(e, int32(a.intN(len(a.demands))))
	}
	if shape.in > 0 {
		a.insert(e, a.filler(e))
	}
}

// trade proposes to move lanes between two slots.
func (a *annealer) trade(e, other *edit) {
	trade := trades[a.intN(len(trades))]
	for range min(trade.give, len(e.lanes)) {
		a.insert(other, a.remove(e))
	}
	for range min(trade.take, len(other.lanes)) {
		i := a.remove(other)
		if trade.refill {
			i = a.filler(e)
		}
		a.insert(e, i)
	}
}

// moveLanes changes lanes within one slot, or between two.
func (a *annealer) moveLanes(threshold float64) bool {
	k := a.slots[a.intN(len(a.slots))]
	l := a.slots[a.intN(len(a.slots))]
	edits := [2]edit{{slot: k, newSize: k.size}, {slot: l, newSize: l.size}}
	count := 1
	if k != l && a.intN(100) < pairMoves {
		a.trade(&edits[0], &edits[1])
		count = 2
	} else {
		a.reshape(&edits[0])
	}
	rise := 0.0
	for j := range count {
		e := &edits[j]
		rise += e.weight * (e.misfit(e.newSize) - e.misfit(e.size))
	}
	if rise > threshold+hopeless*a.temperature {
		return false
	}
	for j := range count {
		e := &edits[j]
		for _, i := range e.lanes[len(e.lanes)-e.out:] {
			a.note(i, -e.yield[i])
			rise -= e.laneCost[i]
		}
		for _, i := range e.added[:e.in] {
			a.note(i, e.yield[i])
			rise += e.laneCost[i]
		}
	}
	rise += a.demandRise()
	if rise > threshold || (len(a.changes) == 0 && edits[0].newSize == k.size) {
		return false
	}
	for j := range count {
		e := &edits[j]
		a.lanes[j] = append(append(a.lanes[j][:0], e.lanes[:len(e.lanes)-e.out]...), e.added[:e.in]...)
		if !a.takes(e.machine, e.portions, a.lanes[j]) {
			return false
		}
	}
	for j := range count {
		e := &edits[j]
		e.lanes, a.lanes[j], e.size = a.lanes[j], e.lanes, e.newSize
	}
	a.commit()
	return true
}
