package store

import (
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

// revisionRow is a row of deckle.revision. What it omits is stored as null.
type revisionRow struct {
	BatchID  string            `json:"batch_id"`
	Revision int               `json:"revision"`
	Date     string            `json:"date"`
	Labels   map[string]string `json:"labels,omitempty"`
	Unit     string            `json:"unit,omitempty"`
	Currency string            `json:"currency,omitempty"`
	Status   trim.Status       `json:"status"`
	Reason   string            `json:"reason,omitempty"`
	Method   trim.Method       `json:"method,omitempty"`
	*amounts

	Bound         *trim.Decimal `json:"bound"`
	Gap           *float64      `json:"gap"`
	RelaxedProfit *float64      `json:"relaxed_profit"`
	Nodes         *int64        `json:"nodes"`
	Seconds       *float64      `json:"seconds"`
	QueueWait     float64       `json:"queue_wait_seconds"`
	Attempts      int           `json:"attempts"`
	Deckle        string        `json:"deckle_version,omitempty"`
	HiGHS         string        `json:"highs_version,omitempty"`
	PublishedAt   time.Time     `json:"published_at"`
}

// amounts are the columns that only a plan has.
type amounts struct {
	Profit         trim.Decimal  `json:"profit"`
	Revenue        trim.Decimal  `json:"revenue"`
	StockCost      trim.Decimal  `json:"stock_cost"`
	ChangeoverCost trim.Decimal  `json:"changeover_cost"`
	DisposalCost   trim.Decimal  `json:"disposal_cost"`
	Rolls          int           `json:"rolls"`
	Changes        int           `json:"changes"`
	KnifeMoves     int           `json:"knife_moves"`
	Material       trim.Decimal  `json:"material"`
	Trim           trim.Decimal  `json:"trim"`
	TrimPercent    float64       `json:"trim_percent"`
	MaterialMM     trim.Decimal  `json:"material_mm"`
	TrimMM         trim.Decimal  `json:"trim_mm"`
	MaterialKG     *trim.Decimal `json:"material_kg"`
	TrimKG         *trim.Decimal `json:"trim_kg"`
}

func newRevisionRow(r record) revisionRow {
	b, p, published := r.message.Batch, r.plan, r.message.Published.UTC()
	row := revisionRow{
		BatchID: storable(r.message.BatchID), Revision: r.revision, Date: published.Format(time.DateOnly),
		Status: p.Status, Reason: storable(p.Reason), Method: p.Method,
		Bound: p.Bound, Gap: p.Gap, RelaxedProfit: p.RelaxedProfit,
		QueueWait: r.queueWait, Deckle: r.versions.Deckle, HiGHS: r.versions.HiGHS, PublishedAt: published,
	}
	if b == nil {
		return row
	}
	row.Labels, row.Unit, row.Currency, row.Attempts = b.Labels, b.Unit, b.Currency, r.attempts
	if b.Date != "" {
		row.Date = b.Date
	}
	if p.Status != trim.Rejected && p.Status != trim.Failed {
		row.Nodes, row.Seconds = &p.Nodes, &p.Seconds
	}
	if p.Status.HasPlan() {
		row.amounts = newAmounts(b, p)
	}
	return row
}

func newAmounts(b *trim.Batch, p *trim.Plan) *amounts {
	var material trim.Decimal
	widths := stockWidths(b)
	for _, pattern := range p.Patterns {
		material = material.Add(widths[pattern.Stock].Decimal().Times(pattern.Rolls))
	}
	return &amounts{
		Profit: p.Profit, Revenue: p.Revenue,
		StockCost: p.StockCost, ChangeoverCost: p.ChangeoverCost, DisposalCost: p.DisposalCost,
		Rolls: p.Rolls, Changes: p.Changes, KnifeMoves: p.KnifeMoves,
		Material: material, MaterialMM: b.Millimetres(material), MaterialKG: kilograms(b, material),
		Trim: p.Trim, TrimPercent: p.TrimPercent, TrimMM: b.Millimetres(p.Trim), TrimKG: kilograms(b, p.Trim),
	}
}

func stockWidths(b *trim.Batch) map[string]trim.Width {
	widths := make(map[string]trim.Width, len(b.Stock))
	for _, stock := range b.Stock {
		widths[stock.ID] = stock.Width
	}
	return widths
}

func kilograms(b *trim.Batch, width trim.Decimal) *trim.Decimal {
	if kg, known := b.Kilograms(width); known {
		return &kg
	}
	return nil
}

// patternRow is a row of deckle.revision_pattern.
type patternRow struct {
	trim.Pattern
	Position   int          `json:"position"`
	StockWidth trim.Width   `json:"stock_width"`
	Widths     []trim.Width `json:"widths"`
}

func newPatternRows(b *trim.Batch, p *trim.Plan) []patternRow {
	rows := []patternRow{}
	if b == nil || !p.Status.HasPlan() {
		return rows
	}
	widths := stockWidths(b)
	for i, pattern := range p.Patterns {
		row := patternRow{Pattern: pattern, Position: i + 1, StockWidth: widths[pattern.Stock]}
		for _, piece := range pattern.Pieces {
			row.Widths = append(row.Widths, slices.Repeat([]trim.Width{piece.Width}, piece.Count)...)
		}
		rows = append(rows, row)
	}
	return rows
}

// orderRow is a row of deckle.revision_order.
type orderRow struct {
	*trim.Production
	Position int           `json:"position"`
	OrderID  string        `json:"order_id"`
	Width    trim.Width    `json:"width"`
	Min      int           `json:"min"`
	Max      int           `json:"max"`
	Price    trim.Decimal  `json:"price"`
	Discount trim.Decimal  `json:"discount"`
	RollKG   *trim.Decimal `json:"roll_kg"`
	Due      time.Time     `json:"due,omitzero"`
}

func newOrderRows(b *trim.Batch, p *trim.Plan) []orderRow {
	rows := []orderRow{}
	if b == nil {
		return rows
	}
	made := make(map[string]trim.Production, len(p.Production))
	for _, production := range p.Production {
		made[production.Order] = production
	}
	for i, o := range b.Orders {
		row := orderRow{
			Position: i + 1, OrderID: o.ID, Width: o.Width, Min: o.Min, Max: o.Max,
			Price: o.Price, Discount: o.Discount, RollKG: kilograms(b, o.Width.Decimal()), Due: o.Due,
		}
		if p.Status.HasPlan() {
			row.Production = new(made[o.ID])
		}
		rows = append(rows, row)
	}
	return rows
}
