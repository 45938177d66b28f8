package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/manual"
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
	s, out := newStudy(data), bufio.NewWriter(w)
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
	fmt.Fprintln(out, style.paint(bold, s.finding()))
	for _, line := range s.caveats() {
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}

// StudyCSV writes a row for each period of the comparison.
func StudyCSV(w io.Writer, s *manual.Study) error {
	t := &table{header: []string{
		string(s.Step), "batches", "trim_percent", "manual_trim_percent", "points_saved", "baseline_batches",
		"material_mm", "saved_mm", "accumulated_saved_mm", "weighed_batches", "saved_kg", "accumulated_saved_kg",
		"planned_batches", "planned_trim_percent",
	}}
	var mm, kg float64
	weighed := 0
	for _, p := range s.Periods {
		saved := p.ManualTrimMM - p.TrimMM
		mm, kg, weighed = mm+saved, kg+p.KgSaved(), weighed+p.Weighed
		t.add(textField(s.Step.Name(p.Start)), intField(p.Compared),
			floatField(p.TrimPercent()), floatField(p.ManualTrimPercent()), floatField(p.PointsSaved()), intField(p.OnBaseline),
			floatField(given(p.Compared, p.MaterialMM)), floatField(given(p.Compared, saved)), floatField(&mm),
			intField(p.Weighed), floatField(given(p.Weighed, p.KgSaved())), floatField(given(weighed, kg)),
			intField(p.Planned), floatField(p.PlannedTrimPercent()))
	}
	return t.writeCSV(w)
}

// given is a total, or nil if it is over no batches.
func given(batches int, total float64) *float64 {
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

func (s study) periods() *grid {
	step := string(s.Step)
	g := newGrid(strings.ToUpper(step[:1])+step[1:], ">Plans", ">Trim of all", ">Compared", ">On baseline",
		">Deckle", ">By hand", ">Points saved", ">Width saved", ">Accumulated", ">Weight saved")
	add := func(name string, p manual.Period, accumulated *float64) {
		planned, plannedTrim := "", ""
		if s.total.Compared < s.total.Planned {
			planned, plannedTrim = strconv.Itoa(p.Planned), fixed(p.PlannedTrimPercent(), 3, "%")
		}
		g.add(name, planned, plannedTrim, strconv.Itoa(p.Compared), unlessZero(p.OnBaseline),
			fixed(p.TrimPercent(), 3, "%"), fixed(p.ManualTrimPercent(), 3, "%"), fixed(p.PointsSaved(), 3, ""),
			fixed(given(p.Compared, p.MetresSaved()), 2, "m"), fixed(accumulated, 2, "m"), fixed(given(p.Weighed, p.KgSaved()), 0, "kg"))
	}
	metres := 0.0
	for _, p := range s.Periods {
		metres += p.MetresSaved()
		add(s.Step.Name(p.Start), p, given(p.Compared, metres))
	}
	if g.Totalled = len(s.Periods) > 1; g.Totalled {
		add("Total", s.total, nil)
	}
	return g.compact()
}

func (s study) sections() []section {
	var sections []section
	if len(s.Profits) > 0 {
		g := newGrid("Currency", ">Batches", ">Deckle", ">By hand", ">Gain")
		for _, p := range s.Profits {
			cells := []string{cmp.Or(plain(p.Currency), "none given (widths in "+p.Unit+")"), strconv.Itoa(p.Batches)}
			g.add(append(cells, amounts(p.Profit, p.Manual, p.Profit.Sub(p.Manual))...)...)
		}
		sections = append(sections, section{"Profit against valid manual plans", g})
	}
	if len(s.WorstTrim) > 0 {
		sections = append(sections, section{"Worst trim", outliers(s.WorstTrim)})
	}
	if len(s.WidestGaps) > 0 {
		title := fmt.Sprintf("Widest open gaps, of %s not proved optimal", counted(s.Open, "plan"))
		sections = append(sections, section{title, outliers(s.WidestGaps)})
	}
	return sections
}

func outliers(list []manual.Outlier) *grid {
	g := newGrid("Batch", "Date", ">Trim", ">By hand", ">Gap", ">Solve time")
	for _, o := range list {
		byHand, gap := fixed(o.ManualTrimPercent, 3, "%"), "no bound"
		if o.OnBaseline {
			byHand = "baseline " + byHand
		}
		if o.Gap != nil {
			if gap = gapPercent(*o.Gap); *o.Gap == 0 {
				gap = "optimal"
			}
		}
		g.add(plain(o.BatchID), o.Date.Format(time.DateOnly), fixed(&o.TrimPercent, 3, "%"), byHand, gap, fixed(&o.Seconds, 2, "s"))
	}
	return g.compact()
}

// finding answers the mill's question in a sentence.
func (s study) finding() string {
	t := s.total
	switch {
	case t.Planned == 0:
		return "No plan is stored for this selection."
	case t.PointsSaved() == nil:
		return "No plan has a manual figure to compare with. Give one in the batch (manual), " +
			"with 'deckle history import', or with 'deckle history baseline set'."
	}
	return fmt.Sprintf("On %s, Deckle trims %s against %s by hand: %s.",
		counted(t.Compared, "batch"), percent(*t.TrimPercent()), percent(*t.ManualTrimPercent()), pointsSaved(*t.PointsSaved()))
}

// caveats says what the finding leaves out or takes on trust.
func (s study) caveats() []string {
	t := s.total
	var lines []string
	note := func(when bool, format string, args ...any) {
		if when {
			lines = append(lines, fmt.Sprintf(format, args...))
		}
	}
	note(t.OnBaseline > 0, "A baseline stands in for the manual figure of %s.", counted(t.OnBaseline, "batch"))
	note(t.Compared > 0 && t.Compared < t.Planned, "Left out on both sides: %s without a manual figure.", counted(t.Planned-t.Compared, "plan"))
	note(s.Unplanned > 0, "Left out: %s without a plan.", counted(s.Unplanned, "batch"))
	note(s.Flagged > 0, "Left out of the profit: %s with a broken rule or a missed order.", counted(s.Flagged, "manual plan"))
	note(t.Weighed > 0 && t.Weighed < t.Compared, "Weights cover only the %s with a web.", counted(t.Weighed, "batch"))
	return lines
}
