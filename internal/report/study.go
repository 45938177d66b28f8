package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/message"
)

// study words a comparison with manual practice, for text and HTML alike.
type study struct {
	*manual.Study
	total manual.Period
}

func newStudy(s *manual.Study) study { return study{s, s.Total()} }

// section is a table with a title.
type section struct {
	Title string
	Grid  *grid
}

const studyTitle = "Trim against manual planning"

// StudyText writes the comparison with manual practice as tables.
func StudyText(w io.Writer, data *manual.Study, style Style) error {
	s := newStudy(data)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s · %s\n\n", style.paint(bold, studyTitle), strings.Join(scopeWords(s.Scope), " · "))
	if len(s.Periods) > 0 {
		s.periods().print(out)
		fmt.Fprintln(out)
	}
	for _, section := range s.sections() {
		fmt.Fprintln(out, style.paint(bold, section.Title))
		section.Grid.print(out)
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, style.paint(bold, s.finding().String()))
	for _, line := range slices.Concat(s.shiftFindings(), s.caveats(onCommandLine)) {
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}

// totalOver is a total, or nil if it is over no batches.
func totalOver(batches int, total float64) *float64 {
	if batches == 0 {
		return nil
	}
	return &total
}

// fixed formats a column's number so that the decimal points line up.
func fixed(value *float64, places int, unit string) string {
	if value == nil {
		return ""
	}
	text := strconv.FormatFloat(*value, 'f', places, 64)
	if rounded(*value, places) == "0" {
		text = strings.TrimPrefix(text, "-")
	}
	return strings.TrimSpace(text + " " + unit)
}

func unlessZero(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func scopeWords(s manual.Scope) []string {
	period := s.From + " to " + s.To
	switch {
	case s.From == "" && s.To == "":
		period = "all dates"
	case s.From == "":
		period = "until " + s.To
	case s.To == "":
		period = "from " + s.From
	}
	return append([]string{period}, labelList(s.Labels)...)
}

// finding answers the mill's question in a sentence.
func (s study) finding() message.Message {
	t := s.total
	switch {
	case t.Planned == 0:
		return message.New("No plan is stored for this selection.")
	case t.PointsSaved() == nil:
		how := message.Syntax.New(" Give one in the batch (manual), with 'deckle history import', or with 'deckle history baseline set'.")
		return message.New("No plan has a manual figure to compare with.%s", how)
	}
	b := balanceOf(t)
	var remarks []string
	if t.RemnantMM > 0 {
		remarks = append(remarks, percent(*t.WithRemnantsPercent())+" with remnants")
	}
	if b.short > 0 {
		remarks = append(remarks, "counted as "+percent(b.ours)+" for the orders left short")
	}
	ours := percent(b.trim)
	if len(remarks) > 0 {
		ours += " (" + strings.Join(remarks, "; ") + ")"
	}
	return message.New("On %s, Deckle trims %s against %s by hand: %s.",
		counted(t.Compared, "batch"), ours, percent(b.byHand), pointsSaved(b.saved))
}

// caveats says what the finding leaves out or takes on trust.
func (s study) caveats(say wording) []string {
	t := s.total
	var lines []string
	note := func(when bool, format string, args ...any) {
		if when {
			lines = append(lines, fmt.Sprintf(format, args...))
		}
	}
	note(t.OnBaseline > 0, "A baseline stands in for the manual figure of %s.", counted(t.OnBaseline, "batch"))
	note(t.Compared > 0 && t.Compared < t.Planned,
		"Left out on both sides: %s without a manual figure.", counted(t.Planned-t.Compared, "plan"))
	note(s.Unplanned > 0, "Left out: %s without a plan.", counted(s.Unplanned, "batch"))
	note(s.Continued > 0, "Left out: %s whose shift another batch took over, so that it counts once.", counted(s.Continued, "plan"))
	note(s.Flagged > 0, "Left out of the profit: %s with a broken rule or a missed order.", counted(s.Flagged, "manual plan"))
	note(t.Weighed > 0 && t.Weighed < t.Compared, "Weights cover only the %s whose weight is known.", counted(t.Weighed, "batch"))
	note(t.KeptBeyondMM > 0, "A remnant is no saving: those that Deckle keeps beyond the manual plans' count against it.")
	note(s.Short.Orders > 0, "What is not delivered is no saving: %s left short, in %s.",
		counted(s.Short.Orders, "order"), counted(s.Short.Plans, "plan"))
	note(s.Short.Orders > 0 && len(s.Profits) > 0, "The profit counts what is short only at its lost price and its shortfall cost.")
	reprice := message.New("'deckle history reprice' puts that right.").Plainly("An administrator can have that put right.")
	note(s.Short.Unassessed > 0, "The saving of %s from an earlier release ignores what is short. %s",
		counted(s.Short.Unassessed, "plan"), say(reprice))
	note(t.Priced > 0 && t.Priced < t.Compared, "Money covers only the %s whose raw rolls have a price.", counted(t.Priced, "batch"))
	note(len(s.Units) > 1,
		"Widths, weights and areas are not added up: the percentage of each weighs as much as the width of its raw rolls.")
	return lines
}
