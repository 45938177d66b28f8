package manual

import (
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// Record is what an imported file says about a batch, which may not exist yet.
// Its patterns name stock and pieces by id or by width. A piece that may be
// either has both its Order and its Width.
type Record struct {
	BatchID string
	Unit    string // of the widths; empty means the batch's
	Manual  trim.Manual
}

// Receipt says what an import did.
type Receipt struct {
	Added, Replaced, Unchanged int
	Waiting                    []string // batches that have no plan yet
	Flagged                    []Flag
}

// Flag is the reason why a batch's manual plan is left out of the profit comparison.
type Flag struct{ BatchID, Fault string }

// Figure matches the record to one revision of its batch, and prices it. A
// bare percentage needs no batch.
func (r Record) Figure(b *trim.Batch) *Figure {
	if percent := r.Manual.TrimPercent; percent != nil {
		return &Figure{Source: Imported, TrimPercent: new(percent.Float64())}
	}
	if r.pieces() > trim.MaxPieces {
		figure := &Figure{Source: Imported}
		figure.flag(message.New("it cuts more pieces than any batch may order"))
		return figure
	}
	byWidth := assess(b, r.match(b, false), Imported)
	if byWidth.Comparable() || !r.namesOnlyOrders(b) {
		return byWidth
	}
	// Orders are often numbered, so "3 3 7" may be ids as well as widths.
	byID := assess(b, r.match(b, true), Imported)
	if byID.TrimPercent == nil {
		return byWidth
	}
	return byID
}

// pieces counts in floating point, where no count can overflow.
func (r Record) pieces() (total float64) {
	for _, p := range r.Manual.Patterns {
		for _, piece := range p.Pieces {
			total += float64(p.Rolls) * float64(piece.Count)
		}
	}
	return total
}

func (r Record) namesOnlyOrders(b *trim.Batch) bool {
	known := orderWidths(b)
	for _, p := range r.Manual.Patterns {
		if slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool { return known[piece.Order] == 0 }) {
			return false
		}
	}
	return true
}

// match puts the record's patterns in the batch's unit, and leaves each piece an
// Order only if it is named by one.
func (r Record) match(b *trim.Batch, numbersAreIDs bool) []written {
	known := orderWidths(b)
	stock := byPreference(b.Stock)
	plan := make([]written, len(r.Manual.Patterns))
	for i, p := range r.Manual.Patterns {
		p.Pieces = slices.Clone(p.Pieces)
		for j := range p.Pieces {
			piece := &p.Pieces[j]
			if piece.Width == 0 || numbersAreIDs {
				piece.Width = known[piece.Order]
			} else {
				piece.Order = ""
				piece.Width = r.convert(b, piece.Width)
			}
		}
		p.Remnant = r.convert(b, p.Remnant)
		p.Stock, plan[i].stock = r.matchStock(b, stock, p.Stock)
		plan[i].pattern = p
	}
	return plan
}

func (r Record) convert(b *trim.Batch, width trim.Width) trim.Width {
	if r.Unit == "" || r.Unit == b.Unit {
		return width
	}
	millimetres := (&trim.Batch{Unit: r.Unit}).Millimetres(width.Decimal())
	perUnit := b.Millimetres(trim.NewDecimal(1, 0))
	converted, _ := parseWidth(millimetres.Div(perUnit, trim.Places).String())
	return converted
}

// matchStock reads what a planner wrote for a stock: an id, a width or nothing. It
// returns either an id, which the batch may lack, or the stock to choose from.
func (r Record) matchStock(b *trim.Batch, all []trim.Stock, name string) (id string, choice []trim.Stock) {
	if name == "" {
		return "", all
	}
	width, isWidth := parseWidth(name)
	if hasStock(b, name) || !isWidth {
		return name, nil
	}
	width = r.convert(b, width)
	for _, stock := range all {
		if stock.Width == width {
			choice = append(choice, stock)
		}
	}
	if len(choice) == 0 {
		return width.String(), nil
	}
	return "", choice
}
