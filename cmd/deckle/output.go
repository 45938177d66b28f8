package main

import (
	"encoding/json"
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
	json    bool
	results []report.Result
}

func (o *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.json, "json", false, "print each plan as one line of JSON")
}

// write prints one result. The batch is nil if it could not be read.
func (o *outputFlags) write(cmd *cobra.Command, batch *trim.Batch, plan *trim.Plan) error {
	return o.writeResult(cmd, report.NewResult(batch, plan))
}

func (o *outputFlags) writeResult(cmd *cobra.Command, result report.Result) error {
	out := cmd.OutOrStdout()
	o.results = append(o.results, result)
	if o.json {
		return json.NewEncoder(out).Encode(result.Plan)
	}
	if len(o.results) > 1 {
		fmt.Fprintln(out)
	}
	return report.Text(out, result, styleOf(out))
}

// finish returns the exit code of the first result that has no plan.
func (o *outputFlags) finish(*cobra.Command) error {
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
