package sequence

import (
	"cmp"
	"slices"
	"sort"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// orderKind is what orders must have in common to take each other's lanes.
type orderKind struct {
	width           trim.Width
	length, group   string
	measure         trim.Measure
	stock, machines trim.IDs
}

func kindOf(o *trim.Order) orderKind {
	return orderKind{
		width:    o.Width,
		length:   o.LengthM.String(),
		group:    o.Group,
		measure:  o.Measure,
		stock:    o.Stock,
		machines: o.Machines,
	}
}

// pool is orders of one kind whose lanes on a machine all give the same. It can
// hand those lanes out in any order, and every order still gets its amount. An
// order whose lanes differ, as on coils of two weights, is a pool by itself.
type pool struct {
	members []member
	perLane int64 // what a lane gives, or 0 if they differ

	demands []demand // of the members; each gets its amount before the next gets any
	made    int64    // so far, as the timetable runs
}

type member struct {
	order *trim.Order
	lanes int // that it has on the machine
}

// demand is an amount that an order must have by a time.
type demand struct {
	order  string
	amount int64
	due    float64
	metAt  int64 // the pool's amounts up to and including this one
}

// pools returns the pools of a machine's free patterns, in the order of the batch.
func (x *index) pools(load *workload) []*pool {
	lanes := map[string]int{}       // by order
	kinds := map[string]orderKind{} // by order
	laneOf := map[orderKind]lane{}
	uneven := map[orderKind]bool{}
	for _, pattern := range load.free {
		for _, piece := range pattern.Pieces {
			if lanes[piece.Order] == 0 {
				kinds[piece.Order] = kindOf(x.orders[piece.Order])
			}
			lanes[piece.Order] += piece.Count * pattern.Rolls
			kind := kinds[piece.Order]
			this := x.lane(pattern.Stock, piece.Order)
			if other, seen := laneOf[kind]; seen && other != this {
				uneven[kind] = true
			}
			laneOf[kind] = this
		}
	}
	var pools []*pool
	shared := map[orderKind]*pool{}
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		kind, isCut := kinds[order.ID]
		joiner := member{order: order, lanes: lanes[order.ID]}
		switch {
		case !isCut:
		case uneven[kind]:
			pools = append(pools, &pool{members: []member{joiner}})
		case shared[kind] == nil:
			shared[kind] = &pool{members: []member{joiner}, perLane: laneOf[kind].amount}
			pools = append(pools, shared[kind])
		default:
			shared[kind].members = append(shared[kind].members, joiner)
		}
	}
	return pools
}

// addDemand adds a demand in the order of due times. It takes whole lanes, as no
// lane is shared between orders. The caller must call accumulate after the last.
func (p *pool) addDemand(d demand) {
	if p.perLane > 0 {
		d.amount = ceilDiv(d.amount, p.perLane) * p.perLane
	}
	const afterItsEquals = -1
	at, _ := slices.BinarySearchFunc(p.demands, d, func(a, b demand) int {
		return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.amount, b.amount), afterItsEquals)
	})
	p.demands = slices.Insert(p.demands, at, d)
}

func (p *pool) moveDemand(from, to int) {
	move(p.demands, from, to)
	p.accumulate()
}

func (p *pool) accumulate() {
	var total int64
	for i := range p.demands {
		total += p.demands[i].amount
		p.demands[i].metAt = total
	}
}

// unmet returns the demands that what has been made does not cover.
func (p *pool) unmet() []demand {
	met := sort.Search(len(p.demands), func(i int) bool { return p.demands[i].metAt > p.made })
	return p.demands[met:]
}

// shareOut hands out the lanes: first to the demands, then to the other firm
// quantities, and last to surplus. Each order keeps its number of lanes.
func (p *pool) shareOut() *laneQueue {
	queue := new(laneQueue)
	lanes := map[string]int{}
	queued := map[string]int{}
	serve := func(order string, upTo int64) {
		if count := int(min(upTo, int64(lanes[order]))) - queued[order]; count > 0 {
			*queue = append(*queue, trim.Piece{Order: order, Count: count})
			queued[order] += count
		}
	}
	for _, m := range p.members {
		lanes[m.order.ID] = m.lanes
	}
	for _, d := range p.demands {
		serve(d.order, d.amount/p.perLane)
	}
	for _, m := range p.members {
		serve(m.order.ID, ceilDiv(int64(m.order.Min)*rules.PerUnit, p.perLane))
	}
	for _, m := range p.members {
		serve(m.order.ID, int64(m.lanes))
	}
	return queue
}
