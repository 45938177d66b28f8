package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// kind is what orders must have in common to take each other's lanes.
type kind struct {
	width           trim.Width
	length, group   string
	measure         trim.Measure
	stock, machines trim.IDs
}

func kindOf(o *trim.Order) kind {
	return kind{o.Width, o.LengthM.String(), o.Group, o.Measure, o.Stock, o.Machines}
}

// pool is orders of one kind whose lanes on a machine all give the same. It can
// hand those lanes out in any order, and every order still gets its amount. An
// order whose lanes differ, as on coils of two weights, is a pool by itself.
type pool struct {
	members []member
	each    int64 // what a lane gives, or 0 if they differ

	// The demands of the members. Each gets its amount before the next gets any.
	waiting []demand
	made    int64 // so far, as the timetable runs
}

type member struct {
	*trim.Order
	lanes int // that it has on the machine
}

// demand is an amount that an order must have by a time.
type demand struct {
	order  string
	amount int64
	due    float64
	doneAt int64 // the pool's amounts up to and including this one
}

// pools returns the pools of a machine's free patterns, in the order of the batch.
func (k *book) pools(m *slitter) []*pool {
	lanes := map[string]int{}
	gives := map[kind]lane{}
	uneven := map[kind]bool{}
	kinds := map[string]kind{}
	for _, pattern := range m.free {
		for _, piece := range pattern.Pieces {
			if lanes[piece.Order] == 0 {
				kinds[piece.Order] = kindOf(k.orders[piece.Order])
			}
			lanes[piece.Order] += piece.Count * pattern.Rolls
			sort := kinds[piece.Order]
			this := k.lane(pattern.Stock, piece.Order)
			if other, seen := gives[sort]; seen && other != this {
				uneven[sort] = true
			}
			gives[sort] = this
		}
	}
	var pools []*pool
	shared := map[kind]*pool{}
	for i := range k.batch.Orders {
		order := &k.batch.Orders[i]
		sort, cut := kinds[order.ID]
		switch {
		case !cut:
		case uneven[sort]:
			pools = append(pools, &pool{members: []member{{order, lanes[order.ID]}}})
		case shared[sort] == nil:
			shared[sort] = &pool{members: []member{{order, lanes[order.ID]}}, each: gives[sort].amount}
			pools = append(pools, shared[sort])
		default:
			shared[sort].members = append(shared[sort].members, member{order, lanes[order.ID]})
		}
	}
	return pools
}

// queue adds a demand in the order of due times. It takes whole lanes, as no
// lane is shared between orders.
func (p *pool) queue(d demand) {
	if p.each > 0 {
		d.amount = ceilDiv(d.amount, p.each) * p.each
	}
	at, _ := slices.BinarySearchFunc(p.waiting, d, func(a, b demand) int {
		return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.amount, b.amount), -1)
	})
	p.waiting = slices.Insert(p.waiting, at, d)
}

func (p *pool) addUp() {
	var total int64
	for i := range p.waiting {
		total += p.waiting[i].amount
		p.waiting[i].doneAt = total
	}
}

// open returns the demands that are not yet met.
func (p *pool) open() []demand {
	low := 0
	high := len(p.waiting)
	for low < high {
		if middle := (low + high) / 2; p.waiting[middle].doneAt <= p.made {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return p.waiting[low:]
}

// deal shares the lanes out: first to the demands, then to the other firm
// quantities, and last to surplus. Each order keeps its number of lanes.
func (p *pool) deal() *supply {
	s := new(supply)
	dealt := map[string]int{}
	lanes := map[string]int{}
	serve := func(order string, upTo int64) {
		if count := int(min(upTo, int64(lanes[order]))) - dealt[order]; count > 0 {
			*s = append(*s, trim.Piece{Order: order, Count: count})
			dealt[order] += count
		}
	}
	for _, m := range p.members {
		lanes[m.ID] = m.lanes
	}
	for _, d := range p.waiting {
		serve(d.order, d.amount/p.each)
	}
	for _, m := range p.members {
		serve(m.ID, ceilDiv(int64(m.Min)*thousandths, p.each))
	}
	for _, m := range p.members {
		serve(m.ID, int64(m.lanes))
	}
	return s
}
