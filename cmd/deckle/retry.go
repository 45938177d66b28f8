package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
)

func init() { commands = append(commands, newRetryCommand) }

func newRetryCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "retry [ID...]",
		Short: "Send failed batches to the workers again",
		Long: `Publish again the stored message of each named batch whose status is failed, or
of every such batch if none is named. It gets a fresh set of attempts, and its
new result replaces the failure in the same revision.`,
		RunE: retry,
	}
}

func retry(cmd *cobra.Command, ids []string) error {
	ctx := cmd.Context()
	s, err := loadSettings()
	if err != nil {
		return err
	}
	db, err := s.openStore(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	q, err := s.openQueue(ctx)
	if err != nil {
		return err
	}
	defer q.Close()

	sent, err := dispatch.Service{Store: db, Queue: q}.Retry(ctx, ids...)
	for _, id := range sent {
		fmt.Fprintf(cmd.OutOrStdout(), "Queued %q again\n", id)
	}
	if err != nil {
		return err
	}
	if missed := slices.DeleteFunc(ids, func(id string) bool { return slices.Contains(sent, id) }); len(missed) > 0 {
		return badInput(fmt.Errorf("not among the failed batches: %q", missed))
	}
	if len(sent) == 0 {
		fmt.Fprintln(cmd.OutOrStdout(), "No batch has failed.")
	}
	return nil
}
