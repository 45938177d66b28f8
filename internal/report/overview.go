package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
)

// batchesNamed is how many batches without a plan are named before they are only counted.
const batchesNamed = 8

// Overview ends a run of several batches with a line for each, so that the last
// one's verdict is not taken for that of all.
func Overview(w io.Writer, results []Result, style Style) error {
	out := bufio.NewWriter(w)
	g := newGrid("Batch", ">Rolls", ">Changes", ">Trim", "Result")
	for _, r := range results {
		if p := r.Plan; p.Status.HasPlan() {
			g.add(r.name(), strconv.Itoa(p.Rolls), strconv.Itoa(p.Changes), percent(p.TrimPercent), r.proof())
		} else {
			g.add(r.name(), "", "", "", r.proof())
		}
	}
	fmt.Fprintln(out)
	g.compact().print(out)
	fmt.Fprintln(out)
	if missing := Unplanned(results); missing != "" {
		fmt.Fprintln(out, style.paint(red, missing))
	} else {
		fmt.Fprintf(out, "All %d batches have a plan.\n", len(results))
	}
	return out.Flush()
}

// Unplanned names the batches that have no plan, or is empty.
func Unplanned(results []Result) string {
	var names []string
	for _, r := range results {
		if !r.Plan.Status.HasPlan() {
			names = append(names, shorten(r.name(), longestCell))
		}
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("No plan for %d of %d batches: %s.", len(names), len(results), firstFew(names, batchesNamed))
}
