package trim

import "github.com/deckle/deckle/internal/field"

// The limits on a batch.
const (
	MaxOrders       = field.MaxOrders       // 2,000
	MaxStockItems   = field.MaxStockItems   // 1,000; each coil is one
	MaxMachines     = field.MaxMachines     // 50
	MaxAlternatives = field.MaxAlternatives // 10
	MaxPieces       = 10_000_000            // lanes: every order's Max, cut in its smallest lanes
	MaxMessageBytes = 1 << 20
	MaxFileBytes    = 20 << 20
)

// MaxStocks was the limit on a batch's stock.
//
// Deprecated: The limit is MaxStockItems.
const MaxStocks = 100

const (
	unitWidth = Width(1_000_000) // one of the batch's units
	maxWidth  = field.MaxWidth * unitWidth
)

// maxFaults bounds the work and the memory that a hopeless batch takes.
const maxFaults = 20_000
