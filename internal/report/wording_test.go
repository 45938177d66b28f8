package report

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

func TestOnlyTheCommandLineNamesFieldsAndCommands(t *testing.T) {
	pageOf := func(r Result) string { return rendered(t, func(w io.Writer) error { return HTML(w, []Result{r}) }) }

	blocked := NewResult(nil, &trim.Plan{Status: trim.Infeasible, Reason: "min_run blocks.", PlainReason: "The shortest run blocks."})
	flagged := planned(t, decoded(t, `{"stock": [{"id": "s", "width": 100}], "orders": [{"id": "a", "width": 30, "min": 1}]}`),
		0, pattern("s", 1, "a"))
	flagged.Manual = manual.Record{Manual: trim.Manual{Patterns: []trim.Pattern{keeping(40, pattern("s", 1, "a"))}}}.Figure(flagged.Batch)
	uncompared := monthsOf(1)
	receipt := manual.Receipt{Flagged: slices.Repeat([]manual.Flag{{BatchID: "b", Fault: "too few"}}, mostFlagged+1)}

	for _, c := range []struct{ name, command, page, both string }{
		{"min_run", textOf(t, blocked, Style{}), pageOf(blocked), "blocks."},
		{`"remnant"`, textOf(t, flagged, Style{}), strings.Join(NewParts(flagged, Marks{}).Comparison, " "), "keeps a remnant"},
		{
			"deckle history", rendered(t, func(w io.Writer) error { return StudyText(w, uncompared, Style{}) }),
			NewStudyPage(uncompared).Finding, "No plan has a manual figure",
		},
		{"manual_fault", ReceiptMessage(receipt).String(), ReceiptMessage(receipt).In(message.Plain), "21 manual plans"},
	} {
		if !strings.Contains(c.command, c.name) || !strings.Contains(c.command, c.both) {
			t.Errorf("the command line lacks %s or %q:\n%s", c.name, c.both, c.command)
		}
		if strings.Contains(c.page, c.name) || !strings.Contains(c.page, c.both) {
			t.Errorf("the page has %s, or lacks %q:\n%s", c.name, c.both, c.page)
		}
	}
}

func TestAPlanWithoutABoundShowsItsReasonInEachForm(t *testing.T) {
	const verdict = "A valid plan, not proved the best."
	for _, reason := range []string{"Changed by the planner.", "the search ended early: out of memory"} {
		r := threePatterns(t)
		r.Plan.Status = trim.Feasible
		r.Plan.Bound = nil
		r.Plan.Gap = nil
		r.Plan.Reason = reason
		parts := NewParts(r, Marks{})
		for form, shown := range map[string]string{
			"text":  textOf(t, r, Style{}),
			"sheet": rendered(t, func(w io.Writer) error { return HTML(w, []Result{r}) }),
			"parts": parts.Verdict + strings.Join(parts.Reasons, ""),
		} {
			if !strings.Contains(shown, verdict) || !strings.Contains(shown, reason) {
				t.Errorf("the %s lacks %q or %q:\n%s", form, verdict, reason, shown)
			}
		}
	}
}

// The site allows a self-contained page's style by its hash.
func TestTheStyleSheetStandsInAPageAsItIs(t *testing.T) {
	page := rendered(t, func(w io.Writer) error { return HTML(w, nil) })
	if !strings.Contains(page, "<style>"+StyleSheet()+"</style>") {
		t.Errorf("the page has another style:\n%s", page)
	}
}
