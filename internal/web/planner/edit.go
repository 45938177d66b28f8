package planner

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// mostRolls bounds a typed count, so that no sum of them overflows.
const mostRolls = 1_000_000

// edit pushes the plan with one change. It returns the pattern whose editor stays open, or -1.
func (p planner) edit(ctx context.Context, b *bench, verb string, number int, form url.Values) (open int, err error) {
	if err := p.pin(ctx, b); err != nil {
		return -1, err
	}
	origin, err := p.origin(ctx, b)
	if err != nil {
		return -1, err
	}
	if verb == "take" {
		return -1, p.take(ctx, b, origin, number)
	}
	e := editor{batch: b.step.Batch, lines: linesOf(b.step.Plan.Patterns, b.step.Cut), form: form}
	title, err := e.do(verb, number)
	if err != nil {
		return -1, err
	}
	step, err := assemble(origin, e.lines)
	if err != nil {
		return -1, err
	}
	open = slices.IndexFunc(e.lines, func(l line) bool { return l.open })
	step.Title = title
	if verb == "set" && sameCuts(step.Plan.Patterns, b.step.Plan.Patterns) {
		return open, nil
	}
	return open, p.push(ctx, b, step)
}

// take puts the best plan (0) or one of its alternatives on top.
func (p planner) take(ctx context.Context, b *bench, origin *store.DeskStep, k int) error {
	if k < 0 || k > len(origin.Plan.Alternatives) || !sameCuts(origin.Batch.Locked, b.step.Batch.Locked) {
		return errUnknownAction
	}
	step := &store.DeskStep{StepSetup: store.StepSetup{Batch: origin.Batch, Cut: b.step.Cut, Origin: origin.ID, Draft: origin.Draft}}
	step.Title = "Took the best plan"
	step.Plan = origin.Plan
	if k > 0 {
		step.Title = fmt.Sprint("Took alternative ", k)
		step.Plan = &origin.Plan.Alternatives[k-1]
	}
	return p.push(ctx, b, step)
}

// editor makes one change to a plan's lines, as a form asks.
type editor struct {
	batch *trim.Batch
	lines []line
	form  url.Values
}

// do returns the title of the step.
func (e *editor) do(verb string, piece int) (string, error) {
	if verb == "new" {
		return "Added a pattern", e.addPattern()
	}
	i, err := strconv.Atoi(e.form.Get("pattern"))
	if err != nil || i < 0 || i >= len(e.lines) {
		return "", errUnknownAction
	}
	l := &e.lines[i]
	name := patternName(patternsOf(e.lines), i)
	switch {
	case verb == "cut" && !l.cut:
		return e.markCut(i, name)
	case verb == "uncut" && l.cut:
		l.cut = false
		return "Marked " + name + " as not cut", nil
	case verb == "lock", verb == "unlock" && !l.cut:
		l.Locked = verb == "lock"
		return strings.TrimSuffix(sentence(verb), ".") + "ed " + name, nil
	case l.Locked:
		return "", refuse("Unlock %s before you change it.", name)
	case verb == "delete":
		e.lines = slices.Delete(e.lines, i, i+1)
		return "Deleted " + name, nil
	}
	l.open = true
	switch verb {
	case "set":
		return "Changed " + name, e.set(l)
	case "earlier", "later":
		return "Moved " + name + " " + verb, e.move(i, verb == "later")
	case "add":
		return fmt.Sprintf("Added a piece of %s to %s", e.form.Get("order"), name), e.addPiece(l, e.form.Get("order"))
	case "more", "fewer":
		return stepPiece(l, piece, verb == "more", name)
	}
	return "", errUnknownAction
}

func (e *editor) addPattern() error {
	l := line{Pattern: trim.Pattern{Machine: e.form.Get("machine"), Stock: e.batch.Stock[0].ID, Rolls: 1}, open: true}
	if err := e.addPiece(&l, e.form.Get("order")); err != nil {
		return err
	}
	order := e.batch.Orders[slices.IndexFunc(e.batch.Orders, func(o trim.Order) bool { return o.ID == l.Pieces[0].Order })]
	if i := slices.IndexFunc(e.batch.Stock, func(s trim.Stock) bool { return order.Stock.Allows(s.ID) && order.Width <= s.MaxUsed }); i >= 0 {
		l.Stock = e.batch.Stock[i].ID
	}
	l.Machine = cmp.Or(l.Machine, e.batch.Slitters()[0].ID)
	e.lines = append(e.lines, l)
	return nil
}

