package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/trim"
)

// outputFlags shows results the same way for every command that has some.
// Call write as each result arrives, and finish once after the last.
type outputFlags struct {
	json, quiet               bool
	html, csv, xlsx, remnants string
	floor, labels             string
	choose                    int
	results                   []report.Result
	unshown                   []report.Result // batches whose fault is told in an error
}

func (o *outputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.json, "json", false, "print each plan as one line of JSON")
	flags.BoolVar(&o.quiet, "quiet", false, "do not print the cutting list")
	flags.StringVar(&o.html, "html", "", "write the cutting sheet to `FILE`, to view or print")
	flags.StringVar(&o.floor, "floor-sheet", "", "write the sheet for the floor to `FILE`: the work, and no money")
	flags.StringVar(&o.labels, "roll-labels", "", "write a label for each product roll and remnant that is still to cut to `FILE`, to print")
	flags.StringVar(&o.csv, "csv", "", "write the cutting list to `FILE` as CSV")
	flags.StringVar(&o.xlsx, "xlsx", "", "write the cutting list to `FILE` as an Excel workbook")
	flags.StringVar(&o.remnants, "remnants", "", "write the remnants to `FILE` as CSV, a stock list for another day")
	flags.IntVar(&o.choose, "choose", 0, "print and write alternative `K` in place of the best plan")
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if err := o.files().check(inputPaths(cmd, args)); err != nil {
			return err
		}
		if o.choose < 0 || o.choose > trim.MaxAlternatives {
			return badInput(fmt.Errorf("--choose %d: give the number of an alternative, from 1 to %d", o.choose, trim.MaxAlternatives))
		}
		if o.json && o.files().takeStdout() {
			return badInput(errors.New("--json already writes to standard output; name a file in place of -"))
		}
		return nil
	}
}

// files holds all of a run's batches in each file, so none overwrites another.
func (o *outputFlags) files() outputFiles {
	return outputFiles{
		{"html", o.html, "cutting sheet", func(w io.Writer) error { return report.HTML(w, o.results) }},
		{"floor-sheet", o.floor, "floor sheet", func(w io.Writer) error { return report.FloorSheet(w, o.results, "") }},
		{"roll-labels", o.labels, "page of labels", func(w io.Writer) error { return report.Labels(w, o.results) }},
		{"csv", o.csv, "cutting list", func(w io.Writer) error { return report.CSV(w, o.results) }},
		{"xlsx", o.xlsx, "workbook", func(w io.Writer) error { return report.XLSX(w, o.results) }},
		{"remnants", o.remnants, "list of remnants", func(w io.Writer) error { return report.StockList(w, o.results) }},
	}
}

// write prints one result. The batch is nil if it could not be read.
func (o *outputFlags) write(cmd *cobra.Command, batch *trim.Batch, plan *trim.Plan) error {
	return o.writeResult(cmd, report.NewResult(batch, plan))
}

func (o *outputFlags) writeResult(cmd *cobra.Command, result report.Result) error {
	result, err := result.Choose(o.choose)
	if err != nil {
		o.skip(result.Plan.BatchID, trim.Rejected)
		return badInput(fmt.Errorf("--choose %d: %w", o.choose, err))
	}
	out := cmd.OutOrStdout()
	o.results = append(o.results, result)
	switch {
	case o.json:
		return json.NewEncoder(out).Encode(result.Plan)
	case o.quiet || o.files().takeStdout():
		if result.Plan.Status.HasPlan() {
			return nil
		}
		out = cmd.ErrOrStderr()
	case len(o.results) > 1:
		fmt.Fprintln(out)
	}
	return report.Text(out, result, styleOf(out))
}

// skip notes a batch of the run that has no result to show.
func (o *outputFlags) skip(batchID string, status trim.Status) {
	o.unshown = append(o.unshown, report.NewResult(nil, &trim.Plan{BatchID: batchID, Status: status}))
}

// sumUp ends a run of several batches on how they all went, and not on the last alone.
func (o *outputFlags) sumUp(cmd *cobra.Command) error {
	all := slices.Concat(o.results, o.unshown)
	switch {
	case len(all) == 1:
	case !o.json && !o.quiet && !o.files().takeStdout():
		return report.Overview(cmd.OutOrStdout(), all, styleOf(cmd.OutOrStdout()))
	case report.Unplanned(all) != "":
		cmd.PrintErrln(report.Unplanned(all))
	}
	return nil
}

// finish writes the files, and returns the exit code of the first result that has no plan.
func (o *outputFlags) finish(cmd *cobra.Command) error {
	if len(o.results) == 0 {
		return nil
	}
	if err := errors.Join(o.files().save(cmd), o.sumUp(cmd)); err != nil {
		return err
	}
	for _, result := range o.results {
		switch result.Plan.Status {
		case trim.Optimal, trim.Feasible:
		case trim.Infeasible:
			return exitError{code: exitInfeasible}
		case trim.Unknown:
			return exitError{code: exitNoPlan}
		case trim.Rejected:
			return exitError{code: exitBadInput}
		case trim.Failed:
			return exitError{code: exitFault}
		}
	}
	return nil
}

func styleOf(out io.Writer) report.Style {
	file, ok := out.(*os.File)
	if !ok {
		return report.Style{}
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return report.Style{}
	}
	return report.Style{Columns: columns, Colour: os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}
