package sheet

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// order reads a row. After a fault, what it returns has no meaning.
func (b *orderBook) order(r row) trim.Order {
	order := trim.Order{Width: b.width(r)}
	order.Min, order.Max = b.quantities(r, order.Width)
	order.Price = b.price(r, order.Width)
	order.Discount = b.discount(r, order.Price)
	if b.has(dueField) {
		order.Due = b.due.read(r)
	}
	return order
}

// width gives 0 after a fault.
func (b *orderBook) width(r row) trim.Width {
	column := b.column(widthField)
	f, ok := b.figure(r, column)
	if !ok {
		return 0
	}
	named := b.unitOfWidth(r, f).or(units[b.Unit])
	u := named.or(b.plainUnit())
	switch {
	case !u.is(lengths):
		b.failOnce(r, column, "cannot be given in %s", u.name)
		return 0
	case f.fraction && named.measure == 0 && u.name != "in":
		b.failOnce(r, column, "looks like inches, but the machine is in %s; name the unit in the header, as in \"Width (in)\", or with --unit", u.name)
		return 0
	}
	value, ok := b.resolve(r, column, f, func(f figure) (mark, bool) { return b.byStock(f, u) })
	if !ok {
		return 0
	}
	width, fits := widthOf(u.convert(value, units[b.machine.Unit]))
	if !fits {
		b.fail(r, column, "must be above 0, and at most 1,000,000,000")
	}
	return width
}

func widthOf(value trim.Decimal) (width trim.Width, ok bool) {
	const widest = 1_000_000_000
	if value.Cmp(whole(widest)) > 0 || width.UnmarshalJSON([]byte(value.String())) != nil {
		return 0, false
	}
	return width, width > 0
}

// byStock reads 15.375 as a decimal where 15,375 is far wider than every stock.
// In millimetres and centimetres, where three decimals are rare, a comma stays in doubt.
func (b *orderBook) byStock(f figure, u unit) (mark, bool) {
	m := f.decimalReading()
	thousands := u.convert(f.value[1-m], units[b.machine.Unit])
	near := slices.ContainsFunc(b.machine.Stock, func(s trim.Stock) bool { return thousands.Cmp(s.Width.Decimal().Times(2)) <= 0 })
	return m, !near && (m == point || u.name == "m" || u.name == "in")
}

// web returns the material of a row: from its own cells, or else the machine's.
func (b *orderBook) web(r row) *trim.Web {
	part := func(f field, measures measure) trim.Decimal {
		if !b.has(f) || b.get(r, f).isBlank() && !b.machine.web[f].IsZero() {
			return b.machine.web[f]
		}
		value, u, ok := b.number(r, b.column(f), measures)
		if u = u.or(b.rowUnit(r, f)); u.is(lengths) {
			value = u.convert(value, units["m"])
		}
		if value = value.Round(trim.Places); ok && value.IsZero() {
			b.fail(r, b.column(f), "must be above 0")
		}
		return value
	}
	web := trim.Web{LengthM: part(lengthField, lengths), GrammageGSM: part(grammageField, grammages)}
	if web.LengthM.Sign() <= 0 || web.GrammageGSM.Sign() <= 0 {
		return nil
	}
	return &web
}

// commonWeb returns the material of the rows, if they have one and the same.
func (b *orderBook) commonWeb(rows []row) (common *trim.Web) {
	b.quietly(func() {
		common = b.web(rows[0])
		for _, r := range rows[1:] {
			if web := b.web(r); web == nil || common == nil || !web.LengthM.Equal(common.LengthM) || !web.GrammageGSM.Equal(common.GrammageGSM) {
				common = nil
				return
			}
		}
	})
	return common
}

// weigh returns the kilograms of one roll of a row.
func (b *orderBook) weigh(r row, width trim.Width) (trim.Decimal, bool) {
	each, known := (&trim.Batch{Unit: b.machine.Unit, Web: b.web(r)}).Kilograms(width.Decimal())
	return each, known && each.Sign() > 0
}

func (b *orderBook) price(r row, width trim.Width) trim.Decimal {
	column := b.column(priceField)
	if r.at(column).isBlank() {
		if b.has(priceField) {
			b.noteOnce("warning: an order without a price, as in %s, counts as 0", b.rowName(r))
		}
		return trim.Decimal{}
	}
	price, _, _ := b.number(r, column, money)
	per := unitNamed(b.heading(column).per)
	if sold := b.rowUnit(r, minField); per.measure == 0 && sold.is(weights) && b.lackingWeb() != "" {
		b.failOnce(r, column, "is per %s, and weighing a roll needs %s; or leave prices out with --column price=", sold.name, b.lackingWeb())
	} else if per.measure == 0 && sold.is(weights) {
		per = sold
		b.noteOnce("where a row's unit is a weight, its price is read per that unit")
	}
	if !per.is(weights) {
		return price.Round(trim.Places)
	}
	each, _ := b.weigh(r, width)
	return price.Mul(each).Div(per.size, trim.Places)
}

func (b *orderBook) discount(r row, price trim.Decimal) trim.Decimal {
	column := b.column(discountField)
	if r.at(column).isBlank() {
		return trim.Decimal{}
	}
	discount, u, _ := b.number(r, column, money|percent)
	if per := b.heading(column).per; per != "" && !unitNamed(per).is(pieces) {
		b.failOnce(r, column, "must be the discount on one roll, or a percentage")
	}
	if u.is(percent) {
		return price.Mul(discount).Div(whole(100), trim.Places)
	}
	return discount.Round(trim.Places)
}
