package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

// printSavings follows a cutting list with the changes that would save much. It
// takes only time that the solve has left over.
func (f *solveFlags) printSavings(cmd *cobra.Command, solver *isolate.Solver, b *trim.Batch, plan *trim.Plan, limit time.Duration) {
	left := min(limit-time.Duration(plan.Seconds*float64(time.Second)), explain.SavingsTime)
	printsList := !f.output.json && !f.output.quiet && !f.output.files().takeStdout()
	if left <= 0 || !printsList || f.output.choose > 0 {
		return
	}
	ctx, cancel := context.WithTimeout(cmd.Context(), left)
	defer cancel()
	optimize := func(ctx context.Context, trial *trim.Batch, onImprove func(*trim.Plan)) (*trim.Plan, error) {
		return solver.Solve(ctx, trial, solve.Options{TimeLimit: left, KeepOrder: true, Unexplained: true}, onImprove)
	}
	for _, saving := range explain.Savings(ctx, b, plan, optimize) {
		fmt.Fprintf(cmd.OutOrStdout(), "Tip: %s %s.\n", saving.Change, report.Saving(b, plan, saving.Plan))
	}
}
