package words

import (
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

// nouns say what a column holds. A field that has none here has the words of its declaration.
var nouns = map[Field]string{
	ID:            "id",
	Line:          "order's line",
	Customer:      "customer",
	Width:         "width",
	UnitOfRow:     "unit",
	Min:           "quantity",
	Max:           "greatest quantity",
	MinKg:         "weight",
	MaxKg:         "greatest weight",
	MinMetres:     "length ordered",
	MaxMetres:     "greatest length ordered",
	Least:         "least that may be delivered",
	ShortfallCost: "cost of each unit short",
	Tolerance:     "tolerance",
	Underrun:      "shortfall allowed",
	Optional:      "mark of optional rows",
	Firm:          "mark of firm rows",
	InStock:       "finished stock, which is not cut again",
	Price:         "price",
	Discount:      "discount on surplus",
	Due:           "due time",
	RollKg:        "weight of one roll",
	Length:        "length of a roll",
	Grammage:      "grammage",
	Grade:         "grade",
	Thickness:     "thickness",
	Strength:      "strength",
	Core:          "core's inner diameter",
	Diameter:      "outer diameter",
	Group:         "kind of roll",
	Stock:         "stock",
	Machines:      "machines that may cut it",

	Batch:       "batch id",
	TrimPercent: "trim percentage",
	Rolls:       "raw rolls cut",
	Pattern:     "pattern",
	PieceList:   "pieces",
	Order:       "orders cut",
	Count:       "pieces across",
	Remnant:     "remnant kept",

	EdgeTrim:    "trim at each edge",
	MinUsed:     "least width that a pattern must use",
	MaxPieces:   "most pieces across",
	Knives:      "knives, of which an edge trim takes one",
	MinTrim:     "least trim of both edges together",
	MaxTrim:     "greatest trim",
	Cost:        "cost",
	CostPerKg:   "cost of a kilogram",
	Available:   "raw rolls in store",
	Machine:     "machine",
	MaxUsed:     "greatest width",
	RollCost:    "cost of slitting a raw roll",
	MaxRolls:    "most raw rolls",
	StockWeight: "weight of a raw roll",
	StockLength: "length of a raw roll",
	WebLength:   "length of a raw roll",
	WebGrammage: "grammage",
}

// Meaning says what a field is, within a sentence.
func (f Field) Meaning() message.Message {
	if noun, known := nouns[f]; known {
		return message.Text("the " + noun)
	}
	if declared := f.declared(); declared != nil && declared.Meaning != "" {
		return message.Text(declared.Meaning)
	}
	return message.New("%s", f)
}

func (f Field) String() string { return string(f) }

// Plain names the field for a planner, in lower case and without an article.
func (f Field) Plain() string {
	if noun, known := nouns[f]; known {
		return noun
	}
	switch declared := f.declared(); {
	case declared == nil:
		return Spelling(f).Plain()
	case declared.Meaning != "":
		return strings.TrimPrefix(declared.Meaning, "the ")
	default:
		return strings.ToLower(declared.Label[:1]) + declared.Label[1:]
	}
}

func (f Field) declared() *field.Field {
	if declared := OfMachine.Declared(f); declared != nil {
		return declared
	}
	return OfOrders.Declared(f)
}

// Spelling is a field as the header that a user should type.
type Spelling Field

func (s Spelling) String() string { return string(s) }

var spaced = strings.NewReplacer("_", " ", ".", " ")

// Plain spells the header as words, which the reader knows as well.
func (s Spelling) Plain() string { return spaced.Replace(string(s)) }
