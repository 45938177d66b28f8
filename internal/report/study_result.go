package report

import (
	"cmp"
	"fmt"

	"github.com/deckle/deckle/internal/manual"
)

// comparison sets the plan against the manual figure, whichever is better.
func (r Result) comparison(say wording) []string {
	m := r.Manual
	if m == nil {
		return nil
	}
	var lines []string
	if m.TrimPercent != nil && r.Plan.Rolls > 0 {
		who := "By hand"
		if m.Source == manual.Assumed {
			who = "By hand (a baseline, not this batch's own figure)"
		}
		theirs := withRemnants(*m.TrimPercent, m.RemnantPercent)
		ours := withRemnants(r.Plan.TrimPercent, manual.RemnantPercent(r.Batch, r.Plan))
		saved := pointsSaved(m.PointsSaved(r.Batch, r.Plan))
		if short := rounded(m.PointsShort(r.Batch, r.Plan), pointPlaces); short != "0" {
			saved = fmt.Sprintf("%s once %s points are added for what it leaves short", saved, short)
		}
		lines = append(lines, fmt.Sprintf("%s: trim %s. Deckle: %s, %s.", who, theirs, ours, saved))
	}
	switch goal := r.goal(); {
	case m.Fault != "":
		lines = append(lines, "The manual plan's profit is not compared: "+plain(cmp.Or(say(m.Cause), m.Fault)))
	case m.Plan != nil:
		lines = append(lines, fmt.Sprintf("The manual plan takes %s and %s, and %s %s. Deckle's %s.",
			counted(m.Plan.Rolls, "roll"), counted(m.Plan.Changes, "change"), goal.verb, goal.format(goal.figure(m.Plan.Profit)),
			goal.against(r.Plan.Profit.Sub(m.Plan.Profit))))
	}
	return lines
}

func withRemnants(lost, kept float64) string {
	if kept == 0 {
		return percent(lost)
	}
	return fmt.Sprintf("%s (%s with remnants as trim)", percent(lost), percent(lost+kept))
}

func pointsSaved(points float64) string {
	switch text := rounded(points, 3); {
	case text == "0":
		return "the same"
	case points > 0:
		return text + " points less"
	default:
		return text[1:] + " points more"
	}
}
