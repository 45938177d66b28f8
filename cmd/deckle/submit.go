package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newSubmitCommand) }

// adviceTimeout is all that warnings may delay a submission, as when the database is down.
const adviceTimeout = 3 * time.Second

type submitCommand struct {
	input        inputFlags
	output       outputFlags
	method       string
	timeLimit    timeLimitFlag
	alternatives int
	after        afterFlags
	urgent, wait bool
	timeout      time.Duration

	dispatch dispatch.Service
	told     map[dispatch.Replacement]bool
}

func newSubmitCommand() *cobra.Command {
	c := &submitCommand{input: inputFlags{needsID: true, underWay: true}, told: map[dispatch.Replacement]bool{}}
	cmd := &cobra.Command{
		Use:   "submit FILE...",
		Short: "Publish batches for the workers to solve",
		Long: `Publish the batches in each FILE on the queue at DECKLE_NATS_URL; - reads standard
input. Nothing is published unless every file can be read. Submitting a batch
again is safe: with the same content it is stored once, and with other content
it is a new revision. That holds the rolls which are recorded as cut ('deckle cut').

With --cut, a batch is planned again: the first raw rolls of its stored plan stay
as they are, and the rest is planned for the orders as they now stand.`,
		Example: "  deckle submit examples/mill.json --wait\n  deckle submit orders.csv --machine machine.yaml --cut 4 --urgent --wait",
		Args:    cobra.MinimumNArgs(1),
		RunE:    c.run,
	}
	cmd.Flags().BoolVar(&c.wait, "wait", false, "wait for the results, and print them in the order of the files")
	cmd.Flags().DurationVar(&c.timeout, "timeout", 0, "with --wait, give up after this long (default: never)")
	cmd.Flags().StringVar(&c.method, "method", "", "the `METHOD`, auto or assignment (default: the batch's, or auto)")
	cmd.Flags().Var(&c.timeLimit, "time-limit", "wall time for each solve (default: the batch's, or the worker's)")
	cmd.Flags().BoolVar(&c.urgent, "urgent", false, "take the next free slot, ahead of the backlog")
	cmd.Flags().IntVar(&c.alternatives, "alternatives", 0, "also find up to `N` plans with fewer knife changes (default: the batch's)")
	cmd.Flags().Var(&c.after.cut, "cut", "raw rolls of the stored plan that have been cut, on each machine or as MACHINE=N; repeatable")
	cmd.Flags().StringVar(&c.after.plan, "after", "",
		"with --cut, go on from this `PLAN`: a file, or another stored batch's id (default: the batch's own)")
	c.after.registerNet(cmd)
	c.input.register(cmd)
	c.output.register(cmd)
	return cmd
}

func (c *submitCommand) run(cmd *cobra.Command, paths []string) error {
	for _, name := range []string{"timeout", "html", "csv", "xlsx", "choose", "remnants"} {
		if !c.wait && cmd.Flags().Changed(name) {
			return badInput(fmt.Errorf("--%s needs --wait", name))
		}
	}
	if c.after.plan != "" && !cmd.Flags().Changed("cut") {
		return badInput(errors.New("--after needs --cut: say how many raw rolls of that plan have been cut"))
	}
	s, err := loadSettings()
	if err != nil {
		return err
	}
	// Publishing needs no database, so one that is missing or misnamed is a fault only where it is needed.
	noStore := errNoDatabase
	if s.DatabaseURL != "" {
		c.dispatch.Store, noStore = store.Open(cmd.Context(), s.DatabaseURL)
		if noStore == nil {
			defer c.dispatch.Store.Close()
		}
	}
	batches, err := c.load(cmd, paths)
	if err != nil {
		return err
	}
	c.dispatch.Queue, err = s.openQueue(cmd.Context())
	if err != nil {
		return err
	}
	defer c.dispatch.Queue.Close()
	if cmd.Flags().Changed("cut") {
		if err := c.lock(cmd, batches, noStore); err != nil {
			return err
		}
	}
	c.warn(cmd, batches)
	if c.wait {
		return c.publishAndWait(cmd, batches)
	}
	return c.publish(cmd.Context(), batches, func(ticket queue.Ticket) error { return c.confirm(cmd, ticket) })
}

func (c *submitCommand) load(cmd *cobra.Command, paths []string) ([]*trim.Batch, error) {
	if len(paths) > 1 && cmd.Flags().Changed("id") {
		return nil, badInput(errors.New("--id takes one file; with several, each would replace the one before"))
	}
	if c.method != "" {
		method, err := parseMethod(c.method)
		if err != nil {
			return nil, err
		}
		c.method = string(method)
	}
	var batches []*trim.Batch
	var faults []error
	for _, path := range paths {
		loaded, err := c.input.load(cmd, path)
		faults = append(faults, err)
		for _, batch := range loaded {
			if err := c.prepare(cmd, batch); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", nameOfInput(path), err))
			}
		}
		batches = append(batches, loaded...)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, badInput(err)
	}
	return batches, nil
}

// prepare applies the flags, and refuses what a worker would reject.
func (c *submitCommand) prepare(cmd *cobra.Command, batch *trim.Batch) error {
	batch.Method = cmp.Or(trim.Method(c.method), batch.Method)
	batch.NetOfCut = batch.NetOfCut || c.after.netOfCut
	batch.TimeLimitSeconds = cmp.Or(time.Duration(c.timeLimit).Seconds(), batch.TimeLimitSeconds)
	if cmd.Flags().Changed("alternatives") {
		batch.Alternatives = c.alternatives
	}
	if k := c.output.choose; k > batch.Alternatives {
		return fmt.Errorf("--choose %d needs --alternatives %[1]d or more", k)
	}
	if err := c.dispatch.Validate(cmd.Context(), batch); err != nil {
		return err
	}
	return dispatch.CheckSize(batch)
}

// warn names what could lose these batches, and what they would replace.
func (c *submitCommand) warn(cmd *cobra.Command, batches []*trim.Batch) {
	ctx, cancel := context.WithTimeout(cmd.Context(), adviceTimeout)
	defer cancel()
	risks, _ := c.dispatch.Queue.Risks(ctx) // a publisher need not be allowed to look
	for _, risk := range risks {
		advise(cmd, "warning: %s", risk)
	}
	for _, replacement := range c.dispatch.Replaces(ctx, batches) {
		c.tell(cmd, replacement)
	}
}

func (c *submitCommand) tell(cmd *cobra.Command, r dispatch.Replacement) {
	if !c.told[r] {
		c.told[r] = true
		advise(cmd, "Batch %q of %s replaces the one of %s in every report. To keep both, give each day its own id, "+
			"as with --id %q, and submit the earlier one again.", r.BatchID, r.Date, r.ReplacedDate, r.BatchID+"-"+r.Date)
	}
}

func (c *submitCommand) publish(ctx context.Context, batches []*trim.Batch, queued func(queue.Ticket) error) error {
	for i, batch := range batches {
		ticket, err := c.dispatch.Queue.Publish(ctx, batch, c.urgent)
		if err != nil {
			return fmt.Errorf("stopped at %q, with %d of %d queued: %w", batch.ID, i, len(batches), err)
		}
		if err := queued(ticket); err != nil {
			return err
		}
	}
	return nil
}

func (c *submitCommand) confirm(cmd *cobra.Command, ticket queue.Ticket) error {
	if c.output.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(ticket)
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Queued %q\n", ticket.BatchID)
	return err
}
