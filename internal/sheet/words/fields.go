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

// The fields that only a machine has, as far as the reader treats them apart. Most
// are named by their path in a batch, a stock or a machine.
const (
	EdgeTrim       Field = "edge_trim"
	MinUsed        Field = "min_used"
	MaxUsed        Field = "max_used"
	MinTrim        Field = "min_trim"
	MaxTrim        Field = "max_trim"
	MaxPieces      Field = "max_pieces"
	Knives         Field = "knives"
	Cost           Field = "cost"
	CostPerKg      Field = "cost_per_kg"
	Available      Field = "available"
	StockWeight    Field = "weight_kg"
	StockLength    Field = "length_m"
	Machine        Field = "machine"
	RollCost       Field = "roll_cost"
	MaxRolls       Field = "max_rolls"
	CurrentSetting Field = "current_setting"
	Start          Field = "schedule.start"
	Date           Field = "date"
	TrimCost       Field = "trim_cost"
	Kerf           Field = "kerf"
	Method         Field = "method"
	ManualTrim     Field = "manual.trim_percent"
	WebLength      Field = "web.length_m"
	WebGrammage    Field = "web.grammage_gsm"
)

// Traits are the fields in which two orders must agree to share a raw roll.
var Traits = []Field{Grade, Thickness, Grammage, Strength, Core, Diameter, Group}
