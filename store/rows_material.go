package store

import (
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

// materialPlaces holds any width in mm exactly, even one given in inches.
const materialPlaces = 9

// material says where the material of some raw rolls goes.
type material struct {
	Amount        trim.Decimal  `json:"material_amount"`
	TrimAmount    trim.Decimal  `json:"trim_amount"`
	RemnantAmount trim.Decimal  `json:"remnant_amount,omitzero"`
	Kg            *trim.Decimal `json:"material_kg"`
	TrimKg        *trim.Decimal `json:"trim_kg"`
	RemnantKg     *trim.Decimal `json:"remnant_kg"`
}

// meter reads a batch's material in the units of the views.
type meter struct {
	batch   *trim.Batch
	measure trim.Material
	// byRoll is true where the plan weighs each raw roll and lane, rounding down.
	// Otherwise a web may give any width an exact weight.
	byRoll bool
}

func newMeter(b *trim.Batch, p *trim.Plan) meter {
	return meter{b, b.Material(), b.Material() != trim.ByWidth || p.TrimKg != nil}
}

func (m meter) unit() string {
	if m.measure == trim.ByWidth {
		return "mm"
	}
	return string(m.measure)
}

func (m meter) read(use trim.Use, rolls int) material {
	amount := func(each trim.Decimal) trim.Decimal {
		if m.measure == trim.ByWidth {
			each = m.batch.Millimetres(each)
		}
		return each.Times(rolls).Round(materialPlaces)
	}
	kg := func(weight, width trim.Decimal) *trim.Decimal {
		if !m.byRoll {
			return m.weigh(width.Times(rolls))
		}
		if m.measure == trim.ByArea {
			return nil
		}
		return new(weight.Times(rolls).Round(materialPlaces))
	}
	read := material{
		Amount: amount(use.Material), TrimAmount: amount(use.Lost), RemnantAmount: amount(use.Kept),
		Kg: kg(use.WeightKg, use.Material), TrimKg: kg(use.LostKg, use.Lost),
	}
	if !use.Kept.IsZero() {
		read.RemnantKg = kg(use.KeptKg, use.Kept)
	}
	return read
}

func (m meter) weigh(width trim.Decimal) *trim.Decimal {
	if kg, known := m.batch.Kilograms(width); known && !m.byRoll {
		return &kg
	}
	return nil
}

func stockByID(b *trim.Batch) map[string]trim.Stock {
	stock := make(map[string]trim.Stock, len(b.Stock))
	for _, s := range b.Stock {
		stock[s.ID] = s
	}
	return stock
}

const patternColumns = `position, stock, stock_width, rolls, widths, pieces, trim, machine, locked, remnant, length_m,
	material_amount, trim_amount, remnant_amount, material_kg, trim_kg`

// patternRow is a row of deckle.revision_pattern.
type patternRow struct {
	trim.Pattern
	Position   int          `json:"position"`
	StockWidth trim.Width   `json:"stock_width"`
	Widths     []trim.Width `json:"widths"`
	material
}

func newPatternRows(m meter, p *trim.Plan, uses []trim.Use) []patternRow {
	rows := make([]patternRow, len(p.Patterns))
	stock := stockByID(m.batch)
	for i, pattern := range p.Patterns {
		rows[i] = patternRow{Pattern: pattern, Position: i + 1, StockWidth: stock[pattern.Stock].Width, material: m.read(uses[i], pattern.Rolls)}
		for _, piece := range pattern.Pieces {
			rows[i].Widths = append(rows[i].Widths, slices.Repeat([]trim.Width{piece.Width}, piece.Count)...)
		}
	}
	return rows
}

const orderColumns = `position, order_id, width, min, max, price, discount, roll_kg, due, quantity, surplus, finish, late_minutes,
	measure, customer, order_group, length_m, least_amount, shortfall_cost, amount, quantity_kg`

// orderRow is a row of deckle.revision_order.
type orderRow struct {
	*trim.Production
	Position      int           `json:"position"`
	OrderID       string        `json:"order_id"`
	Width         trim.Width    `json:"width"`
	Min           int           `json:"min"`
	Max           int           `json:"max"`
	Price         trim.Decimal  `json:"price"`
	Discount      trim.Decimal  `json:"discount"`
	Due           time.Time     `json:"due,omitzero"`
	Measure       trim.Measure  `json:"measure,omitempty"`
	Customer      string        `json:"customer,omitempty"`
	Group         string        `json:"order_group,omitempty"`
	LengthM       trim.Decimal  `json:"length_m,omitzero"`
	Least         int           `json:"least_amount"`
	ShortfallCost *trim.Decimal `json:"shortfall_cost"`
	RollKg        *trim.Decimal `json:"roll_kg"`     // where all its rolls weigh the same
	QuantityKg    *trim.Decimal `json:"quantity_kg"` // where they may not
}

func newOrderRows(b *trim.Batch, p *trim.Plan) []orderRow {
	rows := make([]orderRow, len(b.Orders))
	m := newMeter(b, p)
	positions := make(map[string]int, len(b.Orders))
	for i, o := range b.Orders {
		positions[o.ID] = i
		rows[i] = orderRow{
			Position: i + 1, OrderID: o.ID, Width: o.Width, Min: o.Min, Max: o.Max, Price: o.Price, Discount: o.Discount, Due: o.Due,
			Measure: o.Measure, Customer: o.Customer, Group: o.Group, LengthM: o.LengthM, Least: o.Floor(), ShortfallCost: o.ShortfallCost,
			RollKg: m.weigh(o.Width.Decimal()),
		}
		if m.byRoll && m.measure != trim.ByArea {
			rows[i].QuantityKg = new(trim.Decimal)
		}
		if p.Status.HasPlan() {
			rows[i].Production = new(trim.Production)
		}
	}
	if !p.Status.HasPlan() {
		return rows
	}
	for _, made := range p.Production {
		if i, known := positions[made.Order]; known {
			rows[i].Production = &made
		}
	}
	stock := stockByID(b)
	for _, pattern := range p.Patterns {
		for _, piece := range pattern.Pieces {
			if i, known := positions[piece.Order]; known && rows[i].QuantityKg != nil {
				*rows[i].QuantityKg = rows[i].QuantityKg.Add(b.Lane(stock[pattern.Stock], b.Orders[i]).Kilograms.Times(piece.Count * pattern.Rolls))
			}
		}
	}
	return rows
}
