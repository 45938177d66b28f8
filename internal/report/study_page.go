package report

import (
	"io"
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/manual"
)

// StudyPage is the comparison with manual practice, as the template "findings" draws it.
type StudyPage struct {
	Grouping         string
	Remnants, Short  bool
	Title, Finding   string
	Scope, Caveats   []string
	Better           bool
	Sum              []tile // by hand − Deckle = saved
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
		Scope:    pageScope(s.Scope),
		Finding:  say(s.finding()),
		Caveats:  s.caveats(say),
		Better:   s.total.PointsSaved() != nil && balanceOf(s.total).saved > 0,
		Remnants: s.total.PlannedRemnantMM > 0,
		Short:    s.total.ShortMM > 0,
		Sum:      s.sumTiles(),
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

// pageScope gives a machine by its name, as a sheet does.
func pageScope(scope manual.Scope) []string {
	name, named := scope.Labels[machineLabel]
	if !named {
		return scopeWords(scope)
	}
	scope.Labels = maps.Clone(scope.Labels)
	delete(scope.Labels, machineLabel)
	return slices.Insert(scopeWords(scope), 0, machineFact(plain(name)))
}

func mostlyBaseline(p manual.Period) bool { return 2*p.OnBaseline > p.Compared }
