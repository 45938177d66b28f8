package orders

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/internal/shortfall"
	"github.com/deckle/deckle/trim"
)

// part is the rows of one batch, on their way to it.
type part struct {
	suffix string            // of its id
	labels map[string]string // from the columns that it is grouped by
	rows   []grid.Row

	lines    []*line
	stock    []machine.Stock
	machines []trim.Machine
	web      *trim.Web
}

func (b *Book) batchColumns() (columns []int, err error) {
	for _, name := range b.groupBy {
		column := b.Find(name)
		if f, known := b.Words.FieldNamed(name); column < 0 && known {
			column = b.Column(f)
		}
		if column < 0 {
			return nil, message.New("%s %s: there is no such column; the header has %s",
				message.Given{Option: option.GroupBy.Name}, message.Quote(name), b.Titles())
		}
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns, nil
}

// split makes a part of each combination of values, in the order of the file.
func (b *Book) split() (parts []*part) {
	var keys []table.Keys
	for _, column := range b.batchBy {
		keys = append(keys, b.Keys(column))
	}
	index := map[string]*part{}
	suffixes := map[string]int{}
	for _, r := range b.rows {
		key := ""
		for i, column := range b.batchBy {
			key += keys[i].Of(r) + "\n"
			if r.At(column).Text == "" {
				b.Fail(r, column, "is empty, so %s has no batch for this order", option.GroupBy)
			}
		}
		if index[key] == nil {
			p := b.newPart(r)
			for stem := p.suffix; suffixes[p.suffix] > 0; suffixes[stem]++ { // "a-b", "c" and "a", "b-c"
				p.suffix = fmt.Sprintf("%s-%d", stem, suffixes[stem]+1)
			}
			suffixes[p.suffix]++
			index[key] = p
			parts = append(parts, p)
		}
		index[key].rows = append(index[key].rows, r)
	}
	return parts
}

func (b *Book) newPart(r grid.Row) *part {
	p := &part{labels: maps.Clone(b.setup.Batch.Labels)}
	for _, column := range b.batchBy {
		key := strings.Join(strings.Fields(strings.ToLower(bareHeader(b.Heading(column)))), "_")
		if key == "" {
			key = "column_" + strings.ToLower(grid.Letter(column))
		}
		if p.labels == nil {
			p.labels = map[string]string{}
		}
		p.labels[key] = table.Label(r.At(column))
		p.suffix += "-" + p.labels[key]
	}
	return p
}

// batch returns nil after a fault.
func (b *Book) batch(stem string, p *part) *trim.Batch {
	if len(p.rows) > trim.MaxOrders {
		b.Log.Refuse(fmt.Errorf("batch %s has %d orders; the limit is 2,000 orders", message.Quote(stem+p.suffix), len(p.rows)))
		return nil
	}
	for i, id := range b.ids(p.rows) {
		p.lines = append(p.lines, b.line(p.rows[i]))
		p.lines[i].ID = id
	}
	b.chooseStock(p)
	b.setGroups(p, b.setSizes(p))
	priced := b.pricesServe(p.lines)
	for _, l := range p.lines {
		if l.firm.given() {
			b.setAmounts(l)
		}
		if priced {
			b.setPrices(l)
		}
		b.setPlain(l)
	}
	if b.Log.Failed() {
		return nil
	}
	batch := b.setup.Batch
	batch.ID = stem + p.suffix
	batch.Labels = p.labels
	batch.Machines = p.machines
	batch.Web = p.web
	batch.Locked = slices.Clone(batch.Locked)
	if batch.Manual != nil {
		batch.Manual = &trim.Manual{TrimPercent: batch.Manual.TrimPercent, Patterns: slices.Clone(batch.Manual.Patterns)}
	}
	for _, s := range p.stock {
		batch.Stock = append(batch.Stock, s.Stock)
	}
	for _, l := range p.lines {
		batch.Orders = append(batch.Orders, l.Order)
	}
	b.setup.Complete(&batch, p.stock, func() map[string]reading.Source { return b.sources(p) })
	if b.Log.Failed() {
		return nil
	}
	if tolerant := p.savingTrim(); len(tolerant) > 0 {
		shortfall.PriceTolerance(&batch, tolerant)
		b.RemarkOnce("an order may end short within its tolerance where that saves trim; %s sets another cost on that",
			option.ShortfallCost)
	}
	b.warnOfWidths(p)
	return &batch
}

// savingTrim returns the indices of the orders that may end short only to save trim.
func (p *part) savingTrim() (orders []int) {
	for i, l := range p.lines {
		if l.savesTrim {
			orders = append(orders, i)
		}
	}
	return orders
}

// sources returns the cell or the choice of each value of the orders, by its path in the batch.
func (b *Book) sources(p *part) map[string]reading.Source {
	whole := reading.Place{File: b.Grid.File, Name: message.Text("the orders")}
	sources := map[string]reading.Source{field.Orders.Path(): {Place: whole}}
	for i, l := range p.lines {
		order := field.Orders.Item(i)
		sources[order.String()] = b.Source(l.row, -1)
		for _, f := range field.Order.Leaves() {
			source := b.Source(l.row, b.columnOf(l, f))
			if v, chosen := b.plain[f]; chosen && b.Get(l.row, words.Of(f)).Blank() {
				source = v.Source
			}
			sources[order.At(f).String()] = source
		}
	}
	return sources
}

// columnOf returns the column that gave a line one of its fields, or -1.
func (b *Book) columnOf(l *line, f *field.Field) int {
	switch f {
	case field.Min, field.Measure:
		return l.firm.column
	case field.Max:
		return b.firstGiven(l.row, slices.Concat(maxFields, minFields))
	case field.OrderLength:
		return b.Column(words.Length)
	}
	return b.Column(words.Of(f))
}

// ids names each order by its id. Without one it is named by its position, or by
// its line where the table makes several batches. Where one order number has
// several rows or numbered items, each adds its own: 4711/10, 4711/20.
func (b *Book) ids(rows []grid.Row) []string {
	ids := make([]string, len(rows))
	uses := map[string]int{}
	items := b.Words.Known(b.Heading(b.Column(words.Line))).Field == words.ID
	for i, r := range rows {
		ids[i] = b.Get(r, words.ID).Text
		switch {
		case ids[i] == "" && len(b.batchBy) > 0:
			ids[i] = b.Grid.RowPlace(r).String()
		case ids[i] == "":
			ids[i] = strconv.Itoa(i + 1)
		case items && b.Get(r, words.Line).Text != "":
			ids[i] += "/" + b.Get(r, words.Line).Text
		}
		uses[ids[i]]++
	}
	seen := map[string]int{}
	for i, id := range ids {
		if uses[id] == 1 {
			continue
		}
		if line := b.Get(rows[i], words.Line).Text; line != "" && !items {
			ids[i] = id + "/" + line
		}
		for uses[ids[i]] > 0 {
			seen[id]++
			ids[i] = fmt.Sprintf("%s/%d", id, seen[id])
		}
		uses[ids[i]]++
		b.RemarkOnce("%s is the id of several rows, so they are named like %s", message.Quote(id), message.Quote(ids[i]))
	}
	return ids
}
