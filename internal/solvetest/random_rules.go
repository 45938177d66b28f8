package solvetest

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// drawnRules returns the slitter rules that are drawn from their declaration alone:
// the counts, and then the objects of counts and widths. A new rule of either kind
// reaches the random batches without a line here.
func drawnRules() field.Table {
	var counts, objects field.Table
	isOther := func(part *field.Field) bool { return !isCount(part) && part.Type != field.Width }
	for _, rule := range field.Rules {
		switch {
		case isCount(rule):
			counts = append(counts, rule)
		case rule.Type == field.Object && !slices.ContainsFunc(rule.Parts, isOther):
			objects = append(objects, rule)
		}
	}
	return append(counts, objects...)
}

func isCount(f *field.Field) bool { return f.Type == field.Count || f.Type == field.Limit }

// addOwnRules gives a machine rules of its own, with values small enough to bind.
func (d dice) addOwnRules(m *trim.Machine) {
	for _, rule := range drawnRules() {
		if !d.chance(12) {
			continue
		}
		if isCount(rule) {
			field.Set(rule, m, d.between(1, 2))
		}
		for _, part := range rule.Parts {
			if isCount(part) {
				field.Set(part, m, d.between(0, 3))
			} else {
				field.Set(part, m, d.width(15, 40))
			}
		}
	}
}
