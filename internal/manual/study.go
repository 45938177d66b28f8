package manual

import (
	"fmt"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// Step is the length of a study's periods.
type Step string

// The steps. Weeks start on Monday.
const (
	Day   Step = "day"
	Week  Step = "week"
	Month Step = "month"
	Year  Step = "year"
)

// ParseStep reads the name of a step.
func ParseStep(text string) (Step, error) {
	switch step := Step(strings.ToLower(text)); step {
	case Day, Week, Month, Year:
		return step, nil
	}
	return "", fmt.Errorf("--by %q: choose day, week, month or year", text)
}

// Between counts the steps from the start of one period to that of another.
func (s Step) Between(from, to time.Time) int {
	const secondsPerDay = 24 * 60 * 60
	days, years := int((to.Unix()-from.Unix())/secondsPerDay), to.Year()-from.Year()
	switch s {
	case Day:
		return days
	case Week:
		return days / 7
	case Month:
		return 12*years + int(to.Month()-from.Month())
	default:
		return years
	}
}

// Name names the period that begins on a day.
func (s Step) Name(start time.Time) string {
	switch s {
	case Day:
		return start.Format(time.DateOnly)
	case Week:
		year, week := start.ISOWeek()
		return fmt.Sprintf("%d-W%02d", year, week)
	case Month:
		return start.Format("2006-01")
	default:
		return start.Format("2006")
	}
}

// Study compares Deckle's plans in a scope with manual practice.
type Study struct {
	Scope
	Step    Step
	Periods []Period // those with a plan, in order
	Profits []Profits

	Flagged   int // manual plans that break a rule
	Unplanned int // batches without a plan
	Open      int // plans not proved optimal

	WorstTrim, WidestGaps []Outlier
}

// Period adds up the plans of one step of time.
type Period struct {
	Start time.Time

	Planned                          int
	PlannedMaterialMM, PlannedTrimMM float64

	// The rest covers only the planned batches that have a manual figure.
	Compared, OnBaseline             int
	MaterialMM, TrimMM, ManualTrimMM float64
	Weighed                          int // have a web, and so count in the kilograms
	TrimKg, ManualTrimKg             float64
}

// Profits adds up the batches of one currency whose manual plans are valid.
type Profits struct {
	Currency       string
	Unit           string // only without a currency, where money may be a width
	Batches        int
	Profit, Manual trim.Decimal
}

// Outlier is a plan that deserves a look.
type Outlier struct {
	BatchID           string
	Date              time.Time
	TrimPercent       float64
	ManualTrimPercent *float64
	OnBaseline        bool
	Gap               *float64
	Seconds           float64
}

// Total adds up all periods.
func (s *Study) Total() Period {
	var t Period
	for _, p := range s.Periods {
		t.Planned += p.Planned
		t.PlannedMaterialMM += p.PlannedMaterialMM
		t.PlannedTrimMM += p.PlannedTrimMM
		t.Compared += p.Compared
		t.OnBaseline += p.OnBaseline
		t.MaterialMM += p.MaterialMM
		t.TrimMM += p.TrimMM
		t.ManualTrimMM += p.ManualTrimMM
		t.Weighed += p.Weighed
		t.TrimKg += p.TrimKg
		t.ManualTrimKg += p.ManualTrimKg
	}
	return t
}

// PlannedTrimPercent is the trim of all plans, or nil if none cuts anything.
func (p Period) PlannedTrimPercent() *float64 { return percentOf(p.PlannedTrimMM, p.PlannedMaterialMM) }

// TrimPercent is the trim of the compared plans, or nil if there are none.
func (p Period) TrimPercent() *float64 { return percentOf(p.TrimMM, p.MaterialMM) }

// ManualTrimPercent is the manual trim of the same batches, with the same weights.
func (p Period) ManualTrimPercent() *float64 { return percentOf(p.ManualTrimMM, p.MaterialMM) }

// PointsSaved is ManualTrimPercent − TrimPercent.
func (p Period) PointsSaved() *float64 { return percentOf(p.ManualTrimMM-p.TrimMM, p.MaterialMM) }

// MetresSaved is the saving as a width of raw roll.
func (p Period) MetresSaved() float64 { return (p.ManualTrimMM - p.TrimMM) / 1000 }

// KgSaved is the saving on the weighed batches.
func (p Period) KgSaved() float64 { return p.ManualTrimKg - p.TrimKg }

func percentOf(part, whole float64) *float64 {
	if whole == 0 {
		return nil
	}
	return new(100 * part / whole)
}
