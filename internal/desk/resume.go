package desk

import (
	"context"
	"errors"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// Resumption says from where batches go on in the middle of a shift. With
// neither Plans nor BatchID, each goes on from its own stored plan.
type Resumption struct {
	Plans   []*trim.Plan // given by the user; with them the Service needs no Store
	BatchID string       // of a stored plan
	Cut     replan.Cut
}

// Resumed is what a user should know of a Resumption.
type Resumed struct {
	From     []*cuts.Progress // the stored plans that were read
	New      []string         // the batches that have none, and so lock nothing
	Warnings []message.Message
}

// Resume locks in each batch the rolls that have been cut of its earlier plan, so
// that solving it plans the rest of the shift. It stores nothing. The result
// goes as far as it got, with an error too.
func (s Service) Resume(ctx context.Context, batches []*trim.Batch, r Resumption) (resumed Resumed, err error) {
	var earlier []replan.Earlier
	for _, plan := range r.Plans {
		earlier = append(earlier, replan.Earlier{Plan: plan})
	}
	if len(earlier) == 0 {
		resumed, err = s.storedPlans(ctx, r.storedIDs(batches))
		if err != nil {
			return Resumed{}, err
		}
		for _, stored := range resumed.From {
			earlier = append(earlier, replan.Earlier{Plan: stored.Plan, Batch: stored.Batch, Record: stored.Record})
		}
	}
	resumed.Warnings, err = replan.Lock(batches, earlier, r.Cut)
	if err != nil {
		return resumed, refuse(CannotFollow, "%w", err)
	}
	return resumed, nil
}

func (r Resumption) storedIDs(batches []*trim.Batch) []string {
	if r.BatchID != "" {
		return []string{r.BatchID}
	}
	ids := make([]string, len(batches))
	for i, b := range batches {
		ids[i] = b.ID
	}
	return ids
}

// storedPlans passes over a batch that is new since then, unless all are.
func (s Service) storedPlans(ctx context.Context, batchIDs []string) (found Resumed, err error) {
	for _, id := range batchIDs {
		switch stored, err := s.Store.Progress(ctx, id, 0); {
		case errors.Is(err, store.ErrNotFound):
			found.New = append(found.New, id)
		case err != nil:
			return found, err
		default:
			found.From = append(found.From, stored)
		}
	}
	if len(found.From) > 0 {
		return found, nil
	}
	var missing []message.Message
	for _, id := range found.New {
		missing = append(missing, message.New("no plan is stored for batch %q", id))
	}
	return found, refuse(NoEarlierPlan, "%s", message.Join("\n", missing...))
}
