package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// coreSizes are the inner diameters of common cores, in inches and millimetres.
const coreSizes = "3 4 5 6 8 10 12 70 75 76 76.2 77 100 102 120 150 152 152.4 153 203 254 300 305 406 508"

// refineColumns settles the columns that their headers alone leave in doubt.
func (b *orderBook) refineColumns() {
	if core := b.coreColumn(); core >= 0 {
		b.remarks[core] = "ignored, as it is the core's inner diameter; --column id=" + letter(core) + " makes it the id"
		others := slices.Clone(b.headings)
		others[core] = heading{}
		b.columns[idField] = b.match(others, orderWords).columns[idField]
		b.columns[idField] = b.columns[idField][:min(1, len(b.columns[idField]))]
	}
	b.columns[unitField] = slices.DeleteFunc(b.columns[unitField], b.isOtherUnit)
	for column, h := range b.headings {
		if plain(h.text) == "units" && column != b.column(minField) && !slices.ContainsFunc(b.body, func(r row) bool { return isNumeric(r.at(column)) }) {
			b.columns[unitField] = append(b.columns[unitField], column)
		}
	}
}

// isOtherUnit is true of a column "Unit" that names the works or the machine.
func (b *orderBook) isOtherUnit(column int) bool {
	return plain(b.heading(column).text) == "unit" && !b.chosen[unitField] &&
		!slices.ContainsFunc(b.body, func(r row) bool { return !b.repeatsHeader(r) && unitNamed(r.at(column).text).measure != 0 })
}

// coreColumn finds the "ID" of a film export, which stands beside an OD or
// holds nothing but core sizes.
func (b *orderBook) coreColumn() int {
	column := b.column(idField)
	if !listed("id rollid reelid", b.heading(column).name()) || b.chosen[idField] {
		return -1
	}
	besideOD := slices.ContainsFunc(b.headings, func(h heading) bool {
		return listed("od maxod rollod reelod outerdiameter outsidediameter", h.name())
	})
	numbers, cores := 0, 0
	for _, r := range b.body {
		f, numeric := parseFigure(r.at(column))
		if !numeric && r.at(column).text != "" && isNumeric(b.get(r, widthField)) {
			if _, total := totalLabel(r); !total {
				return -1
			}
		}
		if numeric {
			numbers++
			if f.unit.is(lengths) || listed(coreSizes, f.only().String()) {
				cores++
			}
		}
	}
	if numbers > 0 && (besideOD || cores == numbers) {
		return column
	}
	return -1
}

// widthUnit returns the unit that the table gives its widths, if it does.
func (b *orderBook) widthUnit() unit {
	for _, r := range b.body {
		f, numeric := parseFigure(b.get(r, widthField))
		if u := b.unitOfWidth(r, f); numeric && u.is(lengths) {
			return u
		}
		if f.fraction {
			return units["in"]
		}
	}
	return unit{}
}

func (b *orderBook) unitOfWidth(r row, f figure) unit {
	return f.unit.or(b.heading(b.column(widthField)).unit).or(b.rowUnit(r, widthField))
}

// rowUnit returns what the row's unit columns say of a field.
func (b *orderBook) rowUnit(r row, f field) unit {
	for _, column := range b.columns[unitField] {
		if c := r.at(column); !c.isBlank() && b.unitServes(column, unitNamed(c.text)) == f {
			return unitNamed(c.text).or(unit{measure: others, name: quote(c.text)})
		}
	}
	return unit{}
}

// unitServes returns the field that a unit in this column belongs to. Metres may
// be a width or a quantity, so the column's header and neighbour decide.
func (b *orderBook) unitServes(column int, u unit) field {
	name, left := b.heading(column).name(), column-1
	switch {
	case strings.HasPrefix(name, "width"), strings.HasPrefix(name, "size"):
		return widthField
	case strings.HasPrefix(name, "weight"), u.is(weights) && (!b.has(minField) || left == b.column(minKgField)):
		return minKgField
	case left == b.column(lengthField) && u.is(lengths):
		return lengthField
	case u.is(lengths) && (left == b.column(widthField) || listed("mm cm in", u.name)):
		return widthField
	}
	return minField
}

