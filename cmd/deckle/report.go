package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newReportCommand) }

// scopeFlags selects batches by production day and labels.
type scopeFlags struct {
	from, to string
	labels   []string
}

func (s *scopeFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.from, "from", "", "the first `DATE` of production: 2026-06-01, 2026-06 or 2026")
	cmd.Flags().StringVar(&s.to, "to", "", "the last `DATE`, included; a month or a year counts to its end")
	cmd.Flags().StringArrayVar(&s.labels, "label", nil, "only batches with the label `KEY=VALUE`; repeat it to demand several")
}

func (s *scopeFlags) parse() (manual.Scope, error) {
	scope, err := manual.ParseScope(s.from, s.to, s.labels)
	if err != nil {
		return scope, badInput(err)
	}
	return scope, nil
}

func newReportCommand() *cobra.Command {
	var selection scopeFlags
	var by, html, csv, xlsx string
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Compare trim with manual planning, over time",
		Long: "Set Deckle's trim against the manual figures for the same batches, weighted by material.\n" +
			"It also lists the saving in material and money, trim as cut, the orders left short, the trim by machine,\n" +
			"the worst trim and the widest open gaps.",
		Example: `  deckle report
  deckle report --from 2026 --label machine=PM2 --html pm2.html
  deckle report --by label:grade --xlsx grades.xlsx`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			scope, err := selection.parse()
			if err != nil {
				return err
			}
			step, err := manual.ParseStep(by)
			if err != nil {
				return badInput(err)
			}
			var study *manual.Study
			files := outputFiles{
				{"html", html, "report", func(w io.Writer) error { return report.StudyHTML(w, study) }},
				{"csv", csv, "table", func(w io.Writer) error { return report.StudyCSV(w, study) }},
				{"xlsx", xlsx, "workbook", func(w io.Writer) error { return report.StudyXLSX(w, study) }},
			}
			if err := files.check(nil); err != nil {
				return err
			}
			return withStore(cmd, func(db *store.Store) error {
				study, err = db.Study(cmd.Context(), scope, step)
				if err != nil {
					return err
				}
				if html == "" && csv == "" && xlsx == "" {
					return report.StudyText(cmd.OutOrStdout(), study, styleOf(cmd.OutOrStdout()))
				}
				return files.save(cmd)
			})
		},
	}
	selection.register(cmd)
	cmd.Flags().StringVar(&by, "by", string(manual.Month), "the `STEP` to group by: day, week, month, year, or label:KEY")
	cmd.Flags().StringVar(&html, "html", "", "write the report with its charts to `FILE`")
	cmd.Flags().StringVar(&csv, "csv", "", "write the table of periods to `FILE`")
	cmd.Flags().StringVar(&xlsx, "xlsx", "", "write every table to `FILE` as an Excel workbook")
	return cmd
}
