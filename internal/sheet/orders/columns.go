package orders

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/words"
)

var (
	yesWords      = words.List("yes")
	noWords       = words.List("no")
	optionalWords = words.List("optional")
	firmWords     = words.List("firm")
	netWords      = words.List("net")
)

// refineColumns looks at the cells where a header is not enough.
func (b *Book) refineColumns() {
	b.FindCore()
	b.findItemLine()
	b.findOptional()
	namesUnit := func(c grid.Cell) bool { return words.UnitNamed(c.Text).Named() }
	for column, h := range b.Headings {
		f := b.Field(column)
		name := words.Plain(h.Text)
		switch {
		case b.Chosen[f]:
		case f == words.UnitOfRow && name == "unit" && !b.Any(column, namesUnit):
			b.Assign(column, "") // it names the works or the machine
		case f == "" && name == "units" && !b.Any(column, figure.IsNumber):
			b.Assign(column, words.UnitOfRow)
		case f == words.Grade && name == "material" && b.numbersArticles(column):
			b.Assign(column, "")
		}
	}
	if !b.Chosen[words.InStock] && b.isNet() {
		b.Drop(words.InStock, "the quantity is what remains to be made; %s takes it off again",
			b.Choice(words.InStock, b.Name(b.Column(words.InStock))))
	}
}

// isNet reports whether the quantity has the finished stock taken off already.
func (b *Book) isNet() bool {
	i := slices.IndexFunc(minFields, b.Has)
	if i < 0 {
		return false
	}
	said := b.Heading(b.Column(minFields[i])).Words
	netOfPacking := minFields[i] == words.MinKg && slices.Contains(said, "net")
	return netWords.Any(said) && !netOfPacking
}

// numbersArticles reports whether a column gives each width a code of its own.
func (b *Book) numbersArticles(column int) bool {
	const codeDigits = 6
	return b.All(column, func(c grid.Cell) bool { return len(c.Text) >= codeDigits && figure.IsDigits(c.Text) }) ||
		!slices.ContainsFunc(b.Body, func(r grid.Row) bool {
			width := b.Get(r, words.Width)
			return figure.IsNumber(width) && !strings.Contains(r.At(column).Text, width.Text)
		})
}

// findItemLine knows that beside an order's number, "Item" numbers its lines.
func (b *Book) findItemLine() {
	const mostDigits = 4 // a longer number is an article's
	numbersLine := func(c grid.Cell) bool {
		return figure.IsDigits(c.Text) && len(strings.TrimLeft(c.Text, "0")) <= mostDigits
	}
	for _, column := range b.Unread() {
		h := b.Heading(column)
		lacksLine := b.Has(words.ID) && !b.Has(words.Line) && !b.Chosen[words.Line]
		isItem := slices.Contains(h.Words, "item") && b.Words.Known(h).Field == words.ID
		if lacksLine && isItem && b.All(column, numbersLine) {
			b.Assign(column, words.Line)
		}
	}
}

// findOptional finds the column that marks rows as optional or firm, whatever its header.
func (b *Book) findOptional() {
	marks := func(c grid.Cell) bool {
		return optionalWords.Has(c.Text) || firmWords.Has(c.Text) || yesWords.Has(c.Text) || noWords.Has(c.Text)
	}
	for _, f := range []words.Field{words.Optional, words.Firm} {
		if column := b.Column(f); column >= 0 && !b.Chosen[f] && !b.Any(column, marks) {
			b.Assign(column, "")
		}
	}
	for column, h := range b.Headings {
		switch f := b.Field(column); {
		case b.Has(words.Optional), b.Has(words.Firm), b.Chosen[words.Optional], b.Chosen[words.Firm]:
		case firmWords.Has(h.Text) && !b.Chosen[f] && b.All(column, marks) && !b.All(column, figure.IsNumber):
			b.Assign(column, words.Firm)
			b.Rematch(words.Min)
		case f == "" && b.Any(column, func(c grid.Cell) bool { return optionalWords.Has(c.Text) }):
			b.Assign(column, words.Optional)
		}
	}
}

// isOptional reports whether a row is there only to fill the width.
func (b *Book) isOptional(r grid.Row) bool {
	optional := b.Get(r, words.Optional).Text
	firm := b.Get(r, words.Firm).Text
	asked := b.Words.Known(b.Heading(b.Column(words.Optional))).Field == words.Optional || b.Chosen[words.Optional]
	return optionalWords.Has(optional) || asked && yesWords.Has(optional) || optionalWords.Has(firm) || noWords.Has(firm)
}

