package trim

import (
	"encoding/json"
	"time"

	"github.com/shopspring/decimal"
)

// Status says how a solve ended.
type Status string

// The statuses. Optimal and Infeasible are claims of proof.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
	Rejected   Status = "rejected"
	Failed     Status = "failed"
)

// HasPlan reports whether a result of this status says what to cut.
func (s Status) HasPlan() bool { return s == Optimal || s == Feasible }

// Plan is the result of a solve. Its amounts and patterns mean something only
// when Status.HasPlan is true.
type Plan struct {
	BatchID string `json:"batch_id"`
	Method  Method `json:"method"`
	Status  Status `json:"status"`
	Reason  string `json:"reason,omitempty"`
	// PlainReason is Reason with a planner's words in place of the names of fields.
	// It is empty where Reason serves as it is.
	PlainReason string `json:"plain_reason,omitempty"`

	Profit         Decimal `json:"profit"`
	Revenue        Decimal `json:"revenue"`
	StockCost      Decimal `json:"stock_cost"`
	ChangeoverCost Decimal `json:"changeover_cost"`
	DisposalCost   Decimal `json:"disposal_cost"`
	// Three more terms of Profit. Each is nil unless the batch has machines,
	// an order that may end short, or remnants.
	MachineCost   *Decimal `json:"machine_cost,omitempty"`
	ShortfallCost *Decimal `json:"shortfall_cost,omitempty"`
	RemnantValue  *Decimal `json:"remnant_value,omitempty"`

	Bound         *Decimal `json:"bound"` // no plan earns more
	Gap           *float64 `json:"gap"`
	RelaxedProfit *float64 `json:"relaxed_profit"`
	Nodes         int64    `json:"nodes"`
	Seconds       float64  `json:"seconds"`
	Model         *Size    `json:"model,omitempty"`

	Rolls       int      `json:"rolls"`
	Changes     int      `json:"changes"`
	Trim        Decimal  `json:"trim"`
	TrimPercent float64  `json:"trim_percent"`
	TrimKg      *Decimal `json:"trim_kg,omitempty"` // nil unless the batch counts lengths or weights, and weights are known
	KnifeMoves  int      `json:"knife_moves"`

	Patterns   []Pattern    `json:"patterns"`
	Production []Production `json:"production"`

	// Alternatives are whole plans for the same batch, each with fewer changes than the one before.
	Alternatives []Plan `json:"alternatives,omitempty"`

	// RecordEntries is how many entries of the record of what has been cut the plan starts from.
	RecordEntries int `json:"record_entries,omitempty"`
	// Notes say what had to change in the batch for it to hold the rolls that have been cut.
	Notes []string `json:"notes,omitempty"`
}

// SetBound records that no plan earns more than bound. Where there is a plan it
// also sets Gap, and Status to Optimal or Feasible. A bound below the profit is
// kept as it is, for Check to refuse.
func (p *Plan) SetBound(bound Decimal) {
	p.Bound = &bound
	p.Gap = nil
	if !p.Status.HasPlan() {
		return
	}
	gap := relativeGap(p.Profit, bound)
	p.Gap = &gap
	p.Status = Feasible
	if bound.Equal(p.Profit) {
		p.Status = Optimal
	}
}

func relativeGap(profit, bound Decimal) float64 {
	return ratio(bound.Sub(profit), Decimal{decimal.Max(profit.value.Abs(), bound.value.Abs())})
}

// MarshalJSON writes the lists as arrays even when they are empty, and writes
// null for each amount of a result without a plan, where 0 would mislead.
func (p Plan) MarshalJSON() ([]byte, error) {
	type fields Plan // without this method
	if p.Patterns == nil {
		p.Patterns = []Pattern{}
	}
	if p.Production == nil {
		p.Production = []Production{}
	}
	if p.Status.HasPlan() {
		return json.Marshal(fields(p))
	}
	return json.Marshal(struct {
		fields
		Profit         *Decimal `json:"profit"`
		Revenue        *Decimal `json:"revenue"`
		StockCost      *Decimal `json:"stock_cost"`
		ChangeoverCost *Decimal `json:"changeover_cost"`
		DisposalCost   *Decimal `json:"disposal_cost"`
		Rolls          *int     `json:"rolls"`
		Changes        *int     `json:"changes"`
		Trim           *Decimal `json:"trim"`
		TrimPercent    *float64 `json:"trim_percent"`
		KnifeMoves     *int     `json:"knife_moves"`
	}{fields: fields(p)})
}

// Size is the size of the MILP that the assignment method built.
type Size struct {
	Rows     int `json:"rows"`
	Columns  int `json:"columns"`
	Integers int `json:"integers"`
}

// Pattern cuts Rolls raw rolls of one stock into the same pieces.
type Pattern struct {
	Stock  string  `json:"stock"`
	Rolls  int     `json:"rolls"`
	Pieces []Piece `json:"pieces"` // from left to right
	Trim   Width   `json:"trim"`   // of one roll
	Knives []Width `json:"knives,omitempty"`

	Machine string  `json:"machine,omitempty"`
	Locked  bool    `json:"locked,omitempty"`
	Remnant Width   `json:"remnant,omitempty"` // a strip that is kept, right of the pieces
	LengthM Decimal `json:"length_m,omitzero"` // of the raw roll or set
	Cut     bool    `json:"cut,omitempty"`     // it is locked, as it has been cut
}

// Piece is Count neighbouring lanes for one order.
type Piece struct {
	Order string `json:"order"`
	Width Width  `json:"width"`
	Count int    `json:"count"`
}

// Production is what a plan makes for one order. Under a schedule, Finish is
// when the roll that completes the order's Min has been cut (zero if Min is 0),
// and LateMinutes is how long after its due time that is (0 if it has none).
type Production struct {
	Order       string    `json:"order"`
	Quantity    int       `json:"quantity"` // product rolls
	Surplus     int       `json:"surplus"`  // beyond Min, in whole units of the order's measure
	Finish      time.Time `json:"finish,omitzero"`
	LateMinutes *Decimal  `json:"late_minutes,omitempty"`

	// Amount is what is made, and Shortfall what it lacks of Min, in the order's
	// measure. They are nil in a batch that uses no measure and no short delivery.
	Amount    *Decimal `json:"amount,omitempty"`
	Shortfall *Decimal `json:"shortfall,omitempty"`
}
