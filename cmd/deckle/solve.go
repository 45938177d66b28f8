package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/assignment"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newSolveCommand) }

type solveFlags struct {
	input         inputFlags
	output        outputFlags
	method, model string
	timeLimit     timeLimitFlag
	gapLimit      gapFlag
	threads       int
	alternatives  int
	after         afterFlags
}

func newSolveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a batch or a spreadsheet of orders here, with no servers",
		Long: `Solve a batch (JSON) or a spreadsheet of orders (CSV, TSV, XLSX, ODS) and print the cutting list.
A FILE of - is standard input. Ctrl-C stops the search and prints the best plan so far.

Exit codes: 0 a plan, 1 a fault of the surroundings, 2 bad input, 3 infeasible, 4 no plan in time.`,
		Example: `  deckle solve examples/mill.json
  deckle solve orders.csv --stock 5600 --html sheet.html
  deckle solve examples/shift.json --alternatives 3 --choose 1 --json > plan.json
  deckle solve examples/shift-rush.json --after plan.json --cut 4
  deckle solve examples/mill.json --method assignment --write-model mill.lp`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one file to solve, or - for standard input")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", "", "the `METHOD`, auto or assignment (default: the batch's, or auto)")
	flags.Var(&f.timeLimit, "time-limit", "wall time for each batch (default: the batch's, DECKLE_TIME_LIMIT, or 10s)")
	flags.Var(&f.gapLimit, "gap-limit", "stop once the gap is at most this, such as 1% or 0.01")
	flags.IntVar(&f.threads, "threads", 0, "let a solve use `N` cores (default: DECKLE_THREADS, or 1)")
	flags.StringVar(&f.model, "write-model", "", "before solving, write the assignment MILP to `FILE`, which ends in .lp or .mps")
	flags.IntVar(&f.alternatives, "alternatives", 0, "also find up to `N` plans with fewer changes (default: the batch's, or none)")
	f.after.register(cmd)
	f.input.register(cmd)
	f.output.register(cmd)
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	s, err := loadSettings()
	if err != nil {
		return err
	}
	if err := f.check(cmd, path); err != nil {
		return err
	}
	batches, err := f.input.load(cmd, path)
	if err != nil {
		return err
	}
	if err := f.prepare(cmd, batches); err != nil {
		return err
	}
	config, err := childConfig(s)
	if err != nil {
		return err
	}
	if err := f.writeModel(cmd, config.Library, batches); err != nil {
		return err
	}
	solver := isolate.New(config)
	defer solver.Close()
	var faults []error
	for _, batch := range batches {
		options := f.options(s, batch)
		plan, err := solveWithProgress(cmd, solver, batch, options)
		if plan != nil {
			faults = append(faults, f.output.write(cmd, batch, plan))
			f.printSavings(cmd, solver, batch, plan, options.TimeLimit)
		} else {
			f.output.skip(batch.ID, trim.Failed)
		}
		if fault := batchFault(batch, err); fault != nil {
			faults = append(faults, fault)
		} else if err != nil {
			faults = append(faults, err)
			break
		}
	}
	return finishSolves(f.output.finish(cmd), errors.Join(faults...))
}

func (f *solveFlags) check(cmd *cobra.Command, path string) error {
	if f.method != "" {
		method, err := parseMethod(f.method)
		if err != nil {
			return err
		}
		f.method = string(method)
	}
	if cmd.Flags().Changed("threads") {
		if err := checkThreads(f.threads); err != nil {
			return err
		}
	}
	if f.alternatives < 0 || f.alternatives > trim.MaxAlternatives {
		return badInput(fmt.Errorf("--alternatives %d: give a number from 0 to %d", f.alternatives, trim.MaxAlternatives))
	}
	if format := filepath.Ext(f.model); f.model != "" && format != ".lp" && format != ".mps" {
		return badInput(fmt.Errorf("--write-model %s: the name must end in .lp or .mps", f.model))
	}
	return append(f.output.files(), outputFile{flag: "write-model", path: f.model}).check(inputPaths(cmd, []string{path}))
}

// prepare lets the flags overrule each batch.
func (f *solveFlags) prepare(cmd *cobra.Command, batches []*trim.Batch) error {
	for _, batch := range batches {
		batch.Method = cmp.Or(trim.Method(f.method), batch.Method)
		batch.NetOfCut = batch.NetOfCut || f.after.netOfCut
		if cmd.Flags().Changed("gap-limit") {
			batch.GapLimit = float64(f.gapLimit)
		}
		if cmd.Flags().Changed("alternatives") {
			batch.Alternatives = f.alternatives
		}
		if k := f.output.choose; k > batch.Alternatives {
			return badInput(fmt.Errorf("--choose %d needs --alternatives %d or more", k, k))
		}
	}
	if err := f.after.lock(cmd, batches); err != nil {
		return err
	}
	return followOwnCuts(cmd, batches)
}

// options lets a flag overrule the batch, and the batch the settings.
func (f *solveFlags) options(s settings, batch *trim.Batch) solve.Options {
	own := time.Duration(math.Ceil(batch.TimeLimitSeconds * float64(time.Second)))
	return solve.Options{TimeLimit: cmp.Or(time.Duration(f.timeLimit), own, s.TimeLimit), Threads: cmp.Or(f.threads, s.Threads)}
}

func (f *solveFlags) writeModel(cmd *cobra.Command, library string, batches []*trim.Batch) error {
	if f.model == "" {
		return nil
	}
	if len(batches) != 1 {
		return badInput(fmt.Errorf("--write-model takes one batch, but the input makes %d", len(batches)))
	}
	if err := highs.Load(library); err != nil {
		return err
	}
	if err := assignment.Write(batches[0], f.model); err != nil {
		return cmp.Or(batchFault(batches[0], err), err)
	}
	cmd.PrintErrln("The assignment model is in", report.Plain(f.model))
	return nil
}

// batchFault names the batch in an error, or returns nil if any other batch would meet it too.
func batchFault(batch *trim.Batch, err error) error {
	named := fmt.Errorf("batch %q: %w", batch.ID, err)
	if _, refused := errors.AsType[*trim.BatchError](err); refused {
		return badInput(named)
	}
	if _, failed := errors.AsType[*isolate.Failure](err); failed {
		return named
	}
	return nil
}

// finishSolves puts what went wrong ahead of an exit code that only repeats a status.
func finishSolves(finish, faults error) error {
	if exit, ok := errors.AsType[exitError](finish); ok && exit.cause == nil {
		return cmp.Or(faults, finish)
	}
	return errors.Join(faults, finish)
}
