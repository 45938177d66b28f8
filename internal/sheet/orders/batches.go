package orders

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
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
			return nil, fmt.Errorf("%s %s: there is no such column; the header has %s", choice("group-by", ""), reading.Quote(name), b.Titles())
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
				b.Fail(r, column, "is empty, so %s has no batch for this order", choice("group-by", ""))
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
		b.Log.Refuse(fmt.Errorf("batch %s has %d orders; the limit is 2,000 orders", reading.Quote(stem+p.suffix), len(p.rows)))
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
	if slices.ContainsFunc(p.lines, func(l *line) bool { return l.savesTrim }) {
		priceShortfall(&batch, p.lines)
		b.RemarkOnce("an order may end short within its tolerance where that saves trim; %s sets another cost on that", choice("shortfall-cost", ""))
	}
	b.warnOfWidths(p)
	return &batch
}

// sources returns the cell of each value of the orders, by its path in the batch.
func (b *Book) sources(p *part) map[string]reading.Source {
	sources := map[string]reading.Source{"orders": {Place: reading.Place{File: b.Grid.File, Name: "the orders"}}}
	for i, l := range p.lines {
		path := fmt.Sprintf("orders[%d]", i)
		sources[path] = b.Source(l.row, -1)
		for name, column := range map[string]int{
			"min": l.firm.column, "measure": l.firm.column, "max": b.firstGiven(l.row, slices.Concat(maxFields, minFields)), "length_m": b.Column(words.Length),
		} {
			sources[path+"."+name] = b.Source(l.row, column)
		}
		for _, f := range []words.Field{
			words.ID, words.Width, words.Price, words.Discount, words.Due, words.Group, words.Customer, words.Stock, words.Machines, words.Least, words.ShortfallCost,
		} {
			sources[path+"."+string(f)] = b.Source(l.row, b.Column(f))
		}
	}
	return sources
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
		b.RemarkOnce("%s is the id of several rows, so they are named like %s", reading.Quote(id), reading.Quote(ids[i]))
	}
	return ids
}
