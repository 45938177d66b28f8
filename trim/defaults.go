package trim

import (
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/field"
)

// openMax is an Order.Max that is left to its default.
const openMax = -1

// Complete fills in the defaults of a batch that was built in code, as Decode
// does, and then validates it. These values count as absent: an empty Unit,
// Method or id, a Stock.MaxUsed of 0, a Stock.Cost with CostIsMaterial set, and a
// negative Order.Max. Patterns get their widths, and the only stock or machine.
func (b *Batch) Complete() error {
	b.fillDefaults()
	b.normalizeLocked()
	if b.Manual != nil {
		x := newIndex(b)
		for i := range b.Manual.Patterns {
			x.fillPattern(&b.Manual.Patterns[i])
		}
	}
	return b.Validate()
}

// fillDefaults fills in all but the patterns. The batch need not be valid.
func (b *Batch) fillDefaults() {
	for _, f := range field.Batch {
		if f.Type == field.Choice && !f.Implied && !f.Given(b) {
			field.Set(f, b, f.Choices[0])
		}
	}
	minRun := b.MinRun // callers get a 1 back as they gave it; only the canonical bytes drop it
	b.normalizeRules()
	b.MinRun = minRun
	for i := range b.Machines {
		fillID(&b.Machines[i].ID, i)
	}
	for i := range b.Stock {
		fillID(&b.Stock[i].ID, i)
	}
	for i := range b.Orders {
		fillID(&b.Orders[i].ID, i)
	}
	x := newIndex(b)
	stock := x.stockSizes()
	for i := range b.Stock {
		x.fillStock(&b.Stock[i], stock[i])
	}
	for i := range b.Orders {
		if order := &b.Orders[i]; order.Max < 0 {
			order.Max = x.defaultMax(order, stock)
		}
	}
}

func fillID(id *string, position int) {
	if *id == "" {
		*id = strconv.Itoa(position + 1)
	}
}

func (x *index) fillStock(s *Stock, given size) {
	if s.MaxUsed == 0 {
		s.MaxUsed = s.usableWidth()
	}
	switch {
	case s.CostPerKg != nil:
		s.Cost = Decimal{}
		s.CostIsMaterial = false
	case !s.CostIsMaterial:
	case x.material != ByWidth && given.madeToLength():
		s.Cost = Decimal{}
	default:
		s.Cost = x.gauge.rawRoll(s, x.gauge.raw(given, size{}), x.material).Material
		s.CostIsMaterial = false
		if s.Cost.Sign() < 0 || s.Cost.Cmp(whole(field.MaxMoney)) > 0 { // the fault is the size's
			s.Cost = Decimal{}
		}
	}
}

// defaultMax leaves room for the lane that completes the order, whichever stock it is cut from.
func (x *index) defaultMax(order *Order, stock []size) int {
	if order.Min <= 0 || order.Min > field.MaxCount {
		return order.Min
	}
	room := int((x.laneRange(order, stock).most + thousand - 1) / thousand)
	if order.Measure == InRolls {
		room = max(room-1, 0)
	}
	return order.Min + room
}

// fillPattern writes to a copy of the pattern's pieces.
func (x *index) fillPattern(p *Pattern) {
	if p.Stock == "" && len(x.batch.Stock) == 1 {
		p.Stock = x.batch.Stock[0].ID
	}
	if p.Machine == "" && len(x.machines) == 1 {
		p.Machine = x.machines[0].ID
	}
	p.Pieces = slices.Clone(p.Pieces)
	for i := range p.Pieces {
		p.Pieces[i].Width = x.widthOf(p.Pieces[i].Order)
	}
}

// widthOf returns 0 for an order that the batch does not have.
func (x *index) widthOf(order string) Width {
	if i, known := x.orders[order]; known {
		return x.batch.Orders[i].Width
	}
	return 0
}