// dropUnusable gives up the columns that this machine has no use for.
func (b *orderBook) dropUnusable(groupBy []int) {
	drop := func(f field, why string, args ...any) {
		if b.has(f) && !slices.Contains(groupBy, b.column(f)) {
			b.remarks[b.column(f)] = "ignored, as " + fmt.Sprintf(why, args...)
		}
		delete(b.columns, f)
	}
	if b.machine.Schedule == nil {
		drop(dueField, "the machine has no schedule")
	}
	for _, f := range []field{lengthField, grammageField} {
		if b.machine.forced[f] {
			drop(f, "--%s is given", f)
		}
	}
	if lacking := b.lackingWeb(); lacking != "" {
		drop(lengthField, "a weight also needs %s", lacking)
		drop(grammageField, "a weight also needs %s", lacking)
		if b.has(minField) && !slices.ContainsFunc(b.body, b.lacksCount) {
			drop(minKgField, "the rolls are given, and checking them needs %s", lacking)
		}
	}
	per := b.heading(b.column(priceField)).per
	switch u := unitNamed(per); {
	case u.is(weights) && b.lackingWeb() != "":
		drop(priceField, "a price per %s needs %s", u.name, b.lackingWeb())
	case per != "" && !u.is(weights|pieces):
		drop(priceField, "it is not the price of a roll or of a weight")
	}
	if !b.has(priceField) {
		drop(discountField, "there is no price")
	}
}

func (b *orderBook) lacksCount(r row) bool {
	return b.get(r, minField).isBlank() && isNumeric(b.get(r, widthField))
}

// lackingWeb names the flags that are still needed to weigh a roll.
func (b *orderBook) lackingWeb() string {
	var lacking []string
	for _, f := range []field{lengthField, grammageField} {
		if b.machine.web[f].IsZero() && !b.has(f) {
			lacking = append(lacking, "--"+string(f))
		}
	}
	return strings.Join(lacking, " and ")
}

func (b *orderBook) explainOrders(groupBy []int) {
	in := func(f field, otherwise string) {
		if !b.has(f) {
			return
		}
		column := b.column(f)
		switch u := b.heading(column).unit; {
		case u.measure == 0 && (f == minField || f == maxField) && b.has(unitField):
			b.remarks[column] = ", in rolls unless the row names a weight"
		case u.name == "t":
			b.remarks[column] = ", in tonnes of 1,000 kg"
		case u.or(units[otherwise]).name == "in":
			b.remarks[column] = ", in inches"
		default:
			b.remarks[column] = ", in " + u.or(units[otherwise]).name
		}
	}
	in(minField, "rolls")
	in(maxField, "rolls")
	in(minKgField, "kg")
	in(maxKgField, "kg")
	in(toleranceField, "%")
	in(lengthField, "m")
	in(grammageField, "gsm")
	in(widthField, b.widthUnit().or(b.plainUnit()).name)
	if b.has(priceField) {
		b.remarks[b.column(priceField)] = " of one roll"
		if u := unitNamed(b.heading(b.column(priceField)).per); u.is(weights) {
			b.remarks[b.column(priceField)] = " per " + u.name
		}
	}
	for _, column := range groupBy {
		if _, read := b.fieldOf(column); !read {
			b.remarks[column] = "groups the orders into batches"
		}
	}
	b.explain(b.remarks)
	b.explainStock()
}

func (b *orderBook) explainStock() {
	var widths []string
	for _, s := range b.machine.Stock {
		widths = append(widths, s.Width.String())
	}
	b.note("stock: %s %s", some(widths, 10), b.machine.Unit)
	if b.has(priceField) && slices.ContainsFunc(b.machine.Stock, func(s trim.Stock) bool { return s.Cost.Equal(s.Width.Decimal()) }) {
		b.note("warning: the orders have prices but the stock has no cost, so a raw roll is charged its width; see --stock-cost")
	}
}

// plainUnit is the unit of the widths that name none.
func (b *orderBook) plainUnit() unit { return units[b.Unit].or(units[b.machine.Unit]) }
