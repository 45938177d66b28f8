package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/trim"
)

// afterFlags plan the rest of a shift, from a file with the earlier plan.
type afterFlags struct {
	plan string
	cut  replan.Cut
}

func (f *afterFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.plan, "after", "", "plan again after the earlier plan in `FILE`, as --json printed it; needs --cut")
	flags.Var(&f.cut, "cut", "with --after, lock the first N raw rolls on each machine; MACHINE=N for one, repeatable")
}

func (f *afterFlags) lock(cmd *cobra.Command, batches []*trim.Batch) error {
	switch after, cut := cmd.Flags().Changed("after"), cmd.Flags().Changed("cut"); {
	case !after && !cut:
		return nil
	case !after:
		return badInput(errors.New("--cut needs --after, which names the file of the earlier plan"))
	case !cut:
		return badInput(errors.New("--after needs --cut, which says how many raw rolls have been cut"))
	}
	data, err := readInput(cmd, f.plan)
	if err != nil {
		return fmt.Errorf("--after: %w", err)
	}
	earlier, err := replan.Read(data)
	if err != nil {
		return badInput(fmt.Errorf("--after %s: %w", f.plan, err))
	}
	if err := replan.Lock(batches, earlier, f.cut); err != nil {
		return badInput(err)
	}
	for _, warning := range replan.Warnings(batches, earlier) {
		cmd.PrintErrln("warning:", warning)
	}
	return nil
}
