package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/trim"
)

// having records so many rolls of the pattern at a position as cut.
func having(r Result, position, rolls int) Result {
	r.Revision = 1
	p := r.Plan.Patterns[position-1]
	p.Rolls = rolls
	entry := cuts.NewEntry(r.Batch, p)
	entry.Revision = 1
	entry.Position = position
	r.Record = append(slices.Clip(r.Record), entry)
	return r
}

// underWay has cut its last pattern, out of turn, and three of the four rolls of its first.
func underWay(t *testing.T) Result { return having(having(threePatterns(t), 3, 1), 1, 3) }

func floorSheetOf(machine string, results ...Result) func(io.Writer) error {
	return func(w io.Writer) error { return FloorSheet(w, results, machine) }
}

func TestSheetsDoNotAskForCutRollsAgain(t *testing.T) {
	tab := localtest.Browser(t)
	r := underWay(t)
	for name, render := range map[string]func(io.Writer) error{
		"planner-under-way": func(w io.Writer) error { return HTML(w, []Result{r}) },
		"floor-under-way":   floorSheetOf("", r),
	} {
		t.Run(name, func(t *testing.T) {
			found, _ := view(tab, t, render)
			toCut, err := chromedp.Run(tab, chromedp.Evaluate[[]string](`[...document.querySelectorAll(".run")].map(run =>
				run.querySelector(".ordinal").innerText + ": " + run.querySelector(".length").innerText)`))
			must(t, err)
			if diff := cmp.Diff([]string{"1: 1 roll of wide (3600)", "2: 1 roll of wide (3600)"}, toCut); diff != "" {
				t.Errorf("to cut (-want +got):\n%s", diff)
			}
			_, done, _ := strings.Cut(found.Text, "Already cut")
			expectWords(t, done, "1\t3 rolls of wide", "3\t1 roll of 3000")
			expectWords(t, found.Text, "3 of 4 already cut", "PM2")
		})
	}
}

func expectWords(t *testing.T, text string, says ...string) {
	t.Helper()
	for _, words := range says {
		if !strings.Contains(text, words) {
			t.Errorf("%q is not in:\n%s", words, text)
		}
	}
}

func TestFloorSheetHasTheWorkFirstAndNoMoney(t *testing.T) {
	tab := localtest.Browser(t)
	for _, c := range []struct {
		name         string
		render       func(io.Writer) error
		runs, sheets int // sheets at most
		says         string
	}{
		{"floor-three", floorSheetOf("", threePatterns(t)), 3, 1, "PM2\n\nbatch pm2-0601"},
		{"floor-coils", floorSheetOf("", coils(t)), 2, 1, "line 1"},
		{"floor-machines", floorSheetOf("", shift(t)), 4, 2, "3 sets"},
		{"floor-one-machine", floorSheetOf("rewinder", shift(t)), 1, 1, "rewinder"},
		{"floor-idle", floorSheetOf("spare", shift(t)), 0, 1, "nothing to cut"},
		{"floor-finished", floorSheetOf("", having(unpriced(t, ""), 1, 3)), 0, 1, "Nothing is left to cut"},
		{"floor-awkward", floorSheetOf("", awkward(t), infeasible()), 3, 5, "This batch has no plan"},
		{"floor-alternative", floorSheetOf("", chosen(t, withAlternatives(t, 5, 3, 2, 0), 2)), 3, 1, "alternative 2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			found, sheets := view(tab, t, c.render)
			if found.Runs != c.runs || sheets > c.sheets {
				t.Errorf("%d runs on %d sheets, want %d on at most %d", found.Runs, sheets, c.runs, c.sheets)
			}
			expectWords(t, found.Text, c.says)
			for _, money := range []string{"eur", "profit", "earns", "revenue", "cost", "worth", "by hand"} {
				if strings.Contains(strings.ToLower(found.Text), money) {
					t.Errorf("the sheet says %q", money)
				}
			}
			if c.runs > 0 && strings.Index(found.Text, "Cut in this order") > strings.Index(found.Text, "Orders") {
				t.Error("the orders come before the work")
			}
		})
	}
}

func TestExportsAndTextShowCutRollsAsCut(t *testing.T) {
	r := underWay(t)
	rows, err := csv.NewReader(strings.NewReader(rendered(t, func(w io.Writer) error { return CSV(w, []Result{r}) }))).ReadAll()
	must(t, err)
	var got []string
	for _, row := range rows[1:] {
		var cells []string
		for _, title := range []string{"pattern", "rolls", "order", "quantity", "cut"} {
			cells = append(cells, row[slices.Index(rows[0], title)])
		}
		got = append(got, strings.Join(cells, " "))
	}
	want := []string{
		"1 3 A 6 yes", "1 3 B 3 yes", "3 1 D 4 yes", "3 1 B 1 yes",
		"1 1 A 2 ", "1 1 B 1 ", "2 1 C 4 ",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	done, left, _ := strings.Cut(textOf(t, r, Style{}), "  1  1 roll of wide")
	expectWords(t, done, "  1  3 rolls of wide", "  3  1 roll of 3000")
	expectWords(t, left, "  2  1 roll of wide")
	if strings.Count(done, ", already cut\n") != 2 || strings.Contains(left, "already cut") {
		t.Errorf("the wrong runs are called cut:\n%s%s", done, left)
	}
}

func TestKnivesMoveFromWhatWasCutLast(t *testing.T) {
	moves := func(r Result) int { return NewWork(r, "", 0).Left[0].Moves }
	if got := moves(underWay(t)); got != 0 {
		t.Errorf("%d knives move in the middle of a run", got)
	}
	if got := moves(having(having(threePatterns(t), 1, 3), 3, 1)); got != 3 {
		t.Errorf("%d knives move on going back to a run, want 3", got)
	}
}

func TestSheetWarnsOfRollsThatThePlanLacks(t *testing.T) {
	r := threePatterns(t)
	r.Record = having(planned(t, r.Batch, 0, pattern("3000", 4, "A", "A")), 1, 2).Record
	expectWords(t, rendered(t, floorSheetOf("", r)), "This plan lacks 2 raw rolls")
}

func TestClockResumesAtTheFirstRunThatIsNotCut(t *testing.T) {
	r := threePatterns(t)
	r.Plan.Patterns[0].Locked = true
	r.Plan.Patterns[0].Cut = true
	r.Batch.Schedule.Resume = r.Batch.Schedule.Start.Add(3 * time.Hour).UTC()
	work := NewWork(r, "", 0)
	if got := work.Done[0].Period + " " + work.Left[0].Period; got != "08:00–08:48 11:10–11:22" {
		t.Errorf("the runs are at %s", got)
	}
}

func TestALongRunGetsABoxForEachStretch(t *testing.T) {
	boxes := drawnRun{Pattern: trim.Pattern{Rolls: 64}, CutBefore: 6}.Boxes()
	if diff := cmp.Diff([]string{"16", "26", "36", "46", "56", "66", "70"}, boxes); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
