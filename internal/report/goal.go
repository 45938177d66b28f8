package report

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// goal is what a batch's profit stands for. Without prices it is a cost, negated,
// and without any money at all it is the material. Each is shown as what it is.
type goal struct {
	title  string // of the figure
	verb   string // what a plan does with it
	better string // what a better plan would do
	sign   int    // that turns profit into the figure
	unit   string
}

const materialTitle = "Material"

func (r Result) goal() goal {
	switch {
	case r.Batch == nil || r.Batch.HasPrices():
		return goal{title: "Profit", verb: "earns", better: "earns more", sign: 1, unit: r.currency()}
	case onlyMaterialCounts(r.Batch):
		return goal{title: materialTitle, verb: "uses", better: "uses less material", sign: -1, unit: materialUnit(r.Batch)}
	default:
		return goal{title: "Cost", verb: "costs", better: "costs less", sign: -1, unit: r.currency()}
	}
}

func onlyMaterialCounts(b *trim.Batch) bool {
	stockCosts := func(s trim.Stock) bool {
		return !s.CostIsMaterial && (s.CostPerKg != nil || !s.Cost.Equal(b.RawRoll(s, trim.Order{}).Material))
	}
	machineCosts := func(m trim.Machine) bool { return !m.ChangeCost.IsZero() || !m.RollCost.IsZero() }
	orderCosts := func(o trim.Order) bool { return o.ShortfallCost != nil || !o.Discount.IsZero() }
	return b.TrimCost.IsZero() && b.Remnant == nil &&
		!slices.ContainsFunc(b.Slitters(), machineCosts) &&
		!slices.ContainsFunc(b.Orders, orderCosts) &&
		!slices.ContainsFunc(b.Stock, stockCosts)
}

func (g goal) priced() bool { return g.sign > 0 }

func (g goal) isMaterial() bool { return g.title == materialTitle }

// figure returns a profit as the goal counts it.
func (g goal) figure(profit trim.Decimal) trim.Decimal { return profit.Times(g.sign) }

func (g goal) format(figure trim.Decimal) string {
	if g.isMaterial() {
		return figure.String() + " " + g.unit
	}
	return money(figure, g.unit)
}

// against words how a plan stands to another that earns gain less: "costs 5 EUR more".
func (g goal) against(gain trim.Decimal) string {
	switch difference := g.figure(gain); difference.Sign() {
	case 0:
		return g.verb + " the same"
	case 1:
		return fmt.Sprintf("%s %s more", g.verb, g.format(difference))
	default:
		return fmt.Sprintf("%s %s less", g.verb, g.format(difference.Times(-1)))
	}
}

// atMost words the most that another plan could gain.
func (g goal) atMost(room trim.Decimal) string {
	direction := "less"
	if g.priced() {
		direction = "more"
	}
	return fmt.Sprintf("%s at most %s %s", g.verb, g.format(room), direction)
}

func materialUnit(b *trim.Batch) string {
	switch b.Material() {
	case trim.ByWeight:
		return "kg"
	case trim.ByArea:
		return "m²"
	default:
		return b.Unit
	}
}

// shownMaterial formats an amount of the batch's material. Widths are exact.
func shownMaterial(b *trim.Batch, amount trim.Decimal) string {
	if b.Material() != trim.ByWidth {
		amount = amount.Round(1)
	}
	return amount.String()
}

func materialAmount(b *trim.Batch, amount trim.Decimal) string {
	return shownMaterial(b, amount) + " " + materialUnit(b)
}

// totalUse says where the material of some of a plan's patterns goes.
func totalUse(b *trim.Batch, patterns []trim.Pattern) trim.Use {
	_, total, _ := trim.Uses(b, patterns) // they have been priced, so it cannot fail
	return total
}

// lossAmount is the material that is lost and, where that is a width, its weight too if known.
func lossAmount(b *trim.Batch, use trim.Use) string {
	text := materialAmount(b, use.Lost)
	if b.Material() == trim.ByWidth && !use.WeightKg.IsZero() {
		text += ", " + use.LostKg.Round(1).String() + " kg"
	}
	return text
}
