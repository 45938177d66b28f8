package cuts

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// fitting changes a copy of a batch until it can hold the rolls that have been cut.
// This file restores what they name, and room.go sees to the limits.
type fitting struct {
	batch *trim.Batch
	notes []string

	// What has been restored, by its id in the batch. Each starts with a limit of 0.
	orders   map[string]trim.Order // as it was
	stock    map[string]trim.Stock // likewise
	machines map[string]bool

	// dropsSizes measures what is restored as the batch measures its own. It is for
	// a batch that has changed how it counts, as from rolls to kilograms.
	dropsSizes bool
}

func newFitting(b *trim.Batch) *fitting {
	b = new(*b)
	b.Orders = slices.Clone(b.Orders)
	b.Stock = slices.Clone(b.Stock)
	b.Machines = slices.Clone(b.Machines)
	return &fitting{batch: b, orders: map[string]trim.Order{}, stock: map[string]trim.Stock{}, machines: map[string]bool{}}
}

func (f *fitting) hasRestored() bool { return len(f.orders)+len(f.stock)+len(f.machines) > 0 }

func (f *fitting) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

// translate returns each entry's pattern in the terms of the batch, and restores what that lacks.
func (f *fitting) translate(record Record) []trim.Pattern {
	patterns := make([]trim.Pattern, len(record))
	for i, entry := range record {
		p := asLocked(entry.Pattern)
		p.Cut = true
		p.Machine = f.machineFor(entry)
		p.Remnant = f.remnantFor(entry)
		p.Pieces = slices.Clone(p.Pieces)
		for k, piece := range p.Pieces {
			order := f.orderFor(entry.Source, piece.Order)
			p.Pieces[k].Order = order.ID
			p.Pieces[k].Width = order.Width
		}
		p.Stock = f.stockFor(entry.Source, p)
		patterns[i] = p
	}
	return patterns
}

// machineFor takes a batch without machines to mean the same slitter as the first of a batch with some.
func (f *fitting) machineFor(entry Entry) string {
	b := f.batch
	id := entry.Pattern.Machine
	switch {
	case len(b.Machines) == 0:
		return ""
	case id == "":
		return b.Machines[0].ID
	case machineIn(b, id) == nil:
		was := entry.Source.Slitters()[0]
		machine := trim.Machine{ID: id, RollCost: was.RollCost, MaxRolls: new(0), Schedule: was.Schedule}
		machine.CurrentSetting = convertAll(was.CurrentSetting, entry.Source, b)
		if machine.Schedule == nil {
			machine.Schedule = b.Slitters()[0].Schedule // a due time needs a clock on every machine
		}
		b.Machines = append(b.Machines, machine)
		f.machines[id] = true
	}
	return id
}

func (f *fitting) remnantFor(entry Entry) trim.Width {
	b := f.batch
	remnant := convert(entry.Pattern.Remnant, entry.Source, b)
	if remnant == 0 || b.Remnant != nil && remnant >= b.Remnant.MinWidth {
		return remnant
	}
	f.note("A remnant of %s %s has been cut, but the batch allows none like it, so it counts as trim.", remnant, b.Unit)
	return 0
}

// orderFor returns the batch's order of an id, if its rolls still have the size that was cut. Or else
// it returns a twin. That is named after the size, so that the entry finds it again in the batch that results.
func (f *fitting) orderFor(source *trim.Batch, id string) trim.Order {
	b := f.batch
	was := *orderIn(source, id)
	was.Width = convert(was.Width, source, b)
	listed := orderIn(b, id)
	if listed != nil && listed.Width == was.Width && (listed.LengthM.IsZero() || was.LengthM.IsZero() || listed.LengthM.Equal(was.LengthM)) {
		return *listed
	}
	twinID := fmt.Sprintf("%s (%s %s)", id, was.Width, b.Unit)
	if !was.LengthM.IsZero() {
		twinID = fmt.Sprintf("%s (%s %s by %s m)", id, was.Width, b.Unit, was.LengthM)
	}
	if twin := orderIn(b, twinID); twin != nil {
		return *twin
	}
	if listed != nil || f.dropsSizes {
		id = twinID
	}
	order := f.asCut(was, id)
	b.Orders = append(b.Orders, order)
	f.orders[id] = was
	return order
}

