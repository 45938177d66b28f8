package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// proportional is how far yields may stray from a common ratio within a family.
	// It covers their rounding to thousandths.
	proportional = 1e-4
	// finestBulk is the run length of the largest roll of an uneven line, which
	// keeps whole run lengths well within that tolerance.
	finestBulk = 1e6
	// An uneven line of up to fewSources has a family for each. Its lanes can then be branched on.
	fewSources = 8
	// largestProduct keeps a run length times a count of lanes within an int.
	largestProduct = 1e18
)

// sources arranges the sources that can still be drawn on, at three levels.
type sources struct {
	Clusters []Cluster
	Families []Family
	Groups   []DeckleGroup

	// By source. A run's length is in units of RollsPerUnit rolls: the run multiple
	// on an even line, and elsewhere so small that a larger roll has more units.
	RollsPerUnit []float64
	GroupOf      []int32 // −1 if it cannot be drawn on

	// Approximate says that the figures of a line or a family may flatter some of its sources.
	Approximate bool
	laneCosts   bool
}

// Cluster is sources of one machine that can share settings with each other, and with no others.
type Cluster struct {
	Machine int32
	Sources []int32
	// Uniform says that an item's lanes yield the same on all of them.
	Uniform bool
	// FamilyPerSource says that each of its sources is a family by itself.
	FamilyPerSource bool
	// Least and Most are what a lane yields in one unit of run, by item; 0 if it is barred.
	Least, Most []float64
	// FewestUnits and MostUnits are those of one roll.
	FewestUnits, MostUnits float64
}

// Family is sources of one line on which each lane yields and costs the same for
// each unit of run, so that one knapsack prices them all.
type Family struct {
	Cluster int32
	Lanes   []FamilyLane
	Groups  []int32
}

// FamilyLane is what a lane yields, and costs at least, in one unit of run.
type FamilyLane struct {
	Item              int32
	Least, Most, Cost float64
}

// DeckleGroup is the sources of one family that have the same deckle.
type DeckleGroup struct {
	Deckle  method.Deckle
	Family  int32
	Sources []int32
}

// ClusterOf returns the line of a source that can be drawn on.
func (s *sources) ClusterOf(source int32) int32 {
	return s.Families[s.Groups[s.GroupOf[source]].Family].Cluster
}

// arrange fills in all that follows from the items, and from the sources that p can draw on.
func (m *Model) arrange(p *Subproblem) {
	all := m.Problem.Sources
	m.sources = sources{RollsPerUnit: make([]float64, len(all)), GroupOf: make([]int32, len(all))}
	m.classes = map[string]*SourceClass{}
	m.Classes = nil
	m.UnitYields = true
	peers := make([]int32, len(m.Items))
	for i := range m.Items {
		it := &m.Items[i]
		it.SameWidth = peers[i : i+1 : i+1]
		peers[i] = int32(i)
		it.LeastYield = math.MaxInt
		it.MostYield = 1
		if lead := &m.Items[it.Lead]; lead != it {
			lead.SameWidth, it.SameWidth, m.UnitYields, m.Approximate = append(lead.SameWidth, int32(i)), nil, false, true
		}
		m.laneCosts = m.laneCosts || it.Costs != nil
	}

	var usable []int32
	for k := range all {
		m.GroupOf[k] = -1
		if p.Available(int32(k)) > 0 {
			usable = append(usable, int32(k))
		}
	}
	slices.SortStableFunc(usable, func(a, b int32) int {
		return cmp.Or(cmp.Compare(all[a].Machine, all[b].Machine), cmp.Compare(all[a].Deckle.MinSize, all[b].Deckle.MinSize))
	})
	for len(usable) > 0 {
		first := &all[usable[0]]
		end := 1
		for high := first.Deckle.MaxSize; end < len(usable) && all[usable[end]].Machine == first.Machine && all[usable[end]].Deckle.MinSize <= high; end++ {
			high = max(high, all[usable[end]].Deckle.MaxSize)
		}
		m.addLine(usable[:end:end])
		usable = usable[end:]
	}
	for i := range m.Items {
		it := &m.Items[i]
		it.LeastYield = min(it.LeastYield, it.MostYield)
		m.UnitYields = m.UnitYields && it.MostYield == 1
	}
}

