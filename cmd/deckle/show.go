package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/stored"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newShowCommand) }

type showCommand struct {
	output   outputFlags
	revision uint16

	dispatch dispatch.Service
	coming   map[string]dispatch.Entry
	noQueue  error // why coming is not known
}

func newShowCommand() *cobra.Command {
	c := &showCommand{}
	cmd := &cobra.Command{
		Use:   "show ID...",
		Short: "Print a batch's stored plan, or write its cutting sheet",
		Long: "Read a batch's result back from Postgres and print it beside its manual figure.\n" +
			"It says if the batch is still waiting, or if a newer revision is on its way.\n" +
			"The exit code is the one that solve would give, or 2 if no result is stored.",
		Example: "  deckle show mill\n  deckle show mill --html mill.html\n  deckle show mill --choose 2",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return withDispatch(cmd, func(d dispatch.Service, noQueue error) error {
				c.dispatch = d
				c.noQueue = noQueue
				return c.run(cmd, ids)
			})
		},
	}
	c.output.register(cmd)
	cmd.Flags().Uint16Var(&c.revision, "revision", 0, "show revision `N` in place of the current one")
	return cmd
}

func (c *showCommand) run(cmd *cobra.Command, ids []string) error {
	ctx, cancel := context.WithTimeout(cmd.Context(), 2*adviceTimeout)
	defer cancel()
	coming, err := c.dispatch.Coming(ctx, ids...)
	c.coming = coming
	c.noQueue = cmp.Or(c.noQueue, err)
	for _, id := range ids {
		result, err := c.result(cmd.Context(), id)
		if err != nil {
			return err
		}
		if err := c.output.writeResult(cmd, result); err != nil {
			return err
		}
		if newer, found := c.coming[id]; found {
			advise(cmd, "A newer revision of %q is on its way: it is %s.", id, underway(newer.Status))
		}
	}
	return c.output.finish(cmd)
}

func underway(status trim.Status) string {
	if status == store.Solving {
		return "being solved"
	}
	return "waiting for a worker"
}

func (c *showCommand) result(ctx context.Context, id string) (report.Result, error) {
	result, err := stored.Result(ctx, c.dispatch.Store, id, int(c.revision))
	if errors.Is(err, store.ErrNotFound) {
		err = c.explainAbsence(ctx, id)
	}
	return result, err
}

func (c *showCommand) explainAbsence(ctx context.Context, id string) error {
	last, _ := c.dispatch.Store.List(ctx, store.Filter{BatchIDs: []string{id}}) // it fails on an id that the database cannot hold
	coming, isComing := c.coming[id]
	switch {
	case len(last) > 0 && last[0].Status != store.Withdrawn:
		return badInput(fmt.Errorf("no result is stored for revision %d of batch %q; the current one is %d", c.revision, id, last[0].Revision))
	case isComing:
		return badInput(fmt.Errorf("batch %q has no result yet: it is %s", id, underway(coming.Status)))
	case len(last) > 0:
		return badInput(fmt.Errorf("batch %q was withdrawn; submitting it again brings it back", id))
	case c.noQueue != nil:
		return badInput(fmt.Errorf("no result is stored for batch %q; %w", id, c.noQueue))
	}
	return badInput(fmt.Errorf("no result is stored for batch %q, and the queue does not have it: "+
		"the id is unknown; 'deckle list' shows them all", id))
}
