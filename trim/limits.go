package trim

// The limits on a batch.
const (
	MaxOrders       = 2000
	MaxStocks       = 100
	MaxPieces       = 10_000_000 // every order's Max, added up
	MaxMessageBytes = 1 << 20
	MaxFileBytes    = 20 << 20
)

const (
	// Widths and money of this size, in millionths, leave an int64 room for sums.
	maxWidthUnits = 1_000_000_000
	maxWidth      = Width(maxWidthUnits * 1_000_000)
	maxAmount     = 1_000_000_000_000

	maxCount     = 1_000_000_000 // any whole number
	maxMinutes   = 1_000_000
	maxSeconds   = 1_000_000
	maxTextBytes = 2000     // fits an entry of a Postgres index
	maxIDBytes   = 64 << 10 // of the batch's own id
	maxLabels    = 100
	maxPatterns  = 100_000 // of a manual plan
	maxFaults    = 20_000
)
