package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// classSourceWork is the work of loading one source of a class.
const classSourceWork = 5

// pricedClass has all that is needed to price a pool's entries of one source class quickly.
type pricedClass struct {
	options      []sourceOption // one for each family that has a roll left
	settingPrice float64
	maxRun       int // that its sources can supply
	cluster      *model.Cluster
	demand       *model.WidthDemand
	rewards      rewardTable // nil unless a cut has a price
}

// sourceOption is the cheapest source of a class in one family, at unit prices.
type sourceOption struct {
	rollPrice  float64
	laneValues []float64
	source     int32
	family     int32
}

// loadClasses loads the unit prices, and fills pr.classes from them.
func (pr *Pricer) loadClasses(p *model.Subproblem, prices *Prices) {
	pr.loadUnitPrices(p, prices)
	pr.classes = pr.classes[:0]
	pr.options = pr.options[:0]
	for _, class := range p.Classes {
		supply := 0.0 // in units of run
		for _, source := range class.Sources {
			supply += float64(p.Supply(source)) / p.RollsPerUnit[source]
		}
		cluster := &p.Clusters[class.Cluster]
		demand := &p.WidthDemands[class.Cluster]
		priced := pricedClass{
			options:      pr.optionsOf(p, class),
			settingPrice: prices.Setting(p, cluster.Machine),
			maxRun:       int(min(float64(demand.MaxRun), supply*(1+negligible))),
			cluster:      cluster,
			demand:       demand,
		}
		if len(pr.unit.rewards) > 0 {
			priced.rewards = pr.unit.rewards[class.Cluster]
		}
		pr.classes = append(pr.classes, priced)
		pr.meter.Spend(classSourceWork * len(class.Sources))
	}
}

// optionsOf appends the options of a class to pr.options, and returns them.
func (pr *Pricer) optionsOf(p *model.Subproblem, class *model.SourceClass) []sourceOption {
	start := len(pr.options)
	for _, g := range class.Groups {
		group := &pr.unit.groups[g]
		if group.source == noSource {
			continue
		}
		family := p.Groups[g].Family
		option := sourceOption{rollPrice: group.rollPrice, laneValues: pr.unit.laneValues[family], source: group.source, family: family}
		known := pr.options[start:]
		if at := slices.IndexFunc(known, func(o sourceOption) bool { return o.family == family }); at < 0 {
			pr.options = append(pr.options, option)
		} else if option.rollPrice < known[at].rollPrice {
			known[at] = option
		}
	}
	return pr.options[start:]
}

// unitCost returns a lower bound on the reduced cost of one unit of a setting's run,
// and the source that has it. The bound is exact unless the model is approximate.
func (class *pricedClass) unitCost(setting method.Lanes) (float64, int32) {
	least := math.Inf(1)
	source := int32(noSource)
	for k := range class.options {
		option := &class.options[k]
		cost := option.rollPrice
		for _, lane := range setting {
			cost -= float64(lane.Count) * option.laneValues[lane.Item]
		}
		if cost < least {
			least = cost
			source = option.source
		}
	}
	return least, source
}
