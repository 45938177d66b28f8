package desk

import (
	"context"

	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// PlanOptions say how a draft is planned.
type PlanOptions struct {
	Afresh bool // forget what has been cut under the same name
}

// PlanDraft starts a search for each of a draft's batches, and returns their ids.
// What has been cut under the same id stays cut. If one batch is refused, none is started.
func (s Service) PlanDraft(ctx context.Context, d *Draft, options PlanOptions) (batchIDs []string, err error) {
	batches := d.Read().Batches
	if len(batches) == 0 {
		return nil, refuse(FaultyDraft, "Deckle cannot plan this yet")
	}
	states := make([]*State, len(batches))
	setups := make([]store.StepSetup, len(batches))
	for i, b := range batches {
		states[i], err = s.Open(ctx, b.ID)
		if err != nil {
			return nil, err
		}
		setups[i] = store.StepSetup{Batch: b, Draft: d.Key}
		if cut := states[i].CutPatterns(); len(cut) > 0 && !options.Afresh {
			if err := replan.LockCut(b, cut); err != nil {
				return nil, refuse(CannotFollow, "%w", err)
			}
			setups[i].Cut = states[i].Step.Cut
		}
	}
	for i, state := range states {
		if err := s.search(ctx, state, "Planned the orders", setups[i]); err != nil {
			return batchIDs, err
		}
		batchIDs = append(batchIDs, state.BatchID)
	}
	return batchIDs, nil
}

// Precedent is what the desk already has under the ids of some batches.
type Precedent struct {
	Revision int // the highest that is in force, or 0
	CutRolls int
}

// Precedent tells what planning the batches would replace, and what it would keep.
func (s Service) Precedent(ctx context.Context, batches []*trim.Batch) (Precedent, error) {
	var found Precedent
	for _, b := range batches {
		state, err := s.Open(ctx, b.ID)
		if err != nil {
			return Precedent{}, err
		}
		found.Revision = max(found.Revision, state.Current)
		for _, pattern := range state.CutPatterns() {
			found.CutRolls += pattern.Rolls
		}
	}
	return found, nil
}
