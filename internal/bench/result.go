package bench

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/trim"
)

// Result is one entrant on one case. Its plan is never nil.
type Result struct {
	cases.Case
	Entrant string
	Measurement
}

// Results are in the order of the run.
type Results []Result

// fault names what cannot be right about a result, if anything.
func (r Result) fault() string {
	switch plan := r.Plan; {
	case plan.Status == trim.Failed:
		return plan.Reason
	case r.Best == nil:
	case plan.Status == trim.Infeasible:
		return fmt.Sprintf("called infeasible, but a plan earns %s", r.Best)
	case plan.Bound != nil && plan.Bound.Cmp(*r.Best) < 0:
		return fmt.Sprintf("the bound %s is below the known profit %s", plan.Bound, r.Best)
	case r.Proven && plan.Status.HasPlan() && plan.Profit.Cmp(*r.Best) > 0:
		return fmt.Sprintf("the profit %s is above the proven optimum %s", plan.Profit, r.Best)
	}
	return ""
}

// Err reports whether a solve failed or contradicted a known value.
func (all Results) Err() error {
	faults := 0
	for _, r := range all {
		if r.fault() != "" {
			faults++
		}
	}
	if faults > 0 {
		return fmt.Errorf("%d of %d results are in error", faults, len(all))
	}
	return nil
}

// figures are a result as text; each is empty where there is nothing to give.
type figures struct {
	profit, best, above, bound, gap, open, rolls, settings, first, seconds, nodes, memory string
}

func (r Result) figures() figures {
	plan := r.Plan
	f := figures{seconds: fmt.Sprintf("%.3f", r.Time.Seconds()), nodes: strconv.FormatInt(plan.Nodes, 10)}
	if r.Best != nil {
		f.best = r.Best.String()
	}
	if plan.Bound != nil {
		f.bound = plan.Bound.String()
	}
	if plan.Gap != nil {
		f.gap = fmt.Sprintf("%.3f", 100**plan.Gap)
	}
	if changes, known := r.changesOpen(); known {
		f.open = fmt.Sprintf("%.2f", changes)
	}
	if r.PeakMemory > 0 {
		f.memory = megabytes(r.PeakMemory)
	}
	if plan.Status.HasPlan() {
		f.profit = plan.Profit.String()
		f.first = fmt.Sprintf("%.3f", r.FirstPlan.Seconds())
		f.rolls = strconv.Itoa(plan.Rolls)
		f.settings = strconv.Itoa(min(plan.Rolls, plan.Changes+1))
		if r.Best != nil {
			f.above = plan.Profit.Sub(*r.Best).String()
		}
	}
	return f
}

// changesOpen returns the gap in changes, where they cost money. The gap in per cent hides it under the revenue.
func (r Result) changesOpen() (float64, bool) {
	price := report.ChangePrice(r.Batch)
	if price.IsZero() || r.Plan.Gap == nil {
		return 0, false
	}
	return r.Plan.Bound.Sub(r.Plan.Profit).Float64() / price.Float64(), true
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f", float64(bytes)/1e6) }

// shown quotes a file's name if it could steer a terminal or start a spreadsheet formula.
func shown(name string) string {
	if strings.IndexAny(name, "=+-@") == 0 || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}

// WriteCSV writes a row for each result.
func (all Results) WriteCSV(w io.Writer) error {
	rows := [][]string{{
		"set", "case", "solver", "status", "profit", "best_known", "above_best", "bound", "gap_percent",
		"rolls", "settings", "first_plan_seconds", "seconds", "nodes", "peak_megabytes", "error", "changes_open",
	}}
	for _, r := range all {
		f := r.figures()
		rows = append(rows, []string{
			shown(r.Set), shown(r.Name), r.Entrant, string(r.Plan.Status), f.profit, f.best, f.above, f.bound, f.gap,
			f.rolls, f.settings, f.first, f.seconds, f.nodes, f.memory, r.fault(), f.open,
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (r Result) savePlan(root string) error {
	if root == "" {
		return nil
	}
	data, err := json.Marshal(r.Plan)
	if err != nil {
		return err
	}
	dir := filepath.Join(root, r.Entrant, r.Set)
	if err := os.MkdirAll(dir, 0o777); err != nil { //nolint:gosec // the user's umask decides
		return err
	}
	return os.WriteFile(filepath.Join(dir, r.Name+".json"), append(data, '\n'), 0o666) //nolint:gosec // as above
}
