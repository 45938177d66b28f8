package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/desk"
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
		if err := dispatch.CheckSize(batch); err != nil { // it has grown
			return badInput(err)
		}
	}
	return nil
}

func (c *submitCommand) lockStored(cmd *cobra.Command, batches []*trim.Batch) error {
	from := desk.Resumption{BatchID: c.after.plan, Cut: replan.Cut(c.after.cut)}
	resumed, err := desk.Service{Store: c.dispatch.Store}.Resume(cmd.Context(), batches, from)
	c.adviseOfSources(cmd, resumed)
	refusal, refused := errors.AsType[*desk.Refusal](err)
	switch {
	case refused && refusal.Kind() == desk.NoEarlierPlan:
		return badInput(fmt.Errorf("--cut: %w; --after names a plan's file or another batch's id", err))
	case refused:
		return badInput(err)
	case err != nil:
		return explainSchema(err)
	}
	adviseOf(cmd, resumed.Warnings)
	return nil
}

// adviseOfSources names the stored plans that the batches go on from.
func (c *submitCommand) adviseOfSources(cmd *cobra.Command, resumed desk.Resumed) {
	if len(resumed.From) == 0 {
		return
	}
	ids := slices.Clone(resumed.New)
	for _, stored := range resumed.From {
		advise(cmd, "Going on from revision %d of %q.", stored.Revision, stored.Plan.BatchID)
		ids = append(ids, stored.Plan.BatchID)
	}
	for _, id := range resumed.New {
		advise(cmd, "Nothing is locked where no plan is stored for batch %q.", id)
	}
	coming, _ := c.dispatch.Coming(cmd.Context(), ids...) // only for advice
	for _, id := range slices.Sorted(maps.Keys(coming)) {
		advise(cmd, "A newer revision of %q is on its way. This one will replace it.", id)
	}
}
