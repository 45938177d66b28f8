package method

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Division is a problem, the whole, as components that share no roll. A solution of each makes one of the
// whole, but see SharesLimits. That costs what they cost together, less two savings on changes that no component can see:
//
//   - A machine's first setting is free. Where several components use the machine, each of them pays for all its settings.
//   - Components that have widths in common can share a setting, if all its widths are among those.
type Division struct {
	Components []Component
	// FirstFree has the machines of the first kind.
	FirstFree []int32
	// SharesLimits says that the whole limits the rolls, the settings or the changes, and that each
	// component has all of that to itself. Their bounds still hold, but their solutions together may pass it.
	SharesLimits bool

	whole *Problem
}

// Undivided returns the division whose only component is the whole.
func (p *Problem) Undivided() *Division {
	return &Division{Components: []Component{{Problem: p}}, whole: p}
}

// Divide divides a problem as far as it can, for instance by its materials or by the lengths of its sets.
func (p *Problem) Divide() *Division {
	ofCoils := p.isStoreOfCoils()
	d := &Division{whole: p, SharesLimits: p.MaxChanges != Unlimited}
	if d.SharesLimits && !ofCoils {
		return p.Undivided()
	}
	d.Components = p.membersOf(p.connect(ofCoils))
	if len(d.Components) < 2 {
		return p.Undivided()
	}
	users := make([]int, len(p.Machines))
	for k := range d.Components {
		for m, uses := range d.Components[k].machinesIn(p) {
			if uses {
				users[m]++
			}
		}
	}
	for m, machine := range p.Machines {
		if users[m] > 1 && machine.FirstFree && machine.ChangeCost > 0 {
			d.FirstFree = append(d.FirstFree, int32(m))
		}
		isLimited := func(total int32) bool { return p.Totals[total] != Unlimited }
		if users[m] > 1 && (machine.MaxSettings != Unlimited || slices.ContainsFunc(machine.Totals, isLimited)) {
			d.SharesLimits = true
		}
	}
	for k := range d.Components {
		d.Components[k].build(p, d.FirstFree)
	}
	if slices.ContainsFunc(p.Machines, func(machine Machine) bool { return machine.ChangeCost > 0 }) {
		d.markSharedItems()
	}
	return d
}

// Credit returns the most that the free first settings take off the components' costs.
func (d *Division) Credit() float64 {
	credit := 0.0
	for _, m := range d.FirstFree {
		credit += d.whole.Machines[m].ChangeCost
	}
	return credit
}

// EarnsCredit reports whether a solution of the whole gets all of the credit, as it uses each of those machines.
func (d *Division) EarnsCredit(s Solution) bool {
	isIdle := func(m int32) bool { return !slices.ContainsFunc(s, func(run Run) bool { return run.Machine == m }) }
	return !slices.ContainsFunc(d.FirstFree, isIdle)
}

// connect joins the items, sources, totals and machines that depend on each other.
// The elements are numbered in that order. In a store of coils only the stock joins items.
func (p *Problem) connect(ofCoils bool) disjointSets {
	firstSource := len(p.Items)
	firstTotal := firstSource + len(p.Sources)
	firstMachine := firstTotal + len(p.Totals)
	sets := newDisjointSets(firstMachine + len(p.Machines))
	for k := range p.Sources {
		source := &p.Sources[k]
		totals := source.Totals
		if ofCoils {
			totals = source.Supply
		}
		for _, total := range totals {
			if p.Totals[total] != Unlimited {
				sets.union(firstTotal+int(total), firstSource+k)
			}
		}
		if !ofCoils && p.Machines[source.Machine].MaxSettings != Unlimited {
			sets.union(firstMachine+int(source.Machine), firstSource+k)
		}
		for i := range p.Items {
			if p.Items[i].Yield(source) > 0 {
				sets.union(i, firstSource+k)
			}
		}
	}
	if p.CountsSettings() && !ofCoils {
		for i := range p.Items {
			sets.union(i, int(p.Items[i].Lead))
		}
	}
	return sets
}

// isStoreOfCoils reports whether materials are better planned apart, although they have widths or limits in common.
//
// That is so where all stock is limited. Each material then has its own coils and its own mix of orders, so two of
// them seldom want the very same setting, whereas a paper mill often cuts two lengths to one. Under a rule on runs,
// a shared setting may be the only way to a plan.
func (p *Problem) isStoreOfCoils() bool {
	isEndless := func(source Source) bool { return p.Totals[p.Stocks[source.Stock]] == Unlimited }
	limitsRuns := func(machine Machine) bool { return machine.MinRun > 1 }
	return !slices.ContainsFunc(p.Sources, isEndless) && !slices.ContainsFunc(p.Machines, limitsRuns)
}

// membersOf returns a component for each set that has items, with only its members filled in.
// The smallest come first, as few settings of a large one lie within the widths of a small one.
func (p *Problem) membersOf(sets disjointSets) []Component {
	var components []Component
	indexOfSet := map[int]int{}
	for i := range p.Items {
		at, known := indexOfSet[sets.find(i)]
		if !known {
			at = len(components)
			indexOfSet[sets.find(i)] = at
			components = append(components, Component{})
		}
		components[at].items = append(components[at].items, int32(i))
	}
	for k := range p.Sources {
		at := indexOfSet[sets.find(len(p.Items)+k)]
		components[at].sources = append(components[at].sources, int32(k))
	}
	slices.SortStableFunc(components, func(a, b Component) int { return cmp.Compare(len(a.items), len(b.items)) })
	return components
}

// markSharedItems sets each component's SharedItems.
func (d *Division) markSharedItems() {
	earlier := map[trim.Width]bool{}
	for k := range d.Components {
		c := &d.Components[k]
		shared := make([]bool, len(c.items))
		for i, item := range c.Problem.Items {
			shared[i] = earlier[item.Width]
		}
		if slices.Contains(shared, true) {
			c.SharedItems = shared
		}
		for _, item := range c.Problem.Items {
			earlier[item.Width] = true
		}
	}
}

// disjointSets is a union-find forest: the parent of each element.
type disjointSets []int

func newDisjointSets(elements int) disjointSets {
	parents := make(disjointSets, elements)
	for k := range parents {
		parents[k] = k
	}
	return parents
}

// find returns the element that stands for the set of k, and halves the path to it.
func (parents disjointSets) find(k int) int {
	for parents[k] != k {
		parents[k] = parents[parents[k]]
		k = parents[k]
	}
	return k
}

func (parents disjointSets) union(a, b int) { parents[parents.find(a)] = parents.find(b) }