// set takes the run, the stock, the machine and the remnant.
func (e *editor) set(l *line) (err error) {
	l.Rolls, err = e.count("rolls", mostRolls)
	if err != nil {
		return err
	}
	l.Stock = cmp.Or(e.form.Get("stock"), l.Stock)
	l.Machine = cmp.Or(e.form.Get("machine"), l.Machine)
	if typed := e.form.Get("remnant"); e.form.Has("remnant") && json.Unmarshal([]byte(cmp.Or(typed, "0")), &l.Remnant) != nil {
		return refuse("The remnant must be a width, or 0 for none.")
	}
	return nil
}

func (e *editor) count(field string, most int) (int, error) {
	count, err := strconv.Atoi(strings.TrimSpace(e.form.Get(field)))
	if err != nil || count < 1 || count > most {
		return 0, refuse("The raw rolls must be a whole number from 1 to %d.", most)
	}
	return count, nil
}

// markCut marks the first rolls of a pattern. Any others stay as they were, as a pattern of their own.
func (e *editor) markCut(i int, name string) (string, error) {
	rolls, err := e.count("cut", e.lines[i].Rolls)
	if err != nil {
		return "", err
	}
	done := e.lines[i]
	last := -1
	done.Rolls = rolls
	done.Locked = true
	done.cut = true
	for k, l := range e.lines {
		if l.cut && l.Machine == done.Machine {
			last = k
		}
	}
	e.lines[i].Rolls -= rolls
	if last >= 0 && alike(e.lines[last].Pattern, done.Pattern) {
		e.lines[last].Rolls += rolls
	} else {
		e.lines = append(e.lines, done)
	}
	e.lines = slices.DeleteFunc(e.lines, func(l line) bool { return l.Rolls == 0 })
	return fmt.Sprintf("Marked %d of the raw rolls of %s as cut", rolls, name), nil
}

func (e *editor) move(i int, later bool) error {
	k := i - 1
	if later {
		k = i + 1
	}
	if k < 0 || k >= len(e.lines) || e.lines[k].Locked || e.lines[k].Machine != e.lines[i].Machine {
		return refuse("It cannot move further: it stays on its machine, and after what is locked.")
	}
	e.lines[i], e.lines[k] = e.lines[k], e.lines[i]
	return nil
}

func (e *editor) addPiece(l *line, order string) error {
	if !slices.ContainsFunc(e.batch.Orders, func(o trim.Order) bool { return o.ID == order }) {
		return refuse("Choose an order first.")
	}
	if k := slices.IndexFunc(l.Pieces, func(p trim.Piece) bool { return p.Order == order }); k >= 0 {
		l.Pieces[k].Count++
	} else {
		l.Pieces = append(l.Pieces, trim.Piece{Order: order, Count: 1})
	}
	return nil
}

func stepPiece(l *line, k int, more bool, name string) (string, error) {
	if k < 0 || k >= len(l.Pieces) {
		return "", errUnknownAction
	}
	order := l.Pieces[k].Order
	if more {
		l.Pieces[k].Count++
		return fmt.Sprintf("Added a piece of %s to %s", order, name), nil
	}
	l.Pieces[k].Count--
	if l.Pieces[k].Count == 0 {
		l.Pieces = slices.Delete(l.Pieces, k, k+1)
	}
	if len(l.Pieces) == 0 {
		return "", refuse("A pattern needs a piece. Add another first, or delete the pattern.")
	}
	return fmt.Sprintf("Removed a piece of %s from %s", order, name), nil
}

func patternsOf(lines []line) []trim.Pattern {
	patterns := make([]trim.Pattern, len(lines))
	for i, l := range lines {
		patterns[i] = l.Pattern
	}
	return patterns
}

// patternName numbers a pattern on its machine, as the sheet does.
func patternName(patterns []trim.Pattern, i int) string {
	machine := patterns[i].Machine
	name := fmt.Sprint("pattern ", i+1-slices.IndexFunc(patterns, func(p trim.Pattern) bool { return p.Machine == machine }))
	if machine != "" {
		name += " on " + machine
	}
	return name
}
