//go:build unix

package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// outcome is one solve.
type outcome struct {
	plan *trim.Plan
	time time.Duration // of the processor
}

func (o outcome) proved() bool {
	return o.plan.Status == trim.Optimal || o.plan.Status == trim.Infeasible
}

// trial is one case on one seed.
type trial struct {
	defaults outcome
	variants []outcome
}

// comparison is a variant against the defaults, over some trials.
type comparison struct {
	better, worse int     // trials, by profit. Any plan is better than none
	plans, proofs int     // more than the defaults have
	changeSum     float64 // of the profit in per cent, over the trials where both have a plan
	bothPlanned   int

	ownTime, defaultTime time.Duration // over the trials that both prove
}

func (c *comparison) add(defaults, own outcome) {
	c.plans += count(own.plan.Status.HasPlan()) - count(defaults.plan.Status.HasPlan())
	c.proofs += count(own.proved()) - count(defaults.proved())
	if own.proved() && defaults.proved() {
		c.ownTime += own.time
		c.defaultTime += defaults.time
	}
	order := count(own.plan.Status.HasPlan()) - count(defaults.plan.Status.HasPlan())
	if own.plan.Status.HasPlan() && defaults.plan.Status.HasPlan() {
		order = own.plan.Profit.Cmp(defaults.plan.Profit)
		c.changeSum += percentChange(defaults.plan.Profit.Float64(), own.plan.Profit.Float64())
		c.bothPlanned++
	}
	c.better += count(order > 0)
	c.worse += count(order < 0)
}

// percentChange is relative to the larger amount, so that a profit near 0 cannot swamp a mean.
func percentChange(from, to float64) float64 {
	if from == to {
		return 0
	}
	return 100 * (to - from) / max(math.Abs(from), math.Abs(to))
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// String names only what differs, but always gives the time of the proofs.
func (c *comparison) String() string {
	var parts []string
	if c.better+c.worse > 0 {
		mean := c.changeSum / float64(max(1, c.bothPlanned))
		parts = append(parts, fmt.Sprintf("%+.3f %% (%d↑ %d↓)", mean, c.better, c.worse))
	}
	if c.plans != 0 {
		parts = append(parts, fmt.Sprintf("plans %+d", c.plans))
	}
	if c.proofs != 0 {
		parts = append(parts, fmt.Sprintf("proofs %+d", c.proofs))
	}
	if len(parts) == 0 {
		parts = append(parts, "=")
	}
	if c.defaultTime > 0 {
		parts = append(parts, fmt.Sprintf("%.1f×", c.ownTime.Seconds()/c.defaultTime.Seconds()))
	}
	return strings.Join(parts, ", ")
}

func printHeader(out io.Writer, variants []variant) {
	cells := []string{"Cases", "Proved"}
	for _, v := range variants {
		cells = append(cells, v.name)
	}
	printCells(out, cells)
	fmt.Fprintln(out, strings.Repeat("|---", len(cells))+"|")
}

// printRow compares each variant with the defaults over one folder's trials.
func printRow(out io.Writer, folder string, trials []trial) {
	proved := 0
	comparisons := make([]comparison, len(trials[0].variants))
	for _, t := range trials {
		proved += count(t.defaults.proved())
		for k, own := range t.variants {
			comparisons[k].add(t.defaults, own)
		}
	}
	cells := []string{folder, fmt.Sprintf("%d of %d", proved, len(trials))}
	for _, c := range comparisons {
		cells = append(cells, c.String())
	}
	printCells(out, cells)
}

func printCells(out io.Writer, cells []string) {
	fmt.Fprintln(out, "| "+strings.Join(cells, " | ")+" |")
}