func (m *Model) addLine(members []int32) {
	all := m.Problem.Sources
	line := Cluster{Machine: all[members[0]].Machine, Sources: members, Uniform: true, FewestUnits: math.Inf(1)}
	line.Least = make([]float64, len(m.Items))
	line.Most = make([]float64, len(m.Items))
	largest := make([]int, len(m.Items))
	for i := range m.Items {
		it := &m.Items[i]
		for _, k := range members {
			if yield := it.Yield(&all[k]); yield > 0 {
				line.Uniform = line.Uniform && (largest[i] == 0 || largest[i] == yield)
				largest[i] = max(largest[i], yield)
				it.LeastYield = min(it.LeastYield, yield)
				it.MostYield = max(it.MostYield, yield)
			}
		}
	}
	firstFamily := len(m.Families)
	line.FamilyPerSource = !line.Uniform && len(members) <= fewSources
	lanes := make([]FamilyLane, 0, len(m.Items))
	for _, k := range members {
		s := &all[k]
		rolls := float64(m.Problem.Machines[line.Machine].RunMultiple)
		if !line.Uniform {
			rolls = 1 / m.bulk(s, largest)
		}
		m.RollsPerUnit[k] = rolls
		line.FewestUnits = min(line.FewestUnits, 1/rolls)
		line.MostUnits = max(line.MostUnits, 1/rolls)
		lanes = lanes[:0]
		for i := range m.Items {
			if yield := rolls * float64(m.Items[i].Yield(s)); yield > 0 {
				lanes = append(lanes, FamilyLane{int32(i), yield, yield, rolls * m.Items[i].Cost(s)})
				line.Least[i] = min(cmp.Or(line.Least[i], yield), yield)
				line.Most[i] = max(line.Most[i], yield)
			}
		}
		if line.FamilyPerSource {
			firstFamily = len(m.Families)
		}
		m.join(k, lanes, firstFamily)
		m.laneCosts = m.laneCosts || s.KeepsRemnant()
		m.Approximate = m.Approximate || s.KeepsRemnant() || !line.Uniform
	}
	m.Clusters = append(m.Clusters, line)
}

// bulk returns the units of run in one roll of an uneven line. Any whole number
// gives valid bounds; one in step with the yields gives the best.
func (m *Model) bulk(s *method.Source, largest []int) float64 {
	var share, items, lanes float64
	for i := range m.Items {
		it := &m.Items[i]
		if yield := it.Yield(s); yield > 0 {
			share = share + float64(yield)/float64(largest[i])
			items = items + 1
		}
		lanes += float64(it.Max / it.LeastYield)
	}
	return max(1, math.Round(min(finestBulk, largestProduct/(lanes*lanes))*share/max(1, items)))
}

// join puts a source with these lanes in a family, from the given one on, and in a group.
func (m *Model) join(source int32, lanes []FamilyLane, from int) {
	near := func(a, b float64) bool { return math.Abs(a-b) <= proportional*math.Abs(a) }
	f := from
	for f < len(m.Families) && !slices.EqualFunc(m.Families[f].Lanes, lanes, func(a, b FamilyLane) bool {
		return a.Item == b.Item && near(a.Least, b.Least) && near(a.Most, b.Most) && near(a.Cost, b.Cost)
	}) {
		f++
	}
	if f == len(m.Families) {
		m.Families = append(m.Families, Family{Cluster: int32(len(m.Clusters)), Lanes: slices.Clone(lanes)})
	}
	family := &m.Families[f]
	for k, lane := range lanes {
		if own := &family.Lanes[k]; *own != lane {
			own.Least = min(own.Least, lane.Least)
			own.Most = max(own.Most, lane.Most)
			own.Cost = min(own.Cost, lane.Cost)
			m.Approximate = true
		}
	}
	deckle := m.Problem.Sources[source].Deckle
	at := slices.IndexFunc(family.Groups, func(g int32) bool { return m.Groups[g].Deckle == deckle })
	if at < 0 {
		at = len(family.Groups)
		family.Groups = append(family.Groups, int32(len(m.Groups)))
		m.Groups = append(m.Groups, DeckleGroup{Deckle: deckle, Family: int32(f)})
	}
	g := family.Groups[at]
	m.GroupOf[source] = g
	m.Groups[g].Sources = append(m.Groups[g].Sources, source)
}
