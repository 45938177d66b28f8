package field

// Loosening tells explain how to loosen a field that may leave a batch without a
// plan, and how to speak of that. Its zero value is for a field that never blocks.
//
// The sentences may hold these placeholders:
//
//	${value}   the value as it stands: "2 pieces", "97 mm", "S or T"
//	${steps}   the change: "one more", "3 fewer", "42 mm less"
//	${units}   the Noun, in the plural for several steps
//	${owner}   who has the field: "stock S", "machine M", or an order's id
//	${on}      " on stock S" or " on machine M"; nothing for the batch or an order
//	${NAME}    the value of another part of the same object
//	${rule}    in Blame only: the field, or the object that it is a part of
//	${limits}  in Blame only: Stands of each owner, as a list
type Loosening struct {
	Way Way
	// Rank orders the changes: of two of one size, the lower is easier for a planner
	// to make. Fields of one rank are loosened together. The ranks leave gaps for more.
	Rank int

	Noun   string // what a whole number counts
	Change string // the remedy; for a number, "(name 5 instead of 3)" is added
	Stands string // the limit as it is
	Blame  string // the cause; empty where explain has more to say
}

// Way is the direction in which a field is loosened, and how far that can matter.
type Way int

// The ways. Those that raise a field end at what no plan without needless rolls goes beyond.
const (
	Specially          Way = iota // explain has code for this field, or it never blocks
	Lower                         // down to its Neutral, or 0
	Lift                          // in one step: to its Neutral, or else it is left out
	RaiseToAllRolls               // a count of raw rolls or of settings
	RaiseToAllPieces              // a count of pieces across one raw roll
	RaiseToAllOrders              // a count of different things in one pattern
	RaiseToUsableWidth            // a width across one raw roll
)
