package amend

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// Like is the text, among those of a stock that is added, that names another of the same material.
// A batch knows a material only by the orders that list its stock.
const Like = "like"

// joinGroups gives an order that is added the stock that its group takes, unless it was given its own.
func (out Amended) joinGroups(b *trim.Batch) {
	for i, item := range out.items[field.Orders] {
		o := &out.Orders[i]
		peer := slices.IndexFunc(b.Orders, func(other trim.Order) bool { return other.Group == o.Group })
		if item.Added > 0 && o.Group != "" && peer >= 0 && o.Stock.List() == nil {
			o.Stock = b.Orders[peer].Stock
		}
	}
}

// admitStock lets those take a stock that is added which take the one that it is like, and gives it a cost in proportion.
func (out Amended) admitStock(list Amendments, b *trim.Batch, log reading.Log) {
	for i, item := range out.items[field.Stocks] {
		if item.Added == 0 {
			continue
		}
		s := &out.Stock[i]
		like := indexOf(field.Stocks, b.Stock, list.Of(item).Texts[Like])
		model := b.Stock[max(like, 0)]
		if s.CostIsMaterial && !costsMaterial(b, model) {
			priceLike(s, model)
		}
		for k, o := range out.Orders {
			if like >= 0 && o.Stock.Allows(b.Stock[like].ID) {
				out.Orders[k].Stock = allowing(o.Stock, s.ID)
			}
		}
		for k, m := range out.Machines {
			if takesAsWide(m, b, s.Width) {
				out.Machines[k].Stock = allowing(m.Stock, s.ID)
			}
		}
		if !slices.ContainsFunc(out.Orders, func(o trim.Order) bool { return o.Stock.Allows(s.ID) }) {
			log.Warn("no order may be cut from %s, so say which stock is of the same material", message.Quote(s.ID))
		}
	}
}

// allowing adds a stock to a restriction, if that is one.
func allowing(ids trim.IDs, stock string) trim.IDs {
	if ids.Allows(stock) {
		return ids
	}
	return trim.Only(append(ids.List(), stock)...)
}

// takesAsWide stands in for a machine's own width, which a batch does not hold.
func takesAsWide(m trim.Machine, b *trim.Batch, width trim.Width) bool {
	return m.Stock.List() == nil || slices.ContainsFunc(b.Stock, func(s trim.Stock) bool { return s.Width >= width && m.Stock.Allows(s.ID) })
}

// priceLike makes a stock's material cost what another's does.
func priceLike(s *trim.Stock, other trim.Stock) {
	one := trim.NewDecimal(1, 0)
	area := func(width trim.Width, length trim.Decimal) trim.Decimal {
		if s.LengthM.IsZero() || other.LengthM.IsZero() {
			length = one
		}
		return trim.NewDecimal(int64(width), 0).Mul(length)
	}
	s.CostIsMaterial = false
	switch {
	case other.CostPerKg != nil:
		s.CostPerKg = other.CostPerKg
		s.Cost = trim.Decimal{}
	case !s.WeightKg.IsZero() && !other.WeightKg.IsZero():
		s.Cost = other.Cost.Mul(s.WeightKg).Div(other.WeightKg, trim.Places)
	default:
		s.Cost = other.Cost.Mul(area(s.Width, s.LengthM)).Div(area(other.Width, other.LengthM), trim.Places)
	}
}
