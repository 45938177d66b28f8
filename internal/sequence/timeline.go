package sequence

import (
	"math"
	"sync"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// timeline says when a machine gives what to the orders that have a due time.
// Times are those of index.sinceEpoch.
type timeline struct {
	perRoll, perChange float64
	lockedEnd          float64               // when the free patterns can begin
	locked, free       map[string]deliveries // by order
}

// delivery is what one pattern gives to an order.
type delivery struct {
	begin, perRoll float64
	rolls          int
	amount         int64 // from each raw roll
}

func (d delivery) end() float64 { return d.begin + d.perRoll*float64(d.rolls) }

// timelineOf runs through a machine's patterns. Until its free ones are in order,
// they count as cut long ago.
func (x *index) timelineOf(load *workload) timeline {
	schedule := load.machine.Schedule
	if schedule == nil || !x.dated {
		return timeline{}
	}
	t := timeline{perRoll: millionths(schedule.MinutesPerRoll), perChange: millionths(schedule.MinutesPerChange)}
	now := x.sinceEpoch(schedule.Start)
	onKnives := rules.SettingOf(rules.CurrentPattern(load.machine))
	resume := sync.OnceFunc(func() {
		if !schedule.Resume.IsZero() {
			now = x.sinceEpoch(schedule.Resume)
		}
	})
	cut := func(patterns []trim.Pattern) map[string]deliveries {
		made := map[string]deliveries{}
		for _, pattern := range patterns {
			if !pattern.Cut {
				resume()
			}
			next := rules.SettingOf(pattern)
			if onKnives != (rules.Setting{}) && onKnives != next {
				now += t.perChange
			}
			onKnives = next
			for _, piece := range pattern.Pieces {
				if isDated(x.orders[piece.Order]) {
					amount := x.lane(pattern.Stock, piece.Order).amount * int64(piece.Count)
					d := delivery{begin: now, perRoll: t.perRoll, rolls: pattern.Rolls, amount: amount}
					made[piece.Order] = append(made[piece.Order], d)
				}
			}
			now += t.perRoll * float64(pattern.Rolls)
		}
		return made
	}
	t.locked = cut(load.locked)
	resume()
	t.lockedEnd = now
	if !load.ordered {
		now = math.Inf(-1)
	}
	t.free = cut(load.free)
	return t
}

type deliveries []delivery

// madeBy returns the amount that has been made at a moment.
func (ds deliveries) madeBy(moment float64) (amount int64) {
	for _, d := range ds {
		switch {
		case moment >= d.end():
			amount += d.amount * int64(d.rolls)
		case moment > d.begin:
			amount += d.amount * int64((moment-d.begin)/d.perRoll)
		}
	}
	return amount
}

func (ds deliveries) total() int64 { return ds.madeBy(math.Inf(1)) }

// whenMade returns the first moment, from early on, at which an amount within the
// total has been made. It finds that by bisection.
func (ds deliveries) whenMade(amount int64, early float64) float64 {
	if ds.madeBy(early) >= amount {
		return early
	}
	late := early
	for _, d := range ds {
		late = max(late, d.end())
	}
	for {
		middle := math.Floor((early + late) / 2)
		switch {
		case middle <= early || middle >= late:
			return late
		case ds.madeBy(middle) >= amount:
			late = middle
		default:
			early = middle
		}
	}
}

// demandOn returns what the free patterns of machine own must give an order, and
// by when, if all else is cut as the timelines say. Where the others make the order
// late anyway, the machine need be no sooner than they. It reports false if the
// machine has no say: it cuts none, the rest suffices, or the order ends short.
func (x *index) demandOn(own int, timelines []timeline, order *trim.Order) (demand, bool) {
	share := timelines[own].free[order.ID].total()
	if share == 0 {
		return demand{}, false
	}
	var rest deliveries
	for i, t := range timelines {
		rest = append(rest, t.locked[order.ID]...)
		if i != own {
			rest = append(rest, t.free[order.ID]...)
		}
	}
	wanted := int64(order.Min) * rules.PerUnit
	if share+rest.total() < wanted {
		return demand{}, false
	}
	due := rest.whenMade(wanted-share, x.sinceEpoch(order.Due))
	missing := wanted - rest.madeBy(max(due, timelines[own].lockedEnd))
	return demand{order: order.ID, amount: missing, due: due}, missing > 0
}
