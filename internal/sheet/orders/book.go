// Package orders reads a table of orders, and joins it with a machine into batches.
//
// Each row becomes a line that says what was ordered, in the file's own terms
// (line.go). The lines are split into batches (batches.go). In each, the traits
// decide which orders may share a raw roll and which stock they may take
// (traits.go, stock.go), and the sizes decide what each is counted in (sizes.go, amounts.go).
package orders

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// The fields that may hold the firm and the greatest amount. Of those that a row fills, the first counts.
var (
	minFields = []words.Field{words.Min, words.MinKg, words.MinMetres}
	maxFields = []words.Field{words.Max, words.MaxKg, words.MaxMetres}
)

// numericFields are those whose cells show the file's decimal mark.
var numericFields = slices.Concat(minFields, maxFields, plainNumbers(), []words.Field{
	words.Width, words.Least, words.InStock, words.Tolerance, words.Underrun,
	words.Price, words.Discount, words.ShortfallCost, words.Length, words.Grammage, words.RollKg,
})

// Kind is a table of orders.
var Kind = table.Kind{
	Noun:    "orders",
	Words:   words.OfOrders,
	Option:  option.Column,
	MaxRows: 50_000,
	TooLong: "is over the limits of 2,000 orders in a batch and 50,000 rows in a table",
	Needs:   [][]words.Field{{words.Width}, minFields},
	Letters: []string{"width=A", "min=B"},
	Casual:  []words.Field{words.ID, words.Line, words.Customer, words.RollKg, words.Length, words.Stock, words.Machines},
	Several: append([]words.Field{words.UnitOfRow}, words.Traits...),
	Instead: insteadOf,
}

func insteadOf(h table.Header, lacking words.Field) message.Message {
	if lacking != words.Min {
		return message.Message{}
	}
	forAll := message.New(", or give every row the same with %s", option.Quantity.As("N"))
	if !h.Has(words.Length) {
		return forAll
	}
	inMetres := option.Column.With(string(words.MinMetres) + "=" + h.Name(h.Column(words.Length)))
	return message.New("%s. If the length is all that is ordered, use %s", forAll, inMetres)
}

// Options are the choices that hold for every order.
type Options struct {
	groupBy       []string
	tolerance     tolerance
	quantity      *amount
	shortfallCost *trim.Decimal
	plain         map[*field.Field]typed.Value // for the rows that give none
}

// Choose takes a choice, and reports whether it is about the orders at all.
func (o *Options) Choose(c reading.Choice) (taken bool, err error) {
	f, numeric := figure.Parse(grid.Cell{Text: grid.Tidy(c.Value)})
	numeric = numeric && f.Valid[figure.Point] && f.Only().Sign() >= 0
	switch c.Option {
	case option.GroupBy.Name:
		o.groupBy = append(o.groupBy, c.Value)
	case option.Tolerance.Name:
		o.tolerance, err = chosenTolerance(c)
	case option.Quantity.Name:
		u := f.Unit.Or(words.Roll)
		if !numeric || !u.Is(amountMeasures) || u.Is(words.Pieces) && !figure.IsWhole(f.Only()) {
			return true, message.New("%s: must be a whole number of rolls, or an amount such as 500kg", message.Given(c))
		}
		o.quantity = new(amountOf(f.Only(), u, -1))
	case option.ShortfallCost.Name:
		if !numeric || f.Unit.Named() && !f.Unit.Is(words.Money) {
			return true, message.New("%s: must be the cost of each roll, kilogram or metre short", message.Given(c))
		}
		o.shortfallCost = new(f.Only().Round(trim.Places))
	default:
		return o.choosePlain(c)
	}
	return true, err
}

// Format returns the format under which these options read a table.
func (o Options) Format(f table.Format) table.Format {
	if o.quantity != nil {
		f.Needs = f.Needs[:1]
		f.Alone = true
	}
	return f
}

// Book is a table of orders.
type Book struct {
	*table.Table
	Options
	setup   *machine.Setup
	rows    []grid.Row // those that are orders
	batchBy []int      // the columns of groupBy
	due     table.Calendar
	widths  *machine.Widths
	used    map[int]bool                    // the columns from which an amount was taken
	shared  map[*table.Table][]sharedColumn // by table of stock
	// groupedStock is set if some stock names the group that it was cut in, as a remnant does.
	groupedStock bool
}

// NewBook settles the columns that their headers alone leave in doubt.
func NewBook(t *table.Table, o Options) *Book {
	b := &Book{Table: t, Options: o, used: map[int]bool{}, shared: map[*table.Table][]sharedColumn{}}
	b.refineColumns()
	return b
}

// Batches returns the table as one batch, or as one for each group. Their ids
// start with stem. Faults of single cells go to the log, and then the batches have no meaning.
func (b *Book) Batches(stem string, setup *machine.Setup) (batches []*trim.Batch, err error) {
	b.setup = setup
	b.batchBy, err = b.batchColumns()
	if err != nil {
		return nil, err
	}
	b.fitColumnsToMachine()
	b.explainColumns()
	if err := b.keepOrders(); err != nil {
		return nil, err
	}
	b.WeighMarks(b.rows, numericFields, b.holdsRolls)
	if b.Has(words.Due) {
		b.due = b.Calendar(b.rows, b.Column(words.Due), setup.Schedule().Start)
	}
	b.findSharedColumns()
	for _, p := range b.split() {
		if !b.Log.Full() {
			batches = append(batches, b.batch(stem, p))
		}
	}
	b.NoteRows()
	if !b.Log.Failed() {
		b.warn(batches)
	}
	return batches, nil
}

// The options that give a roll its weight.
var (
	lengthOption   = option.Of(field.WebLength)
	grammageOption = option.Of(field.WebGrammage)
)
