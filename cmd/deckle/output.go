package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/trim"
)

// outputFlags shows results the same way for every command that has some.
// Call write as each result arrives, and finish once after the last.
type outputFlags struct {
	json, quiet     bool
	html, csv, xlsx string
	results         []report.Result
}

func (o *outputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.json, "json", false, "print each plan as one line of JSON")
	flags.BoolVar(&o.quiet, "quiet", false, "do not print the cutting list")
	flags.StringVar(&o.html, "html", "", "write the cutting sheet to `FILE`, to view or print")
	flags.StringVar(&o.csv, "csv", "", "write the cutting list to `FILE` as CSV")
	flags.StringVar(&o.xlsx, "xlsx", "", "write the cutting list to `FILE` as an Excel workbook")
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if machine := cmd.Flags().Lookup("machine"); machine != nil {
			args = append([]string{machine.Value.String()}, args...)
		}
		if err := o.files().check(args); err != nil {
			return err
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
		{"csv", o.csv, "cutting list", func(w io.Writer) error { return report.CSV(w, o.results) }},
		{"xlsx", o.xlsx, "workbook", func(w io.Writer) error { return report.XLSX(w, o.results) }},
	}
}

// write prints one result. The batch is nil if it could not be read.
func (o *outputFlags) write(cmd *cobra.Command, batch *trim.Batch, plan *trim.Plan) error {
	return o.writeResult(cmd, report.NewResult(batch, plan))
}

func (o *outputFlags) writeResult(cmd *cobra.Command, result report.Result) error {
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

// finish writes the files, and returns the exit code of the first result that has no plan.
func (o *outputFlags) finish(cmd *cobra.Command) error {
	if len(o.results) == 0 {
		return nil
	}
	if err := o.files().save(cmd); err != nil {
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
