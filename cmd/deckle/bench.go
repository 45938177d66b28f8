package main

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/bench"
	"github.com/deckle/deckle/internal/cases"
)

func init() { commands = append(commands, newBenchCommand) }

type benchFlags struct {
	methods          []string
	threads          []int
	timeLimit        timeLimitFlag
	only, csv, plans string
}

func newBenchCommand() *cobra.Command {
	f := benchFlags{timeLimit: timeLimitFlag(10 * time.Second)}
	cmd := &cobra.Command{
		Use:   "bench DIR...",
		Short: "Measure the solver on folders of batches",
		Long: `Solve every .json batch in each folder, one at a time, and print a table and a summary.

A folder's expected.csv (columns case, profit, proven) gives the best known profits.
A result that contradicts one, such as a bound below it, is an error: exit code 1.`,
		Example: `  deckle bench examples/cases/mill --only daily --csv mill.csv
  deckle bench examples/cases/paper --method auto,assignment --time-limit 1m
  deckle bench examples/cases/mill --threads 1,2`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.methods, "method", []string{"auto"}, "the `METHODS` to compare: auto, assignment or both")
	flags.IntSliceVar(&f.threads, "threads", []int{1}, "the `NUMBERS` of threads to compare")
	flags.Var(&f.timeLimit, "time-limit", "wall time for each solve")
	flags.StringVar(&f.only, "only", "", "run only the cases whose names match `REGEXP`")
	flags.StringVar(&f.csv, "csv", "", "write the results to `FILE` as CSV")
	flags.StringVar(&f.plans, "plans", "", "save each plan as `DIR`/SOLVER/FOLDER/CASE.json")
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		return badInput(errors.New("name a folder of batches, such as examples/cases/paper"))
	}
	var results bench.Results
	files := outputFiles{{"csv", f.csv, "table of results", func(w io.Writer) error { return results.WriteCSV(w) }}}
	if err := files.check(paths); err != nil {
		return err
	}
	selected, err := cases.Select(paths, f.only)
	if err != nil {
		return badInput(err)
	}
	entrants, err := f.entrants()
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	if files.takeStdout() {
		out = cmd.ErrOrStderr()
	}
	benchmark := bench.Benchmark{Cases: selected, Entrants: entrants, TimeLimit: time.Duration(f.timeLimit), PlanDir: f.plans}
	results, err = benchmark.Run(cmd.Context(), out)
	if err != nil {
		return err
	}
	if cmd.Context().Err() != nil {
		err = errors.New("interrupted before the last case")
	}
	return errors.Join(err, files.save(cmd), results.Err())
}

func (f *benchFlags) entrants() ([]bench.Entrant, error) {
	s, err := loadSettings()
	if err != nil {
		return nil, err
	}
	config, err := childConfig(s)
	if err != nil {
		return nil, err
	}
	var entrants []bench.Entrant
	for _, name := range f.methods {
		method, err := parseMethod(name)
		if err != nil {
			return nil, err
		}
		for _, threads := range f.threads {
			if err := checkThreads(threads); err != nil {
				return nil, err
			}
			entrant := bench.Deckle(config, method, threads)
			if !slices.ContainsFunc(entrants, func(e bench.Entrant) bool { return e.Name == entrant.Name }) {
				entrants = append(entrants, entrant)
			}
		}
	}
	if len(entrants) == 0 {
		return nil, badInput(errors.New("--method: name auto, assignment or both"))
	}
	return entrants, nil
}
