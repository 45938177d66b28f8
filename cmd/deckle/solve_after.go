package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/trim"
)

// afterFlags plan the rest of a shift, from a file with the earlier plan.
type afterFlags struct {
	plan     string
	cut      cutFlag
	netOfCut bool
}

func (f *afterFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.plan, "after", "", "plan again after the earlier plan in `FILE`, as --json printed it; needs --cut")
	flags.Var(&f.cut, "cut", "with --after, lock the first N raw rolls on each machine; MACHINE=N for one, repeatable")
	f.registerNet(cmd)
}

func (f *afterFlags) registerNet(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.netOfCut, "net-of-cut", false,
		"the quantities and the stock leave out what has been cut, as an export of open orders does")
}

// followOwnCuts makes room in each batch for the locked patterns that it marks as cut, as a worker would.
func followOwnCuts(cmd *cobra.Command, batches []*trim.Batch) error {
	for i, batch := range batches {
		if batch.NetOfCut && !slices.ContainsFunc(batch.Locked, func(p trim.Pattern) bool { return p.Cut }) {
			advise(cmd, "warning: batch %q is net of cut, but nothing is known to be cut; --after and --cut say what is", batch.ID)
		}
		followed, notes := cuts.Follow(batch, nil, 0)
		for _, note := range notes {
			advise(cmd, "warning: batch %q: %s", batch.ID, note)
		}
		if err := followed.Validate(); err != nil {
			return batchFault(batch, err)
		}
		batches[i] = followed
	}
	return nil
}

func (f *afterFlags) lock(cmd *cobra.Command, batches []*trim.Batch) error {
	after := cmd.Flags().Changed("after")
	cut := cmd.Flags().Changed("cut")
	switch {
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
	resumed, err := desk.Service{}.Resume(cmd.Context(), batches, desk.Resumption{Plans: earlier, Cut: replan.Cut(f.cut)})
	if err != nil {
		return badInput(err)
	}
	adviseOf(cmd, resumed.Warnings)
	return nil
}

func adviseOf(cmd *cobra.Command, warnings []message.Message) {
	for _, warning := range warnings {
		advise(cmd, "warning: %s", warning)
	}
}

// cutFlag is the value of --cut: N for every machine, or NAME=N for the machine or batch of that id.
type cutFlag replan.Cut

func (c *cutFlag) Set(text string) error {
	sign := strings.LastIndexByte(text, '=') // a name may hold one too
	rolls, err := strconv.Atoi(strings.TrimSpace(text[sign+1:]))
	switch {
	case err != nil || rolls < 0 || sign == 0:
		return errors.New("give a number of raw rolls, such as 3, or a machine and its number, such as north=3")
	case sign < 0:
		c.Each = rolls
	case c.Named == nil:
		c.Named = map[string]int{text[:sign]: rolls}
	default:
		c.Named[text[:sign]] = rolls
	}
	return nil
}

func (c *cutFlag) Type() string { return "N" }

// String is empty while nothing has been cut.
func (c *cutFlag) String() string {
	var parts []string
	if c.Each > 0 {
		parts = append(parts, strconv.Itoa(c.Each))
	}
	for _, name := range slices.Sorted(maps.Keys(c.Named)) {
		parts = append(parts, fmt.Sprintf("%s=%d", name, c.Named[name]))
	}
	return strings.Join(parts, " ")
}
