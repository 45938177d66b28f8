package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// proportionTolerance is the share by which yields may stray from a common ratio
	// within a family. It covers their rounding to thousandths.
	proportionTolerance = 1e-4
	// maxUnitsPerRoll is the run length of the largest roll in a cluster that is not
	// uniform. It keeps the rounding of run lengths well within proportionTolerance.
	maxUnitsPerRoll = 1e6
	// maxProduct keeps a run length times a count of lanes within an int.
	maxProduct = 1e18
)

// Cluster is sources of one machine that can share settings with each other, and
// with no others, as their ranges of size overlap.
type Cluster struct {
	Machine int32
	Sources []int32
	// Uniform says that an item's lanes yield the same on all of them. Coils of
	// different weights are the usual case where they do not.
	Uniform bool
	// FamilyPerSource says that each of its sources is a family by itself.
	FamilyPerSource bool
	// Least and Most are the range of what a lane yields in one unit of run, by item.
	// Both are 0 if all its sources bar the item.
	Least []float64
	Most  []float64
	// FewestUnits and MostUnits are the range of the units of run in one roll.
	FewestUnits float64
	MostUnits   float64
}

// Family is sources of one cluster on which each lane yields and costs about the
// same for each unit of run, so that one knapsack prices them all. Their rolls
// also take as many lanes of each small item, unless that would make too many families.
type Family struct {
	Cluster int32
	Lanes   []FamilyLane // of the items that it takes
	Groups  []int32
}

// FamilyLane is one lane of an item in one unit of run, over the sources of a family.
type FamilyLane struct {
	Item  int32
	Least float64 // yield
	Most  float64 // yield
	Cost  float64 // the least

	RollYield int // the least on one whole roll
	perRoll   int // the lanes of one roll that a small item has room for
}

// DeckleGroup is the sources of one family that have the same deckle, and so take the same settings.
type DeckleGroup struct {
	Deckle  method.Deckle
	Family  int32
	Sources []int32
}

// ClusterOf returns the cluster of a source that still has rolls.
func (m *Model) ClusterOf(source int32) int32 {
	return m.Families[m.Groups[m.GroupOf[source]].Family].Cluster
}

// arrange fills in all that follows from the items, and from the sources that still have rolls in p.
func (m *Model) arrange(p *Subproblem) {
	m.Clusters = nil
	m.Families = nil
	m.Groups = nil
	m.GroupOf = slices.Repeat([]int32{-1}, len(m.Problem.Sources))
	m.RollsPerUnit = make([]float64, len(m.Problem.Sources))
	m.Classes = nil
	m.classByGroups = map[string]*SourceClass{}
	m.hasLaneCosts = slices.ContainsFunc(m.Items, func(item Item) bool { return item.Costs != nil })

	sharesWidths := m.linkWidths()
	m.Approximate = sharesWidths
	for i := range m.Items {
		m.Items[i].LeastYield = math.MaxInt
		m.Items[i].MostYield = 1
	}
	for left := m.usableSources(p); len(left) > 0; {
		count := m.overlapping(left)
		m.addCluster(left[:count:count])
		left = left[count:]
	}
	m.UnitYields = !sharesWidths
	for i := range m.Items {
		item := &m.Items[i]
		item.LeastYield = min(item.LeastYield, item.MostYield)
		m.UnitYields = m.UnitYields && item.MostYield == 1
	}
}

// linkWidths sets each item's SameWidth, and reports whether any two share a width.
func (m *Model) linkWidths() (shared bool) {
	alone := make([]int32, len(m.Items)) // one allocation for all the lists of one item
	for i := range m.Items {
		item := &m.Items[i]
		if int(item.Lead) == i {
			alone[i] = item.Lead
			item.SameWidth = alone[i : i+1 : i+1]
			continue
		}
		lead := &m.Items[item.Lead]
		lead.SameWidth = append(lead.SameWidth, int32(i))
		item.SameWidth = nil
		shared = true
	}
	return shared
}

