package words

// Field is what a column or a setting holds, by the name that a user chooses it by.
type Field string

// The fields of orders.
const (
	ID            Field = "id"
	Line          Field = "line"
	Customer      Field = "customer"
	Width         Field = "width"
	Min           Field = "min"
	Max           Field = "max"
	MinKg         Field = "min_kg"
	MaxKg         Field = "max_kg"
	MinMetres     Field = "min_m"
	MaxMetres     Field = "max_m"
	Least         Field = "least"
	ShortfallCost Field = "shortfall_cost"
	Tolerance     Field = "tolerance"
	Underrun      Field = "underrun"
	Optional      Field = "optional"
	Firm          Field = "firm"
	InStock       Field = "in_stock"
	UnitOfRow     Field = "unit"
	Price         Field = "price"
	Discount      Field = "discount"
	Due           Field = "due"
	RollKg        Field = "roll_kg"
	Length        Field = "length"
	Grammage      Field = "grammage"
	Grade         Field = "grade"
	Thickness     Field = "thickness"
	Strength      Field = "strength"
	Core          Field = "core"
	Diameter      Field = "diameter"
	Group         Field = "group"
	Stock         Field = "stock"
	Machines      Field = "machines"
)

// The fields that only history has.
const (
	Batch       Field = "batch"
	TrimPercent Field = "trim_percent"
	Rolls       Field = "rolls"
	Pattern     Field = "pattern"
	PieceList   Field = "pieces"
	Order       Field = "order"
	Count       Field = "count"
	Remnant     Field = "remnant"
)

// The fields that only a machine has. Most are named by their path in a batch,
// a stock or a machine.
const (
	EdgeTrim         Field = "edge_trim"
	MinUsed          Field = "min_used"
	MaxUsed          Field = "max_used"
	MinTrim          Field = "min_trim"
	MaxTrim          Field = "max_trim"
	MaxPieces        Field = "max_pieces"
	Knives           Field = "knives"
	Cost             Field = "cost"
	CostPerKg        Field = "cost_per_kg"
	Available        Field = "available"
	StockWeight      Field = "weight_kg"
	StockLength      Field = "length_m"
	Machine          Field = "machine"
	RollCost         Field = "roll_cost"
	MaxRolls         Field = "max_rolls"
	ChangeCost       Field = "change_cost"
	MaxWidths        Field = "max_widths_per_pattern"
	NarrowBelow      Field = "narrow.below"
	MaxNarrow        Field = "narrow.max_per_pattern"
	MinPieces        Field = "min_pieces"
	MinRun           Field = "min_run"
	RunMultiple      Field = "run_multiple"
	MaxSettings      Field = "max_settings"
	CurrentSetting   Field = "current_setting"
	Start            Field = "schedule.start"
	MinutesPerRoll   Field = "schedule.minutes_per_roll"
	MinutesPerChange Field = "schedule.minutes_per_change"
	Currency         Field = "currency"
	Date             Field = "date"
	TrimCost         Field = "trim_cost"
	Kerf             Field = "kerf"
	RemnantWidth     Field = "remnant.min_width"
	RemnantWorth     Field = "remnant.worth"
	Alternatives     Field = "alternatives"
	TimeLimit        Field = "time_limit_seconds"
	GapLimit         Field = "gap_limit"
	Method           Field = "method"
	ManualTrim       Field = "manual.trim_percent"
	WebLength        Field = "web.length_m"
	WebGrammage      Field = "web.grammage_gsm"
)

// Traits are the fields in which two orders must agree to share a raw roll.
var Traits = []Field{Grade, Thickness, Grammage, Strength, Core, Diameter, Group}

var meanings = map[Field]string{
	ID: "the id", Line: "the order's line", Customer: "the customer", Width: "the width", UnitOfRow: "the unit",
	Min: "the quantity", Max: "the greatest quantity", MinKg: "the weight", MaxKg: "the greatest weight",
	MinMetres: "the length ordered", MaxMetres: "the greatest length ordered",
	Least: "the least that may be delivered", ShortfallCost: "the cost of each unit short",
	Tolerance: "the tolerance", Underrun: "the shortfall allowed", Optional: "the mark of optional rows", Firm: "the mark of firm rows",
	InStock: "the finished stock, which is not cut again", Price: "the price", Discount: "the discount on surplus", Due: "the due time",
	RollKg: "the weight of one roll", Length: "the length of a roll", Grammage: "the grammage", Grade: "the grade", Thickness: "the thickness", Strength: "the strength",
	Core: "the core's inner diameter", Diameter: "the outer diameter", Group: "the kind of roll", Stock: "the stock", Machines: "the machines that may cut it",

	Batch: "the batch id", TrimPercent: "the trim percentage", Rolls: "the raw rolls cut",
	Pattern: "the pattern", PieceList: "the pieces", Order: "the orders cut", Count: "the pieces across", Remnant: "the remnant kept",

	EdgeTrim: "the trim at each edge", MinUsed: "the least width that a pattern must use", MaxPieces: "the most pieces across", Knives: "the knives, of which an edge trim takes one",
	MinTrim: "the least trim of both edges together", MaxTrim: "the greatest trim",
	Cost: "the cost", CostPerKg: "the cost of a kilogram", Available: "the raw rolls in store", Machine: "the machine",
	MaxUsed: "the greatest width", RollCost: "the cost of slitting a raw roll", MaxRolls: "the most raw rolls", ChangeCost: "the cost of a change",
	MinPieces: "the fewest pieces across", MinRun: "the shortest run", RunMultiple: "the multiple of each run", CurrentSetting: "the widths on the knives now",
	StockWeight: "the weight of a raw roll", StockLength: "the length of a raw roll", WebLength: "the length of a raw roll", WebGrammage: "the grammage",
}

// Meaning says what a field is, in a planner's words.
func (f Field) Meaning() string {
	if words, known := meanings[f]; known {
		return words
	}
	return string(f)
}
