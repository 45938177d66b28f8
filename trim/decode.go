package trim

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
)

// Decode reads a batch from JSON in UTF-8 or UTF-16, fills in the defaults and
// validates it. ID and Date stay empty when absent, as their defaults depend on
// where the batch came from. The error is a *BatchError with every fault.
func Decode(data []byte) (*Batch, error) {
	return decode(data, func(b *Batch, o *object) {
		b.decodeStock(o.field(field.Stocks).required())
		b.decodeOrders(o.field(field.Orders).required())
		b.fillDefaults()
		b.decodePatterns(o)
		o.close()
		b.validate(o.faults)
	})
}

// DecodeMachine reads part of a batch, such as a file that describes only the
// slitter and its stock. It reports unknown fields and values of the wrong type,
// except among the orders. It leaves the defaults open: add the rest of the
// batch, and call Complete.
func DecodeMachine(data []byte) (*Batch, error) {
	return decode(data, func(b *Batch, o *object) {
		b.decodeStock(o.field(field.Stocks))
		orders := o.field(field.Orders)
		orders.faults = new(faults)
		b.decodeOrders(orders)
		b.decodePatterns(o)
		o.close()
	})
}

// decode reads all but the stock, the orders and the patterns, which build on that and are left to rest.
func decode(data []byte, rest func(*Batch, *object)) (*Batch, error) {
	raw, err := document(data)
	if err != nil {
		return nil, err
	}
	b := new(Batch)
	o := value{faults: new(faults), raw: raw}.object(field.Batch)
	o.read(b, slices.Concat(field.Heading, field.Material, field.Search, field.Rules, field.Table{field.NetOfCut}))
	b.decodeMachines(o.field(field.Machines))
	rest(b, o)
	if err := o.faults.err(); err != nil {
		return nil, err
	}
	return b, nil
}

func (b *Batch) decodeMachines(v value) {
	for o := range v.objects() {
		var machine Machine
		o.read(&machine, field.Machine)
		b.Machines = append(b.Machines, machine)
	}
}

func (b *Batch) decodeStock(v value) {
	for o := range v.objects() {
		var stock Stock
		o.read(&stock, field.Stock)
		stock.CostIsMaterial = !o.has(field.Cost) && !o.has(field.CostPerKg)
		b.Stock = append(b.Stock, stock)
	}
}

func (b *Batch) decodeOrders(v value) {
	// Min and max may be given as weights, which the rest of the order turns into rolls.
	plain := field.Order.Without(field.Min, field.Max, field.MinKg, field.MaxKg)
	for o := range v.objects() {
		var order Order
		o.read(&order, plain)
		order.Min, order.Max = b.decodeQuantities(o, &order)
		b.Orders = append(b.Orders, order)
	}
}