// usableSources returns those that still have rolls, by machine and then by least size.
func (m *Model) usableSources(p *Subproblem) []int32 {
	sources := m.Problem.Sources
	var usable []int32
	for k := range int32(len(sources)) {
		if p.Available(k) > 0 {
			usable = append(usable, k)
		}
	}
	slices.SortStableFunc(usable, func(a, b int32) int {
		return cmp.Or(
			cmp.Compare(sources[a].Machine, sources[b].Machine),
			cmp.Compare(sources[a].Deckle.MinSize, sources[b].Deckle.MinSize),
		)
	})
	return usable
}

// overlapping counts the first of some sorted sources that form a cluster.
func (m *Model) overlapping(sorted []int32) int {
	first := &m.Problem.Sources[sorted[0]]
	maxSize := first.Deckle.MaxSize
	for count, k := range sorted {
		source := &m.Problem.Sources[k]
		if source.Machine != first.Machine || source.Deckle.MinSize > maxSize {
			return count
		}
		maxSize = max(maxSize, source.Deckle.MaxSize)
	}
	return len(sorted)
}

// addCluster adds the cluster of some sources, with its families and groups.
func (m *Model) addCluster(members []int32) {
	largestYields, uniform := m.surveyYields(members)
	cluster := Cluster{
		Machine:         m.MachineOf(members[0]),
		Sources:         members,
		Uniform:         uniform,
		FamilyPerSource: !uniform && len(members) <= m.params.FewSources,
		Least:           make([]float64, len(m.Items)),
		Most:            make([]float64, len(m.Items)),
		FewestUnits:     math.Inf(1),
	}
	firstFamily := len(m.Families)
	lanes := make([]FamilyLane, 0, len(m.Items))
	for _, k := range members {
		source := &m.Problem.Sources[k]
		rolls := float64(m.Problem.Machines[cluster.Machine].RunMultiple)
		if !uniform {
			rolls = 1 / m.unitsPerRoll(source, largestYields)
		}
		m.RollsPerUnit[k] = rolls
		cluster.FewestUnits = min(cluster.FewestUnits, 1/rolls)
		cluster.MostUnits = max(cluster.MostUnits, 1/rolls)

		lanes = m.appendFamilyLanes(lanes[:0], k)
		for at, lane := range lanes {
			cluster.Least[lane.Item] = min(cmp.Or(cluster.Least[lane.Item], lane.Least), lane.Least)
			cluster.Most[lane.Item] = max(cluster.Most[lane.Item], lane.Most)
			if !uniform && len(members) <= m.params.MaxSourcesApart {
				lanes[at].perRoll = m.lanesPerRoll(lane)
			}
		}
		if cluster.FamilyPerSource {
			firstFamily = len(m.Families)
		}
		m.joinGroup(k, m.joinFamily(lanes, firstFamily))
		m.hasLaneCosts = m.hasLaneCosts || source.KeepsRemnant()
		m.Approximate = m.Approximate || source.KeepsRemnant() || !uniform
	}
	m.Clusters = append(m.Clusters, cluster)
}

// appendFamilyLanes appends the lanes of a family that has only one source.
func (m *Model) appendFamilyLanes(lanes []FamilyLane, k int32) []FamilyLane {
	source := &m.Problem.Sources[k]
	rolls := m.RollsPerUnit[k]
	for i := range m.Items {
		item := &m.Items[i]
		if rollYield := item.Yield(source); rollYield > 0 {
			yield := rolls * float64(rollYield)
			lanes = append(lanes, FamilyLane{Item: int32(i), Least: yield, Most: yield, Cost: rolls * item.Cost(source), RollYield: rollYield})
		}
	}
	return lanes
}

// lanesPerRoll returns the lanes of one roll that an item has room for, as far as that is few. A small order takes
// two lanes of a light coil, and one of a heavy one. A knapsack for both coils would spend its time on settings
// that the heavy one cannot have.
func (m *Model) lanesPerRoll(lane FamilyLane) int {
	return min(m.Items[lane.Item].Max/lane.RollYield, m.params.FewLanes)
}

