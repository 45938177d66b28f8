package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newPruneCommand) }

func newPruneCommand() *cobra.Command {
	var before string
	var dryRun bool
	cmd := &cobra.Command{
		Use:   "prune --before DATE",
		Short: "Delete old superseded revisions and raw messages",
		Long: `Delete the superseded revisions and the raw messages of the production days before
DATE, after saying how many. Every batch keeps its last revision with its plan, so
reports keep their figures. A failed batch keeps its message for 'deckle retry'.`,
		Example: "  deckle prune --before 2026 --dry-run\n  deckle prune --before 2026-06-01",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if before == "" {
				return badInput(errors.New("--before is required: give the first day to keep, such as 2026-06-01"))
			}
			day, err := manual.FirstDay(before)
			if err != nil {
				return badInput(fmt.Errorf("--before %w", err))
			}
			return withStore(cmd, func(db *store.Store) error {
				outcome := "Deleted them."
				err := db.Prune(cmd.Context(), day, func(found store.Pruning) bool {
					fmt.Fprintln(cmd.OutOrStdout(), report.Prunable(day, found.Revisions, found.Messages))
					if dryRun || found == (store.Pruning{}) {
						outcome = "Deleted nothing."
					}
					return !dryRun
				})
				if err == nil {
					fmt.Fprintln(cmd.OutOrStdout(), outcome)
				}
				return err
			})
		},
	}
	cmd.Flags().StringVar(&before, "before", "", "the first `DATE` of production to keep: 2026-06-01, 2026-06 or 2026")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "only say how many")
	return cmd
}
