package report

import (
	"io"
	"strconv"

	"github.com/deckle/deckle/internal/manual"
)

// StudyPage is the comparison with manual practice, as the template "findings" draws it.
type StudyPage struct {
	Grouping         string
	Remnants         bool
	Title, Finding   string
	Scope, Caveats   []string
	Better           bool
	Tiles            []tile
	Trim, Saving     *chart
	Baselines, Alone bool
	Periods          *grid
	Sections         []section
}

// StudyHTML writes the comparison with manual practice as a self-contained page.
func StudyHTML(w io.Writer, data *manual.Study) error {
	return pages().ExecuteTemplate(w, "study.html", newStudy(data).page(onCommandLine))
}

// NewStudyPage words and draws a study for the site.
func NewStudyPage(data *manual.Study) StudyPage { return newStudy(data).page(onPage) }

func (s study) page(say wording) StudyPage {
	page := StudyPage{
		Title:    studyTitle,
		Grouping: "Period by period",
		Scope:    scopeWords(s.Scope),
		Finding:  say(s.finding()),
		Caveats:  s.caveats(),
		Better:   s.total.MetresSaved() > 0,
		Remnants: s.total.PlannedRemnantMM > 0,
		Tiles:    s.tiles(),
		Sections: s.sections(),
	}
	if len(s.Periods) > 0 {
		page.Periods = s.periods()
	}
	overTime := s.Step.Label() == ""
	if !overTime {
		page.Grouping = "By " + s.heading()
	}
	if overTime && len(s.Periods) > 0 {
		page.Trim = s.trimChart()
	}
	if overTime && s.total.Compared > 0 {
		page.Saving = s.savingChart()
	}
	for _, p := range s.Periods {
		page.Baselines = page.Baselines || mostlyBaseline(p)
		page.Alone = page.Alone || p.TrimPercent() == nil
	}
	return page
}

func (s study) tiles() []tile {
	t := s.total
	if t.PointsSaved() == nil {
		if t.PlannedTrimPercent() == nil {
			return nil
		}
		return []tile{
			{"Plans", strconv.Itoa(t.Planned), "", "none compared"},
			{"Deckle's trim", rounded(*t.PlannedTrimPercent(), 3), "%", "weighted by material"},
		}
	}
	amount, unit := s.saving()
	saved := tile{"Material saved", rounded(amount(t), 2), unit, "of raw roll width"}
	switch {
	case unit == "m":
	case unit == "m²":
		saved.Note = "on " + counted(t.Sized, "batch")
	case t.Sized == 0:
		saved.Note = rounded(t.MetresSaved(), 2) + " m of raw roll width"
	default:
		saved.Note = "on " + counted(t.Weighed, "batch")
	}
	ours := "on " + counted(t.Compared, "batch")
	if t.RemnantMM > 0 {
		ours = percent(*t.WithRemnantsPercent()) + " with remnants"
	}
	byHand := "on the same batches"
	if t.OnBaseline > 0 {
		byHand = strconv.Itoa(t.OnBaseline) + " of them by baseline"
	}
	return []tile{
		{"Deckle's trim", rounded(*t.TrimPercent(), 3), "%", ours},
		{"By hand", rounded(*t.ManualTrimPercent(), 3), "%", byHand},
		{"Points saved", rounded(*t.PointsSaved(), 3), "", "weighted by material"},
		saved,
	}
}

// saving says how to give the saving as one amount. A width serves only where every batch is measured by it.
func (s study) saving() (amount func(manual.Period) float64, unit string) {
	switch t := s.total; {
	case t.Sized == 0 && t.Weighed < t.Compared:
		return manual.Period.MetresSaved, "m"
	case t.Weighed == 0:
		return func(p manual.Period) float64 { return p.SavedM2 }, "m²"
	}
	weight, unit := weightUnit(s.total.KgSaved())
	return func(p manual.Period) float64 { return p.KgSaved() / weight }, unit
}

func weightUnit(kg float64) (kgPerUnit float64, unit string) {
	const (
		kgPerTonne   = 1000
		fewestTonnes = 10 // below which kilograms are as easy to read
	)
	if max(kg, -kg) >= fewestTonnes*kgPerTonne {
		return kgPerTonne, "t"
	}
	return 1, "kg"
}

func mostlyBaseline(p manual.Period) bool { return 2*p.OnBaseline > p.Compared }
