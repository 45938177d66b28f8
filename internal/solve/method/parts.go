package method

import "slices"

// Component is some items of a problem as a problem of their own. No roll, setting or
// limit ties them to the others, so the parts' costs and bounds add up.
type Component struct {
	Problem        *Problem
	items, sources []int32 // their numbers in the whole; nil if the part is the whole
}

// Components divides a problem as far as it can, for instance by the lengths of its sets.
func (p *Problem) Components() []Component {
	root := p.connect()
	first := slices.IndexFunc(p.Items, func(item Item) bool { return item.Min > 0 })
	if first < 0 || !slices.ContainsFunc(root[:len(p.Items)], func(r int) bool { return r != root[first] }) {
		return []Component{{Problem: p}}
	}
	// The first part is sure to cut something, so the free first setting is its own.
	parts := []Component{{}}
	at := map[int]int{root[first]: 0}
	for k, r := range root[:len(p.Items)+len(p.Sources)] {
		if _, known := at[r]; !known && k < len(p.Items) {
			at[r] = len(parts)
			parts = append(parts, Component{})
		}
		if part := &parts[at[r]]; k < len(p.Items) {
			part.items = append(part.items, int32(k))
		} else {
			part.sources = append(part.sources, int32(k-len(p.Items)))
		}
	}
	for k := range parts {
		parts[k].restate(p, k == 0)
	}
	return parts
}

// connect returns one representative for all the items, sources and totals that
// depend on each other, by their places in that order.
func (p *Problem) connect() []int {
	root := make([]int, len(p.Items)+len(p.Sources)+len(p.Totals))
	counts := p.CountsSettings()
	if p.LimitsSettings() || (counts && len(p.Machines) > 1) {
		return root // all have a share in the settings allowed, or in the free ones
	}
	for k := range root {
		root[k] = k
	}
	find := func(k int) int {
		for root[k] != k {
			root[k], k = root[root[k]], root[root[k]]
		}
		return k
	}
	join := func(a, b int) { root[find(a)] = find(b) }
	for k := range p.Sources {
		for _, total := range p.Sources[k].Totals {
			if p.Totals[total] != Unlimited {
				join(len(p.Items)+len(p.Sources)+int(total), len(p.Items)+k)
			}
		}
		for i := range p.Items {
			if p.Items[i].Yield(&p.Sources[k]) > 0 {
				join(i, len(p.Items)+k)
			}
		}
	}
	for i := 0; counts && i < len(p.Items); i++ {
		join(i, int(p.Items[i].Lead))
	}
	for k := range root {
		root[k] = find(k)
	}
	return root
}

func (part *Component) restate(whole *Problem, first bool) {
	p := *whole
	p.Items, p.Sources, p.Machines, part.Problem = nil, nil, slices.Clone(whole.Machines), &p
	leads := map[int32]int32{}
	for k, i := range part.items {
		item := whole.Items[i]
		if _, known := leads[item.Lead]; !known {
			leads[item.Lead] = int32(k)
		}
		item.Lead = leads[item.Lead]
		p.Items = append(p.Items, item)
	}
	for _, k := range part.sources {
		p.Sources = append(p.Sources, whole.Sources[k])
	}
	for m := range p.Machines {
		p.Machines[m].FirstFree = p.Machines[m].FirstFree && first
		p.Machines[m].Mounted = part.inward(p.Machines[m].Mounted)
	}
}

// inward renumbers lanes of the whole, or returns nil if they are not all the part's.
func (part *Component) inward(lanes Lanes) Lanes {
	var own Lanes
	for _, lane := range lanes {
		at, found := slices.BinarySearch(part.items, lane.Item)
		if !found {
			return nil
		}
		own = append(own, Lane{int32(at), lane.Count})
	}
	return own
}

// settingOf returns the setting of some lanes.
func (p *Problem) settingOf(lanes Lanes) (setting Lanes) {
	for _, lane := range lanes {
		setting = setting.Plus(p.Items[lane.Item].Lead, lane.Count)
	}
	return setting
}

// FromWhole returns the part's share of a merged solution of the whole.
func (part *Component) FromWhole(s Solution) Solution {
	if part.items == nil {
		return s
	}
	var own Solution
	for _, run := range s {
		if at, found := slices.BinarySearch(part.sources, run.Source); found {
			run.Source = int32(at)
			run.Lanes = part.inward(run.Lanes)
			run.Setting = part.Problem.settingOf(run.Lanes)
			own = append(own, run)
		}
	}
	return own.Merged()
}

// AddTo adds a solution of the part to one of the whole.
func (part *Component) AddTo(whole *Problem, all, own Solution) Solution {
	for _, run := range own {
		if part.items != nil {
			run.Source = part.sources[run.Source]
			run.Lanes = slices.Clone(run.Lanes)
			for k, lane := range run.Lanes {
				run.Lanes[k].Item = part.items[lane.Item]
			}
			run.Setting = whole.settingOf(run.Lanes)
		}
		all = append(all, run)
	}
	return all
}
