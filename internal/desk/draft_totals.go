package desk

import (
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

func (r *Review) namesOrders() bool {
	t := ordersTable(r.Account)
	return t == nil || slices.ContainsFunc(t.Columns, func(c reading.Column) bool { return c.Field == field.OrderID.Name })
}

// asTotals adds back what a file leaves out. That is at most what had been cut when
// it was given, so a roll that is ticked while the draft lies open counts once.
func (r *Review) asTotals(d *Draft, b, plan *trim.Batch, record cuts.Record) *trim.Batch {
	if !d.IsWhole() && (len(record) > 0 || d.Follows != nil) {
		b = r.Work.KeepNames(b, plan, r.namesOrders())
	}
	if later := slices.IndexFunc(record, func(e cuts.Entry) bool { return e.At.After(d.Given) }); later >= 0 {
		record = record[:later]
	}
	if record.Rolls() == 0 && !b.NetOfCut {
		return b
	}
	r.Asks = r.Asks || !b.NetOfCut
	if !b.NetOfCut && d.Quantities != Left {
		return b
	}
	net := *b
	net.NetOfCut = true
	totals, _ := cuts.Follow(&net, record, len(record))
	totals = withoutRecord(totals, record)
	isRestored := func(o trim.Order) bool {
		return !slices.ContainsFunc(b.Orders, func(listed trim.Order) bool { return listed.ID == o.ID })
	}
	totals.Orders = slices.DeleteFunc(totals.Orders, isRestored)
	return totals
}

// withoutRecord returns a copy that lists no cut rolls, so that their orders and stock can
// change. Planning puts them back. It keeps them where the record does not have them all.
func withoutRecord(b *trim.Batch, record cuts.Record) *trim.Batch {
	bare := *b
	bare.Orders = slices.Clone(b.Orders)
	rolls := 0
	bare.Locked = slices.DeleteFunc(slices.Clone(b.Locked), func(p trim.Pattern) bool {
		if p.Cut {
			rolls += p.Rolls
		}
		return p.Cut
	})
	if rolls > record.Rolls() {
		bare.Locked = b.Locked
	}
	return &bare
}
