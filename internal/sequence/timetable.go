package sequence

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

// timetable works out lateness, by running through settings as the slitter
// would. Times are whole millionths of a minute from the start. A float64 holds
// those exactly for millennia, so equal lateness compares as equal.
type timetable struct {
	perRoll, perChange float64
	queues             []queue
	size               int // about what one run through the line costs

	rolls, changes int // so far
}

// queue is the orders with a due date that wait for one width. Each gets its
// firm quantity before the next gets any.
type queue struct {
	width   trim.Width
	waiting []demand
	made    int // so far
}

type demand struct {
	order    int // its place in the batch
	quantity int
	due      float64
	doneAt   int // the queue's quantities up to and including this one
}

// yield is the pieces that one roll of a setting gives to a queue.
type yield struct{ queue, pieces int }

// newTimetable queues the orders by due date, and sets each setting's yields.
func newTimetable(b *trim.Batch, settings line) *timetable {
	t := new(timetable)
	if b.Schedule == nil {
		return t
	}
	t.perRoll, t.perChange = millionths(b.Schedule.MinutesPerRoll), millionths(b.Schedule.MinutesPerChange)
	demands := map[trim.Width][]demand{}
	for i, order := range b.Orders {
		if !order.Due.IsZero() && order.Min > 0 {
			demands[order.Width] = append(demands[order.Width], demand{order: i, quantity: order.Min, due: between(b.Schedule.Start, order.Due)})
			t.size++
		}
	}
	widths := slices.Sorted(maps.Keys(demands))
	for _, width := range widths {
		q := queue{width: width, waiting: demands[width]}
		slices.SortStableFunc(q.waiting, func(a, b demand) int { return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.quantity, b.quantity)) })
		q.addUp()
		t.queues = append(t.queues, q)
	}
	for _, s := range settings {
		for _, width := range slices.Sorted(maps.Keys(s.counts)) {
			if i, found := slices.BinarySearch(widths, width); found {
				s.yields = append(s.yields, yield{i, s.counts[width]})
			}
		}
		t.size += 1 + len(s.yields)
	}
	return t
}

func millionths(minutes trim.Decimal) float64 { return minutes.Times(1_000_000).Round(0).Float64() }

// between avoids time.Sub, which ends at 292 years.
func between(from, to time.Time) float64 {
	seconds := trim.NewDecimal(to.Unix()-from.Unix(), 0).Add(trim.NewDecimal(int64(to.Nanosecond()-from.Nanosecond()), 9))
	return millionths(seconds.Div(trim.NewDecimal(60, 0), trim.Places))
}

func (q *queue) addUp() {
	total := 0
	for i := range q.waiting {
		total += q.waiting[i].quantity
		q.waiting[i].doneAt = total
	}
}

// open returns the demands that are not yet met.
func (q *queue) open() []demand {
	low, high := 0, len(q.waiting)
	for low < high {
		if middle := (low + high) / 2; q.waiting[middle].doneAt <= q.made {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return q.waiting[low:]
}

// idle reports whether no order has a due date.
func (t *timetable) idle() bool { return len(t.queues) == 0 }

func (t *timetable) reset() {
	t.rolls, t.changes = 0, 0
	for i := range t.queues {
		t.queues[i].made = 0
	}
}

// pass counts a setting as cut, or with a sign of -1 takes that back.
func (t *timetable) pass(s *setting, sign int) {
	t.rolls += sign * s.rolls
	t.changes += sign
	for _, y := range s.yields {
		t.queues[y.queue].made += sign * y.pieces * s.rolls
	}
}

// lateIn returns the lateness of the orders that s would finish if it came next.
func (t *timetable) lateIn(s *setting) (late float64) {
	for _, y := range s.yields {
		q := &t.queues[y.queue]
		for _, d := range q.open() {
			missing := d.doneAt - q.made
			if missing > y.pieces*s.rolls {
				break
			}
			rolls := t.rolls + (missing+y.pieces-1)/y.pieces
			if over := float64(rolls)*t.perRoll + float64(t.changes)*t.perChange - d.due; over > 0 {
				late += over
			}
		}
	}
	return late
}

// late returns the total lateness of a line.
func (t *timetable) late(l line) (late float64) {
	t.reset()
	for _, s := range l {
		late += t.lateIn(s)
		t.pass(s, 1)
	}
	return late
}

func (t *timetable) score(l line) score { return score{t.late(l), l.kept()} }
