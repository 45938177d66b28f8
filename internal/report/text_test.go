package report

import (
	"bytes"
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

func rendered(t *testing.T, render func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	must(t, render(&out))
	return out.String()
}

func textOf(t *testing.T, r Result, style Style) string {
	t.Helper()
	return rendered(t, func(w io.Writer) error { return Text(w, r, style) })
}

func TestGoldenFiles(t *testing.T) {
	for name, render := range map[string]func(io.Writer) error{
		"list.txt":   func(w io.Writer) error { return Text(w, threePatterns(t), Style{}) },
		"list.csv":   func(w io.Writer) error { return CSV(w, []Result{infeasible(), threePatterns(t)}) },
		"report.txt": func(w io.Writer) error { return StudyText(w, monthsOf(4), Style{}) },
		"report.csv": func(w io.Writer) error { return StudyCSV(w, monthsOf(4)) },
	} {
		expectGolden(t, name, rendered(t, render))
	}
}

func expectGolden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		must(t, os.WriteFile(path, []byte(got), 0o600))
	}
	want, err := os.ReadFile(path)
	must(t, err)
	if diff := cmp.Diff(string(want), got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

func TestTextSaysHowTheSolveEnded(t *testing.T) {
	for want, change := range map[string]func(*Result){
		"the best earns at most 50.50 EUR more (a gap of 3.01 %)": func(r *Result) {
			r.Plan.SetBound(r.Plan.Profit.Add(trim.NewDecimal(505, 1)))
		},
		"a gap of under 0.001 %": func(r *Result) { r.Plan.SetBound(r.Plan.Profit.Add(trim.NewDecimal(1, 6))) },
		"before it could tell": func(r *Result) {
			r.Plan.Status = trim.Feasible
			r.Plan.Bound = nil
			r.Plan.Gap = nil
		},
		"A valid plan, not proved the best.\n": func(r *Result) { // as an edit is stored
			r.Plan.Status = trim.Feasible
			r.Plan.Bound = nil
			r.Plan.Gap = nil
			r.Plan.Reason = "Changed by the planner."
		},
		"One may still exist":              func(r *Result) { r.Plan.Status = trim.Unknown },
		"Stock 1900 runs short.\nTwo more": func(r *Result) { *r = infeasible() },
		"Batch (no id)\n\nRejected":        func(r *Result) { *r = NewResult(nil, &trim.Plan{Status: trim.Rejected}) },
		"No plan.\nTime ran out.": func(r *Result) {
			r.Plan.Status = trim.Unknown
			r.Plan.Reason = "Time ran out."
		},
		"Cut nothing.":                    func(r *Result) { *r = planned(t, r.Batch, 0) },
		"Do not cut this plan":            func(r *Result) { r.Superseded = true },
		"profit is not compared: too few": func(r *Result) { r.Manual.Fault = "too few" },
		"7 nodes, relaxed profit 2630, a model of 5 rows and 9 columns (4 integer)": func(r *Result) {
			r.Plan.Nodes = 7
			r.Plan.RelaxedProfit = new(2630.0000001)
			r.Plan.Model = &trim.Size{Rows: 5, Columns: 9, Integers: 4}
		},
		"(a baseline, not this batch's own figure): trim 1 %. Deckle: 2.095 %, 1.095 points more": func(r *Result) {
			r.Manual = &manual.Figure{Source: manual.Assumed, TrimPercent: new(1.0)}
		},
	} {
		r := threePatterns(t)
		change(&r)
		if text := textOf(t, r, Style{}); !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
		must(t, HTML(io.Discard, []Result{r}))
		must(t, XLSX(io.Discard, []Result{r}))
	}
}

func TestUsersTextCannotSteerTheTerminal(t *testing.T) {
	hostile := strings.Join(hostileNames, "\u009b\a")
	all := textOf(t, awkward(t), Style{}) +
		textOf(t, NewResult(nil, &trim.Plan{BatchID: hostile, Method: trim.Method(hostile), Status: trim.Unknown, Reason: hostile}), Style{}) +
		rendered(t, func(w io.Writer) error { return StudyText(w, monthsOf(3), Style{}) }) +
		rendered(t, func(w io.Writer) error {
			return Receipt(w, manual.Receipt{Waiting: hostileNames, Flagged: []manual.Flag{{BatchID: hostile, Fault: hostile}}})
		}) +
		rendered(t, func(w io.Writer) error {
			return Baselines(w, []manual.Baseline{{Scope: manual.Scope{Labels: map[string]string{"\x1b": "\a"}}}})
		})
	if i := strings.IndexFunc(all, func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }); i >= 0 {
		t.Errorf("a control character got through, after %q", all[max(i-40, 0):i])
	}
}

func TestBarsFitTheTerminal(t *testing.T) {
	colours := regexp.MustCompile("\x1b\\[[0-9;]*m")
	for _, r := range []Result{sixtyPatterns(t), awkward(t)} {
		for _, width := range []int{50, 80, 111} {
			text := textOf(t, r, Style{Columns: width})
			if colours.ReplaceAllString(textOf(t, r, Style{Columns: width, Colour: true}), "") != text {
				t.Error("colour changes the layout")
			}
			bars := 0
			for line := range strings.SplitSeq(text, "\n") {
				if strings.Contains(line, "│") {
					bars++
					if columns(line) != width-1 {
						t.Errorf("a bar takes %d of %d columns: %s", columns(line), width, line)
					}
				}
			}
			if bars != len(r.Plan.Patterns) {
				t.Errorf("%d bars for %d patterns", bars, len(r.Plan.Patterns))
			}
		}
	}
}

func TestTheLayoutAgreesWithThePlan(t *testing.T) {
	r := sixtyPatterns(t)
	moves := 0
	changes := 0
	for run := range newSheet(r).Work.Left.Runs {
		moves += run.Moves
		if run.Change {
			changes++
		}
		if last := run.Blocks[len(run.Blocks)-1].End; last != run.Knives[len(run.Knives)-1] {
			t.Errorf("pattern %d ends at %s, but its knives are %v", run.Number, last, run.Knives)
		}
	}
	if moves != r.Plan.KnifeMoves || changes != r.Plan.Changes {
		t.Errorf("the sheet marks %d moves and %d changes; the plan has %d and %d", moves, changes, r.Plan.KnifeMoves, r.Plan.Changes)
	}
}

func TestNamesAreShortenedByWhatTheyTakeOnScreen(t *testing.T) {
	for name, want := range map[string]string{
		"SO-2026-004711":              "SO-2…04711",
		"王子製紙の注文番号":                   "王子…番号",
		strings.Repeat("e\u0301", 10): strings.Repeat("e\u0301", 10),
		strings.Repeat("👩‍🔧", 6):      "👩‍🔧👩‍🔧…👩‍🔧👩‍🔧",
	} {
		if got := shorten(name, 10); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}
