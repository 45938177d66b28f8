package method

import "slices"

// Component is some items and sources of a problem, the whole, as a problem of their
// own. No roll, setting or limit ties them to the others, so the costs and the bounds
// of the components add up.
type Component struct {
	Problem *Problem
	// The indices in the whole of its items and its sources, rising. Both are nil
	// if the component is the whole.
	items   []int32
	sources []int32
}

// Components divides a problem as far as it can, for instance by the lengths of its sets.
func (p *Problem) Components() []Component {
	undivided := []Component{{Problem: p}}
	firstFirm := slices.IndexFunc(p.Items, func(item Item) bool { return item.Min > 0 })
	// All items have a share in a limit on the settings, or in several machines' free ones.
	shareSettings := p.LimitsSettings() || (p.CountsSettings() && len(p.Machines) > 1)
	if firstFirm < 0 || shareSettings {
		return undivided
	}
	sets := p.connect()

	// The first component is sure to cut something, so the free first setting is its own.
	components := []Component{{}}
	indexOfSet := map[int]int{sets.find(firstFirm): 0}
	for i := range p.Items {
		at, known := indexOfSet[sets.find(i)]
		if !known {
			at = len(components)
			indexOfSet[sets.find(i)] = at
			components = append(components, Component{})
		}
		components[at].items = append(components[at].items, int32(i))
	}
	if len(components) == 1 {
		return undivided
	}
	for k := range p.Sources {
		at := indexOfSet[sets.find(len(p.Items)+k)]
		components[at].sources = append(components[at].sources, int32(k))
	}
	for at := range components {
		components[at].build(p, at == 0)
	}
	return components
}

// connect joins the items, sources and totals that depend on each other. The
// elements are numbered in that order.
func (p *Problem) connect() disjointSets {
	firstSource := len(p.Items)
	firstTotal := firstSource + len(p.Sources)
	sets := newDisjointSets(firstTotal + len(p.Totals))
	for k := range p.Sources {
		for _, total := range p.Sources[k].Totals {
			if p.Totals[total] != Unlimited {
				sets.union(firstTotal+int(total), firstSource+k)
			}
		}
		for i := range p.Items {
			if p.Items[i].Yield(&p.Sources[k]) > 0 {
				sets.union(i, firstSource+k)
			}
		}
	}
	if p.CountsSettings() { // items of one width can share a setting
		for i := range p.Items {
			sets.union(i, int(p.Items[i].Lead))
		}
	}
	return sets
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

// build makes the component's problem from its items and sources.
func (c *Component) build(whole *Problem, ownsFreeSetting bool) {
	p := *whole
	p.Items = nil
	leads := map[int32]int32{} // from the whole's to the component's
	for own, i := range c.items {
		item := whole.Items[i]
		if _, known := leads[item.Lead]; !known {
			leads[item.Lead] = int32(own)
		}
		item.Lead = leads[item.Lead]
		p.Items = append(p.Items, item)
	}
	p.Sources = nil
	for _, k := range c.sources {
		p.Sources = append(p.Sources, whole.Sources[k])
	}
	p.Machines = slices.Clone(whole.Machines)
	for m := range p.Machines {
		machine := &p.Machines[m]
		machine.FirstFree = machine.FirstFree && ownsFreeSetting
		machine.OnKnives = c.lanesFromWhole(machine.OnKnives)
	}
	c.Problem = &p
}

// lanesFromWhole renumbers lanes of the whole, or returns nil if they are not all the component's.
func (c *Component) lanesFromWhole(lanes Lanes) Lanes {
	var own Lanes
	for _, lane := range lanes {
		at, found := slices.BinarySearch(c.items, lane.Item)
		if !found {
			return nil
		}
		own = append(own, Lane{Item: int32(at), Count: lane.Count})
	}
	return own
}

// FromWhole returns the component's share of a merged solution of the whole.
func (c *Component) FromWhole(s Solution) Solution {
	if c.items == nil {
		return s
	}
	var own Solution
	for _, run := range s {
		if at, found := slices.BinarySearch(c.sources, run.Source); found {
			run.Source = int32(at)
			run.Lanes = c.lanesFromWhole(run.Lanes)
			run.Setting = c.Problem.settingOf(run.Lanes)
			own = append(own, run)
		}
	}
	return own.Merged()
}

// AddTo appends a solution of the component to one of the whole.
func (c *Component) AddTo(whole *Problem, all, own Solution) Solution {
	if c.items == nil {
		return append(all, own...)
	}
	for _, run := range own {
		run.Source = c.sources[run.Source]
		run.Lanes = slices.Clone(run.Lanes)
		for k, lane := range run.Lanes {
			run.Lanes[k].Item = c.items[lane.Item]
		}
		run.Setting = whole.settingOf(run.Lanes)
		all = append(all, run)
	}
	return all
}
