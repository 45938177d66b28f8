package method

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Component is some items and sources of the whole, as a problem of their own.
type Component struct {
	Problem *Problem
	// SharedItems marks the items whose width is also in an earlier component, where changes cost money.
	// A setting of those alone may already have been paid for. It is nil if there are none.
	SharedItems []bool

	// The indices in the whole of its items and its sources. All are nil if the component is the whole.
	items   []int32
	sources []int32         // rising
	ownItem map[int32]int32 // the inverse of items
}

// machinesIn marks the machines of the whole that have a source of the component.
func (c *Component) machinesIn(whole *Problem) []bool {
	uses := make([]bool, len(whole.Machines))
	for _, k := range c.sources {
		uses[whole.Sources[k].Machine] = true
	}
	return uses
}

// build makes the component's problem from its items and sources. It pays for the first setting of the given machines.
func (c *Component) build(whole *Problem, paidFirst []int32) {
	p := *whole
	p.MaxChanges = Unlimited
	c.Problem = &p
	c.buildItems(whole)
	p.Sources = nil
	for _, k := range c.sources {
		p.Sources = append(p.Sources, whole.Sources[k])
	}
	p.Machines = slices.Clone(whole.Machines)
	for m, uses := range c.machinesIn(whole) {
		machine := &p.Machines[m]
		machine.FirstFree = machine.FirstFree && uses && !slices.Contains(paidFirst, int32(m))
		onKnives := map[trim.Width]int32{}
		for _, lane := range machine.OnKnives {
			onKnives[whole.Items[lane.Item].Width] = lane.Count
		}
		machine.OnKnives = p.settingWith(onKnives)
	}
}

// buildItems gives the component's problem its items, with a lead for each width first, as any problem has them.
func (c *Component) buildItems(whole *Problem) {
	slices.SortStableFunc(c.items, func(a, b int32) int { return cmp.Compare(whole.Items[a].Lead, whole.Items[b].Lead) })
	var leads, others []int32
	ownLead := map[int32]int32{} // by the lead in the whole
	for _, i := range c.items {
		if _, known := ownLead[whole.Items[i].Lead]; known {
			others = append(others, i)
			continue
		}
		ownLead[whole.Items[i].Lead] = int32(len(leads))
		leads = append(leads, i)
	}
	c.items = slices.Concat(leads, others)
	c.ownItem = map[int32]int32{}
	c.Problem.Items = nil
	for own, i := range c.items {
		item := whole.Items[i]
		item.Lead = ownLead[item.Lead]
		c.Problem.Items = append(c.Problem.Items, item)
		c.ownItem[i] = int32(own)
	}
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
			run.Lanes = renumbered(run.Lanes, func(item int32) int32 { return c.ownItem[item] })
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
		run.Lanes = renumbered(run.Lanes, func(item int32) int32 { return c.items[item] })
		run.Setting = whole.settingOf(run.Lanes)
		all = append(all, run)
	}
	return all
}

// renumbered returns the same lanes under other numbers for their items.
func renumbered(lanes Lanes, number func(item int32) int32) (others Lanes) {
	for _, lane := range lanes {
		others = others.Plus(number(lane.Item), lane.Count)
	}
	return others
}
