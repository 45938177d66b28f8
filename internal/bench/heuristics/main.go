//go:build unix

// Command heuristics shows what a change to the solver's parameters is worth. It solves each
// case with the default parameters and with each variant, on several seeds, and prints a table.
// By default the variants switch off each heuristic in turn.
//
// Solves are limited by work, so their plans and proofs are the same on any machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/internal/solve/auto/effort"
)

type config struct {
	seeds    uint64
	work     time.Duration
	only     string
	variants []variant
}

func main() {
	var c config
	flag.Uint64Var(&c.seeds, "seeds", 3, "the `NUMBER` of seeds for each case")
	flag.DurationVar(&c.work, "work", 2*time.Second, "the work of each solve, as the `TIME` that it roughly takes")
	flag.StringVar(&c.only, "only", "", "run only the cases whose names match `REGEXP`")
	const varyUsage = "a variant, as `FIELD=VALUE` of auto.Params, such as LNS.Refill.MaxWidth=50; repeat it for more"
	flag.Func("vary", varyUsage, func(text string) error {
		v, err := parseVariant(text)
		c.variants = append(c.variants, v)
		return err
	})
	flag.Parse()
	if c.variants == nil {
		c.variants = withoutEachHeuristic()
	}
	if err := c.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "heuristics:", err)
		os.Exit(1)
	}
}

// run prints each solve on standard error, and a row of the table as each folder ends.
func (c *config) run(folders []string) error {
	if len(folders) == 0 || c.seeds == 0 || c.work < time.Millisecond {
		return errors.New("name a folder of batches, such as examples/cases/mill, and allow one seed and 1ms at least")
	}
	library, err := deps.FindHiGHS(os.Getenv("DECKLE_HIGHS_LIBRARY"))
	if err != nil {
		return err
	}
	if err := highs.Load(library); err != nil {
		return err
	}
	selected, err := cases.Select(folders, c.only)
	if err != nil {
		return err
	}
	printHeader(os.Stdout, c.variants)
	var folder []trial
	for k, one := range selected {
		for seed := range c.seeds {
			t, err := c.try(one, seed)
			if err != nil {
				return fmt.Errorf("%s/%s, seed %d: %w", one.Set, one.Name, seed, err)
			}
			folder = append(folder, t)
		}
		if k+1 == len(selected) || selected[k+1].Set != one.Set {
			printRow(os.Stdout, one.Set, folder)
			folder = nil
		}
	}
	return nil
}

// try solves one case on one seed, with the defaults and with each variant.
func (c *config) try(one cases.Case, seed uint64) (trial, error) {
	var t trial
	var err error
	t.defaults, err = c.solve(one, seed, variant{name: "defaults"})
	if err != nil {
		return t, err
	}
	for _, v := range c.variants {
		result, err := c.solve(one, seed, v)
		if err != nil {
			return t, err
		}
		t.variants = append(t.variants, result)
	}
	return t, nil
}

func (c *config) solve(one cases.Case, seed uint64, v variant) (outcome, error) {
	params, err := v.params()
	if err != nil {
		return outcome{}, err
	}
	params.Seed = seed
	params.WorkLimit = c.work.Milliseconds() * effort.Millisecond
	var dropped error
	options := solve.Options{
		Params:      params,
		KeepOrder:   true,
		Unexplained: true,
		OnDropped:   func(cause error) { dropped = cause },
	}
	start := processorTime()
	plan, err := solve.Solve(context.Background(), one.Batch, options, nil)
	if err != nil {
		return outcome{}, err
	}
	result := outcome{plan: plan, time: processorTime() - start}
	fmt.Fprintf(os.Stderr, "%s/%s\t%d\t%s\t%s\t%s\t%.3f\n", one.Set, one.Name, seed, v.name, plan.Status, plan.Profit, result.time.Seconds())
	return result, dropped
}

// processorTime returns what this process has used so far. Other load on the machine disturbs that less than the clock.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
