package orders

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// warn tells of the stock, and of whatever may make a plan other than was meant.
func (b *Book) warn(batches []*trim.Batch) {
	var widths []string
	for _, s := range b.setup.Stock {
		if !slices.Contains(widths, s.Width.String()) && len(widths) < trim.MaxStockItems {
			widths = append(widths, s.Width.String())
		}
	}
	ofStock := b.Log.About(reading.OfStock)
	ofStock.Remark("stock: %s %s", reading.Some(widths, 10), b.setup.Unit.Name)
	lacksCost := func(s machine.Stock) bool { return s.CostIsMaterial }
	if slices.ContainsFunc(batches, (*trim.Batch).HasPrices) && slices.ContainsFunc(b.setup.Stock, lacksCost) {
		ofStock.Warn("the orders have prices but the stock has no cost, so a raw roll is charged its width, area or weight; see %s and %s",
			option.Of(field.Cost), option.Of(field.CostPerKg))
	}
	drawn := map[string]int{}
	for _, batch := range batches {
		for _, s := range batch.Stock {
			drawn[s.ID]++
			if drawn[s.ID] > 1 && s.Available != nil && *s.Available > 0 {
				b.About(reading.OfStock).WarnOnce("each of the %d batches may use all that is available of stock such as %s",
					len(batches), message.Quote(s.ID))
			}
		}
	}
	var idle []string
	for _, s := range b.setup.Stock {
		if drawn[s.ID] == 0 {
			idle = append(idle, s.ID)
		}
	}
	if len(idle) > 0 {
		b.Log.Remark("stock of a kind that no order takes: %s", reading.Some(idle, 10))
	}
	b.noteUnusedAmounts()
	b.WarnOfUnread(b.matters)
	for _, column := range b.Unread() { // dates under a header that says nothing
		settled := b.Words.Resembles(b.Heading(column)) == words.Due || b.Chosen[words.Due]
		if !settled && b.matters(words.Due, column) && !b.Any(column, figure.IsNumber) {
			b.WarnToRead(column, words.Due)
		}
	}
}

// matters reports whether a plan could differ if a column were read as this field.
func (b *Book) matters(f words.Field, column int) bool {
	switch {
	case f == words.ID, f == words.Line, f == words.Customer, f == words.UnitOfRow:
		return false
	case f == words.Group && b.All(column, figure.IsDate):
		return false
	case f == words.Length, f == words.Optional, f == words.Machines, slices.Contains(words.Traits, f):
		return len(b.Distinct(b.rows, column)) > 1
	case f == words.Due:
		return !b.Has(words.Due) && b.setup.Schedule() != nil && b.Any(column, figure.IsDate)
	case f == words.Width:
		return b.Words.Classify(b.Heading(column)).Rank > 0
	case f == words.InStock:
		return b.Any(column, func(c grid.Cell) bool { return c.Text != "0" })
	}
	return true
}

// warnOfWidths names the line of an order that no stock is wide enough for.
func (b *Book) warnOfWidths(p *part) {
	for _, l := range p.lines {
		if l.Min > 0 && !slices.ContainsFunc(l.takes, func(s machine.Stock) bool { return rules.UsableWidth(s.Stock) >= l.Width }) {
			b.About(reading.OfStock).WarnOnce("the order in %s, of %s %s, is too wide for its stock",
				b.Grid.RowPlace(l.row), l.Width, b.setup.Unit.Name)
		}
	}
}
