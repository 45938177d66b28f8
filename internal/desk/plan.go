package desk

import (
	"context"

	"github.com/deckle/deckle/trim"
)

// PlanOptions say how a draft is planned.
type PlanOptions struct {
	Afresh bool // has no effect: what has been cut cannot be forgotten
}

// PlanDraft starts a search for each of a draft's batches, and returns their ids.
// What has been cut under the same id stays cut.
func (s Service) PlanDraft(ctx context.Context, d *Draft, _ PlanOptions) (batchIDs []string, err error) {
	batches := d.Read().Batches
	if len(batches) == 0 {
		return nil, refuse(FaultyDraft, "Deckle cannot plan this yet")
	}
	for _, b := range batches {
		state, err := s.Open(ctx, b.ID)
		if err != nil {
			return batchIDs, err
		}
		if err := s.searchAnew(ctx, state, "Planned the orders", b, d.Key); err != nil {
			return batchIDs, err
		}
		batchIDs = append(batchIDs, b.ID)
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
		found.CutRolls += state.Record.Rolls()
	}
	return found, nil
}
