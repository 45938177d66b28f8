package desk

import (
	"context"

	"github.com/deckle/deckle/internal/message"
)

// The kinds of Refusal to plan a draft before the planner has seen something on its page.
const (
	// Unreviewed is a draft that would replace or carry over something else than the planner saw.
	Unreviewed message.Kind = "unreviewed"
	// Unanswered is a file of which nobody has said whether its quantities are totals.
	Unanswered message.Kind = "unanswered"
)

// PlanOptions say how a draft is planned.
type PlanOptions struct {
	// Reviewed is the Marker of the review that the planner saw. Without one, nothing is asked.
	Reviewed string
}

// PlanDraft starts a search for each of a draft's batches, and returns their ids.
// What has been cut under the same id stays cut.
func (s Service) PlanDraft(ctx context.Context, d *Draft, options PlanOptions) (batchIDs []string, err error) {
	review, err := s.Review(ctx, d)
	if err != nil {
		return nil, err
	}
	if err := review.allows(d, options); err != nil {
		return nil, err
	}
	for i, b := range review.Batches {
		if err := s.searchAnew(ctx, review.states[i], d.stepTitle(), b, d.Key); err != nil {
			return batchIDs, err
		}
		batchIDs = append(batchIDs, b.ID)
	}
	if d.Follows != nil {
		d.settle(review)
	}
	d.Planned = true
	return batchIDs, s.save(context.WithoutCancel(ctx), d)
}

func (r *Review) allows(d *Draft, options PlanOptions) error {
	isOutdated := options.Reviewed != r.Marker(d)
	switch {
	case r.Failed() || len(r.Batches) == 0:
		return refuse(FaultyDraft, "Deckle cannot plan this yet")
	case options.Reviewed == "":
		return nil
	case r.Asks && d.Quantities == "":
		return refuse(Unanswered, "first say, at the top of the page, whether the file's quantities are totals or what is left")
	case isOutdated && d.Follows != nil:
		return refuse(Unreviewed, "the plan has changed meanwhile. The page has it as it is now: look again, and press Plan")
	case isOutdated && r.Replaces:
		return refuse(Unreviewed, "this would replace a plan of the same name. Look at what changes and press Plan again, or rename it")
	}
	return nil
}

func (d *Draft) stepTitle() string {
	switch {
	case d.Follows == nil:
		return "Planned the orders"
	case d.Follows.Tomorrow:
		return "Planned what " + message.Quote(d.Follows.BatchID) + " leaves"
	case d.HasFile():
		return "Planned the export " + message.Quote(d.Orders.Name)
	case d.NewStock != nil:
		return "Planned with the stock list " + message.Quote(d.NewStock.Name)
	}
	return "Planned with the orders edited"
}
