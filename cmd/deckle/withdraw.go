package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
)

func init() { commands = append(commands, newWithdrawCommand) }

func newWithdrawCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "withdraw ID...",
		Short: "Take batches out of the queue and the reports",
		Long: `Stop or skip the solve of each batch, and take it out of every view but
deckle.revisions. Nothing is deleted: submitting the batch again brings it back.`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return withDispatch(cmd, func(d dispatch.Service, noQueue error) error {
				if noQueue != nil { // a message that is still queued would bring the batch back
					return noQueue
				}
				if _, err := d.Store.Migrate(cmd.Context()); err != nil { // it may come before the first worker
					return err
				}
				unknown, err := d.Withdraw(cmd.Context(), ids...)
				if err != nil {
					return err
				}
				for _, id := range ids {
					if !slices.Contains(unknown, id) {
						fmt.Fprintf(cmd.OutOrStdout(), "Withdrew %q\n", id)
					}
				}
				if len(unknown) > 0 {
					return badInput(fmt.Errorf("neither stored nor queued: %q; 'deckle list' shows the batches", unknown))
				}
				return nil
			})
		},
	}
}
