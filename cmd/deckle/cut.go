package main

import (
	"errors"
	"fmt"
	"os/user"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newCutCommand) }

func newCutCommand() *cobra.Command {
	var tick cuts.Tick
	cmd := &cobra.Command{
		Use:   "cut ID [PATTERN]",
		Short: "Record raw rolls of the plan in force as cut",
		Long: `Record raw rolls of a batch's plan as cut. PATTERN is the pattern's position in the
whole plan, from 1, as in the view deckle.patterns. The plan stays as it is, and
every later revision of the batch holds these rolls as cut.

Without PATTERN, list the positions and what each has left.`,
		Example: "  deckle cut monday\n  deckle cut monday 1\n  deckle cut monday 2 --rolls 3\n  deckle cut monday 2 --rolls 1 --undo",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return withStore(cmd, func(db *store.Store) error { return listLeft(cmd, db, args[0]) })
			}
			if err := completeTick(cmd, &tick, args[0], args[1]); err != nil {
				return badInput(err)
			}
			return withStore(cmd, func(db *store.Store) error { return recordCut(cmd, db, tick) })
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&tick.Rolls, "rolls", 0, "`N` raw rolls (default: all that the pattern has left, or with --undo all that are recorded)")
	flags.BoolVar(&tick.Undo, "undo", false, "take back rolls that were recorded by mistake")
	flags.IntVar(&tick.Revision, "revision", 0, "PATTERN is of the plan of revision `N` (default: the plan in force)")
	flags.StringVar(&tick.Key, "key", "", "a `name` for this entry, with which it counts once however often it is sent")
	flags.StringVar(&tick.By, "by", "", "the `name` to record (default: your login)")
	return cmd
}

func completeTick(cmd *cobra.Command, tick *cuts.Tick, id, pattern string) error {
	position, err := strconv.Atoi(pattern)
	switch {
	case err != nil || position < 1:
		return fmt.Errorf("PATTERN is %q: give the pattern's position in the plan, from 1", pattern)
	case cmd.Flags().Changed("rolls") && tick.Rolls < 1:
		return fmt.Errorf("--rolls %d: give a number from 1; --undo takes rolls back", tick.Rolls)
	case cmd.Flags().Changed("revision") && tick.Revision < 1:
		return fmt.Errorf("--revision %d: give a number from 1", tick.Revision)
	}
	tick.BatchID = id
	tick.Pattern = position
	if login, err := user.Current(); err == nil && tick.By == "" {
		tick.By = login.Username
	}
	return nil
}

func recordCut(cmd *cobra.Command, db *store.Store, tick cuts.Tick) error {
	receipt, err := db.RecordCut(cmd.Context(), tick)
	switch {
	case cuts.RefusalOf(err) != "":
		return badInput(err)
	case errors.Is(err, store.ErrNotFound) && tick.Revision > 0:
		return badInput(fmt.Errorf("no plan is stored for revision %d of batch %q", tick.Revision, tick.BatchID))
	case errors.Is(err, store.ErrNotFound):
		return noPlanInForce(tick.BatchID)
	case err != nil:
		return err
	}
	if receipt.Repeated {
		advise(cmd, "The key %q was seen before, and counts once.", tick.Key)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s of pattern %d in revision %d of %q: %s. That leaves %d to cut.\n",
		wordEntry(receipt.Pattern.Rolls), receipt.Position, receipt.Revision, tick.BatchID, wordPattern(receipt.Pattern), receipt.Left)
	if receipt.Lacking {
		warnOfLacking(cmd, receipt.InForce)
	}
	return nil
}

func noPlanInForce(id string) error {
	return badInput(fmt.Errorf("no plan is in force for batch %q; 'deckle list' shows the batches", id))
}

func listLeft(cmd *cobra.Command, db *store.Store, id string) error {
	if cmd.Flags().NFlag() > 0 {
		return badInput(fmt.Errorf("name the PATTERN; 'deckle cut %q' lists them", id))
	}
	progress, err := db.Progress(cmd.Context(), id, 0)
	if errors.Is(err, store.ErrNotFound) {
		return noPlanInForce(id)
	}
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Revision %d of %q is in force.\n\nPattern   Cut  Left\n", progress.Revision, id)
	for i, pattern := range progress.Plan.Patterns {
		fmt.Fprintf(out, "%7d %5d %5d  %s\n", i+1, progress.Cut[i], progress.Left(i), wordPattern(pattern))
	}
	if len(progress.Lacking) > 0 {
		warnOfLacking(cmd, progress.Revision)
	}
	return nil
}

func warnOfLacking(cmd *cobra.Command, revision int) {
	advise(cmd, "warning: revision %d is in force, and lacks rolls that have been cut; submit the batch again to plan the rest", revision)
}

// wordPattern lets the user see that a position is the pattern that was meant, as sheets number each machine's from 1.
func wordPattern(p trim.Pattern) string {
	pieces := make([]string, len(p.Pieces))
	for i, piece := range p.Pieces {
		pieces[i] = fmt.Sprintf("%d × %s (%s)", piece.Count, piece.Width, piece.Order)
	}
	words := strings.Join(pieces, " + ") + " from " + p.Stock
	if p.Machine != "" {
		words += " on " + p.Machine
	}
	return report.Plain(words)
}

func wordEntry(rolls int) string {
	verb := "Recorded"
	if rolls < 0 {
		verb = "Took back"
		rolls = -rolls
	}
	if rolls == 1 {
		return verb + " 1 raw roll"
	}
	return fmt.Sprintf("%s %d raw rolls", verb, rolls)
}
