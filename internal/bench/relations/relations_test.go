package main

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/bench/books"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// earns fails the test unless some patterns are a plan of a batch, with at least this profit.
func earns(t *testing.T, name string, b *trim.Batch, patterns []trim.Pattern, least trim.Decimal) {
	t.Helper()
	if err := b.Validate(); err != nil {
		t.Fatalf("%s of %s: %v", name, b.ID, err)
	}
	plan, err := trim.Price(b, patterns)
	if err == nil {
		err = trim.Check(b, plan)
	}
	if err != nil {
		t.Fatalf("%s of %s: %v", name, b.ID, err)
	}
	if plan.Profit.Cmp(least) < 0 {
		t.Errorf("%s of %s earns %s, less than %s", name, b.ID, plan.Profit, least)
	}
}

func TestEveryRelationHoldsForAGivenPlan(t *testing.T) {
	const seeds = 60
	pairs := 0
	for seed := range uint64(seeds) {
		works := books.NewWorks(seed)
		book := works.Book(0)
		plan := simplePlan(book)
		if plan == nil {
			continue
		}
		for _, v := range variants {
			earns(t, v.name, v.of(book, seed), plan.Patterns, plan.Profit)
		}
		second := works.Book(1)
		if other := simplePlan(second); other != nil {
			pairs++
			both, lostChanges := joined(book, second)
			earns(t, "joined", both, slices.Concat(plan.Patterns, other.Patterns), plan.Profit.Add(other.Profit).Sub(lostChanges))
		}
	}
	if pairs < seeds/3 {
		t.Errorf("first fit plans both books of only %d works", pairs)
	}
}

func TestOffendersComeWorstFirstAndCanBeReadBack(t *testing.T) {
	book := books.NewWorks(1).Book(0)
	known := trim.NewDecimal(100, 0)
	earning := func(profit int64) *trim.Plan {
		return &trim.Plan{Status: trim.Feasible, Profit: trim.NewDecimal(profit, 0)}
	}
	worst := offenders([]finding{
		newFinding("less", 1, book, earning(90), known),
		newFinding("more", 1, book, earning(110), known),
		newFinding("none", 1, book, &trim.Plan{Status: trim.Unknown}, known),
	}, 5)
	if len(worst) != 2 || !math.IsInf(worst[0].loss, 1) || worst[1].loss != 0.1 {
		t.Fatalf("the offenders are %+v", worst)
	}
	folder := t.TempDir()
	if err := write(folder, worst); err != nil {
		t.Fatal(err)
	}
	if read := solvetest.BatchFile(t, folder+"/book-1-none.json"); len(read.Orders) != len(book.Orders) {
		t.Errorf("the file has %d orders of %d", len(read.Orders), len(book.Orders))
	}
}

func TestARunRepeats(t *testing.T) {
	solvetest.LoadHiGHS(t)
	c := config{first: 2, books: 1, work: 5 * time.Millisecond, worst: 5}
	var first, second strings.Builder
	for _, out := range []io.Writer{&first, &second} {
		if err := c.run(out, io.Discard); err != nil {
			t.Fatal(err)
		}
	}
	if first.String() != second.String() || !strings.Contains(first.String(), "| shuffled | 1 |") {
		t.Errorf("two runs print\n%s\nand\n%s", &first, &second)
	}
}
