package knapsack

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// state is a setting under construction, to be completed from the layers below next.
type state struct {
	next   int
	space  int64
	value  float64
	charge float64
	left   method.Uses
	// Taking from a layer takes all of its item's lower layers too. Until the
	// search has passed those, the table still offers them.
	ahead lot
}

// lot is some pieces, as the table counts them.
type lot struct {
	size  int64
	value float64
	use   int
}

func (l *lot) add(y *layer, count int32) {
	l.size = l.size + int64(count)*y.Size
	l.value = l.value + float64(count)*y.Value
	l.use += int(count) * y.use
}

// choice is a way to extend a state, and the most that it can lead to.
type choice struct {
	layer, count int32
	bound        float64
	ahead        lot // of the state, at that layer
}

const (
	inSetting = 1
	barred    = 2
)

// manyCounts is how many counts of one item are tried at each end of their range.
const manyCounts = 100

// The steps that are counted for entering a choice, and for a call of Problem.Exact.
const (
	takeSteps  = 4
	exactSteps = 10
)

// mostCorrected is the settings whose exact value one search heeds. At the best prices
// millions can tie but for that correction, and a bound without it is still valid.
const mostCorrected = 32

type membership struct{ rule, count int32 }

// search is the depth-first search over one stock at a time.
type search struct {
	stock     int
	floor     float64 // a setting must gain more
	limit     int     // when listing all: how many; else 0
	steps     int64   // left
	corrected int     // settings whose exact value was asked for
	skipped   bool    // some counts were not tried
	grace     bool    // the first descent may overdraw them
	found     []Found
	choices   []choice
	path      []method.Lane
	leader    []method.Lane // the best path so far
	led       int           // its stock
	arena     []method.Lane

	taken   []int32 // by item: 0, inSetting or barred
	shared  []int32 // by item: the lanes and bundles in the setting that have its width
	member  [][]membership
	present []int32 // by rule

	blocked       [len(method.Resources)]int
	triedResource bool
}

func (s *Solver) begin(floor float64, steps int64) {
	n := len(s.p.Items)
	s.floor = floor
	s.steps = steps
	s.limit = 0
	s.skipped = false
	s.corrected = 0
	s.found = s.found[:0]
	s.leader = s.leader[:0]
	s.blocked = [len(method.Resources)]int{}
	s.taken = zeros(s.taken, n)
	s.shared = zeros(s.shared, n)
	s.present = zeros(s.present, len(s.p.Rules))
	s.member = slices.Grow(s.member[:0], n)[:n]
	for i := range s.member {
		s.member[i] = s.member[i][:0]
	}
	for r, rule := range s.p.Rules {
		for _, m := range rule.Members {
			s.member[m.Item] = append(s.member[m.Item], membership{int32(r), m.Count})
		}
	}
}

func zeros(s []int32, n int) []int32 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// stocks yields the empty setting on each stock in turn.
func (s *Solver) stocks(yield func(state) bool) {
	for t, stock := range s.p.Stocks {
		if math.IsInf(stock.Price, 1) || stock.Deckle.MaxSize < stock.Deckle.MinSize {
			continue
		}
		s.stock = t
		empty := state{
			next: len(s.layers), space: stock.Deckle.MaxSize, value: -stock.Price,
			charge: min(0, s.p.Setup/float64(s.p.MinRun)),
			left:   stock.Deckle.Most,
		}
		if !yield(empty) {
			return
		}
	}
}

// reach bounds the gain of every completion of a state.
func (s *Solver) reach(at *state) float64 {
	left := int(at.left[s.resource])
	rest := s.lookUp(at.next, left, at.space)
	if at.ahead.size > 0 {
		if other := s.lookUp(at.next, left+at.ahead.use, at.space+at.ahead.size) - at.ahead.value; other < rest {
			rest = other
		}
	}
	return at.value - at.charge + rest
}

// best finds the best setting and returns a bound on the gain of all.
func (s *Solver) best() float64 {
	unseen := math.Inf(-1)
	for empty := range s.stocks {
		s.grace = true
		s.visit(&empty)
		if s.steps <= 0 || s.skipped {
			unseen = max(unseen, s.reach(&empty))
		}
	}
	s.keepLeader()
	return max(s.floor, unseen)
}

