package sheet

import (
	"regexp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// amount is a quantity as it was ordered.
type amount struct {
	rolls     *int
	kilograms *trim.Decimal
	column    int
}

func (b *orderBook) quantityUnit(r row, column int, f figure) unit {
	u := f.unit.or(b.heading(column).unit)
	if column == b.column(minKgField) || column == b.column(maxKgField) {
		return u.or(b.rowUnit(r, minKgField)).or(units["kg"])
	}
	if name := b.heading(column).name(); u.measure == 0 && countsRolls.MatchString(name) {
		return units["rolls"]
	}
	return u.or(b.rowUnit(r, minField)).or(units["rolls"])
}

var countsRolls = regexp.MustCompile(`roll|reel`)

func (b *orderBook) holdsRolls(r row, column int) bool {
	f, _ := parseFigure(r.at(column))
	return (column == b.column(minField) || column == b.column(maxField)) && b.quantityUnit(r, column, f).is(pieces)
}

// amount reads a quantity in rolls or by weight. It is empty after a fault.
func (b *orderBook) amount(r row, column int) amount {
	a := amount{column: column}
	f, ok := b.figure(r, column)
	if !ok {
		return a
	}
	u := b.quantityUnit(r, column, f)
	switch {
	case r.at(column).merged:
		b.fail(r, column, "is merged with the cell above; give each row its own quantity")
		return a
	case !u.is(pieces | weights):
		b.failOnce(r, column, "is in %s, but a quantity must be in rolls or a weight; if the unit is not the quantity's, use --column unit=", u.name)
		return a
	}
	value, ok := b.resolve(r, column, f, b.byConvention)
	if ok && u.is(weights) {
		a.kilograms = new(u.convert(value, units["kg"]))
	} else if rolls, counted := b.count(r, column, value); ok && counted {
		a.rolls = &rolls
	}
	return a
}

// firstGiven returns the column of the count if the row has one, else that of the weight.
func (b *orderBook) firstGiven(r row, count, weight field) (column int, given bool) {
	for _, f := range []field{count, weight} {
		if !b.get(r, f).isBlank() {
			return b.column(f), true
		}
	}
	if b.has(count) {
		return b.column(count), false
	}
	return b.column(weight), false
}

func (b *orderBook) quantities(r row, width trim.Width) (least, most int) {
	column, _ := b.firstGiven(r, minField, minKgField)
	firm := b.amount(r, column)
	_, least, ok := b.inRolls(r, firm, width, whole(100))
	if firm.rolls != nil && !b.get(r, minKgField).isBlank() {
		b.compareWeight(r, least, width)
	}
	column, limited := b.firstGiven(r, maxField, maxKgField)
	if !limited {
		most, _, _ = b.inRolls(r, firm, width, whole(100).Add(b.overrun(r)))
		return least, max(least, most)
	}
	if column == b.column(maxField) && !b.has(minField) && !b.chosen[maxField] && b.heading(column).unit.measure == 0 {
		b.failOnce(r, column, "could be rolls or a weight; say which with --column max=%s or --column max_kg=%[1]s", letter(column))
		return least, least
	}
	most, _, known := b.inRolls(r, b.amount(r, column), width, whole(100))
	if ok && known && most < least {
		b.fail(r, column, "allows %d whole rolls, but the order needs %d", most, least)
	}
	return least, most
}

// inRolls returns a percentage of an amount in whole rolls, rounded down and up.
func (b *orderBook) inRolls(r row, a amount, width trim.Width, percentage trim.Decimal) (down, up int, ok bool) {
	switch {
	case a.rolls != nil:
		down, up = quotient(percentage.Times(*a.rolls), whole(100))
	case a.kilograms == nil:
		return 0, 0, false
	case b.lackingWeb() != "":
		b.failOnce(r, a.column, "is a weight, and weighing a roll needs %s, or \"web\" in the machine", b.lackingWeb())
		return 0, 0, false
	default:
		each, weighed := b.weigh(r, width)
		if !weighed {
			return 0, 0, false
		}
		down, up = quotient(a.kilograms.Mul(percentage), each.Times(100))
	}
	return down, up, true
}

// compareWeight warns where a row's weight does not round to its count.
func (b *orderBook) compareWeight(r row, rolls int, width trim.Width) {
	b.quietly(func() {
		weight := b.amount(r, b.column(minKgField))
		if down, up, ok := b.inRolls(r, weight, width, whole(100)); ok && (rolls < down || rolls > up) {
			each, _ := b.weigh(r, width)
			b.note("warning: %s: %d rolls weigh %s kg, not %s kg; the count wins", b.rowName(r), rolls, each.Times(rolls).Round(1), weight.kilograms)
		}
	})
}

// plusMinus finds the overrun in ±5 %, +/-5 and +10/-0 %.
var plusMinus = regexp.MustCompile(`^(?:±|\+ ?/? ?-) ?|^- ?[\d.,]+ ?%? ?/ ?|/ ?- ?[\d.,]+`)

func overrun(text string) string {
	return repeatedPercent.ReplaceAllString(plusMinus.ReplaceAllString(text, ""), "%")
}

var repeatedPercent = regexp.MustCompile(`% *%`)

// overrun returns the row's tolerance, or else the flag's, as a percentage.
func (b *orderBook) overrun(r row) trim.Decimal {
	column := b.column(toleranceField)
	if r.at(column).isBlank() {
		return b.tolerance
	}
	r.cells = slices.Clone(r.cells)
	r.cells[column].text = overrun(r.cells[column].text)
	percentage, _ := b.percentage(r, column)
	return percentage
}
