package manual

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/message"
)

// Step says how a study groups its plans: by a length of time, or as
// "label:KEY" by the value of a label.
type Step string

// The steps of time. Weeks start on Monday.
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
	kind, key, _ := strings.Cut(text, ":")
	if strings.EqualFold(kind, "label") && key != "" && utf8.ValidString(key) {
		return Step(labelPrefix + key), nil
	}
	return "", message.New("%s %q: choose day, week, month or year, or a label such as label:machine", byOption, text)
}

const labelPrefix = "label:"

// Label returns the key of the label to group by, or "" for a step of time.
func (s Step) Label() string {
	if key, found := strings.CutPrefix(string(s), labelPrefix); found {
		return key
	}
	return ""
}

// Between counts the steps from the start of one period to that of another.
func (s Step) Between(from, to time.Time) int {
	const secondsPerDay = 24 * 60 * 60
	days := int((to.Unix() - from.Unix()) / secondsPerDay)
	years := to.Year() - from.Year()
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
