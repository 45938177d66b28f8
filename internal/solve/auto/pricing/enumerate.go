package pricing

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// listedWork is the work of putting one setting in a pool.
const listedWork = 150

// Enumerate lists the settings that have a column of reduced cost below gap, each with all of
// its runs. If gap is the cutoff less the Lagrangian bound of these prices, no other setting can be
// in a solution under the cutoff. It returns nil if there are more than limit, or if finding them takes too long.
func (pr *Pricer) Enumerate(p *model.Subproblem, prices *Prices, gap float64, limit int) *Pool {
	if math.IsInf(gap, 1) {
		return nil
	}
	byRunLength := len(p.RunCounts) > 0 || prices.HasCutPrice() || anyPositive(prices.Row.Finish)
	e := enumeration{pricer: pr, p: p, limit: limit}
	if byRunLength || len(p.Groups) > len(p.Clusters) {
		e.seen = map[uint64]int32{}
	}
	var complete bool
	if byRunLength {
		complete = pr.eachRunKnapsack(p, prices, breakpointRuns, func(k runKnapsack) bool {
			return e.list(k.problem, k.family, (k.fixedCost-gap)/float64(k.run))
		})
	} else {
		complete = e.listFamilies(prices, gap)
	}
	if !complete {
		return nil
	}
	return &Pool{entries: e.entries}
}

// enumeration is a pool in the making.
type enumeration struct {
	pricer  *Pricer
	p       *model.Subproblem
	limit   int
	entries []entry
	// seen has the first entry of the last setting with each hash. It is nil if no setting can be found twice.
	seen map[uint64]int32
}

// listFamilies lists the settings of all families, at prices under which a reduced cost is linear in
// the run. It takes gap off the setup cost, so that the columns wanted are those of negative reduced cost.
func (e *enumeration) listFamilies(prices *Prices, gap float64) (complete bool) {
	p := e.p
	e.pricer.loadUnitPrices(p, prices)
	for f := range p.Families {
		problem := e.pricer.familyKnapsack(p, prices, f, gap)
		if problem != nil && !e.list(problem, &p.Families[f], 0) {
			return false
		}
	}
	return true
}

// list adds the settings that gain more than floor in a knapsack, and reports whether it could add them all.
func (e *enumeration) list(problem *knapsack.Problem, family *model.Family, floor float64) (complete bool) {
	pr := e.pricer
	effort := pr.params.Pool.BaseEffort + pr.params.Pool.EffortPerSetting*int64(e.limit)
	before := pr.solver.Work
	found, complete := pr.solver.All(problem, floor-negligibleGain(e.p, family), e.limit, effort)
	pr.meter.Work += pr.solver.Work - before + listedWork*int64(len(found))
	if !complete {
		return false
	}
	for _, one := range found {
		if e.isNew(family.Cluster, one.Setting) {
			e.add(family.Cluster, one.Setting)
		}
	}
	return len(e.entries) <= e.limit
}

// isNew reports whether a setting is not listed yet, and notes that it will be next.
// After a clash of hashes it may call a repeat new, which does no harm.
func (e *enumeration) isNew(cluster int32, setting method.Lanes) bool {
	if e.seen == nil {
		return true
	}
	hash := hashSetting(cluster, setting)
	if at, ok := e.seen[hash]; ok && int(at) < len(e.entries) {
		listed := &e.entries[at]
		if e.p.Classes[listed.class].Cluster == cluster && slices.Equal(listed.setting, setting) {
			return false
		}
	}
	e.seen[hash] = int32(len(e.entries))
	return true
}

func hashSetting(cluster int32, setting method.Lanes) uint64 {
	const prime = 1099511628211 // that of the 64-bit FNV hash
	hash := uint64(cluster)
	for _, lane := range setting {
		hash = hash*prime ^ uint64(lane.Item)
		hash = hash*prime ^ uint64(lane.Count)
	}
	return hash
}

// add makes an entry for each range of run lengths in which a setting can run.
func (e *enumeration) add(cluster int32, setting method.Lanes) {
	p := e.p
	demand := &p.WidthDemands[cluster]
	class := p.ClassOf(p.Clusters[cluster].Machine, setting)
	waste := math.Nextafter32(float32(p.MaxSize-p.Size(setting)), 0)
	longest := demand.RunLimit(setting)
	for _, allowed := range p.RunRanges {
		if shortest := max(allowed.Lo, demand.MinRun); shortest <= min(allowed.Hi, longest) {
			e.entries = append(e.entries, entry{setting: setting, minRun: shortest, maxRun: allowed.Hi, class: class.Index, waste: waste})
		}
	}
}
