package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// patience is how long --wait is silent before it asks whether any worker is running.
const patience = 3 * time.Second

func (c *submitCommand) publishAndWait(cmd *cobra.Command, batches []*trim.Batch) error {
	ctx := cmd.Context()
	status := &statusLine{cmd: cmd, columns: styleOf(cmd.ErrOrStderr()).Columns}
	defer status.clear()
	onProgress := status.showProgress
	if c.output.quiet {
		onProgress = nil
	}
	follower, err := c.dispatch.Follow(ctx, batches, onProgress)
	if err != nil {
		return err
	}
	defer follower.Stop()
	var tickets []queue.Ticket
	err = c.publish(ctx, batches, func(ticket queue.Ticket) error {
		tickets = append(tickets, ticket)
		return nil
	})
	if err != nil {
		return err
	}
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	defer time.AfterFunc(patience, func() {
		if c.dispatch.Queue.Unattended(ctx) {
			cmd.PrintErrln("Still waiting: no worker seems to be running. Start one with 'deckle worker'.")
		}
	}).Stop()

	var withdrawn error
	for i, ticket := range tickets {
		result, err := follower.Await(ctx, batches[i], ticket)
		if err != nil {
			return explainWait(ctx, ticket, err)
		}
		if result.Plan.Status == store.Withdrawn {
			withdrawn = exitError{code: exitNoPlan}
		}
		if err := status.around(func() error { return c.print(cmd, batches[i], result) }); err != nil {
			return err
		}
	}
	if err := c.output.finish(cmd); err != nil {
		return err
	}
	return withdrawn
}

func explainWait(ctx context.Context, ticket queue.Ticket, err error) error {
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("stopped waiting for %q (%w); it stays queued, and 'deckle show' will have its result", ticket.BatchID, err)
	case errors.Is(err, dispatch.ErrLost):
		return fmt.Errorf("batch %q: %w; run 'deckle doctor', and submit it again", ticket.BatchID, err)
	}
	return fmt.Errorf("batch %q: %w; with the right DECKLE_DATABASE_URL, 'deckle show' has what was stored", ticket.BatchID, err)
}

func (c *submitCommand) print(cmd *cobra.Command, batch *trim.Batch, result queue.Result) error {
	if result.ReplacedDate != "" {
		c.tell(cmd, dispatch.NewReplacement(batch, result.ReplacedDate))
	}
	if result.Plan.Status != store.Withdrawn {
		shown, err := c.withRecord(cmd.Context(), batch, result)
		if err != nil {
			return err
		}
		return c.output.writeResult(cmd, shown)
	}
	advise(cmd, "Batch %q was withdrawn. Submitting it again brings it back.", batch.ID)
	if c.output.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(result.Plan)
	}
	return nil
}

// withRecord gives a plan the batch that was solved, which is not the one that was sent
// if rolls have been cut. It adds those that have been cut since, so that no sheet has them cut again.
func (c *submitCommand) withRecord(ctx context.Context, sent *trim.Batch, result queue.Result) (report.Result, error) {
	plan := result.Plan
	if !plan.Status.HasPlan() {
		return report.NewResult(sent, plan), nil
	}
	if c.dispatch.Store != nil {
		ctx, cancel := context.WithTimeout(ctx, adviceTimeout)
		defer cancel()
		progress, err := c.dispatch.Store.Progress(ctx, sent.ID, result.Revision)
		if err == nil && len(progress.Record) > 0 {
			shown := report.NewResult(progress.Batch, progress.Plan)
			shown.Record = progress.Record
			return shown, nil
		}
	}
	solved := replan.AsSolved(sent, plan)
	if _, err := trim.Price(solved, plan.Patterns); err != nil || len(solved.Orders) != len(plan.Production) {
		return report.Result{}, fmt.Errorf("the plan of %q starts from rolls that have been cut; "+
			"with the right DECKLE_DATABASE_URL, 'deckle show' prints it", sent.ID)
	}
	return report.NewResult(solved, plan), nil
}

// statusLine shows progress on standard error: in one line that it redraws on
// a terminal, and otherwise line by line.
type statusLine struct {
	cmd     *cobra.Command
	columns int // 0 if it is no terminal

	mu    sync.Mutex
	drawn bool
}

func (s *statusLine) showProgress(p queue.Progress) {
	line := fmt.Sprintf("%.1f s of %g s  profit %s", p.Seconds, p.TimeLimit, p.Profit.Round(2))
	if p.Gap != nil {
		line += fmt.Sprintf("  gap %.2f %%", 100**p.Gap)
	}
	line += fmt.Sprintf("  trim %.2f %%  solving %+.40q", p.TrimPercent, p.BatchID) // ASCII, so bytes are columns
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drawn = s.columns > 0
	if s.drawn {
		s.cmd.PrintErr(clearLine + line[:min(len(line), s.columns-1)])
	} else {
		s.cmd.PrintErrln(line)
	}
}

// around keeps the line out of the way while write prints something else.
func (s *statusLine) around(write func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.drawn {
		s.cmd.PrintErr(clearLine)
		s.drawn = false
	}
	return write()
}

func (s *statusLine) clear() { _ = s.around(func() error { return nil }) }
