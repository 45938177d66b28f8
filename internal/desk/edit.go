package desk

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// Edit is one change to a plan. The types in edits.go are all that there are.
// Each names a pattern by its index in the plan.
type Edit interface {
	// apply returns the title of the step, or nothing if it has changed nothing.
	apply(*editor) (title string, err error)
}

// NoPattern is the index of a pattern that an edit has deleted.
const NoPattern = -1

// Edit pushes the plan with some changes to one pattern, priced and with its bound if
// that still holds. The result may break rules. It returns the pattern's new index.
func (s Service) Edit(ctx context.Context, seen Version, edits ...Edit) (pattern int, err error) {
	state, err := s.openAt(ctx, seen, (*State).hasFinishedPlan)
	if err != nil {
		return NoPattern, err
	}
	origin, err := s.Origin(ctx, state)
	if err != nil {
		return NoPattern, err
	}
	before := state.Step
	e := editor{batch: before.Batch, lines: linesOf(before.Plan.Patterns, state.Tally.Cut)}
	var titles []string
	for _, edit := range edits {
		title, err := edit.apply(&e)
		if err != nil {
			return NoPattern, err
		}
		if title != "" {
			titles = append(titles, title)
		}
	}
	step, err := assemble(origin, e.lines)
	if err != nil {
		return NoPattern, err
	}
	step.Title = strings.Join(titles, ". ")
	pattern = slices.IndexFunc(e.lines, func(l line) bool { return l.edited })
	if len(titles) == 0 {
		return pattern, nil
	}
	return pattern, s.pushEdit(ctx, state, origin, step)
}

// TakeAlternative puts on top the best plan of the last search (0), or one of its alternatives (from 1).
func (s Service) TakeAlternative(ctx context.Context, seen Version, alternative int) error {
	state, err := s.openAt(ctx, seen, (*State).hasFinishedPlan)
	if err != nil {
		return err
	}
	origin, err := s.Origin(ctx, state)
	if err != nil {
		return err
	}
	if alternative < 0 || alternative > len(origin.Plan.Alternatives) || !state.CanTakeFrom(origin) {
		return errNotPossible
	}
	step := &store.DeskStep{StepSetup: store.StepSetup{Batch: origin.Batch}}
	if alternative == 0 {
		step.Title = "Took the best plan"
		step.Plan = origin.Plan
	} else {
		step.Title = fmt.Sprint("Took alternative ", alternative)
		step.Plan = &origin.Plan.Alternatives[alternative-1]
	}
	return s.pushEdit(ctx, state, origin, step)
}

// CanTakeFrom reports whether the plans of a solved step still keep to what is locked.
func (s *State) CanTakeFrom(origin *store.DeskStep) bool {
	return rules.SameCuts(origin.Batch.Locked, s.Step.Batch.Locked)
}

// Shows reports whether the plan on top cuts the same as another.
func (s *State) Shows(plan *trim.Plan) bool {
	return rules.SameCuts(plan.Patterns, s.Step.Plan.Patterns)
}

// PatternName numbers a pattern on its machine, as the sheet does.
func PatternName(patterns []trim.Pattern, i int) string {
	machine := patterns[i].Machine
	first := slices.IndexFunc(patterns, func(p trim.Pattern) bool { return p.Machine == machine })
	name := fmt.Sprint("pattern ", i-first+1)
	if machine != "" {
		name += " on " + machine
	}
	return name
}

// editor holds a copy of a plan's patterns, for an Edit to change.
type editor struct {
	batch *trim.Batch
	lines []line
}

// pick returns the pattern that an edit is about, and its name.
func (e *editor) pick(i int) (*line, string, error) {
	if i < 0 || i >= len(e.lines) {
		return nil, "", errNotPossible
	}
	e.lines[i].edited = true
	return &e.lines[i], PatternName(patternsOf(e.lines), i), nil
}

// pickUnlocked is pick for an edit that a lock forbids.
func (e *editor) pickUnlocked(i int) (*line, string, error) {
	l, name, err := e.pick(i)
	switch {
	case err != nil:
		return nil, "", err
	case l.isCut():
		return nil, "", refuse(PatternLocked, "%s has been cut, so it cannot be changed", name)
	case l.Locked:
		return nil, "", refuse(PatternLocked, "unlock %s before you change it", name)
	}
	return l, name, nil
}

// pickUncut is pickUnlocked for an edit that would make rolls other than they were cut.
// Any that are cut stay behind as a locked pattern, and the edit is about the rest.
func (e *editor) pickUncut(i int) (*line, string, error) {
	l, name, err := e.pickUnlocked(i)
	if err != nil || l.cutRolls == 0 {
		return l, name, err
	}
	done := line{Pattern: l.Pattern, cutRolls: l.cutRolls}
	done.Pieces = slices.Clone(l.Pieces)
	done.Rolls = l.cutRolls
	done.Locked = true
	l.Rolls -= l.cutRolls
	l.cutRolls = 0
	e.lines = append(e.lines, done)
	return &e.lines[i], name, nil
}

func (e *editor) order(id string) (*trim.Order, error) {
	i := slices.IndexFunc(e.batch.Orders, func(o trim.Order) bool { return o.ID == id })
	if i < 0 {
		return nil, refuse(NoSuchOrder, "choose an order first")
	}
	return &e.batch.Orders[i], nil
}
