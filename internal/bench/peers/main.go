//go:build linux

// Command peers benchmarks Deckle against packingsolver: the same batches, the
// same time limit and one and the same core.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/deckle/deckle/internal/bench"
	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/trim"
)

var (
	limit    = flag.Duration("time-limit", 10*time.Second, "for each solve")
	only     = flag.String("only", "", "run the cases whose names match this regular expression")
	solvers  = flag.String("solvers", "auto,packingsolver,packingsolver-cg", "which to run; -cg is with column generation")
	csvPath  = flag.String("csv", "", "write the results to this file")
	packages = flag.String("packages", ".deps", "the folder to install packingsolver in")
)

func main() {
	isolate.RunIfChild()
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if flag.NArg() == 0 {
		return errors.New("name a folder of cases")
	}
	selected, err := cases.Select(flag.Args(), *only)
	if err != nil {
		return err
	}
	entrants, err := chooseEntrants(ctx)
	if err != nil {
		return err
	}
	if err := keepToOneCore(); err != nil {
		return err
	}
	results, err := bench.Benchmark{Cases: selected, Entrants: entrants, TimeLimit: *limit}.Run(ctx, os.Stdout)
	if err != nil {
		return err
	}
	if better := betterMode(results); better != "" {
		fmt.Println("The better mode, by proofs and then time, is", better)
	}
	return errors.Join(saveCSV(results), results.Err())
}

func chooseEntrants(ctx context.Context) ([]bench.Entrant, error) {
	library, err := deps.FindHiGHS(os.Getenv("DECKLE_HIGHS_LIBRARY"))
	if err != nil {
		return nil, err
	}
	interpreter, err := preparePython(ctx, *packages)
	if err != nil {
		return nil, err
	}
	all := []bench.Entrant{
		bench.Deckle(isolate.Config{Library: library}, trim.Auto, 1),
		packingsolver(interpreter, "packingsolver", false),
		packingsolver(interpreter, "packingsolver-cg", true),
	}
	var chosen []bench.Entrant
	for name := range strings.SplitSeq(*solvers, ",") {
		i := slices.IndexFunc(all, func(e bench.Entrant) bool { return e.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no solver %q; see -help", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

// keepToOneCore restarts the program on the last of its cores. Affinity belongs
// to a thread, so only a new start gives it to every thread and child.
func keepToOneCore() error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var cores unix.CPUSet
	if err := unix.SchedGetaffinity(0, &cores); err != nil {
		return err
	}
	if cores.Count() == 1 {
		return nil
	}
	for core := 0; cores.Count() > 1; core++ {
		cores.Clear(core)
	}
	if err := unix.SchedSetaffinity(0, &cores); err != nil {
		return err
	}
	return unix.Exec("/proc/self/exe", os.Args, os.Environ())
}

// betterMode returns "" unless both modes ran.
func betterMode(results bench.Results) string {
	proved := map[string]int{}
	took := map[string]time.Duration{}
	for _, r := range results {
		took[r.Entrant] += r.Time
		if r.Plan.Status == trim.Optimal {
			proved[r.Entrant]++
		}
	}
	modes := []string{"packingsolver", "packingsolver-cg"}
	if took[modes[0]] == 0 || took[modes[1]] == 0 {
		return ""
	}
	return slices.MinFunc(modes, func(a, b string) int { return cmp.Or(proved[b]-proved[a], cmp.Compare(took[a], took[b])) })
}

func saveCSV(results bench.Results) error {
	if *csvPath == "" {
		return nil
	}
	file, err := os.Create(*csvPath)
	if err != nil {
		return err
	}
	return errors.Join(results.WriteCSV(file), file.Close())
}
