package bench

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// total adds up one entrant's results on one set.
type total struct {
	set, entrant                 string
	cases, plans, proved, errors int
	known, reached               int // cases with a best known profit; those at or above it
	gaps                         int
	gapSum                       float64
	opens                        int
	openSum                      float64
	time, slowestFirstPlan       time.Duration
	peakMemory                   int64
}

func (t *total) add(r Result) {
	plan := r.Plan
	count := func(counter *int, condition bool) {
		if condition {
			*counter++
		}
	}
	t.cases++
	count(&t.plans, plan.Status.HasPlan())
	count(&t.proved, plan.Status == trim.Optimal || plan.Status == trim.Infeasible)
	count(&t.errors, r.fault() != "")
	count(&t.known, r.Best != nil)
	count(&t.reached, r.Best != nil && plan.Status.HasPlan() && plan.Profit.Cmp(*r.Best) >= 0)
	if plan.Gap != nil {
		t.gaps++
		t.gapSum += *plan.Gap
	}
	if changes, known := r.changesOpen(); known {
		t.opens++
		t.openSum += changes
	}
	t.time += r.Time
	t.slowestFirstPlan = max(t.slowestFirstPlan, r.FirstPlan)
	t.peakMemory = max(t.peakMemory, r.PeakMemory)
}

func (t *total) String() string {
	parts := []string{fmt.Sprintf("%d of %d with a plan", t.plans, t.cases), fmt.Sprintf("%d proved", t.proved)}
	if t.known > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d at or above the best known", t.reached, t.known))
	}
	if t.gaps > 0 {
		mean := fmt.Sprintf("mean gap %.3f %%", 100*t.gapSum/float64(t.gaps))
		if t.gaps < t.cases {
			mean += fmt.Sprintf(" (of %d)", t.gaps)
		}
		parts = append(parts, mean)
	}
	if t.opens > 0 {
		parts = append(parts, fmt.Sprintf("%.2f changes open on average", t.openSum/float64(t.opens)))
	}
	if t.plans > 0 {
		parts = append(parts, fmt.Sprintf("slowest first plan %.3f s", t.slowestFirstPlan.Seconds()))
	}
	parts = append(parts, fmt.Sprintf("total %.3f s", t.time.Seconds()))
	if t.peakMemory > 0 {
		parts = append(parts, "peak "+megabytes(t.peakMemory)+" MB")
	}
	if t.errors > 0 {
		parts = append(parts, fmt.Sprintf("%d IN ERROR", t.errors))
	}
	return fmt.Sprintf("%s, %s: %s", shown(t.set), t.entrant, strings.Join(parts, ", "))
}

// totals returns each set's totals, in the order of the entrants.
func (all Results) totals() [][]*total {
	var sets [][]*total
	for _, r := range all {
		s := slices.IndexFunc(sets, func(set []*total) bool { return set[0].set == r.Set })
		if s < 0 {
			s = len(sets)
			sets = append(sets, nil)
		}
		e := slices.IndexFunc(sets[s], func(t *total) bool { return t.entrant == r.Entrant })
		if e < 0 {
			e = len(sets[s])
			sets[s] = append(sets[s], &total{set: r.Set, entrant: r.Entrant})
		}
		sets[s][e].add(r)
	}
	return sets
}

// summarise gives each set's totals, and the first entrant's time against each other's.
func (all Results) summarise(out io.Writer) error {
	var text strings.Builder
	for _, set := range all.totals() {
		fmt.Fprintln(&text)
		for _, t := range set {
			fmt.Fprintln(&text, t)
		}
		for _, other := range set[1:] {
			ratio := set[0].time.Seconds() / other.time.Seconds()
			fmt.Fprintf(&text, "%s: %s takes %.3g of the time of %s", shown(other.set), set[0].entrant, ratio, other.entrant)
			if ratio < 0.5 {
				fmt.Fprintf(&text, " (1/%.1f)", 1/ratio)
			}
			fmt.Fprintln(&text)
		}
	}
	_, err := io.WriteString(out, text.String())
	return err
}
