package store

import (
	"cmp"
	"time"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// rows are what the tables hold of one revision. What a row omits is stored as null.
type rows struct {
	revision     revisionRow
	patterns     []patternRow
	orders       []orderRow
	alternatives []alternativeRow
}

func newRows(r record) (rows, error) {
	b := r.message.Batch
	p := r.plan
	all := rows{newRevisionRow(r), []patternRow{}, []orderRow{}, []alternativeRow{}}
	if b == nil {
		return all, nil
	}
	all.orders = newOrderRows(b, p)
	if !p.Status.HasPlan() {
		return all, nil
	}
	each, total, err := trim.Uses(b, p.Patterns)
	if err != nil {
		return all, unencodableError{err}
	}
	meter := newMeter(b, p)
	all.patterns = newPatternRows(meter, p, each)
	all.revision.amounts = newAmounts(meter, p, all.patterns, total)
	for i, other := range p.Alternatives {
		all.alternatives = append(all.alternatives, alternativeRow{i + 1, other.Changes, other.Rolls, other.Profit, other.TrimPercent})
	}
	return all, nil
}

// revisionColumns are those of a revisionRow that are stored as they are.
const revisionColumns = `batch_id, revision, date, unit, currency, status, reason, method,
	profit, revenue, stock_cost, changeover_cost, disposal_cost, machine_cost, shortfall_cost, remnant_value,
	rolls, changes, knife_moves, material, trim, trim_percent, remnant_percent, material_mm, trim_mm,
	material_unit, material_amount, trim_amount, remnant_amount, material_kg, trim_kg, remnant_kg,
	short_points, stock_priced, bound, gap, relaxed_profit, nodes, attempts, deckle_version, highs_version, published_at`

// revisionRow is a row of deckle.revision.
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

func newRevisionRow(r record) revisionRow {
	b := r.message.Batch
	p := r.plan
	published := r.message.Published.UTC()
	row := revisionRow{
		BatchID: storable(r.message.BatchID), Revision: r.revision, Date: published.Format(time.DateOnly),
		Status: p.Status, Reason: storable(p.Reason), Method: p.Method,
		Bound: p.Bound, Gap: p.Gap, RelaxedProfit: p.RelaxedProfit,
		QueueWait: r.queueWait, Deckle: r.versions.Deckle, HiGHS: r.versions.HiGHS, PublishedAt: published,
	}
	if r.inASCII {
		row.BatchID = spelledOut(row.BatchID)
		row.Reason = spelledOut(row.Reason)
	}
	if b == nil {
		return row
	}
	row.Labels = b.Labels
	row.Unit = b.Unit
	row.Currency = b.Currency
	row.Attempts = r.attempts
	row.Date = cmp.Or(b.Date, row.Date)
	if p.Status != trim.Rejected && p.Status != trim.Failed && p.Status != Withdrawn {
		row.Nodes = &p.Nodes
		row.Seconds = &p.Seconds
	}
	return row
}

// amounts are the columns that only a plan has.
type amounts struct {
	Profit         trim.Decimal  `json:"profit"`
	Revenue        trim.Decimal  `json:"revenue"`
	StockCost      trim.Decimal  `json:"stock_cost"`
	ChangeoverCost trim.Decimal  `json:"changeover_cost"`
	DisposalCost   trim.Decimal  `json:"disposal_cost"`
	MachineCost    *trim.Decimal `json:"machine_cost"`
	ShortfallCost  *trim.Decimal `json:"shortfall_cost"`
	RemnantValue   *trim.Decimal `json:"remnant_value"`
	Rolls          int           `json:"rolls"`
	Changes        int           `json:"changes"`
	KnifeMoves     int           `json:"knife_moves"`
	Material       trim.Decimal  `json:"material"`
	Trim           trim.Decimal  `json:"trim"`
	TrimPercent    float64       `json:"trim_percent"`
	RemnantPercent float64       `json:"remnant_percent,omitempty"`
	MaterialMM     trim.Decimal  `json:"material_mm"`
	TrimMM         trim.Decimal  `json:"trim_mm"` // TrimPercent of MaterialMM
	MaterialUnit   string        `json:"material_unit"`
	ShortPoints    float64       `json:"short_points"`
	StockPriced    bool          `json:"stock_priced"`
	material
}

func newAmounts(m meter, p *trim.Plan, patterns []patternRow, total trim.Use) *amounts {
	a := &amounts{
		Profit: p.Profit, Revenue: p.Revenue,
		StockCost: p.StockCost, ChangeoverCost: p.ChangeoverCost, DisposalCost: p.DisposalCost,
		MachineCost: p.MachineCost, ShortfallCost: p.ShortfallCost, RemnantValue: p.RemnantValue,
		Rolls: p.Rolls, Changes: p.Changes, KnifeMoves: p.KnifeMoves,
		Trim: p.Trim, TrimPercent: p.TrimPercent, MaterialUnit: m.unit(), material: m.read(total, 1),
		ShortPoints: manual.ShortPoints(m.batch, p, nil), StockPriced: manual.StockIsPriced(m.batch, p),
	}
	for _, pattern := range patterns {
		a.Material = a.Material.Add(pattern.StockWidth.Decimal().Times(pattern.Rolls))
	}
	a.MaterialMM = m.batch.Millimetres(a.Material)
	if !total.Material.IsZero() {
		a.TrimMM = a.MaterialMM.Mul(total.Lost).Div(total.Material, materialPlaces)
		a.RemnantPercent = 100 * total.Kept.Float64() / total.Material.Float64()
	}
	return a
}

const alternativeColumns = `position, changes, rolls, profit, trim_percent`

// alternativeRow is a row of deckle.revision_alternative.
type alternativeRow struct {
	Position    int          `json:"position"`
	Changes     int          `json:"changes"`
	Rolls       int          `json:"rolls"`
	Profit      trim.Decimal `json:"profit"`
	TrimPercent float64      `json:"trim_percent"`
}
