package field

// The fields of a pattern, locked or manual, and of each of its pieces.
var (
	Pattern = Table{
		Rolls, PatternRemnant, PatternLocked, PatternCut, PatternStock, PatternMachine, Pieces,
		pasted("trim", "Trim"), pasted("knives", "Knives"), pasted("length_m", "Length"),
	}
	Piece = Table{PieceOrder, pieceWidth, PieceCount}
)

// The fields of a pattern.
var (
	Rolls = &Field{
		Name: "rolls", Type: Count, Required: true,
		Label: "Raw rolls",
	}
	PatternRemnant = &Field{
		Name: "remnant", Type: Width,
		Label: "Remnant",
		About: "Width of a strip that is kept, right of the pieces.",
	}
	PatternLocked = &Field{
		Name: "locked", Type: Flag,
		Label: "Locked",
		About: "As a plan marks it. The patterns under locked need no mark.",
	}
	PatternCut = &Field{
		Name: "cut", Type: Flag,
		Label: "Cut",
		About: "Marks a locked pattern that has been cut.",
	}
	PatternStock = &Field{
		Name: "stock", Type: Text,
		Label: "Stock",
		About: "May be left out when there is one stock.",
	}
	PatternMachine = &Field{
		Name: "machine", Type: Text,
		Label: "Machine",
		About: "May be left out unless there are several.",
	}
	Pieces = &Field{
		Name: "pieces", Type: List, Parts: Piece, Noun: "piece", Required: true, Most: maxPatterns,
		Label: "Pieces",
	}
)

// The fields of a piece.
var (
	PieceOrder = &Field{
		Name: "order", Type: Text, Required: true,
		Label: "Order",
	}
	pieceWidth = &Field{
		Name: "width", Type: Ignored,
		OtherNames: []string{"size"},
		Label:      "Width",
		About:      "Ignored: the order gives the width.",
	}
	PieceCount = &Field{
		Name: "count", Type: Count,
		Label: "Lanes",
		About: "Default: 1.",
	}
)

// pasted declares a figure of a plan's pattern, which pricing works out again.
func pasted(name, label string) *Field {
	return &Field{Name: name, Type: Ignored, Label: label, About: "Ignored, so that a plan's patterns can be pasted."}
}
