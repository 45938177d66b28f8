package amend

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// inherited are the fields that an order keeps where an export gives them to none.
var inherited = slices.Concat(field.Terms.Without(field.OrderStock), field.Table{field.OrderLength, field.ShortfallCost})

// WithOrders returns a plan's batch with the orders of a table in place of its own. It
// gains the stock that only the new orders take, but for what was used up or removed before.
func WithOrders(plan, export *trim.Batch, gone []string, log reading.Log) *trim.Batch {
	out := ownCopy(plan)
	out.Orders = slices.Clone(export.Orders)
	out.Web = cmp.Or(plan.Web, export.Web)
	out.Stock = append(out.Stock, newStock(plan, export)...)
	var retired []string
	for _, s := range out.Stock[len(plan.Stock):] {
		if isUsedUp(s) || slices.Contains(gone, s.ID) {
			retired = append(retired, s.ID)
		}
	}
	inherit(out.Orders, plan.Orders, log)
	restrictStock(out, plan, export)
	retire(out, retired)
	for _, o := range out.Orders {
		takes := allower(o.Stock)
		if !slices.ContainsFunc(out.Stock, func(s trim.Stock) bool { return !isUsedUp(s) && takes(s.ID) }) {
			log.Warn("%s has no stock of its material: drop a stock list that has some, or add it", message.Order(o.ID))
		}
	}
	return out
}

func inherit(orders, earlier []trim.Order, log reading.Log) {
	lacking := slices.DeleteFunc(slices.Clone(inherited), func(f *field.Field) bool { return anyHas(f, orders) || !anyHas(f, earlier) })
	hasTolerance := slices.ContainsFunc(orders, func(o trim.Order) bool { return o.Max > o.Min })
	for i := range orders {
		o := &orders[i]
		k := indexOf(field.Orders, earlier, o.ID)
		if k < 0 || earlier[k].Measure != o.Measure {
			continue
		}
		moved := withQuantity(earlier[k], o.Min)
		for _, f := range lacking {
			f.Copy(o, &moved)
		}
		if !hasTolerance {
			o.Max = moved.Max
		}
		if slices.Contains(lacking, field.ShortfallCost) {
			o.Least = moved.Least
		}
	}
	var names []message.Message
	for _, f := range lacking {
		names = append(names, message.New("%s", f))
	}
	if len(names) > 0 {
		log.Remark("the export does not give these, so each order keeps its own: %s", message.Join(", ", names...))
	}
}

func anyHas(f *field.Field, orders []trim.Order) bool {
	return slices.ContainsFunc(orders, func(o trim.Order) bool { return f.Given(&o) })
}

// restrictStock says what each order may be cut from. Of stock that the export was not
// read with, such as a remnant, only the plan knows the material: there an order follows its peer.
func restrictStock(out, plan, export *trim.Batch) {
	isExported := allower(trim.Only(StockIDs(export)...))
	isPlanned := allower(trim.Only(StockIDs(plan)...))
	saysStock := anyHas(field.OrderStock, export.Orders)
	for i, o := range out.Orders {
		lists := allower(o.Stock)
		takes := func(stock string) bool { return isExported(stock) && lists(stock) }
		allows := takes
		if peer := peerOf(o, plan, takes); peer != nil {
			peerTakes := allower(peer.Stock)
			allows = func(stock string) bool {
				if !isPlanned(stock) || saysStock && isExported(stock) {
					return takes(stock)
				}
				return peerTakes(stock)
			}
		}
		out.Orders[i].Stock = restricted(out, allows, o.Stock)
	}
	restrictMachines(out, plan, export)
}

// peerOf returns an order as the plan has it, or else one of its group, or nil. Orders
// without a group may differ in material, so those must share a stock.
func peerOf(o trim.Order, plan *trim.Batch, takes func(stock string) bool) *trim.Order {
	if i := indexOf(field.Orders, plan.Orders, o.ID); i >= 0 {
		return &plan.Orders[i]
	}
	for i, other := range plan.Orders {
		isShared := func(s trim.Stock) bool { return takes(s.ID) && other.Stock.Allows(s.ID) }
		if other.Group == o.Group && (o.Group != "" || slices.ContainsFunc(plan.Stock, isShared)) {
			return &plan.Orders[i]
		}
	}
	return nil
}