// fitColumnsToMachine gives up the columns that this machine has no use for.
func (b *Book) fitColumnsToMachine() {
	if b.setup.Schedule() == nil && b.Has(words.Due) {
		if !b.IsEmpty(b.Column(words.Due)) {
			b.Log.Warn("due times are ignored without a schedule; give one with %s and %s",
				option.Of(field.Start).As("TIME"), option.Of(field.MinutesPerRoll).As("N"))
		}
		b.Drop(words.Due, "the machine has no schedule")
	}
	if column := b.Column(words.Machines); len(b.setup.Batch.Machines) < 2 && column >= 0 {
		b.Drop(words.Machines, "there is one machine")
		if len(b.Distinct(b.Body, column)) > 1 && !slices.Contains(b.batchBy, column) {
			b.Log.Warn("%s names several machines, but all orders are planned for one; describe them in %s, or use %s",
				b.Title(column), option.MachineFile.As("FILE"), option.GroupBy.With(b.Name(column)))
		}
	}
	b.settleStockColumn()
	if per := b.Heading(b.Column(words.Price)).Per; per != "" && !words.UnitNamed(per).Is(amountMeasures) {
		b.Drop(words.Price, "it is not the price of a roll, a weight or a length")
	}
	if !b.Has(words.Price) {
		b.Drop(words.Discount, "there is no price")
	}
}

// settleStockColumn tells the raw rolls that an order may take from the finished
// rolls in store, both of which may be headed "Stock".
func (b *Book) settleStockColumn() {
	column := b.Column(words.Stock)
	if column < 0 || b.Chosen[words.Stock] {
		return
	}
	namesStock := func(c grid.Cell) bool {
		_, named := b.setup.StockNamed(c.Text)
		return named
	}
	belowWidth := !slices.ContainsFunc(b.Body, func(r grid.Row) bool {
		held, numeric := figure.Parse(r.At(column))
		width, isOrder := figure.Parse(b.Get(r, words.Width))
		return isOrder && !r.At(column).Blank() && (!numeric || held.Only().Cmp(width.Only()) >= 0)
	})
	switch {
	case b.All(column, namesStock):
	case words.Plain(b.Heading(column).Text) == "stock" && belowWidth && !b.Has(words.InStock) && !b.Chosen[words.InStock]:
		b.Assign(column, words.InStock)
	case b.Any(column, func(c grid.Cell) bool { return namesStock(c) && !figure.IsNumber(c) }): // the others are then refused
	case words.Plain(b.Heading(column).Text) == "stock" && !b.Any(column, figure.IsNumber): // as printers call their paper
		b.Assign(column, words.Grade)
	default:
		b.Assign(column, "")
	}
}

// explainColumns says in which unit each column is read.
func (b *Book) explainColumns() {
	bareUnits := map[words.Field]words.Unit{
		words.Min: words.Roll, words.Max: words.Roll,
		words.MinKg: words.Kilogram, words.MaxKg: words.Kilogram, words.RollKg: words.Kilogram,
		words.MinMetres: words.Metre, words.MaxMetres: words.Metre, words.Length: words.Metre,
		words.Tolerance: words.Hundredth, words.Underrun: words.Hundredth,
		words.Grammage: words.GSM,
		words.Width:    b.Widths().Unit.Or(b.bareUnit()),
	}
	for f, bare := range bareUnits {
		column := b.Column(f)
		switch u := b.Heading(column).Unit; {
		case column < 0:
		case !u.Named() && (f == words.Min || f == words.Max) && b.Has(words.UnitOfRow):
			b.SayUnit(column, "rolls unless the row names another unit")
		case u.Name == "t":
			b.SayUnit(column, "tonnes of 1,000 kg")
		case u.Or(bare).Name == words.Inch.Name:
			b.SayUnit(column, "inches")
		default:
			b.SayUnit(column, u.Or(bare).Name)
		}
	}
	const outranks = "%s outranks it in weighing"
	if b.setup.LengthChosen && b.Has(words.Length) {
		b.AddClause(b.Column(words.Length), outranks, lengthOption)
	}
	if b.setup.GrammageChosen && b.Has(words.Grammage) {
		b.AddClause(b.Column(words.Grammage), outranks, grammageOption)
	}
	const groups = "groups the orders into batches"
	for _, column := range b.batchBy {
		if b.Field(column) == "" {
			b.SetClause(column, groups) // so it is not ignored after all
		} else {
			b.AddClause(column, groups)
		}
	}
}
