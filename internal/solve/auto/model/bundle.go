package model

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Branching on a pair of lanes extends Ryan and Foster's rule to demands above one
// (da Silva and Schouery 2023). On one side the pair lies together on at least k
// rolls. Those k pairs become a new item, a bundle, which must behave on every
// source exactly as its lanes do together.

// Pair is two lanes on one roll, of the same item or of two.
type Pair [2]int32

// Lanes returns the pair as lanes.
func (p Pair) Lanes() method.Lanes { return method.Lanes{}.Plus(p[0], 1).Plus(p[1], 1) }

// CanBundle reports whether Bundle may be called. Every lane must yield one unit,
// and no setting may be open. Pricing charges each width in a bundle alike, so a
// resource that counts widths must also be the same for all of them.
func (p *Subproblem) CanBundle() bool {
	if !p.UnitYields || len(p.Opens) > 0 {
		return false
	}
	for r := range method.Resources {
		if method.Resources[r].PerWidth && !p.usedAlike(r) {
			return false
		}
	}
	return true
}

// usedAlike reports whether, on each machine, all items use the same amount of a resource.
func (m *Model) usedAlike(resource int) bool {
	for i := range m.Items {
		for machine := range m.Problem.Machines {
			if m.Items[i].Uses[machine][resource] != m.Items[0].Uses[machine][resource] {
				return false
			}
		}
	}
	return true
}

// Bundle decides that count pairs lie each on a roll of its own, and makes them a
// new last item. The subproblem gets a model of its own for that. CanBundle must hold.
func (p *Subproblem) Bundle(pair Pair, count int) {
	bundle := p.bundleOf(pair)
	p.SubsetRows = p.subsetRowsWith(bundle.Lead, pair, count)
	if count > 1 {
		twice := Pair{bundle.Lead, bundle.Lead}.Lanes()
		p.SubsetRows = append(p.SubsetRows, SubsetRow{Members: twice, Quorum: 1, Most: 0})
	}
	for _, i := range pair {
		p.deliver(i, count)
	}
	m := *p.Model
	m.Items = append(slices.Clip(m.Items), bundle)
	p.Model = &m
	p.Demands = append(p.Demands, Demand{Need: count, Room: count})
	m.arrange(p)
}

// bundleOf returns the item that stands for a pair. It has no tiers, since the
// decision has fixed its quantity and sold any surplus in it.
func (m *Model) bundleOf(pair Pair) Item {
	first := &m.Items[pair[0]]
	second := &m.Items[pair[1]]
	bundle := Item{
		Item: &method.Item{
			Size:    first.Size + second.Size,
			Uses:    jointUses(first.Uses, second.Uses),
			Classes: first.Classes.With(&second.Classes),
			Barred:  first.Barred | second.Barred,
			Yields:  jointYields(first.Yields, second.Yields),
			Costs:   jointCosts(first.Costs, second.Costs),
		},
		Lead:     int32(len(m.Items)),
		UnitCost: first.UnitCost + second.UnitCost,
		credit:   first.credit + second.credit,
	}
	for _, i := range pair {
		if inner := m.Items[i].Bundled; inner != nil {
			bundle.Bundled = append(bundle.Bundled, inner...)
		} else {
			bundle.Bundled = append(bundle.Bundled, i)
		}
	}
	slices.Sort(bundle.Bundled)
	return bundle
}

// jointUses adds what two lanes use on each machine. A resource that counts widths
// keeps the use of one width, which pricing multiplies by the widths in the bundle.
func jointUses(first, second []method.Uses) []method.Uses {
	joint := slices.Clone(first)
	for machine, uses := range second {
		for r, use := range uses {
			if !method.Resources[r].PerWidth {
				joint[machine][r] += use
			}
		}
	}
	return joint
}

// jointYields bars a pair from each stock that bars either of its lanes.
func jointYields(first, second []int) []int {
	joint := make([]int, len(first))
	for stock := range joint {
		joint[stock] = min(first[stock], second[stock])
	}
	return joint
}

// jointCosts adds the costs of two lanes on each stock. Nil stands for no cost.
func jointCosts(first, second []float64) []float64 {
	if first == nil {
		return second
	}
	joint := slices.Clone(first)
	for stock, cost := range second {
		joint[stock] += cost
	}
	return joint
}

// subsetRowsWith returns the subset rows once count pairs have become a bundle.
//
// A row that names one lane of the pair also holds with the bundle in that lane's
// place. If the bundle takes all of the lane's item, it replaces it in the row. If
// not, the rolls of both would have to share the row's limit, which only a limit of
// 0 allows in two rows. Any other row stays as it is, and is merely weaker.
func (p *Subproblem) subsetRowsWith(bundle int32, pair Pair, count int) []SubsetRow {
	rows := slices.Clone(p.SubsetRows)
	inPair := func(member method.Lane) bool { return member.Item == pair[0] || member.Item == pair[1] }
	for k, row := range p.SubsetRows {
		at := slices.IndexFunc(row.Members, inPair)
		namesOneLane := at >= 0 && row.Members[at].Count == 1 && !slices.ContainsFunc(row.Members[at+1:], inPair)
		if !namesOneLane {
			continue
		}
		onBundle := row
		onBundle.Members = slices.Clone(row.Members)
		onBundle.Members[at].Item = bundle
		if p.Demands[row.Members[at].Item].Room == count {
			rows[k] = onBundle
		} else if row.Most == 0 {
			rows = append(rows, onBundle)
		}
	}
	return rows
}

// unbundle restates lanes that may hold bundles in terms of the problem's items.
func (m *Model) unbundle(lanes method.Lanes) method.Lanes {
	if m.Items[lanes[len(lanes)-1].Item].Bundled == nil { // bundles come last
		return lanes
	}
	var plain method.Lanes
	for _, lane := range lanes {
		if m.Items[lane.Item].Bundled == nil {
			plain = plain.Plus(lane.Item, lane.Count)
		}
		for _, i := range m.Items[lane.Item].Bundled {
			plain = plain.Plus(i, lane.Count)
		}
	}
	return plain
}
