package sheet

import (
	"errors"
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// ReadOrders reads a table of orders as one batch, or as one for each group.
func ReadOrders(file File, o Options) ([]*trim.Batch, error) {
	format, err := o.checked()
	if err != nil {
		return nil, err
	}
	tolerance, err := parseTolerance(o.Tolerance)
	if err := errors.Join(err, format.checkColumns(orderWords)); err != nil {
		return nil, err
	}
	d := &draft{settings: entries{}}
	g, err := d.openOrders(file, format, o)
	if err != nil {
		return nil, err
	}
	book := &orderBook{grid: g, tolerance: tolerance, remarks: map[int]string{}}
	book.refineColumns()
	if book.machine, err = d.build(d.unit(format, book.widthUnit())); err != nil {
		return nil, err
	}
	batches, err := book.read(o)
	return batches, file.blame(err)
}

// openOrders finds the table of orders, and gathers the machine from wherever it is.
func (d *draft) openOrders(file File, format Format, o Options) (*grid, error) {
	tables, err := format.tables(file.Data, orderWords)
	if err != nil {
		return nil, file.blame(err)
	}
	sheets := machineSheets(tables)
	others := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return slices.Contains(sheets, t) })
	if format.Sheet != "" || !slices.ContainsFunc(others, func(t *table) bool { return len(t.rows) > 0 }) {
		others = tables
	}
	g, err := format.open(others, orderWords)
	if err != nil {
		return nil, file.blame(err)
	}
	sheets = slices.DeleteFunc(sheets, func(t *table) bool { return t == g.table })
	if o.Machine != nil {
		if len(sheets) > 0 {
			format.note("--machine is used in place of sheet %s", sheetNames(sheets))
		}
		err = o.Machine.blame(d.readMachine(*o.Machine, format))
	} else {
		err = file.blame(d.readSheets(sheets, format, len(o.Stock) > 0))
	}
	if err != nil {
		return nil, err
	}
	return g, d.readFlags(o)
}

func (d *draft) readMachine(file File, format Format) error {
	if note := format.Note; note != nil {
		format.Note = func(text string) { note(trim.Fault{Path: file.Name, Cause: text}.String()) }
	}
	format.Columns, format.Encoding = nil, "" // they speak of the orders
	if !namesTable(file) {
		return d.readFile(file, format)
	}
	tables, err := format.tables(file.Data, machineWords)
	if err != nil {
		return err
	}
	if sheets := machineSheets(tables); len(sheets) > 0 {
		return d.readSheets(sheets, format, false)
	}
	return d.readSheets(tables[:1], format, false)
}

func (d *draft) readSheets(tables []*table, format Format, stockFlag bool) error {
	for _, t := range tables {
		if err := d.readSheet(t, format); err != nil {
			return err
		}
	}
	if stockFlag && len(d.stock) > 0 {
		format.note("--stock is used in place of the stock in sheet %s", sheetNames(tables))
	}
	return nil
}

// orderBook reads the rows of a table of orders.
type orderBook struct {
	*grid
	machine   *machine
	tolerance trim.Decimal
	due       dueReader
	remarks   map[int]string // by column, for the notes
}

func (b *orderBook) read(o Options) ([]*trim.Batch, error) {
	groupBy, err := b.groupColumns(o.GroupBy)
	if err != nil {
		return nil, err
	}
	b.dropUnusable(groupBy)
	b.explainOrders(groupBy)
	if err := b.keepOrders(len(groupBy) > 0); err != nil {
		return nil, err
	}
	b.weighMarks(
		[]field{widthField, minField, maxField, minKgField, maxKgField, toleranceField, priceField, discountField, lengthField, grammageField},
		b.holdsRolls)
	if b.has(dueField) {
		b.due = b.newDueReader(b.machine.Schedule.Start)
	}
	var batches []*trim.Batch
	groups := b.split(groupBy)
	for _, group := range groups {
		batches = append(batches, b.batch(o.ID, group))
	}
	if err := b.err(); err != nil {
		return nil, err
	}
	b.noteRemarks()
	b.noteMixing(groupBy, groups)
	return batches, nil
}

func (b *orderBook) batch(id string, group group) *trim.Batch {
	batch := b.machine.Batch
	batch.ID, batch.Labels = group.name(id), group.labels(batch.Labels)
	batch.Stock, batch.Orders, batch.Web = slices.Clone(batch.Stock), nil, b.commonWeb(group.rows)
	if len(group.rows) > trim.MaxOrders {
		b.faults = append(b.faults, trim.Fault{Cause: fmt.Sprintf("batch %s has %d orders; the limit is 2,000 orders", quote(batch.ID), len(group.rows))})
		return nil
	}
	for i, id := range b.ids(group.rows) {
		order := b.order(group.rows[i])
		order.ID = id
		batch.Orders = append(batch.Orders, order)
	}
	if len(b.faults) > 0 {
		return nil
	}
	err := batch.Validate()
	if err == nil && batch.Manual != nil { // decoding matches its pieces to the orders
		decoded, err := trim.Decode(batch.Canonical())
		b.locate(err, group.rows)
		return decoded
	}
	b.locate(err, group.rows)
	return &batch
}

// locate tells a batch's own faults by their cells.
func (b *orderBook) locate(err error, rows []row) {
	faulty, is := errors.AsType[*trim.BatchError](err)
	if !is {
		return
	}
	for _, fault := range faulty.Faults {
		var i int
		var name field
		if n, _ := fmt.Sscanf(fault.Path, "orders[%d].%s", &i, &name); n == 2 && b.has(name) {
			b.fail(rows[i], b.column(name), "%s", fault.Cause)
		} else {
			b.faults = append(b.faults, fault)
		}
	}
}

// ids names each order by its id, or else by its position. Where one order number
// has several rows, each adds its line: 4711/10, 4711/20.
func (b *orderBook) ids(rows []row) []string {
	ids, uses := make([]string, len(rows)), map[string]int{}
	for i, r := range rows {
		if ids[i] = b.get(r, idField).text; ids[i] == "" {
			ids[i] = fmt.Sprint(i + 1)
		}
		uses[ids[i]]++
	}
	seen := map[string]int{}
	for i, id := range ids {
		if uses[id] == 1 {
			continue
		}
		if line := b.get(rows[i], lineField).text; line != "" {
			ids[i] = id + "/" + line
		}
		for uses[ids[i]] > 0 {
			seen[id]++
			ids[i] = fmt.Sprintf("%s/%d", id, seen[id])
		}
		uses[ids[i]]++
		b.noteOnce("%s is the id of several rows, so they are named like %s", quote(id), quote(ids[i]))
	}
	return ids
}
