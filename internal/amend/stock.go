package amend

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// ownCopy returns a batch whose lists can be written to.
func ownCopy(b *trim.Batch) *trim.Batch {
	own := *b
	own.Orders = slices.Clone(b.Orders)
	own.Stock = slices.Clone(b.Stock)
	own.Machines = slices.Clone(b.Machines)
	return &own
}

// stockLists returns what each order may be cut from, and what each machine takes.
func stockLists(b *trim.Batch) (lists []*trim.IDs) {
	for i := range b.Orders {
		lists = append(lists, &b.Orders[i].Stock)
	}
	for i := range b.Machines {
		lists = append(lists, &b.Machines[i].Stock)
	}
	return lists
}

// StockIDs lists the ids of a batch's stock.
func StockIDs(b *trim.Batch) []string {
	ids := make([]string, len(b.Stock))
	for i, s := range b.Stock {
		ids[i] = s.ID
	}
	return ids
}

// restricted returns the restriction to those of a batch's stock that pass a test. It is none if all do.
func restricted(b *trim.Batch, allows func(stock string) bool) trim.IDs {
	allowed := slices.DeleteFunc(StockIDs(b), func(id string) bool { return !allows(id) })
	if len(allowed) == len(b.Stock) {
		return trim.IDs{}
	}
	return trim.Only(allowed...)
}

// retire takes stock out of a batch. Where that would empty a list, which would then
// allow any, one of them stays with no raw rolls.
func retire(b *trim.Batch, ids []string) {
	gone := map[string]bool{}
	for _, id := range ids {
		gone[id] = true
	}
	isGone := func(id string) bool { return gone[id] }
	spare := func(list []string) {
		if len(list) > 0 && !slices.ContainsFunc(list, func(id string) bool { return !gone[id] }) {
			gone[list[0]] = false
		}
	}
	for _, list := range stockLists(b) {
		spare(list.List())
	}
	spare(StockIDs(b))
	for _, list := range stockLists(b) {
		*list = trim.Only(slices.DeleteFunc(list.List(), isGone)...)
	}
	b.Stock = slices.DeleteFunc(b.Stock, func(s trim.Stock) bool { return gone[s.ID] })
	for i := range b.Stock {
		if _, isRetired := gone[b.Stock[i].ID]; isRetired {
			b.Stock[i].Available = new(0)
		}
	}
}
