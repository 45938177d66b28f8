package amend

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// likeness is what a row of an export shares with the order of a plan that it stands for.
type likeness struct {
	number, customer string
	width            trim.Width
}

// KeepNames gives the orders of a table the ids that they have in the plan that the work
// is of. The reader numbers the rows of one order number, and all rows if none is named,
// so their ids shift when a finished one is left out. What is cut would count for another.
func (w Work) KeepNames(export, plan *trim.Batch, areNamed bool) *trim.Batch {
	out := ownCopy(export)
	numbers := orderNumbers(export, plan)
	knowsCustomers := anyHas(field.Customer, export.Orders) && anyHas(field.Customer, plan.Orders)
	like := func(o trim.Order) likeness {
		l := likeness{width: o.Width}
		if areNamed {
			l.number = numbers[o.ID]
		}
		if knowsCustomers {
			l.customer = o.Customer
		}
		return l
	}
	planned := map[likeness][]trim.Order{}
	for _, o := range plan.Orders {
		planned[like(o)] = append(planned[like(o)], o)
	}
	rows := map[likeness][]*trim.Order{}
	for i, o := range out.Orders {
		rows[like(o)] = append(rows[like(o)], &out.Orders[i])
	}
	names := map[*trim.Order]string{}
	for l, alike := range rows {
		pair(alike, w.withoutFinished(planned[l], len(planned[l])-len(alike)), names)
	}

	taken := map[string]bool{}
	for _, o := range plan.Orders {
		taken[o.ID] = !areNamed // a row's position says nothing of which order it is
	}
	for _, name := range names {
		taken[name] = true
	}
	for i := range out.Orders {
		o := &out.Orders[i]
		if name, isPaired := names[o]; isPaired {
			o.ID = name
			continue
		}
		o.ID = freeName(o.ID, func(name string) bool { return taken[name] })
		taken[o.ID] = true
	}
	return out
}

// orderNumbers returns the order number of each id. That is the id less its last slash and what
// follows only where the reader may have added that, as a mill's own numbers may be like 26/4711.
func orderNumbers(export, plan *trim.Batch) map[string]string {
	stemOf := func(id string) string { return id[:max(strings.LastIndex(id, "/"), 0)] }
	rows := map[string]int{}
	numbers := map[string]string{}
	for _, o := range export.Orders {
		rows[stemOf(o.ID)]++
		numbers[o.ID] = o.ID
	}
	isNumber := map[string]bool{}
	for _, o := range plan.Orders {
		isNumber[o.ID] = true
	}
	for stem, count := range rows {
		counted := 0
		for numbers[stem+"/"+strconv.Itoa(counted+1)] != "" {
			counted++
		}
		isNumber[stem] = isNumber[stem] || count > 1 && counted == count
	}
	for _, o := range export.Orders {
		if stem := stemOf(o.ID); stem != "" && isNumber[stem] {
			numbers[o.ID] = stem
			numbers[stem] = stem
		}
	}
	for _, o := range plan.Orders {
		if _, isExported := numbers[o.ID]; !isExported {
			numbers[o.ID] = stemOf(o.ID)
		}
	}
	return numbers
}

// withoutFinished drops at most so many finished orders, the first ones.
func (w Work) withoutFinished(orders []trim.Order, most int) (left []trim.Order) {
	for _, o := range orders {
		if most > 0 && len(w.Remaining([]trim.Order{o})) == 0 {
			most--
			continue
		}
		left = append(left, o)
	}
	return left
}

// pair names rows after the orders that they are like: the best matches first, and equal ones in their order.
func pair(rows []*trim.Order, orders []trim.Order, names map[*trim.Order]string) {
	for _, matches := range []func(a, b *trim.Order) bool{
		func(a, b *trim.Order) bool { return a.Group == b.Group && a.Due.Equal(b.Due) && a.Min == b.Min },
		func(a, b *trim.Order) bool { return a.Group == b.Group && a.Due.Equal(b.Due) },
		func(a, b *trim.Order) bool { return a.Group == b.Group },
		func(_, _ *trim.Order) bool { return true },
	} {
		for _, row := range rows {
			if names[row] != "" {
				continue
			}
			if i := slices.IndexFunc(orders, func(o trim.Order) bool { return matches(row, &o) }); i >= 0 {
				names[row] = orders[i].ID
				orders = slices.Delete(orders, i, i+1)
			}
		}
	}
}

// freeName numbers a name that is taken.
func freeName(name string, isTaken func(string) bool) string {
	free := name
	for n := 2; isTaken(free); n++ {
		free = fmt.Sprintf("%s (%d)", name, n)
	}
	return free
}
