package report

import (
	"io"
	"strconv"

	"github.com/deckle/deckle/internal/manual"
)

// StudyHTML writes the comparison with manual practice as a self-contained page.
func StudyHTML(w io.Writer, data *manual.Study) error {
	s := newStudy(data)
	page := struct {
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
	}{
		Grouping: "Period by period", Remnants: s.total.PlannedRemnantMM > 0,
		Title: studyTitle, Finding: s.finding(), Scope: scopeWords(s.Scope), Caveats: s.caveats(),
		Tiles: s.tiles(), Sections: s.sections(), Better: s.total.MetresSaved() > 0,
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
	return pages().ExecuteTemplate(w, "study.html", page)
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
	saved := tile{"Material saved", rounded(t.MetresSaved(), 2), "m", "of raw roll width"}
	if t.Weighed == t.Compared {
		weight, unit := weightUnit(t.KgSaved())
		saved = tile{"Material saved", rounded(t.KgSaved()/weight, 2), unit, saved.Value + " m of raw roll width"}
	}
	if t.Sized > 0 && t.Weighed == t.Compared {
		saved.Note = "by weight"
	} else if len(s.Units) == 1 && s.Units[0].Name == "m2" {
		saved = tile{"Material saved", rounded(t.SavedM2, 0), "m²", "by area"}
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

func weightUnit(kg float64) (kgPerUnit float64, unit string) {
	if max(kg, -kg) >= 10_000 {
		return 1000, "t"
	}
	return 1, "kg"
}

func mostlyBaseline(p manual.Period) bool { return 2*p.OnBaseline > p.Compared }
