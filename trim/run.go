package trim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/message"
)

// run is a copy of a pattern, with its ids looked up and its sizes worked out.
type run struct {
	Pattern
	stock, machine int
	raw            size
	lanes          []lane // one for each of Pieces
	setting        setting
}

// lane is what one lane of a piece gives.
type lane struct {
	order  int
	rolls  int
	amount uint64 // in thousandths of the order's measure
	length uint64 // of its raw roll, which in a set is the order's own
	end    uint64 // of that length, what no product roll fills
}

func (x *index) runs(patterns []Pattern) ([]run, error) {
	runs := make([]run, len(patterns))
	room := MaxPieces
	for i, pattern := range patterns {
		runs[i].Pattern = pattern
		if err := x.resolve(&runs[i], &room); err != nil {
			return nil, message.New("%s %w", message.Pattern(i+1), err)
		}
	}
	return runs, nil
}

// resolve fills in a run from its pattern. It takes the pattern's pieces off
// room, which keeps every later sum in range.
func (x *index) resolve(r *run, room *int) error {
	if len(x.machines) == 1 && r.Machine == "" {
		r.Machine = x.machines[0].ID
	}
	var known bool
	r.stock, known = x.stock[r.Stock]
	r.machine = slices.IndexFunc(x.machines, func(m Machine) bool { return m.ID == r.Machine })
	switch {
	case !known:
		return fmt.Errorf("names stock %s, which the batch does not have", quoted(r.Stock))
	case r.machine < 0 && r.Machine == "":
		return errors.New("names no machine, and the batch has several")
	case r.machine < 0:
		return fmt.Errorf("names machine %s, which the batch does not have", quoted(r.Machine))
	case r.Rolls < 1:
		return fmt.Errorf("cuts %d rolls; it must cut at least 1", r.Rolls)
	case len(r.Pieces) == 0:
		return errors.New("has no pieces")
	case r.Remnant < 0 || r.Remnant > maxWidth:
		return fmt.Errorf("keeps a remnant of %s, which is no width", r.Remnant)
	}
	if err := x.resolvePieces(r, room); err != nil {
		return err
	}
	if err := x.resolveLanes(r); err != nil {
		return err
	}
	r.setting = settingOf(r.Pieces)
	if len(r.Knives) > 0 {
		r.Knives = knives(x.batch.Stock[r.stock].EdgeTrim, x.batch.Kerf, r.Pieces, r.Remnant)
	}
	return nil
}

func (x *index) resolvePieces(r *run, room *int) error {
	r.Pieces = slices.Clone(r.Pieces)
	r.lanes = make([]lane, len(r.Pieces))
	r.Trim = x.batch.Stock[r.stock].Width - r.Remnant
	span := Width(math.MaxInt64 / 2)
	for i := range r.Pieces {
		piece := &r.Pieces[i]
		order, known := x.orders[piece.Order]
		if !known {
			return fmt.Errorf("names order %s, which the batch does not have", quoted(piece.Order))
		}
		r.lanes[i].order = order
		piece.Width = x.batch.Orders[order].Width
		pitch := piece.Width + x.batch.Kerf
		switch {
		case piece.Count < 1:
			return fmt.Errorf("has %d pieces of order %s; it must have at least 1", piece.Count, quoted(piece.Order))
		case piece.Count > *room/r.Rolls:
			return fmt.Errorf("takes the plan over the limit of %s pieces", grouped(MaxPieces))
		case pitch > span/Width(piece.Count):
			return errors.New("is far wider than any roll")
		}
		*room -= piece.Count * r.Rolls
		span -= pitch * Width(piece.Count)
		r.Trim -= piece.Width * Width(piece.Count)
	}
	return nil
}

// resolveLanes sizes the raw roll by its first piece, as all in a set are of one length.
func (x *index) resolveLanes(r *run) error {
	stock := x.gauge.stock(&x.batch.Stock[r.stock])
	for i := range r.lanes {
		lane := &r.lanes[i]
		order := &x.batch.Orders[lane.order]
		product := productSize(order)
		raw := x.gauge.raw(stock, product)
		lane.amount = raw.lane(product, order.Measure)
		if x.lack(raw, product, order.Measure, lane.amount) != nothingLacks {
			return fmt.Errorf("cuts order %s from stock %s, where its length or weight cannot be worked out", quoted(order.ID), quoted(r.Stock))
		}
		rolls, delivered := raw.rolls(product)
		lane.rolls = int(rolls)
		lane.end = raw.length - delivered
		lane.length = raw.length
		if i == 0 {
			r.raw = raw
		}
	}
	r.LengthM = Decimal{}
	if x.material != ByWidth || x.measured {
		r.LengthM = fromMillionths(r.raw.length)
	}
	return nil
}

// pieces counts the strips that a run's raw roll is cut into, the remnant among them.
func (r *run) pieces() (count int) {
	for _, piece := range r.setting {
		count += piece.Count
	}
	if r.Remnant > 0 {
		count++
	}
	return count
}
