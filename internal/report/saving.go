package report

import (
	"fmt"

	"github.com/deckle/deckle/trim"
)

// Saving words what a better plan of a changed batch gains over a plan: "would
// save 310 EUR, with 2.1 % trim in place of 9.4 %".
func Saving(b *trim.Batch, plan, better *trim.Plan) string {
	goal := Result{Batch: b, Plan: plan}.goal()
	gain := better.Profit.Sub(plan.Profit)
	text := "would save " + goal.format(gain)
	switch {
	case goal.priced():
		text = "would earn " + goal.format(gain) + " more"
	case goal.isMaterial():
		text = "would save the worth of " + materialAmount(b, gain) + " of material"
		if better.RemnantValue == nil {
			text = "would save " + materialAmount(b, gain) + " of material"
		}
	}
	if better.TrimPercent == plan.TrimPercent {
		return text
	}
	return fmt.Sprintf("%s, with %s trim in place of %s", text, percent(better.TrimPercent), percent(plan.TrimPercent))
}
