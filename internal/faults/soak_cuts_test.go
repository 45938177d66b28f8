package faults

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// shiftID is the one batch that is cut all through the soak, while order intake keeps revising it.
	shiftID = "shift"
	// shiftWidths are few enough for a quick solve, and enough for each revision to have other patterns.
	shiftWidths = 5
)

// cutting is what has been ordered and ticked of that batch.
type cutting struct {
	db      *store.Store
	ordered [shiftWidths]int
	ticks   int
}

// reviseShift publishes the shift with a larger order, or else once more as it is.
func (s *soak) reviseShift(grow bool) {
	if grow {
		s.shift.ordered[s.random.IntN(shiftWidths)] += 4 + s.random.IntN(8)
	}
	var orders []string
	for i, rolls := range s.shift.ordered {
		orders = append(orders, fmt.Sprintf(`{"width": %d, "min": %d}`, 23+7*i, rolls))
	}
	s.published++
	s.publish(fmt.Sprintf(`{"id": %q, "stock": [{"width": 100}], "orders": [%s]}`, shiftID, strings.Join(orders, ", ")))
}

// reviseAndChooseTick returns the command that ticks a roll of the plan which it has just outdated, or nil.
func (s *soak) reviseAndChooseTick() []string {
	var inForce *cuts.Progress
	await(s.t, "the shift's plan", func() bool {
		var err error
		inForce, err = s.shift.db.Progress(s.t.Context(), shiftID, 0)
		return err == nil || errors.Is(err, store.ErrNotFound)
	})
	s.reviseShift(s.random.IntN(4) > 0)
	pattern := -1
	if inForce != nil && inForce.Agrees() { // or the operator would make too much
		pattern = slices.IndexFunc(inForce.Plan.Patterns, func(p trim.Pattern) bool { return !p.Cut })
	}
	if pattern < 0 || inForce.Left(pattern) == 0 {
		return nil
	}
	s.shift.ticks++
	return []string{
		"cut", shiftID, fmt.Sprint(pattern + 1), "--rolls=1", fmt.Sprint("--revision=", inForce.Revision), fmt.Sprint("--key=", s.shift.ticks),
	}
}

// whileTicking sends a tick as a fault strikes, and again under its key afterwards, as a machine's own system would.
func (s *soak) whileTicking(tick []string, fault func()) {
	if tick == nil {
		fault()
		return
	}
	first := s.run(tick...)
	fault()
	first.exitCode()
	s.insist(tick...)
}

// auditShift wants each tick recorded once, every revision true to the ticks before it, and every order made exactly once.
func (s *soak) auditShift() {
	s.awaitRows(`SELECT count(*), coalesce(sum(rolls), 0) FROM deckle.cuts`, fmt.Sprint(s.shift.ticks, " ", s.shift.ticks))
	s.awaitRows(`
		SELECT revision FROM deckle.revision r, LATERAL (
			SELECT coalesce(sum(rolls), 0) AS held FROM deckle.revision_pattern WHERE revision_id = r.id AND locked) p
		WHERE batch_id = '` + shiftID + `' AND rolls IS NOT NULL AND held < (SELECT count(*) FROM deckle.cut WHERE cut_at < r.solved_at)`)
	inForce, err := s.shift.db.Progress(s.t.Context(), shiftID, 0)
	must(s.t, err)
	must(s.t, trim.Check(inForce.Batch, inForce.Plan))
	cut := 0
	for _, rolls := range inForce.Cut {
		cut += rolls
	}
	if s.shift.ticks == 0 || cut != s.shift.ticks || !inForce.Agrees() {
		s.t.Errorf("after %d ticks, the shift's tally is %+v", s.shift.ticks, inForce.Tally)
	}
	for i, made := range inForce.Plan.Production {
		if made.Quantity != s.shift.ordered[i] {
			s.t.Errorf("the shift makes %d of order %s, which is for %d", made.Quantity, made.Order, s.shift.ordered[i])
		}
	}
}
