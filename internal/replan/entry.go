package replan

import (
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// entryOf describes a pattern by its own batch. A plan in a file has none, so
// then the present batch must do, with what the pattern tells of the rest.
func entryOf(p trim.Pattern, own, present *trim.Batch) cuts.Entry {
	if own != nil {
		return cuts.NewEntry(own, p)
	}
	entry := cuts.NewEntry(present, p)
	source := entry.Source
	source.Schedule = nil
	source.CurrentSetting = nil
	source.Machines = nil
	width := p.Trim + p.Remnant
	for _, piece := range p.Pieces {
		width += piece.Width * trim.Width(piece.Count)
		switch i := slices.IndexFunc(source.Orders, func(o trim.Order) bool { return o.ID == piece.Order }); {
		case i < 0:
			source.Orders = append(source.Orders, trim.Order{ID: piece.Order, Width: piece.Width, Min: field.MaxCount})
		case piece.Width != 0:
			source.Orders[i].Width = piece.Width
		}
	}
	if len(source.Stock) == 0 {
		like := present.Stock[0]
		like.ID = p.Stock
		like.Width = width
		source.Stock = []trim.Stock{like}
	}
	return entry
}

// AsSolved returns the batch that a worker solved for one that was sent, as far as the cut
// patterns of its plan tell. It is for a sender who cannot read the record, and may be wrong.
func AsSolved(sent *trim.Batch, plan *trim.Plan) *trim.Batch {
	var record cuts.Record
	var locked []trim.Pattern
	for _, p := range plan.Patterns {
		if p.Cut {
			record = append(record, entryOf(p, nil, sent))
		}
		if p.Locked {
			locked = append(locked, AsLocked(p))
		}
	}
	followed, _ := cuts.Follow(sent, record, len(record))
	solved := new(*followed)
	solved.Locked = locked
	return solved
}
