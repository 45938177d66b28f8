package sequence

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// timetable works out the lateness on one machine, by running through settings
// as it would. Times are those of index.sinceEpoch.
type timetable struct {
	begin, perRoll, perChange float64
	pools                     []*pool        // that have demands
	poolOf                    map[string]int // by order
	cost                      int            // of one run through the sequence, roughly: its demands, subruns and yields

	rolls, changes int // so far
}

// yield is the amount that one raw roll gives to a pool.
type yield struct {
	pool   int
	amount int64
}

// newTimetable collects what is due from machine own, and splits the subruns of
// its sequence by what they give to that.
func (x *index) newTimetable(load *workload, seq sequence, own int, timelines []timeline) *timetable {
	times := timelines[own]
	t := &timetable{begin: times.lockedEnd, perRoll: times.perRoll, perChange: times.perChange, poolOf: map[string]int{}}
	if len(times.free) == 0 {
		return t
	}
	if len(load.onKnives().Pieces) == 0 {
		t.begin -= t.perChange // the first setting takes no change
	}
	for _, p := range x.pools(load) {
		for _, member := range p.members {
			if d, binds := x.demandOn(own, timelines, member.order); binds {
				p.addDemand(d)
			}
		}
		if len(p.demands) > 0 {
			t.addPool(p)
		}
	}
	for _, s := range seq {
		s.layout.subruns = t.splitByYields(x, s.layout.subruns)
		s.layout.placeKnives()
	}
	return t
}

func (t *timetable) addPool(p *pool) {
	for _, member := range p.members {
		t.poolOf[member.order.ID] = len(t.pools)
	}
	p.accumulate()
	t.pools = append(t.pools, p)
	t.cost += len(p.demands)
}

// splitByYields splits subruns until all raw rolls of each have the same yields.
func (t *timetable) splitByYields(x *index, subruns []*subrun) (split []*subrun) {
	for _, whole := range subruns {
		if len(whole.patterns) == 0 {
			split = append(split, whole)
		}
		known := map[string]*subrun{}
		for _, pattern := range whole.patterns {
			yields, key := t.yields(x, pattern)
			if known[key] == nil {
				known[key] = &subrun{margins: whole.margins, yields: yields}
				split = append(split, known[key])
				t.cost += 1 + len(yields)
			}
			known[key].add(pattern)
		}
	}
	return split
}

// yields also returns a key that is equal for equal yields.
func (t *timetable) yields(x *index, pattern trim.Pattern) (yields []yield, key string) {
	amounts := map[int]int64{}
	for _, piece := range pattern.Pieces {
		if i, due := t.poolOf[piece.Order]; due {
			amounts[i] += x.lane(pattern.Stock, piece.Order).amount * int64(piece.Count)
		}
	}
	var bytes []byte
	for _, i := range slices.Sorted(maps.Keys(amounts)) {
		yields = append(yields, yield{pool: i, amount: amounts[i]})
		bytes = binary.AppendVarint(bytes, int64(i))
		bytes = binary.AppendVarint(bytes, amounts[i])
	}
	return yields, string(bytes)
}

// laneQueues shares out the pools of several orders, and returns each under its orders' ids.
func (t *timetable) laneQueues() map[string]*laneQueue {
	queues := map[string]*laneQueue{}
	for _, p := range t.pools {
		if len(p.members) > 1 {
			queue := p.shareOut()
			for _, member := range p.members {
				queues[member.order.ID] = queue
			}
		}
	}
	return queues
}

func (t *timetable) nothingIsDue() bool { return len(t.pools) == 0 }

func (t *timetable) reset() {
	t.rolls = 0
	t.changes = 0
	for _, p := range t.pools {
		p.made = 0
	}
}

// advance counts a setting as cut.
func (t *timetable) advance(s *setting) {
	t.changes++
	t.count(s.layout.subruns, +1)
}

// takeBack undoes advance.
func (t *timetable) takeBack(s *setting) {
	t.changes--
	t.count(s.layout.subruns, -1)
}

// count adds the rolls and yields of some subruns, or with a sign of -1 takes them off.
func (t *timetable) count(subruns []*subrun, sign int) {
	for _, run := range subruns {
		t.rolls += sign * run.rolls
		for _, y := range run.yields {
			t.pools[y.pool].made += int64(sign*run.rolls) * y.amount
		}
	}
}

// latenessIfNext returns the lateness of the orders that a setting would finish if it came next.
func (t *timetable) latenessIfNext(s *setting) (lateness float64) {
	subruns := s.layout.subruns
	for i, run := range subruns {
		if i > 0 {
			t.count(subruns[i-1:i], +1)
		}
		lateness += t.latenessIn(run)
	}
	if len(subruns) > 1 {
		t.count(subruns[:len(subruns)-1], -1)
	}
	return lateness
}

func (t *timetable) latenessIn(run *subrun) (lateness float64) {
	for _, y := range run.yields {
		pool := t.pools[y.pool]
		for _, d := range pool.unmet() {
			missing := d.metAt - pool.made
			if missing > y.amount*int64(run.rolls) {
				break
			}
			rolls := int64(t.rolls) + ceilDiv(missing, y.amount)
			finish := t.begin + float64(rolls)*t.perRoll + float64(t.changes)*t.perChange
			lateness += max(finish-d.due, 0)
		}
	}
	return lateness
}

// lateness returns the total lateness of a sequence.
func (t *timetable) lateness(seq sequence) (total float64) {
	t.reset()
	for _, s := range seq {
		total += t.latenessIfNext(s)
		t.advance(s)
	}
	return total
}

func (t *timetable) score(seq sequence) score {
	return score{lateness: t.lateness(seq), knivesKept: seq.knivesKept()}
}