// A further setting gets one step for every diverseShare of the effort, within these
// limits. An item that is in timesEach of them, or more if they have many lanes, is in no more.
const (
	diverseShare = 500
	leastDiverse = 200
	mostDiverse  = 600
	timesEach    = 2
)

// diversify adds settings that start otherwise and share few items with those
// found, and returns the steps that it took.
func (s *Solver) diversify(floor float64, want int, effort int64) (spent int64) {
	stepsEach := min(max(effort/diverseShare, leastDiverse), mostDiverse)
	if len(s.found) == 0 || want < 2 {
		return 0
	}
	times := make([]int32, len(s.p.Items))
	for empty := range s.stocks {
		s.floor = floor
		s.steps = math.MaxInt32
		clear(times)
		clear(s.taken)
		s.listChoices(&empty)
		starts := slices.Clone(s.choices)
		s.choices = s.choices[:0]
		slices.SortStableFunc(starts, func(a, b choice) int { return cmp.Compare(b.bound, a.bound) })
		quota := len(s.found) + max(1, want/len(s.p.Stocks))
		for _, start := range starts[:min(len(starts), 4*want)] {
			if len(s.found) >= quota {
				break
			}
			if s.taken[s.layers[start.layer].item] != 0 {
				continue
			}
			s.floor = floor
			s.steps = stepsEach
			s.grace = true
			s.take(&empty, start)
			spent += stepsEach - s.steps
			for _, lane := range s.leader {
				times[lane.Item]++
				if int(times[lane.Item]) >= timesEach+len(s.leader)/4 {
					s.taken[lane.Item] = barred
				}
			}
			s.keepLeader()
		}
	}
	return spent
}

func (s *Solver) keepLeader() {
	if len(s.leader) == 0 {
		return
	}
	found := Found{s.setting(s.leader), s.led}
	s.leader = s.leader[:0]
	if len(s.found) == 0 || s.found[0].Stock != found.Stock || !slices.Equal(s.found[0].Setting, found.Setting) {
		s.found = append(s.found, found)
	}
}

// setting returns a sorted copy of a path.
func (s *Solver) setting(path []method.Lane) method.Lanes {
	if cap(s.arena)-len(s.arena) < len(path) {
		s.arena = make([]method.Lane, 0, max(256, len(path)))
	}
	from := len(s.arena)
	s.arena = append(s.arena, path...)
	setting := s.arena[from:len(s.arena):len(s.arena)]
	slices.SortFunc(setting, func(a, b method.Lane) int { return int(a.Item - b.Item) })
	return setting
}

// consider keeps the setting of a state if it is allowed and beats the floor.
func (s *Solver) consider(at *state) {
	stock := &s.p.Stocks[s.stock]
	gain := at.value - at.charge
	if gain <= s.floor || stock.Deckle.MaxSize-at.space < stock.Deckle.MinSize {
		return
	}
	for r, least := range stock.Deckle.Least {
		if stock.Deckle.Most[r]-at.left[r] < least {
			return
		}
	}
	if s.limit > 0 {
		s.found = append(s.found, Found{s.setting(s.path), s.stock})
		return
	}
	if s.p.Exact != nil {
		s.steps -= exactSteps
		correction := s.p.Exact(s.path, s.stock) + stock.Price
		for _, lane := range s.path {
			correction -= float64(lane.Count) * s.p.Items[lane.Item].Value
		}
		s.corrected++
		if s.corrected <= mostCorrected || math.IsInf(correction, -1) {
			gain += correction
		}
	}
	if gain > s.floor {
		s.floor = gain
		s.leader = append(s.leader[:0], s.path...)
		s.led = s.stock
	}
}

func (s *Solver) visit(at *state) {
	s.consider(at)
	base := len(s.choices)
	s.listChoices(at)
	for first := true; len(s.choices) > base && (s.steps > 0 || s.grace) && (s.limit == 0 || len(s.found) <= s.limit); first = false {
		last := len(s.choices) - 1
		if s.limit == 0 && first {
			// The most promising choice goes first; it usually raises the floor above the rest.
			for k := base; k < last; k++ {
				if s.choices[k].bound > s.choices[last].bound {
					s.choices[k], s.choices[last] = s.choices[last], s.choices[k]
				}
			}
		}
		next := s.choices[last]
		s.choices = s.choices[:last]
		if next.bound > s.floor {
			s.take(at, next)
		}
	}
	s.choices = s.choices[:base]
	s.grace = false
}

