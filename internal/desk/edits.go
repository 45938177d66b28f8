package desk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// mostRolls bounds a typed count, so that no sum of them overflows.
const mostRolls = 1_000_000

// AddPattern starts a pattern with one piece of an order, on the first stock and
// machine that the order may take.
type AddPattern struct {
	Order   string
	Machine string // empty for any
}

func (a AddPattern) apply(e *editor) (string, error) {
	order, err := e.order(a.Order)
	if err != nil {
		return "", err
	}
	for stock, machine := range rules.Places(e.batch, *order) {
		if a.Machine == "" || a.Machine == machine.ID {
			pieces := []trim.Piece{{Order: order.ID, Count: 1}}
			pattern := trim.Pattern{Machine: machine.ID, Stock: stock.ID, Rolls: 1, Pieces: pieces}
			e.lines = append(e.lines, line{Pattern: pattern, edited: true})
			return "Added a pattern", nil
		}
	}
	if a.Machine != "" {
		return "", refuse(OrderFitsNowhere, "%s cannot be cut on machine %q", message.Order(order.ID), a.Machine)
	}
	return "", refuse(OrderFitsNowhere, "%s can be cut from no stock on any machine", message.Order(order.ID))
}

// ChangePattern sets a pattern's run, and what else is given. If that changes nothing, it makes no step.
type ChangePattern struct {
	Pattern int
	Rolls   int
	Stock   string
	Machine string
	Remnant *trim.Width
}

func (c ChangePattern) apply(e *editor) (string, error) {
	l, name, err := e.pickUnlocked(c.Pattern)
	if err != nil {
		return "", err
	}
	if err := checkRolls(c.Rolls, mostRolls); err != nil {
		return "", err
	}
	if c.Rolls < l.cutRolls {
		return "", refuse(BadRolls, "%d raw rolls of %s have been cut, so its run cannot be shorter", l.cutRolls, name)
	}
	stock := cmp.Or(c.Stock, l.Stock)
	machine := cmp.Or(c.Machine, l.Machine)
	remnant := *cmp.Or(c.Remnant, &l.Remnant)
	isAlike := stock == l.Stock && machine == l.Machine && remnant == l.Remnant
	if isAlike && c.Rolls == l.Rolls {
		return "", nil
	}
	l.Rolls = c.Rolls
	if !isAlike {
		l, _, err = e.pickUncut(c.Pattern)
		if err != nil {
			return "", err
		}
		l.Stock = stock
		l.Machine = machine
		l.Remnant = remnant
	}
	return "Changed " + name, nil
}

func checkRolls(rolls, most int) error {
	if rolls < 1 || rolls > most {
		return refuse(BadRolls, "the raw rolls must be a whole number from 1 to %d", most)
	}
	return nil
}

// DeletePattern takes a pattern out of the plan, but for any rolls of it that are cut.
type DeletePattern struct{ Pattern int }

func (d DeletePattern) apply(e *editor) (string, error) {
	_, name, err := e.pickUncut(d.Pattern)
	if err != nil {
		return "", err
	}
	e.lines = slices.Delete(e.lines, d.Pattern, d.Pattern+1)
	return "Deleted " + name, nil
}

// MovePattern has a pattern cut one place earlier on its machine, or later.
type MovePattern struct {
	Pattern int
	Later   bool
}

func (m MovePattern) apply(e *editor) (string, error) {
	l, name, err := e.pickUnlocked(m.Pattern)
	if err != nil {
		return "", err
	}
	to := m.Pattern - 1
	direction := "earlier"
	if m.Later {
		to = m.Pattern + 1
		direction = "later"
	}
	inPlan := 0 <= to && to < len(e.lines)
	if !inPlan || e.lines[to].Locked || e.lines[to].Machine != l.Machine {
		return "", refuse(CannotMove, "it cannot move further: it stays on its machine, and after what is locked")
	}
	e.lines[m.Pattern], e.lines[to] = e.lines[to], e.lines[m.Pattern]
	return "Moved " + name + " " + direction, nil
}

// AddPiece adds a piece of an order to a pattern, beside any that it has.
type AddPiece struct {
	Pattern int
	Order   string
}

func (a AddPiece) apply(e *editor) (string, error) {
	l, _, err := e.pickUncut(a.Pattern)
	if err != nil {
		return "", err
	}
	if _, err := e.order(a.Order); err != nil {
		return "", err
	}
	piece := slices.IndexFunc(l.Pieces, func(p trim.Piece) bool { return p.Order == a.Order })
	if piece < 0 {
		piece = len(l.Pieces)
		l.Pieces = append(l.Pieces, trim.Piece{Order: a.Order})
	}
	return RepeatPiece{Pattern: a.Pattern, Piece: piece}.apply(e)
}

// RepeatPiece adds one to the count of an entry of a pattern's Pieces.
type RepeatPiece struct{ Pattern, Piece int }

func (r RepeatPiece) apply(e *editor) (string, error) {
	l, name, err := e.pickUncut(r.Pattern)
	if err != nil {
		return "", err
	}
	if r.Piece < 0 || r.Piece >= len(l.Pieces) {
		return "", errNotPossible
	}
	l.Pieces[r.Piece].Count++
	return fmt.Sprintf("Added a piece of %s to %s", l.Pieces[r.Piece].Order, name), nil
}

// RemovePiece takes one from the count of an entry of a pattern's Pieces.
type RemovePiece struct{ Pattern, Piece int }

func (r RemovePiece) apply(e *editor) (string, error) {
	l, name, err := e.pickUncut(r.Pattern)
	if err != nil {
		return "", err
	}
	if r.Piece < 0 || r.Piece >= len(l.Pieces) {
		return "", errNotPossible
	}
	title := fmt.Sprintf("Removed a piece of %s from %s", l.Pieces[r.Piece].Order, name)
	l.Pieces[r.Piece].Count--
	l.Pieces = slices.DeleteFunc(l.Pieces, func(p trim.Piece) bool { return p.Count == 0 })
	if len(l.Pieces) == 0 {
		return "", refuse(LastPiece, "a pattern needs a piece. Add another first, or delete the pattern")
	}
	return title, nil
}

// Lock keeps a pattern through later searches, and puts it ahead of those that are not locked.
type Lock struct{ Pattern int }

func (lock Lock) apply(e *editor) (string, error) {
	l, name, err := e.pick(lock.Pattern)
	if err != nil {
		return "", err
	}
	l.Locked = true
	return "Locked " + name, nil
}

// Unlock frees a pattern that is not cut.
type Unlock struct{ Pattern int }

func (u Unlock) apply(e *editor) (string, error) {
	l, name, err := e.pick(u.Pattern)
	if err != nil {
		return "", err
	}
	if l.isCut() {
		return "", refuse(PatternLocked, "%s has been cut, so it cannot be unlocked", name)
	}
	l.Locked = false
	return "Unlocked " + name, nil
}