// HasSmallOrders reports whether rolls yield different amounts, and many items have room for only a few lanes of the
// largest. Column generation is then slow, and its bound weak: it meets such an order with a part of a lane.
func (m *Model) HasSmallOrders() bool {
	small := 0
	for _, item := range m.Items {
		if item.MostYield > 1 && item.Max/item.MostYield < m.params.FewLanes {
			small++
		}
	}
	return !m.Uniform() && float64(small) >= m.params.SmallShare*float64(len(m.Items))
}

// surveyYields returns each item's largest yield on some sources, and whether each has
// only one yield there. It also widens the items' ranges of yields.
func (m *Model) surveyYields(sources []int32) (largest []int, uniform bool) {
	largest = make([]int, len(m.Items))
	uniform = true
	for i := range m.Items {
		item := &m.Items[i]
		for _, k := range sources {
			if yield := item.Yield(&m.Problem.Sources[k]); yield > 0 {
				uniform = uniform && (largest[i] == 0 || largest[i] == yield)
				largest[i] = max(largest[i], yield)
				item.LeastYield = min(item.LeastYield, yield)
				item.MostYield = max(item.MostYield, yield)
			}
		}
	}
	return largest, uniform
}

// unitsPerRoll returns the units of run in one roll of a cluster that is not uniform.
// Any whole number gives valid bounds. One in proportion to the source's yields, as a
// mean share of the cluster's largest, gives the best.
func (m *Model) unitsPerRoll(source *method.Source, largestYields []int) float64 {
	shares := 0.0
	items := 0.0
	mostLanes := 0.0
	for i := range m.Items {
		item := &m.Items[i]
		if yield := item.Yield(source); yield > 0 {
			shares += float64(yield) / float64(largestYields[i])
			items++
		}
		mostLanes += float64(item.Max / item.LeastYield)
	}
	ofLargestRoll := min(maxUnitsPerRoll, maxProduct/(mostLanes*mostLanes))
	return max(1, math.Round(ofLargestRoll*shares/max(1, items)))
}

// joinFamily returns the family of a source with these lanes, and widens its figures
// to cover them. It looks from the given family on, and adds one if none is alike.
func (m *Model) joinFamily(lanes []FamilyLane, from int) int32 {
	f := from
	for f < len(m.Families) && !slices.EqualFunc(m.Families[f].Lanes, lanes, alike) {
		f++
	}
	if f == len(m.Families) {
		m.Families = append(m.Families, Family{Cluster: int32(len(m.Clusters)), Lanes: slices.Clone(lanes)})
	}
	for k, lane := range lanes {
		if own := &m.Families[f].Lanes[k]; *own != lane {
			own.Least = min(own.Least, lane.Least)
			own.Most = max(own.Most, lane.Most)
			own.Cost = min(own.Cost, lane.Cost)
			own.RollYield = min(own.RollYield, lane.RollYield)
			m.Approximate = true
		}
	}
	return int32(f)
}

// alike reports whether two lanes agree within proportionTolerance.
func alike(a, b FamilyLane) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= proportionTolerance*math.Abs(x) }
	return a.Item == b.Item && a.perRoll == b.perRoll && near(a.Least, b.Least) && near(a.Most, b.Most) && near(a.Cost, b.Cost)
}

// joinGroup puts a source in the group of its family that has its deckle, which may be a new one.
func (m *Model) joinGroup(source, f int32) {
	family := &m.Families[f]
	deckle := m.Problem.Sources[source].Deckle
	at := slices.IndexFunc(family.Groups, func(g int32) bool { return m.Groups[g].Deckle == deckle })
	if at < 0 {
		at = len(family.Groups)
		family.Groups = append(family.Groups, int32(len(m.Groups)))
		m.Groups = append(m.Groups, DeckleGroup{Deckle: deckle, Family: f})
	}
	g := family.Groups[at]
	m.GroupOf[source] = g
	m.Groups[g].Sources = append(m.Groups[g].Sources, source)
}
