package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/trim"
)

// notable is the loss above which the summary counts a trial.
const notable = 0.01

// printSummary prints a row for each relation. Its losses are over the trials that have a plan.
func printSummary(out io.Writer, findings []finding) {
	losses := map[string][]float64{}
	for _, f := range findings {
		losses[f.relation] = append(losses[f.relation], f.loss)
	}
	fmt.Fprintf(out, "| Relation | Trials | No plan | Lose over %g %% | Mean loss | Worst |\n|---|---|---|---|---|---|\n", 100*notable)
	for _, relation := range slices.Sorted(maps.Keys(losses)) {
		var unplanned, losing int
		var sum, worst float64
		for _, loss := range losses[relation] {
			if math.IsInf(loss, 1) {
				unplanned++
				continue
			}
			if loss > notable {
				losing++
			}
			sum += loss
			worst = max(worst, loss)
		}
		trials := len(losses[relation])
		mean := sum / float64(max(1, trials-unplanned))
		fmt.Fprintf(out, "| %s | %d | %d | %d | %s | %s |\n", relation, trials, unplanned, losing, percent(mean), percent(worst))
	}
}

func printOffenders(out io.Writer, findings []finding) {
	if len(findings) == 0 {
		return
	}
	fmt.Fprint(out, "\n| Book | Relation | Loss | Profit | Known | Orders | Stocks | Works |\n|---|---|---|---|---|---|---|---|\n")
	for _, f := range findings {
		loss := "no plan"
		profit := string(f.plan.Status)
		if f.plan.Status.HasPlan() {
			loss = percent(f.loss)
			profit = f.plan.Profit.Round(0).String()
		}
		fmt.Fprintf(out, "| %d | %s | %s | %s | %s | %d | %d | %s |\n",
			f.seed, f.relation, loss, profit, f.known.Round(0), len(f.batch.Orders), len(f.batch.Stock), describe(f.seed))
	}
}

func percent(share float64) string { return fmt.Sprintf("%.2f %%", 100*share) }

// describe lists the measure and the traits of a works.
func describe(seed uint64) string {
	works := books.NewWorks(seed)
	words := []string{string(cmp.Or(works.Measure, trim.Measure("rolls")))}
	for _, trait := range works.Traits {
		words = append(words, string(trait))
	}
	return strings.Join(words, " ")
}
