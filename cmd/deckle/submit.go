package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newSubmitCommand) }

// patience is how long --wait is silent before it asks whether any worker is running.
const patience = 3 * time.Second

type submitCommand struct {
	input     inputFlags
	output    outputFlags
	method    string
	timeLimit timeLimitFlag
	wait      bool
	timeout   time.Duration

	settings settings
	queue    *queue.Queue
}

func newSubmitCommand() *cobra.Command {
	c := &submitCommand{input: inputFlags{needsID: true}}
	cmd := &cobra.Command{
		Use:   "submit FILE...",
		Short: "Publish batches for the workers to solve",
		Long: `Publish the batches in each FILE on the queue at DECKLE_NATS_URL; - reads standard
input. Nothing is published unless every file can be read. Submitting a batch
again is safe: with the same content it is stored once, and with other content
it is a new revision.`,
		Example: "  deckle submit examples/mill.json --wait",
		Args:    cobra.MinimumNArgs(1),
		RunE:    c.run,
	}
	cmd.Flags().BoolVar(&c.wait, "wait", false, "wait for the results, and print them in the order of the files")
	cmd.Flags().DurationVar(&c.timeout, "timeout", 0, "with --wait, give up after this long (default: never)")
	cmd.Flags().StringVar(&c.method, "method", "", "the `METHOD`, auto or assignment (default: the batch's, or auto)")
	cmd.Flags().Var(&c.timeLimit, "time-limit", "wall time for each solve (default: the batch's, or the worker's)")
	c.input.register(cmd)
	c.output.register(cmd)
	return cmd
}

func (c *submitCommand) run(cmd *cobra.Command, paths []string) (err error) {
	for _, name := range []string{"timeout", "html", "csv", "xlsx"} {
		if !c.wait && cmd.Flags().Changed(name) {
			return badInput(fmt.Errorf("--%s needs --wait", name))
		}
	}
	batches, err := c.load(cmd, paths)
	if err != nil {
		return err
	}
	if c.settings, err = loadSettings(); err != nil {
		return err
	}
	if c.queue, err = c.settings.openQueue(cmd.Context()); err != nil {
		return err
	}
	defer c.queue.Close()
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
			if err := c.prepare(batch); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", path, err))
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
func (c *submitCommand) prepare(batch *trim.Batch) error {
	batch.Method = cmp.Or(trim.Method(c.method), batch.Method)
	batch.TimeLimitSeconds = cmp.Or(time.Duration(c.timeLimit).Seconds(), batch.TimeLimitSeconds)
	if err := batch.Validate(); err != nil {
		return err
	}
	if size := len(batch.Canonical()); size > trim.MaxMessageBytes {
		return fmt.Errorf("the batch has %d bytes, and the limit of a message is %d MiB; 'deckle solve' takes it", size, trim.MaxMessageBytes>>20)
	}
	return nil
}

func (c *submitCommand) publish(ctx context.Context, batches []*trim.Batch, queued func(queue.Ticket) error) error {
	for i, batch := range batches {
		sequence, err := c.queue.Publish(ctx, batch.Canonical())
		if err != nil {
			return fmt.Errorf("stopped at %q, with %d of %d queued: %w", batch.ID, i, len(batches), err)
		}
		if err := queued(queue.Ticket{BatchID: batch.ID, Sequence: sequence}); err != nil {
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

func (c *submitCommand) publishAndWait(cmd *cobra.Command, batches []*trim.Batch) error {
	ctx := cmd.Context()
	results, err := c.queue.Watch(ctx)
	if err != nil {
		return err
	}
	defer results.Stop()
	var tickets []queue.Ticket
	err = c.publish(ctx, batches, func(ticket queue.Ticket) error {
		results.Expect(ticket)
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
		if c.queue.Unattended(ctx) {
			cmd.PrintErrln("Still waiting: no worker seems to be running. Start one with 'deckle worker'.")
		}
	}).Stop()

	for i, ticket := range tickets {
		plan, err := c.await(ctx, results, ticket)
		if err == nil {
			err = c.output.write(cmd, batches[i], plan)
		}
		if err != nil {
			return err
		}
	}
	return c.output.finish(cmd)
}

// await returns the whole plan, from the database if it did not fit its message.
func (c *submitCommand) await(ctx context.Context, results *queue.Results, ticket queue.Ticket) (*trim.Plan, error) {
	result, err := results.Await(ctx, ticket)
	if err != nil {
		return nil, fmt.Errorf("stopped waiting for %q (%w); it stays queued, and 'deckle show' will have its result", ticket.BatchID, err)
	}
	if !result.Truncated {
		return result.Plan, nil
	}
	db, err := c.settings.openStore(ctx)
	if err != nil {
		return nil, fmt.Errorf("the plan of %q is too large for a message and must be read from the database: %w", ticket.BatchID, err)
	}
	defer db.Close()
	stored, err := db.Result(ctx, ticket.BatchID, result.Revision)
	if err != nil {
		return nil, err
	}
	return stored.Plan, nil
}
