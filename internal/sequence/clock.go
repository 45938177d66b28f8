package sequence

import (
	"math"

	"github.com/deckle/deckle/trim"
)

// clock says when a machine gives what to the orders that have a due time.
// Times are those of book.since.
type clock struct {
	perRoll, perChange float64
	unlocked           float64               // when the locked patterns are done
	locked, free       map[string]deliveries // by order
}

// delivery is what one pattern gives to an order.
type delivery struct {
	begin, perRoll float64
	rolls          int
	amount         int64 // from each raw roll
}

func (d delivery) end() float64 { return d.begin + d.perRoll*float64(d.rolls) }

// clockOf runs through a machine's patterns. Until its free ones are in order,
// they count as cut long ago.
func (k *book) clockOf(m *slitter) clock {
	if m.Schedule == nil || !k.dated {
		return clock{}
	}
	c := clock{perRoll: millionths(m.Schedule.MinutesPerRoll), perChange: millionths(m.Schedule.MinutesPerChange)}
	now := k.since(m.Schedule.Start)
	setting := settingKey(m.current())
	walk := func(patterns []trim.Pattern) map[string]deliveries {
		made := map[string]deliveries{}
		for _, pattern := range patterns {
			next := settingKey(pattern)
			if setting != "" && setting != next {
				now += c.perChange
			}
			for _, piece := range pattern.Pieces {
				if isDated(k.orders[piece.Order]) {
					amount := k.lane(pattern.Stock, piece.Order).amount * int64(piece.Count)
					made[piece.Order] = append(made[piece.Order], delivery{now, c.perRoll, pattern.Rolls, amount})
				}
			}
			now = now + c.perRoll*float64(pattern.Rolls)
			setting = next
		}
		return made
	}
	c.locked = walk(m.locked)
	c.unlocked = now
	if !m.ordered {
		now = math.Inf(-1)
	}
	c.free = walk(m.free)
	return c
}

type deliveries []delivery

// by returns the amount that has been made at a moment.
func (ds deliveries) by(moment float64) (amount int64) {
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

func (ds deliveries) total() int64 { return ds.by(math.Inf(1)) }

// reach returns the first moment, from early on, at which an amount within the total has been made.
func (ds deliveries) reach(amount int64, early float64) float64 {
	if ds.by(early) >= amount {
		return early
	}
	late := early
	for _, d := range ds {
		late = max(late, d.end())
	}
	for {
		switch middle := math.Floor((early + late) / 2); {
		case middle <= early || middle >= late:
			return late
		case ds.by(middle) >= amount:
			late = middle
		default:
			early = middle
		}
	}
}

// demandOn returns what the free patterns of machine own must give an order, and
// by when, if all else is cut as the clocks say. Where the others make the order
// late anyway, the machine need be no sooner than they. It reports false if the
// machine has no say: it cuts none, the rest suffices, or the order ends short.
func (k *book) demandOn(own int, clocks []clock, order *trim.Order) (demand, bool) {
	share := clocks[own].free[order.ID].total()
	if share == 0 {
		return demand{}, false
	}
	var rest deliveries
	for i, c := range clocks {
		rest = append(rest, c.locked[order.ID]...)
		if i != own {
			rest = append(rest, c.free[order.ID]...)
		}
	}
	wanted := int64(order.Min) * thousandths
	if share+rest.total() < wanted {
		return demand{}, false
	}
	due := rest.reach(wanted-share, k.since(order.Due))
	missing := wanted - rest.by(max(due, clocks[own].unlocked))
	return demand{order: order.ID, amount: missing, due: due}, missing > 0
}
