package manual

import (
	"cmp"
	"math"
	"slices"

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
	if r.Manual.TrimPercent != nil {
		return assess(b, r.Manual, Imported)
	}
	if r.pieces() > trim.MaxPieces {
		return &Figure{Source: Imported, Fault: "it cuts more pieces than any batch may order"}
	}
	byWidth := assessMatched(b, r.match(b, false))
	if byWidth.Comparable() || !r.namesOnlyOrders(b) {
		return byWidth
	}
	// Orders are often numbered, so "3 3 7" may be ids as well as widths.
	byID := assessMatched(b, r.match(b, true))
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

func assessMatched(b *trim.Batch, patterns []trim.Pattern) *Figure {
	runs := allocate(b, patterns)
	figure := assess(b, trim.Manual{Patterns: runs}, Imported)
	if figure.Fault == "" || len(runs) == len(patterns) {
		return figure
	}
	// A fault should number the patterns as the planner did. Without quantities
	// nothing splits, and only the faults of patterns remain.
	loose := *b
	loose.Orders = slices.Clone(b.Orders)
	for i := range loose.Orders {
		loose.Orders[i].Least = 0
		loose.Orders[i].Min = 0
		loose.Orders[i].Max = math.MaxInt32
	}
	figure.Fault = cmp.Or(assess(&loose, trim.Manual{Patterns: allocate(&loose, patterns)}, Imported).Fault, figure.Fault)
	return figure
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

// match names the batch's stock in the record's patterns, and leaves each piece
// an Order only if it is named by one. Where the record leaves a choice, it
// takes the one that favours the planner.
func (r Record) match(b *trim.Batch, numbersAreIDs bool) []trim.Pattern {
	known := orderWidths(b)
	drawn := map[string]int{}
	patterns := slices.Clone(r.Manual.Patterns)
	for i := range patterns {
		p := &patterns[i]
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
		p.Stock = r.matchStock(b, *p, drawn)
		drawn[p.Stock] += p.Rolls
	}
	return patterns
}

func (r Record) convert(b *trim.Batch, width trim.Width) trim.Width {
	if r.Unit == "" || r.Unit == b.Unit {
		return width
	}
	millimetres := (&trim.Batch{Unit: r.Unit}).Millimetres(width.Decimal())
	converted, _ := parseWidth(millimetres.Div(b.Millimetres(trim.NewDecimal(1, 0)), trim.Places).String())
	return converted
}

// matchStock finds the stock by its id, else by its width, else by what fits.
func (r Record) matchStock(b *trim.Batch, p trim.Pattern, drawn map[string]int) string {
	if hasStock(b, p.Stock) {
		return p.Stock
	}
	candidates := b.Stock
	if p.Stock != "" {
		width, ok := parseWidth(p.Stock)
		if !ok {
			return p.Stock
		}
		width = r.convert(b, width)
		candidates = slices.DeleteFunc(slices.Clone(b.Stock), func(s trim.Stock) bool { return s.Width != width })
		if len(candidates) == 0 {
			return width.String()
		}
	}
	used := b.Kerf.Decimal().Times(-1)
	for _, piece := range p.Pieces {
		used = used.Add((piece.Width + b.Kerf).Decimal().Times(piece.Count))
	}
	if p.Remnant > 0 {
		used = used.Add((p.Remnant + b.Kerf).Decimal())
	}
	objection := func(s trim.Stock) int {
		switch {
		case used.Cmp(s.MaxUsed.Decimal()) > 0, !serves(b, s, p):
			return 2
		case used.Cmp(s.MinUsed.Decimal()) < 0, s.Available != nil && drawn[s.ID]+p.Rolls > *s.Available:
			return 1
		}
		return 0
	}
	return slices.MinFunc(candidates, func(s, t trim.Stock) int {
		return cmp.Or(objection(s)-objection(t), cmp.Compare(s.Width, t.Width), s.Cost.Cmp(t.Cost))
	}).ID
}

// serves reports whether each piece has an order that may be cut from the stock.
func serves(b *trim.Batch, s trim.Stock, p trim.Pattern) bool {
	return !slices.ContainsFunc(p.Pieces, func(piece trim.Piece) bool {
		refused := false
		for _, o := range b.Orders {
			if o.ID == piece.Order || piece.Order == "" && o.Width == piece.Width {
				refused = !mayCut(b, p, s, o)
				if !refused {
					break
				}
			}
		}
		return refused
	})
}
