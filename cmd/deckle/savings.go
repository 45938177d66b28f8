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

// tipTime is shorter than a planner's page allows, as a file may hold many batches and a script may run many files.
const tipTime = 500 * time.Millisecond

// printSavings follows a cutting list with the changes that would save much.
func (f *solveFlags) printSavings(cmd *cobra.Command, solver *isolate.Solver, b *trim.Batch, plan *trim.Plan, limit time.Duration) {
	printsList := !f.output.json && !f.output.quiet && !f.output.files().takeStdout()
	if !printsList || f.output.choose > 0 {
		return
	}
	spare := min(explain.SpareTime(plan, limit), tipTime)
	ctx, cancel := context.WithTimeout(cmd.Context(), spare)
	defer cancel()
	optimize := func(ctx context.Context, trial *trim.Batch, onImprove func(*trim.Plan)) (*trim.Plan, error) {
		return solver.Solve(ctx, trial, solve.Options{TimeLimit: spare, KeepOrder: true, Unexplained: true}, onImprove)
	}
	for _, saving := range explain.Savings(ctx, b, plan, optimize) {
		fmt.Fprintf(cmd.OutOrStdout(), "Tip: %s %s.\n", saving.Change, report.Saving(b, plan, saving.Plan))
	}
}
