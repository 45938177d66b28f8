// Command relations looks for cliffs in the solver. It generates irregular books, and tries relations
// that the profits of a good solver nearly keep:
//
//   - Two unrelated books in one batch earn what they earn apart.
//   - More freedom never earns less.
//   - Neither the order of the rows nor a harmless extra order matters.
//   - There is a plan within a second wherever first fit gives one.
//
// It prints the worst offenders. Solves are limited by work, so the result is the same on any machine.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/highs"
)

type config struct {
	first  uint64
	books  uint64
	work   time.Duration
	worst  int
	folder string
}

func main() {
	var c config
	flag.Uint64Var(&c.first, "first", 1, "the `SEED` of the first book")
	flag.Uint64Var(&c.books, "books", 30, "the `NUMBER` of books, each of which takes up to 12 solves")
	flag.DurationVar(&c.work, "work", time.Second, "the work of each solve, as the `TIME` that it roughly takes")
	flag.IntVar(&c.worst, "worst", 15, "the `NUMBER` of offenders to print")
	flag.StringVar(&c.folder, "write", "", "write those offenders to `FOLDER`, for 'deckle bench'")
	flag.Parse()
	library, err := deps.FindHiGHS(os.Getenv("DECKLE_HIGHS_LIBRARY"))
	if err == nil {
		err = highs.Load(library)
	}
	if err == nil {
		err = c.run(os.Stdout, os.Stderr)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "relations:", err)
		os.Exit(1)
	}
}

// run fails on a wrong bound or a dropped plan, which are bugs, but not on a loss.
func (c *config) run(out, progress io.Writer) error {
	if c.books == 0 || c.work < time.Millisecond || c.worst < 0 {
		return errors.New("allow one book and 1ms at least, and no negative number of offenders")
	}
	var findings []finding
	var faults []error
	for seed := c.first; seed < c.first+c.books; seed++ {
		t := trial{seed: seed, work: c.work}
		start := time.Now()
		t.run()
		fmt.Fprintf(progress, "book %d\t%.1f s\t%s\n", seed, time.Since(start).Seconds(), describe(seed))
		findings = append(findings, t.findings...)
		faults = append(faults, t.faults...)
	}
	worst := offenders(findings, c.worst)
	printSummary(out, findings)
	printOffenders(out, worst)
	if c.folder != "" {
		faults = append(faults, write(c.folder, worst))
	}
	return errors.Join(faults...)
}

// offenders returns the findings with the greatest losses.
func offenders(findings []finding, most int) []finding {
	losing := slices.DeleteFunc(slices.Clone(findings), func(f finding) bool { return f.loss == 0 })
	slices.SortStableFunc(losing, func(a, b finding) int { return cmp.Compare(b.loss, a.loss) })
	return losing[:min(most, len(losing))]
}

// write saves the batches of some findings, with the profits that they are known to allow.
func write(folder string, findings []finding) error {
	const ownerOnly = 0o600
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	expected := []byte("case,profit,proven\n")
	for _, f := range findings {
		b := *f.batch
		b.ID = fmt.Sprintf("book-%d-%s", f.seed, f.relation)
		expected = fmt.Appendf(expected, "%s,%s,no\n", b.ID, f.known)
		if err := os.WriteFile(filepath.Join(folder, b.ID+".json"), b.Canonical(), ownerOnly); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(folder, "expected.csv"), expected, ownerOnly)
}
