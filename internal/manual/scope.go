package manual

import (
	"strings"
	"time"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// Scope selects batches: those of a period that carry all of the labels.
type Scope struct {
	From, To string // the first and last day, YYYY-MM-DD; empty leaves that end open
	Labels   map[string]string
}

// Covers reports whether a batch of a day (YYYY-MM-DD) and labels is in the scope.
func (s Scope) Covers(day string, labels map[string]string) bool {
	for key, wanted := range s.Labels {
		if value, found := labels[key]; !found || value != wanted {
			return false
		}
	}
	return s.From <= day && (s.To == "" || day <= s.To)
}

// Baseline is the trim of manual planning, for the batches in its scope that
// have no figure of their own.
type Baseline struct {
	Scope
	ID          int
	TrimPercent trim.Decimal
	Batches     int // that it serves
}

// The options that select and group the batches of a study.
var (
	fromOption  = message.Option{Name: "from"}
	toOption    = message.Option{Name: "to"}
	labelOption = message.Option{Name: "label"}
	byOption    = message.Option{Name: "by"}
)

// ParseScope reads a period and key=value labels. Either end may be a year, a
// month or a day, and belongs to the period in full. The error is a message.Message.
func ParseScope(from, to string, labels []string) (Scope, error) {
	first, _, err := parseDays(from)
	if err != nil {
		return Scope{}, message.New("%s %w", fromOption, err)
	}
	_, last, err := parseDays(to)
	if err != nil {
		return Scope{}, message.New("%s %w", toOption, err)
	}
	if last != "" && first > last {
		return Scope{}, message.New("%s %s is after %s %s", fromOption, from, toOption, to)
	}
	scope := Scope{From: first, To: last, Labels: make(map[string]string, len(labels))}
	for _, label := range labels {
		key, value, found := strings.Cut(label, "=")
		if !found || key == "" || !utf8.ValidString(label) {
			return Scope{}, message.New("%s %q: write it as key=value, such as machine=PM2", labelOption, label)
		}
		if other, given := scope.Labels[key]; given && other != value {
			return Scope{}, message.New("%s %q is given as both %q and %q, and no batch can have both", labelOption, key, other, value)
		}
		scope.Labels[key] = value
	}
	return scope, nil
}

// FirstDay reads a day, a month or a year, and returns its first day as YYYY-MM-DD.
func FirstDay(text string) (string, error) {
	first, _, err := parseDays(text)
	return first, err
}

// periodForms are the ways to write a period, each with its length.
var periodForms = []struct {
	layout       string
	months, days int
}{
	{layout: time.DateOnly, days: 1},
	{layout: "2006-01", months: 1},
	{layout: "2006", months: 12},
}

func parseDays(text string) (first, last string, err error) {
	if text == "" {
		return "", "", nil
	}
	for _, form := range periodForms {
		if start, err := time.Parse(form.layout, text); err == nil && start.Year() > 0 {
			end := start.AddDate(0, form.months, form.days-1)
			return start.Format(time.DateOnly), end.Format(time.DateOnly), nil
		}
	}
	return "", "", message.New("%q is not a day, month or year: write 2026-06-30, 2026-06 or 2026", text)
}

// ParsePercent reads a trim such as "5.5", "5,5" or "5.5 %".
func ParsePercent(text string) (trim.Decimal, error) {
	number := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), "%"))
	percent, err := trim.ParseDecimal(strings.Replace(number, ",", ".", 1))
	if err != nil || percent.Sign() < 0 || percent.Cmp(trim.NewDecimal(100, 0)) > 0 {
		return trim.Decimal{}, message.New("%q is not a trim percentage from 0 to 100", text)
	}
	return percent.Round(trim.Places), nil
}
