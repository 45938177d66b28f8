package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/trim"
)

// lock locks in the batches what has been cut of their earlier plans. noStore,
// unless it is nil, is why there is no database.
func (c *submitCommand) lock(cmd *cobra.Command, batches []*trim.Batch, noStore error) error {
	var err error
	switch info, statErr := os.Stat(c.after.plan); {
	case c.after.plan == "-" || statErr == nil && !info.IsDir():
		err = c.after.lock(cmd, batches)
	case noStore != nil:
		err = fmt.Errorf("--cut reads the stored plan, unless --after names a file: %w", noStore)
	default:
		err = c.lockStored(cmd, batches)
	}
	if err != nil {
		return err
	}
	for _, batch := range batches {
		if err := dispatch.Check(batch); err != nil { // it has grown
			return badInput(err)
		}
	}
	return nil
}

func (c *submitCommand) lockStored(cmd *cobra.Command, batches []*trim.Batch) error {
	earlier, err := c.storedPlans(cmd, batches)
	if err != nil {
		return err
	}
	if err := replan.Lock(batches, earlier, c.after.cut); err != nil {
		return badInput(err)
	}
	for _, warning := range replan.Warnings(batches, earlier) {
		advise(cmd, "warning: %s", warning)
	}
	return nil
}

// storedPlans passes over a batch that is new since then, unless all are.
func (c *submitCommand) storedPlans(cmd *cobra.Command, batches []*trim.Batch) (plans []*trim.Plan, err error) {
	ids := []string{c.after.plan}
	if c.after.plan == "" {
		ids = nil
		for _, batch := range batches {
			ids = append(ids, batch.ID)
		}
	}
	var missing []error
	for _, id := range ids {
		stored, err := c.dispatch.LastPlan(cmd.Context(), id)
		if errors.Is(err, dispatch.ErrNoPlan) {
			missing = append(missing, err)
			continue
		}
		if err != nil {
			return nil, explainSchema(err)
		}
		advise(cmd, "Going on from revision %d of %q.", stored.Revision, id)
		plans = append(plans, stored.Plan)
	}
	if len(plans) == 0 {
		return nil, badInput(fmt.Errorf("--cut: %w; --after names a plan's file or another batch's id", errors.Join(missing...)))
	}
	for _, err := range missing {
		advise(cmd, "Nothing is locked where %v.", err)
	}
	coming, _ := c.dispatch.Coming(cmd.Context(), ids...) // only for advice
	for _, id := range slices.Sorted(maps.Keys(coming)) {
		advise(cmd, "A newer revision of %q is on its way. This one will replace it.", id)
	}
	return plans, nil
}
