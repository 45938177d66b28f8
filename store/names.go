package store

import "github.com/deckle/deckle/internal/manual"

// The types of the comparison with manual planning.
type (
	// Record is a manual figure for ImportManual: BatchID, the Unit of its widths
	// (empty means the batch's), and Manual, whose patterns may name stock and pieces by width.
	Record = manual.Record
	// Receipt says what an import did: how many figures were Added, Replaced and
	// Unchanged, the batches that are Waiting for a plan, and those Flagged.
	Receipt = manual.Receipt
	// Flag is a BatchID, and the Fault that keeps its manual plan out of the profit comparison.
	Flag = manual.Flag
	// Figure is the outcome of planning one batch by hand: its Source, its
	// TrimPercent and RemnantPercent, the priced Plan if there are patterns, and any Fault.
	Figure = manual.Figure
	// Source says where a Figure came from.
	Source = manual.Source
	// Scope selects the batches of the days From and To (YYYY-MM-DD, both
	// included, empty for an open end) that carry all of the Labels.
	Scope = manual.Scope
	// Baseline is the manual TrimPercent for the batches in its Scope that have no figure of their own.
	Baseline = manual.Baseline
	// Step says how a Study groups its plans: by a length of time, or by a label as Step("label:KEY").
	Step = manual.Step
	// Study compares the plans in a Scope with manual practice.
	Study = manual.Study
	// Period adds up one group of a Study's plans.
	Period = manual.Period
	// Profits adds up the batches of one currency whose manual plans are valid.
	Profits = manual.Profits
	// MachineTrim adds up what one machine cuts in one unit of material.
	MachineTrim = manual.MachineTrim
	// Outlier is a plan with much trim or a wide gap.
	Outlier = manual.Outlier
	// Saving is what the material saved would have cost, in one currency.
	Saving = manual.Saving
	// Shortage is what the plans of a Study leave short.
	Shortage = manual.Shortage
	// ShortOrder is an order that a plan does not fill.
	ShortOrder = manual.ShortOrder
	// AsCut sets the raw rolls recorded as cut beside the plans of the same batches and machines.
	AsCut = manual.AsCut
	// Event is one line of a batch's Timeline.
	Event = manual.Event
)

// The sources of a Figure, in order of precedence.
const (
	Imported  = manual.Imported
	WithBatch = manual.WithBatch
	Assumed   = manual.Assumed
)

// The steps of time. Weeks start on Monday.
const (
	Day   = manual.Day
	Week  = manual.Week
	Month = manual.Month
	Year  = manual.Year
)
