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

func isUsedUp(s trim.Stock) bool { return s.Available != nil && *s.Available == 0 }

// allower is IDs.Allows for a list of many coils that is asked about each.
func allower(ids trim.IDs) func(stock string) bool {
	listed := map[string]bool{}
	for _, id := range ids.List() {
		listed[id] = true
	}
	return func(stock string) bool { return len(listed) == 0 || listed[stock] }
}

// restricted returns the restriction to those of a batch's stock that pass a test.
// That is none if all pass. If none does, it returns the fallback.
func restricted(b *trim.Batch, allows func(stock string) bool, fallback trim.IDs) trim.IDs {
	switch allowed := slices.DeleteFunc(StockIDs(b), func(id string) bool { return !allows(id) }); len(allowed) {
	case 0:
		return fallback
	case len(b.Stock):
		return trim.IDs{}
	default:
		return trim.Only(allowed...)
	}
}

// Materials holds, for each remnant, the group that it was cut in. A stock has no field for that.
type Materials map[string]string

// Apply keeps each order of a batch off the remnants of other groups. It writes to the orders.
func (m Materials) Apply(b *trim.Batch) {
	if len(m) == 0 {
		return
	}
	for i, o := range b.Orders {
		allows := allower(o.Stock)
		suits := func(stock string) bool {
			return allows(stock) && (o.Group == "" || m[stock] == "" || m[stock] == o.Group)
		}
		b.Orders[i].Stock = restricted(b, suits, o.Stock)
	}
}

// retire takes stock out of a batch. Where that would empty a list, which would then
// allow any, one of them stays with no raw rolls.
func retire(b *trim.Batch, ids []string) {
	if len(ids) == 0 {
		return
	}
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
