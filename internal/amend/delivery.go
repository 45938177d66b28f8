package amend

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// namedInNote keeps a note on stock to a line or two.
const namedInNote = 6

// WithStock returns a plan's batch with the stock of a list that it has not had yet. listed is
// that list, read with a table of the plan's orders, which tells who may take each stock.
func WithStock(plan, listed *trim.Batch, gone []string, log reading.Log) *trim.Batch {
	listed = ownCopy(listed)
	listed.Stock = slices.DeleteFunc(listed.Stock, func(s trim.Stock) bool { return isUsedUp(s) || slices.Contains(gone, s.ID) })
	out := ownCopy(plan)
	out.Stock = append(out.Stock, newStock(plan, listed)...)
	isPlanned := allower(trim.Only(StockIDs(plan)...))
	for i, o := range out.Orders {
		own := allower(o.Stock)
		takes := func(string) bool { return o.Group == "" && o.Stock.List() == nil }
		if twin := twinOf(o, plan, listed); twin != nil {
			takes = allower(twin.Stock)
		}
		out.Orders[i].Stock = restricted(out, func(stock string) bool {
			if isPlanned(stock) {
				return own(stock)
			}
			return takes(stock)
		}, o.Stock)
	}
	restrictMachines(out, plan, listed)
	if anyHas(field.OrderStock, plan.Orders) && !anyHas(field.OrderStock, listed.Orders) && len(out.Stock) > len(plan.Stock) {
		log.Warn("the stock list does not tell materials apart, so any order may take any of its new stock")
	}
	return out
}

// twinOf returns the row of a table that is of an order's material, or nil.
func twinOf(o trim.Order, plan, table *trim.Batch) *trim.Order {
	for _, isTwin := range []func(row trim.Order) bool{
		func(row trim.Order) bool { return row.ID == o.ID && row.Width == o.Width },
		func(row trim.Order) bool {
			return row.Group == o.Group && (o.Group != "" || !anyHas(field.Group, plan.Orders))
		},
	} {
		if i := slices.IndexFunc(table.Orders, isTwin); i >= 0 {
			return &table.Orders[i]
		}
	}
	return nil
}

// newStock returns the listed stock that a plan lacks. Where the list gives none of it an
// edge trim, a limit on pieces or a cost, those follow the plan's first stock.
func newStock(plan, listed *trim.Batch) []trim.Stock {
	isPlanned := allower(trim.Only(StockIDs(plan)...))
	stock := slices.DeleteFunc(slices.Clone(listed.Stock), func(s trim.Stock) bool { return isPlanned(s.ID) })
	saysEdgeTrim := slices.ContainsFunc(stock, func(s trim.Stock) bool { return s.EdgeTrim > 0 })
	saysPieces := slices.ContainsFunc(stock, func(s trim.Stock) bool { return s.MaxPieces > 0 })
	first := plan.Stock[0]
	lacksCosts := len(stock) > 0 && costsMaterial(listed, stock[0]) && !costsMaterial(plan, first)
	for i := range stock {
		s := &stock[i]
		if !saysEdgeTrim && 2*first.EdgeTrim < s.Width {
			s.EdgeTrim = first.EdgeTrim
			s.MaxUsed = min(s.MaxUsed, s.Width-2*s.EdgeTrim)
		}
		if !saysPieces {
			s.MaxPieces = first.MaxPieces
		}
		if lacksCosts {
			priceLike(s, first)
		}
	}
	return stock
}

// costsMaterial reports whether one of a batch's stock has the cost that it would get by default.
func costsMaterial(b *trim.Batch, s trim.Stock) bool {
	bare := ownCopy(b)
	unpriced := &bare.Stock[indexOf(field.Stocks, b.Stock, s.ID)]
	unpriced.CostIsMaterial = true
	unpriced.Cost = trim.Decimal{}
	bare.Locked = nil
	_ = bare.Complete() // which fills in the defaults whatever the faults
	return s.CostPerKg == nil && unpriced.Cost.Equal(s.Cost)
}

// restrictMachines says which of the new stock each machine takes.
func restrictMachines(out, plan, listed *trim.Batch) {
	takers := map[string]func(trim.Machine) bool{}
	for _, s := range plan.Stock {
		takers[s.ID] = func(m trim.Machine) bool { return m.Stock.Allows(s.ID) }
	}
	for _, s := range out.Stock[len(plan.Stock):] {
		takers[s.ID] = func(m trim.Machine) bool {
			k := indexOf(field.Machines, listed.Machines, m.ID)
			if k < 0 {
				return takesAsWide(m, plan, s.Width)
			}
			own := listed.Machines[k]
			return own.Stock.Allows(s.ID) && (own.MaxRolls == nil || *own.MaxRolls > 0)
		}
	}
	for i, m := range out.Machines {
		out.Machines[i].Stock = restricted(out, func(stock string) bool { return takers[stock](m) }, m.Stock)
	}
}

// TellOfList says what a list of stock does not change of a plan.
func TellOfList(plan, listed *trim.Batch, gone []string, log reading.Log) {
	known := slices.Concat(StockIDs(plan), gone)
	if old := slices.DeleteFunc(StockIDs(listed), func(id string) bool { return !slices.Contains(known, id) }); len(old) > 0 {
		log.Remark("the plan has or has had this stock, and keeps its own count of it: %s", reading.Some(old, namedInNote))
	}
}
