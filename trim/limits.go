package trim

// The limits on a batch.
const (
	MaxOrders       = 2000
	MaxStockItems   = 1000 // each coil is one
	MaxMachines     = 50
	MaxAlternatives = 10
	MaxPieces       = 10_000_000 // lanes: every order's Max, cut in its smallest lanes
	MaxMessageBytes = 1 << 20
	MaxFileBytes    = 20 << 20
)

// MaxStocks was the limit on a batch's stock.
//
// Deprecated: The limit is MaxStockItems.
const MaxStocks = 100

const (
	// Widths and money of this size, in millionths, leave an int64 room for sums.
	maxWidthUnits = 1_000_000_000
	maxWidth      = Width(maxWidthUnits * 1_000_000)
	maxAmount     = 1_000_000_000_000

	// A length or a weight, and what one lane gives. In thousandths, an int64
	// holds millions of these.
	maxSize = 1_000_000_000

	maxCount     = 1_000_000_000 // any whole number
	maxMinutes   = 1_000_000
	maxSeconds   = 1_000_000
	maxTextBytes = 2000     // fits an entry of a Postgres index
	maxIDBytes   = 64 << 10 // of the batch's own id
	maxLabels    = 100
	maxPatterns  = 100_000 // of a manual plan, or locked
	maxFaults    = 20_000
)
