// Package trim holds Deckle's domain: a Batch of orders and stock, and a Plan
// that cuts it. It decodes, validates, prices and checks them in exact
// arithmetic, apart from any solver.
package trim

import "time"

// Method names a way of solving a batch.
type Method string

// The methods.
const (
	Auto       Method = "auto"
	Assignment Method = "assignment"
)

// Each member of the structs below is declared in internal/field, under its JSON name.

// Batch is one slitting problem with every default filled in. A limit of 0
// means no limit, except for Stock.Available and Machine.MaxRolls. Decode reads
// its JSON form as an equal batch.
type Batch struct {
	ID       string            `json:"id,omitempty"`
	Unit     string            `json:"unit"`
	Currency string            `json:"currency,omitempty"`
	Date     string            `json:"date,omitempty"` // YYYY-MM-DD
	Labels   map[string]string `json:"labels,omitempty"`

	Stock  []Stock `json:"stock"`
	Orders []Order `json:"orders"`

	ChangeCost Decimal `json:"change_cost,omitzero"`
	TrimCost   Decimal `json:"trim_cost,omitzero"`
	Kerf       Width   `json:"kerf,omitempty"`

	MaxWidthsPerPattern int     `json:"max_widths_per_pattern,omitempty"`
	Narrow              *Narrow `json:"narrow,omitempty"`
	MinRun              int     `json:"min_run,omitempty"`
	MaxSettings         int     `json:"max_settings,omitempty"`
	MinPieces           int     `json:"min_pieces,omitempty"`
	RunMultiple         int     `json:"run_multiple,omitempty"`

	Machines       []Machine `json:"machines,omitempty"`
	CurrentSetting []Width   `json:"current_setting,omitempty"` // on the knives now, from left to right
	Locked         []Pattern `json:"locked,omitempty"`          // already cut, or fixed by the planner
	Remnant        *Remnant  `json:"remnant,omitempty"`
	Alternatives   int       `json:"alternatives,omitempty"`

	TimeLimitSeconds float64 `json:"time_limit_seconds,omitempty"`
	GapLimit         float64 `json:"gap_limit,omitempty"`
	Method           Method  `json:"method"`

	Manual   *Manual   `json:"manual,omitempty"`
	Web      *Web      `json:"web,omitempty"`
	Schedule *Schedule `json:"schedule,omitempty"`

	// NetOfCut says that the quantities and the stock leave out what has been cut. A worker
	// adds that back from the batch's record. Pricing, checking and solving take them as they stand.
	NetOfCut bool `json:"net_of_cut,omitempty"`
}

// Machine is one slitter. A limit of 0 means no limit, except for MaxRolls.
type Machine struct {
	ID        string  `json:"id"`
	Stock     IDs     `json:"stock,omitzero"` // that it takes
	RollCost  Decimal `json:"roll_cost,omitzero"`
	MaxRolls  *int    `json:"max_rolls,omitempty"` // nil means no limit
	MaxPieces int     `json:"max_pieces,omitempty"`

	// Each of the rest is the batch's where it is nil or 0.
	ChangeCost          *Decimal  `json:"change_cost,omitempty"`
	MaxWidthsPerPattern int       `json:"max_widths_per_pattern,omitempty"`
	Narrow              *Narrow   `json:"narrow,omitempty"`
	MinPieces           int       `json:"min_pieces,omitempty"`
	MinRun              int       `json:"min_run,omitempty"`
	RunMultiple         int       `json:"run_multiple,omitempty"`
	MaxSettings         int       `json:"max_settings,omitempty"`
	CurrentSetting      []Width   `json:"current_setting,omitempty"`
	Schedule            *Schedule `json:"schedule,omitempty"`
}

// Stock is one kind of raw roll.
type Stock struct {
	ID        string  `json:"id"`
	Width     Width   `json:"width"`
	EdgeTrim  Width   `json:"edge_trim,omitempty"`
	MinUsed   Width   `json:"min_used,omitempty"`
	MaxUsed   Width   `json:"max_used"`
	MaxPieces int     `json:"max_pieces,omitempty"`
	Cost      Decimal `json:"cost"`
	Available *int    `json:"available,omitempty"` // nil means no limit

	LengthM  Decimal `json:"length_m,omitzero"`  // 0 means the web's, or none
	WeightKg Decimal `json:"weight_kg,omitzero"` // 0 means what the web gives, or none
	// CostPerKg, if not nil, stands in place of Cost.
	CostPerKg *Decimal `json:"cost_per_kg,omitempty"`
	// CostIsMaterial makes a raw roll cost its material, in place of Cost. It is
	// the default of a stock made to length, whose material differs from set to set.
	CostIsMaterial bool `json:"-"`
}

// Measure is the unit in which an order is counted and priced.
type Measure string

// The measures. The zero value counts product rolls.
const (
	InRolls     Measure = ""
	InMetres    Measure = "m"
	InKilograms Measure = "kg"
)

// Order asks for Min to Max of one width, in its Measure.
type Order struct {
	ID       string    `json:"id"`
	Width    Width     `json:"width"`
	Min      int       `json:"min"`
	Max      int       `json:"max"`
	Price    Decimal   `json:"price,omitzero"`
	Discount Decimal   `json:"discount,omitzero"` // off each unit beyond Min
	Due      time.Time `json:"due,omitzero"`

	Measure  Measure `json:"measure,omitempty"`
	LengthM  Decimal `json:"length_m,omitzero"` // of one product roll; 0 means the raw roll's
	Group    string  `json:"group,omitempty"`   // a pattern holds at most one
	Customer string  `json:"customer,omitempty"`
	Stock    IDs     `json:"stock,omitzero"`    // that it may be cut from
	Machines IDs     `json:"machines,omitzero"` // that may cut it

	// ShortfallCost, if not nil, lets the order end below Min but not below
	// Least. Each unit short earns no price and costs this.
	ShortfallCost *Decimal `json:"shortfall_cost,omitempty"`
	Least         int      `json:"least,omitempty"`
}

// Remnant lets a pattern keep one strip of at least MinWidth. The strip is worth
// Worth, from 0 to 1, times its share of the raw roll's cost.
type Remnant struct {
	MinWidth Width   `json:"min_width"`
	Worth    Decimal `json:"worth"`
}

// Narrow allows a pattern at most MaxPerPattern pieces narrower than Below.
type Narrow struct {
	Below         Width `json:"below"`
	MaxPerPattern int   `json:"max_per_pattern"`
}

// Manual is what the planner did by hand: the patterns, or only their trim.
type Manual struct {
	Patterns    []Pattern `json:"patterns,omitzero"`
	TrimPercent *Decimal  `json:"trim_percent,omitempty"`
}

// Web describes the material, which gives every width a weight.
type Web struct {
	LengthM     Decimal `json:"length_m,omitzero"` // of a stock that gives none; 0 means none
	GrammageGSM Decimal `json:"grammage_gsm"`
}

// Schedule puts the plan on the clock.
type Schedule struct {
	Start            time.Time `json:"start"`
	MinutesPerRoll   Decimal   `json:"minutes_per_roll"`
	MinutesPerChange Decimal   `json:"minutes_per_change"`
	// Resume, unless it is zero, is the time on the clock at the first pattern that is not cut, before its change.
	Resume time.Time `json:"resume,omitzero"`
}
