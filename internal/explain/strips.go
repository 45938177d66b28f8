package explain

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// stripsAcross is how many of the narrowest strip worth storing make a raw roll. Anything narrower is plain trim.
const stripsAcross = 10

// usualWorth values a remnant where the batch does not. The advice says so, as only the planner knows.
var usualWorth = trim.NewDecimal(7, 1)

// stripLimits returns the narrowest remnant as a limit, if the plan scraps strips
// that could be kept. Each step keeps the next narrower of them too.
func stripLimits(b *trim.Batch, plan *trim.Plan) []*limit {
	strips := scrappedStrips(b, plan)
	if len(strips) == 0 {
		return nil
	}
	open := int64(len(strips))
	after := func(steps int64) trim.Width { return strips[open-steps] }
	worth := usualWorth
	if b.Remnant != nil {
		worth = b.Remnant.Worth
	}
	words := func(steps int64) message.Message {
		keeping := message.New("keeping strips of %s %s or more as remnants", after(steps), b.Unit)
		if b.Remnant != nil {
			return message.New("%s (%s %s instead of %s)", keeping, field.RemnantWidth, after(steps), b.Remnant.MinWidth)
		}
		return message.New("%s (%s %s, %s %s)", keeping, field.RemnantWidth, after(steps), field.RemnantWorth, worth).
			Plainly("%s (each worth %s %% of its cost)", keeping, worth.Times(100))
	}
	return []*limit{{
		open:   open,
		words:  words,
		loosen: func(b *trim.Batch, steps int64) { b.Remnant = &trim.Remnant{MinWidth: after(steps), Worth: worth} },
		needs:  func(breaches) int64 { return open },
	}}
}

// scrappedStrips returns, narrowest first, the different wide strips that the batch lets no pattern keep.
func scrappedStrips(b *trim.Batch, plan *trim.Plan) (strips []trim.Width) {
	for _, pattern := range plan.Patterns {
		strip, stock := stripOf(b, pattern)
		isAllowed := b.Remnant != nil && strip >= b.Remnant.MinWidth
		if !pattern.Locked && !isAllowed && strip*stripsAcross >= stock.Width {
			strips = append(strips, strip)
		}
	}
	slices.Sort(strips)
	return slices.Compact(strips)
}

// keepingStrips returns a plan's own patterns with each strip kept that a changed
// batch allows, or as they are if that breaks a rule. It needs no search.
func keepingStrips(b *trim.Batch, plan *trim.Plan) *trim.Plan {
	patterns := slices.Clone(plan.Patterns)
	for i, pattern := range patterns {
		strip, _ := stripOf(b, pattern)
		if b.Remnant != nil && strip >= b.Remnant.MinWidth && !pattern.Locked && pattern.Remnant == 0 {
			patterns[i].Remnant = strip
		}
	}
	kept, err := trim.Price(b, patterns)
	if err != nil || trim.Check(b, kept) != nil {
		return plan
	}
	return kept
}

// stripOf returns what a pattern leaves between its last cut and the edge trim.
func stripOf(b *trim.Batch, pattern trim.Pattern) (trim.Width, trim.Stock) {
	stock := b.Stock[slices.IndexFunc(b.Stock, func(s trim.Stock) bool { return s.ID == pattern.Stock })]
	return rules.UsableWidth(stock) - rules.UsedWidth(b, pattern) - b.Kerf, stock
}
