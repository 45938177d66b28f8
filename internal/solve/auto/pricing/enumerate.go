package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// The work that enumerating may take: to start, and for each setting allowed. Then that of each found.
	startWork   = 20_000
	allowedWork = 400
	foundWork   = 150
	// hashBase mixes the lanes of a setting; it is the 64-bit FNV prime.
	hashBase = 1099511628211
)

// Enumerate lists the settings that have a column of reduced cost below gap. No
// other can be in a solution under the cutoff. It returns nil if there are more than limit.
func (pr *Pricer) Enumerate(p *model.Subproblem, prices *Prices, gap float64, limit int) *Pool {
	if math.IsInf(gap, 1) {
		return nil
	}
	pool := &Pool{}
	byRun := len(p.RunCounts) > 0 || prices.HasCutPrice() || slices.ContainsFunc(prices.Finish, func(price float64) bool { return price > 0 })
	var seen map[uint64]int32 // the first entry with each hash, if a setting can come twice
	if byRun || len(p.Groups) > len(p.Clusters) {
		seen = map[uint64]int32{}
	}
	list := func(k *knapsack.Problem, family *model.Family, floor float64) bool {
		line := &p.Clusters[family.Cluster]
		before := pr.solver.Work
		found, all := pr.solver.All(k, floor-negligible*p.CostScale()/line.MostUnits, limit, startWork+allowedWork*int64(limit))
		pr.meter.Work += pr.solver.Work - before + foundWork*int64(len(found))
		for j := 0; all && j < len(found); j++ {
			pool.add(p, family.Cluster, found[j].Setting, seen)
		}
		return all && len(pool.entries) <= limit
	}
	whole := true
	if byRun {
		whole = pr.eachRun(p, prices, turningRuns, func(k *knapsack.Problem, family *model.Family, run int, setting float64) bool {
			return list(k, family, (setting-gap)/float64(run))
		})
	} else {
		pr.load(p, prices)
		for f := 0; whole && f < len(p.Families); f++ {
			k := pr.state(p, prices, f, gap)
			whole = k == nil || list(k, &p.Families[f], 0)
		}
	}
	if !whole {
		return nil
	}
	return pool
}

// add lists every run of a setting, unless it has been seen.
func (pool *Pool) add(p *model.Subproblem, line int32, setting method.Lanes, seen map[uint64]int32) {
	if seen != nil {
		hash := uint64(line)
		for _, lane := range setting {
			hash = (hash*hashBase^uint64(lane.Item))*hashBase ^ uint64(lane.Count)
		}
		at, known := seen[hash]
		if known && int(at) < len(pool.entries) && p.Classes[pool.entries[at].class].Cluster == line && slices.Equal(pool.entries[at].setting, setting) {
			return
		}
		seen[hash] = int32(len(pool.entries)) // a repeat that slips through does no harm
	}
	class := p.ClassOf(p.Clusters[line].Machine, setting)
	unused := math.Nextafter32(float32(p.MaxSize-p.Size(setting)), 0)
	longest := p.WidthDemands[line].RunLimit(setting)
	for _, span := range p.RunRanges {
		if lo := max(span.Lo, p.WidthDemands[line].MinRun); lo <= min(span.Hi, longest) {
			pool.entries = append(pool.entries, entry{setting, lo, span.Hi, class.Index, unused})
		}
	}
}
