package main

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newHistoryCommand) }

func newHistoryCommand() *cobra.Command {
	return commandGroup("history", "Show what happened to a batch, and record what planning by hand achieved",
		newTimelineCommand(), newImportCommand(), newForgetCommand(), newRepriceCommand(),
		commandGroup("baseline", "Give a manual trim for batches with no figure of their own",
			newBaselineSetCommand(), newBaselineListCommand(), newBaselineRemoveCommand()))
}

// commandGroup is runnable so that a misspelt member is an error, not a page of help.
func commandGroup(name, short string, members ...*cobra.Command) *cobra.Command {
	group := &cobra.Command{
		Use: name, Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	group.AddCommand(members...)
	return group
}

// withSchema is withStore for commands that may come before the first worker.
func withSchema(cmd *cobra.Command, run func(*store.Store) error) error {
	return withStore(cmd, func(db *store.Store) error {
		if _, err := db.Migrate(cmd.Context()); err != nil {
			return err
		}
		return run(db)
	})
}

func newTimelineCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show ID",
		Short: "List a batch's revisions, acceptances and cuts, with who and when",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStore(cmd, func(db *store.Store) error {
				events, err := db.Timeline(cmd.Context(), args[0])
				if errors.Is(err, store.ErrNotFound) {
					return badInput(fmt.Errorf("nothing is stored for batch %q; 'deckle list' shows the ids", args[0]))
				}
				if err != nil {
					return err
				}
				return report.Timeline(cmd.OutOrStdout(), events, time.Local)
			})
		},
	}
}

func newRepriceCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "reprice",
		Short: "Compare the plans of an earlier release anew",
		Long: "Work out anew how the plans that end short or have locked rolls compare with manual planning.\n" +
			"Run it once after an upgrade. It changes no plan, and is safe to repeat while workers run.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withSchema(cmd, func(db *store.Store) error {
				batches, err := db.Reprice(cmd.Context())
				if err != nil {
					return err
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "Batches repriced: %d.\n", batches)
				return err
			})
		},
	}
}

func newImportCommand() *cobra.Command {
	var table tableFlags
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Import manual trim percentages or patterns from a spreadsheet",
		Long: `Import manual figures from CSV, TSV or XLSX. A row gives a batch's trim, or one pattern that was cut:

  batch,trim_percent          batch,stock,rolls,widths
  pm2-0601,4.8                pm2-0602,360,3,133 133 91

A figure may arrive before its batch, and holds for every revision of it. It replaces
one imported earlier, and overrides the batch's own. Importing twice changes nothing.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			entries, err := table.history(cmd, args[0])
			if err != nil {
				return err
			}
			records := make([]manual.Record, len(entries))
			for i, e := range entries {
				records[i] = manual.Record{BatchID: e.BatchID, Unit: e.Unit, Manual: e.Manual}
			}
			return withSchema(cmd, func(db *store.Store) error {
				receipt, err := db.ImportManual(cmd.Context(), records)
				if err != nil {
					return err
				}
				return report.Receipt(cmd.OutOrStdout(), receipt)
			})
		},
	}
	table.register(cmd)
	return cmd
}

func newForgetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "remove ID",
		Short: "Remove the figure imported for a batch",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStore(cmd, func(db *store.Store) error {
				return reportRemoval(cmd, fmt.Sprintf("imported figure for batch %q", args[0]), db.RemoveManual(cmd.Context(), args[0]))
			})
		},
	}
}

func reportRemoval(cmd *cobra.Command, what string, err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return badInput(fmt.Errorf("there is no %s", what))
	}
	if err == nil {
		fmt.Fprintf(cmd.OutOrStdout(), "Removed the %s.\n", what)
	}
	return err
}

func newBaselineSetCommand() *cobra.Command {
	var selection scopeFlags
	cmd := &cobra.Command{
		Use:   "set PERCENT",
		Short: "Set the manual trim for a period and labels",
		Long: "Set the manual trim for the batches of a period and labels that have no figure of their own.\n" +
			"Of the baselines that match a batch, the one with most labels serves, then the shortest, then the newest.",
		Example: "  deckle history baseline set 5.5 --from 2025 --to 2025 --label machine=PM2",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			percent, err := manual.ParsePercent(args[0])
			if err != nil {
				return badInput(err)
			}
			scope, err := selection.parse()
			if err != nil {
				return err
			}
			return withSchema(cmd, func(db *store.Store) error {
				if err := db.SetBaseline(cmd.Context(), scope, percent); err != nil {
					return err
				}
				return listBaselines(cmd, db)
			})
		},
	}
	selection.register(cmd)
	return cmd
}

func newBaselineListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the baselines, and how many batches each serves",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd, func(db *store.Store) error { return listBaselines(cmd, db) })
		},
	}
}

func listBaselines(cmd *cobra.Command, db *store.Store) error {
	baselines, err := db.Baselines(cmd.Context())
	if err != nil {
		return err
	}
	return report.Baselines(cmd.OutOrStdout(), baselines)
}

func newBaselineRemoveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "remove ID",
		Short: "Remove a baseline",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			id, err := strconv.Atoi(args[0])
			if err != nil {
				return badInput(fmt.Errorf("%q is not a baseline's id; 'deckle history baseline list' shows them", args[0]))
			}
			return withStore(cmd, func(db *store.Store) error {
				return reportRemoval(cmd, fmt.Sprintf("baseline %d", id), db.RemoveBaseline(cmd.Context(), id))
			})
		},
	}
}
