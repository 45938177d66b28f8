package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

const (
	progressInterval = 100 * time.Millisecond
	clearLine        = "\r\x1b[K"
)

// solveWithProgress keeps one line up to date while it solves, if standard error is a terminal.
func solveWithProgress(cmd *cobra.Command, solver *isolate.Solver, batch *trim.Batch, options solve.Options) (*trim.Plan, error) {
	terminal, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) || os.Getenv("TERM") == "dumb" {
		return solver.Solve(cmd.Context(), batch, options, nil)
	}
	var best atomic.Pointer[trim.Plan]
	var drawing sync.WaitGroup
	solved := make(chan struct{})
	drawing.Go(func() { drawProgress(terminal, &best, batch.HasPrices(), options.TimeLimit, solved) })
	defer drawing.Wait()
	defer close(solved)
	return solver.Solve(cmd.Context(), batch, options, best.Store)
}

func drawProgress(terminal *os.File, best *atomic.Pointer[trim.Plan], priced bool, limit time.Duration, solved <-chan struct{}) {
	start := time.Now()
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-solved:
			fmt.Fprint(terminal, clearLine)
			return
		case <-ticker.C:
			columns, _, err := term.GetSize(int(terminal.Fd()))
			if err != nil || columns == 0 {
				columns = 80
			}
			fmt.Fprint(terminal, clearLine+progressLine(best.Load(), priced, time.Since(start), limit, columns))
		}
	}
}

// progressLine leaves off what does not fit, as a line that wraps cannot be redrawn.
func progressLine(plan *trim.Plan, priced bool, elapsed, limit time.Duration, columns int) string {
	parts := []string{fmt.Sprintf("%.1f s of %g s", elapsed.Seconds(), limit.Seconds())}
	if plan == nil || !plan.Status.HasPlan() {
		parts = append(parts, "no plan yet")
	} else {
		if priced {
			parts = append(parts, "profit "+plan.Profit.Round(2).String())
		} else {
			parts = append(parts, fmt.Sprint("rolls ", plan.Rolls))
		}
		if plan.Gap != nil {
			parts = append(parts, fmt.Sprintf("gap %.2f %%", 100**plan.Gap))
		}
		parts = append(parts, fmt.Sprintf("trim %.2f %%", plan.TrimPercent), "Ctrl-C keeps this plan")
	}
	for len(strings.Join(parts, "  ")) >= columns && len(parts) > 0 {
		parts = parts[:len(parts)-1]
	}
	return strings.Join(parts, "  ")
}