// listChoices pushes the extensions of a state that may beat the floor.
func (s *Solver) listChoices(at *state) {
	rest := *at
	minRun := s.p.Stocks[s.stock].MinRun
	for fits := true; rest.next > 0 && (s.steps > 0 || s.grace) && (!fits || s.reach(&rest) > s.floor); {
		rest.next--
		y := &s.layers[rest.next]
		fits = int64(y.low)*y.Size <= at.space
		if s.taken[y.item] != 0 {
			if s.taken[y.item] == inSetting {
				rest.ahead.add(y, y.low-y.high-1)
			}
			continue
		}
		for count := y.low; count <= y.high && int64(count)*y.Size <= at.space && int(count)*minRun <= y.Room; count++ {
			s.steps--
			if count-y.low > manyCounts {
				count = s.skipAhead(at, y, count)
			}
			var next state
			s.extend(&next, &rest, count)
			if short := next.lacks(); short != none {
				s.blocked[short]++
				break
			}
			if bound := s.reach(&next); bound > s.floor {
				s.choices = append(s.choices, choice{int32(rest.next), count, bound, rest.ahead})
			}
		}
	}
	s.steps -= int64(at.next-rest.next) / 2
}

// skipAhead thins out the counts of an item that fits thousands of times,
// keeping the largest. The search then proves nothing by itself.
func (s *Solver) skipAhead(at *state, y *layer, count int32) int32 {
	most := int32(y.fitting(&at.left, int(min(int64(y.high), at.space/y.Size))))
	if most-count <= manyCounts {
		return count
	}
	s.skipped = true
	return count + (most-manyCounts-count)/16
}

// lacks returns a resource that the state has overdrawn, or none.
func (at *state) lacks() int {
	for r, left := range &at.left {
		if left < 0 {
			return r
		}
	}
	return none
}

// extend sets next to a state with count pieces from its layer next added, before penalties.
func (s *Solver) extend(next, at *state, pieceCount int32) {
	y := &s.layers[at.next]
	count := int(pieceCount)
	charge := y.charge
	if pieceCount > y.low && s.p.Setup > 0 {
		charge = s.p.charge(y.Item, count)
	}
	if charge < at.charge {
		charge = at.charge
	}
	next.next = at.next
	next.charge = charge
	next.ahead = at.ahead
	if y.low > 1 {
		next.ahead.add(y, y.low-1)
	}
	next.space = at.space - int64(count)*y.Size
	next.value = at.value + y.worth(count)
	fresh := int32(0) // widths that the setting gains
	if y.Widths == nil && s.shared[y.item] == 0 {
		fresh = 1
	}
	for _, width := range y.Widths {
		if s.shared[width] == 0 {
			fresh++
		}
	}
	for r, use := range &y.Uses {
		times := pieceCount
		if perWidth[r] {
			times = fresh
		}
		next.left[r] = at.left[r] - times*use
	}
}

// take visits a choice.
func (s *Solver) take(at *state, c choice) {
	y := &s.layers[c.layer]
	next := *at
	next.next = int(c.layer)
	next.ahead = c.ahead
	s.extend(&next, &next, c.count)
	s.steps -= takeSteps
	next.value -= s.mark(y, c.count, 1)
	s.path = append(s.path, method.Lane{Item: y.item, Count: c.count})
	s.visit(&next)
	s.path = s.path[:len(s.path)-1]
	s.mark(y, c.count, -1)
}

// mark enters (by +1) or removes (by −1) a layer's pieces, and returns the
// penalties that they bring about.
func (s *Solver) mark(y *layer, count, by int32) (penalty float64) {
	s.taken[y.item] += by
	s.shared[y.item] += by
	for _, width := range y.Widths {
		s.shared[width] += by
	}
	for _, m := range s.member[y.item] {
		if count >= m.count {
			rule := &s.p.Rules[m.rule]
			s.present[m.rule] += by
			if int(s.present[m.rule]) == rule.Quorum {
				penalty += rule.Penalty
			}
		}
	}
	return penalty
}
