package field

// Type says how a value is written, and which limits it has.
type Type int

// The types, each with the Go type that holds it. A pointer to that holds a
// value whose absence differs from its zero.
const (
	Text      Type = iota + 1 // string
	Choice                    // string: one of the field's Choices
	Day                       // string: YYYY-MM-DD
	Time                      // time.Time
	Flag                      // bool
	Count                     // int
	Limit                     // int: at least 1; its absence, held as 0, means no limit
	Width                     // trim.Width
	Widths                    // []trim.Width
	Money                     // trim.Decimal
	Metres                    // trim.Decimal
	Kilograms                 // trim.Decimal
	Grammage                  // trim.Decimal, in g/m²
	Minutes                   // trim.Decimal
	Percent                   // trim.Decimal
	Share                     // trim.Decimal or float64, from 0 to 1
	Seconds                   // float64; its absence, held as 0, means the default
	IDs                       // trim.IDs
	Labels                    // map[string]string
	Object                    // a pointer to a struct of the field's Parts
	List                      // a slice of such structs
	Ignored                   // is allowed, and not read
)

// The limits on values.
const (
	// MaxWidth and MaxMoney, in millionths, leave an int64 room for sums.
	MaxWidth = 1_000_000_000
	MaxMoney = 1_000_000_000_000
	// MaxSize limits a length or a weight, and what one lane gives. In thousandths,
	// an int64 holds millions of these.
	MaxSize = 1_000_000_000
	// MaxCount limits any whole number, so that the product of two fits an int64.
	MaxCount = 1_000_000_000
	// MaxKnives is more than any slitter has. It keeps a plan's size from growing
	// with the number of pieces.
	MaxKnives = 1000
	// MaxTextBytes fits an entry of a Postgres index.
	MaxTextBytes = 2000

	maxMinutes = 1_000_000 // about two years
	maxSeconds = 1_000_000 // about eleven days
	maxLabels  = 100
)

// Unlimited is the Most of a field that only the others limit.
const Unlimited = -1

// The limits on lists.
const (
	MaxOrders       = 2000
	MaxStockItems   = 1000
	MaxMachines     = 50
	MaxAlternatives = 10
	maxPatterns     = 100_000 // of a manual plan, or locked
)

var typeLimits = map[Type]int{
	Text:      MaxTextBytes,
	Count:     MaxCount,
	Limit:     MaxCount,
	Width:     MaxWidth,
	Widths:    MaxKnives,
	Money:     MaxMoney,
	Metres:    MaxSize,
	Kilograms: MaxSize,
	Grammage:  MaxMoney,
	Minutes:   maxMinutes,
	Percent:   100,
	Share:     1,
	Seconds:   maxSeconds,
	IDs:       MaxStockItems,
	Labels:    maxLabels,
}