// asCut returns an order that has gone, without its quantities and with only what the batch can make sense of.
func (f *fitting) asCut(was trim.Order, id string) trim.Order {
	b := f.batch
	order := trim.Order{ID: id, Width: was.Width, Group: was.Group, Customer: was.Customer}
	order.Stock = trim.Only(keep(was.Stock.List(), func(id string) bool { return stockIn(b, id) != nil && f.stock[id].ID == "" })...)
	order.Machines = trim.Only(keep(was.Machines.List(), func(id string) bool { return machineIn(b, id) != nil && !f.machines[id] })...)
	if !slices.ContainsFunc(b.Slitters(), func(m trim.Machine) bool { return m.Schedule == nil }) {
		order.Due = was.Due
	}
	switch {
	case !f.dropsSizes:
		order.Measure = was.Measure
		order.LengthM = was.LengthM
		order.Price = was.Price
		order.Discount = was.Discount
	case slices.ContainsFunc(b.Stock, b.MadeToLength):
		order.LengthM = longest(b)
	}
	return order
}

// stockFor returns the id of the batch's stock, if that is still as wide and can give the pattern, or else that of a twin.
func (f *fitting) stockFor(source *trim.Batch, p trim.Pattern) string {
	b := f.batch
	was := source.Stock[0]
	was.Width = convert(was.Width, source, b)
	was.EdgeTrim = convert(was.EdgeTrim, source, b)
	twinID := fmt.Sprintf("%s (%s %s)", was.ID, was.Width, b.Unit)
	if stockIn(b, was.ID) == nil && stockIn(b, twinID) == nil && !f.dropsSizes {
		f.restoreStock(was, was.ID)
	}
	if listed := stockIn(b, was.ID); listed != nil && listed.Width == was.Width && f.gives(*listed, p) {
		return was.ID
	}
	if stockIn(b, twinID) == nil {
		f.restoreStock(was, twinID)
	}
	return twinID
}

// stretch makes a translated pattern fit its stock. Only a twin can need that.
func (f *fitting) stretch(p trim.Pattern) {
	b := f.batch
	twin := stockIn(b, p.Stock)
	if used := rules.UsedWidth(b, p); used > twin.MaxUsed { // the kerf has grown
		twin.Width = max(twin.Width, used)
		twin.EdgeTrim = 0
		twin.MaxUsed = twin.Width
	}
	if !f.isLongEnough(*twin, p) { // an order has got a length since
		twin.LengthM = longest(b)
	}
}

func (f *fitting) gives(stock trim.Stock, p trim.Pattern) bool {
	return rules.UsedWidth(f.batch, p) <= stock.MaxUsed && f.isLongEnough(stock, p)
}

// isLongEnough reports whether every lane gives a roll, and a set has one length.
func (f *fitting) isLongEnough(stock trim.Stock, p trim.Pattern) bool {
	b := f.batch
	first := orderIn(b, p.Pieces[0].Order)
	return !slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool {
		order := orderIn(b, piece.Order)
		return b.Lane(stock, *order).Rolls == 0 || b.MadeToLength(stock) && !order.LengthM.Equal(first.LengthM)
	})
}

// longest returns the greatest length of the batch's orders.
func longest(b *trim.Batch) trim.Decimal {
	return slices.MaxFunc(b.Orders, func(x, y trim.Order) int { return x.LengthM.Cmp(y.LengthM) }).LengthM
}

func (f *fitting) restoreStock(was trim.Stock, id string) {
	b := f.batch
	stock := was
	if f.dropsSizes {
		stock = b.Stock[0]
	}
	stock.ID = id
	stock.Width = was.Width
	stock.EdgeTrim = was.EdgeTrim
	stock.MinUsed = 0
	stock.MaxUsed = rules.UsableWidth(was)
	stock.Available = new(0)
	b.Stock = append(b.Stock, stock)
	f.stock[id] = was
}

// convert returns a width of one batch in the unit of another.
func convert(width trim.Width, from, to *trim.Batch) trim.Width {
	if from.Unit == to.Unit {
		return width
	}
	millionths := from.Millimetres(trim.NewDecimal(int64(width), 0))
	return trim.Width(millionths.Div(to.Millimetres(trim.NewDecimal(1, 0)), 0).Float64())
}

func convertAll(widths []trim.Width, from, to *trim.Batch) (converted []trim.Width) {
	for _, width := range widths {
		converted = append(converted, convert(width, from, to))
	}
	return converted
}

func orderIn(b *trim.Batch, id string) *trim.Order {
	return find(b.Orders, func(o *trim.Order) bool { return o.ID == id })
}

func stockIn(b *trim.Batch, id string) *trim.Stock {
	return find(b.Stock, func(s *trim.Stock) bool { return s.ID == id })
}

func machineIn(b *trim.Batch, id string) *trim.Machine {
	return find(b.Machines, func(m *trim.Machine) bool { return m.ID == id })
}

// find returns the first item that is wanted, or nil.
func find[T any](list []T, wanted func(*T) bool) *T {
	for i := range list {
		if wanted(&list[i]) {
			return &list[i]
		}
	}
	return nil
}
