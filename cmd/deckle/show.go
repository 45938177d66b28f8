package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newShowCommand) }

func newShowCommand() *cobra.Command {
	var output outputFlags
	var revision uint16
	cmd := &cobra.Command{
		Use:   "show ID...",
		Short: "Print a batch's stored plan, or write its cutting sheet",
		Long: "Read a batch's result back from Postgres and print it beside its manual figure.\n" +
			"The exit code is the one that solve would give, or 2 if no result is stored.",
		Example: "  deckle show mill\n  deckle show mill --html mill.html",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return withStore(cmd, func(db *store.Store) error {
				for _, id := range ids {
					result, err := storedResult(cmd, db, id, int(revision))
					if err != nil {
						return err
					}
					if err := output.writeResult(cmd, result); err != nil {
						return err
					}
				}
				return output.finish(cmd)
			})
		},
	}
	output.register(cmd)
	cmd.Flags().Uint16Var(&revision, "revision", 0, "show revision `N` in place of the current one")
	return cmd
}

func storedResult(cmd *cobra.Command, db *store.Store, id string, revision int) (report.Result, error) {
	stored, err := db.Result(cmd.Context(), id, revision)
	switch {
	case errors.Is(err, store.ErrNotFound) && revision > 0:
		return report.Result{}, badInput(fmt.Errorf("no result is stored for revision %d of batch %q", revision, id))
	case errors.Is(err, store.ErrNotFound):
		return report.Result{}, badInput(fmt.Errorf("no result is stored for batch %q; if it was submitted, it is still waiting for a worker or being solved", id))
	case err != nil:
		return report.Result{}, err
	}
	if stored.Batch != nil {
		stored.Batch.Date = stored.Date
	}
	figure, err := db.ManualFigure(cmd.Context(), stored)
	return report.Result{
		Batch: stored.Batch, Plan: stored.Plan, Manual: figure, Revision: stored.Revision, Superseded: !stored.Current,
	}, err
}

// withStore runs a command on the database, and says how to mend a schema that
// is missing or out of the user's reach.
func withStore(cmd *cobra.Command, run func(*store.Store) error) error {
	db, err := openStore(cmd.Context())
	if err != nil {
		return err
	}
	defer db.Close()
	err = run(db)
	var refusal interface{ SQLState() string }
	if errors.As(err, &refusal) {
		const noTable, noRight = "42P01", "42501"
		switch refusal.SQLState() {
		case noTable:
			return fmt.Errorf("the database is not set up; run 'deckle migrate' or start a worker: %w", err)
		case noRight:
			return fmt.Errorf("this database user lacks a right (an analyst's role can run only 'deckle report'): %w", err)
		}
	}
	return err
}
