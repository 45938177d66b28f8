package auto

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// wholeTolerance is how near a value of the relaxation must be to count as whole.
const wholeTolerance = 1e-6

// fraction returns the distance to the nearest whole number, or 0 if that is within the tolerance.
func fraction(x float64) float64 {
	if f := math.Abs(x - math.Round(x)); f > wholeTolerance+1e-12*x {
		return f
	}
	return 0
}

// split divides a node by rounding a total of its relaxation down and up. The
// side that is nearer comes last.
func (n *node) split(total func(*node) *span) []*node {
	t := total(n)
	floor := int(t.value)
	if fraction(t.value) == 0 || floor < t.lo || floor >= t.hi {
		return nil
	}
	down, up := n.child(), n.child()
	total(down).hi, total(up).lo = floor, floor+1
	total(down).tight, total(up).tight = true, true
	if t.value-float64(floor) < 0.5 {
		return []*node{up, down}
	}
	return []*node{down, up}
}

func (n *node) splitRolls() []*node { return n.split(func(c *node) *span { return &c.rolls }) }

// rollsPriceItAll reports whether the cost is the number of rolls alone, or
// does not depend on it. Rounding the bound then does as much as fixing that
// number, which would leave the relaxation indifferent to waste.
func (m *model) rollsPriceItAll() bool {
	return m.rollUnit == 0 || (m.setup == 0 && m.rollUnit == m.cheapest && m.step >= m.cheapest)
}

// splitDraws branches on the number of rolls, in all and then of each stock.
// Under a least engagement the number can matter even where its cost does not.
func (n *node) splitDraws() []*node {
	if n.rollsPriceItAll() && (n.spare || n.low == 1) {
		return nil
	}
	if children := n.splitRolls(); children != nil || n.fixed != nil {
		return children
	}
	return n.splitStock()
}

// cramped reports whether the pieces could barely fill the relaxation's rolls,
// rounded up, to their least engagement.
func (n *node) cramped() bool { return float64(n.reach) < math.Ceil(n.rolls.value)+1 && n.low > 1 }

func (n *node) splitStock() []*node {
	worst := 0
	for t, stock := range n.stocks {
		if fraction(stock.value) > fraction(n.stocks[worst].value) {
			worst = t
		}
	}
	return n.split(func(c *node) *span { return &c.stocks[worst] })
}

func (n *node) splitSettings() []*node { return n.split(func(c *node) *span { return &c.settings }) }

// splitQuantity branches on the quantity of an item.
func (n *node) splitQuantity(i int32) []*node {
	floor := n.items[i].need + int(n.items[i].surplus)
	down, up := n.child(), n.child()
	down.items[i].room = floor
	up.require(i, floor+1)
	up.prices.finish[i] = 0 // its row has changed
	return []*node{down, up}
}

// fractionalQuantities returns the items whose quantity is not whole, the furthest from it first.
func (n *node) fractionalQuantities() []int32 {
	var items []int32
	for i, want := range n.items {
		if fraction(want.surplus) > 0 {
			items = append(items, int32(i))
		}
	}
	slices.SortStableFunc(items, func(a, b int32) int {
		return cmp.Compare(fraction(n.items[b].surplus), fraction(n.items[a].surplus))
	})
	return items
}

// splitColumn branches on whether a listed column is cut. It reuses the node
// for the side on which it is not.
func (n *node) splitColumn() []*node {
	var best *column
	score := 0.0
	for k := range n.columns {
		c := &n.columns[k]
		if c.value < 1e-9 {
			continue
		}
		// Few settings can run long, so the long runs are soon used up.
		merit := math.Pow(min(c.value, 1), 0.7) * float64(c.run) * float64(c.run)
		if merit > score {
			best, score = c, merit
		}
	}
	if best == nil {
		return nil
	}
	n.exclude(best.cuts, best.run, best.run)
	with := n.child()
	with.fix(best, int(best.run))
	n.state = fresh
	return []*node{n, with}
}

// pair is two pieces on one roll, of the same item or of two.
type pair [2]int32

func (p pair) members() []method.Cut {
	if p[0] == p[1] {
		return []method.Cut{{Item: p[0], Count: 2}}
	}
	return []method.Cut{{Item: p[0], Count: 1}, {Item: p[1], Count: 1}}
}

// splitPair branches on how many rolls hold a pair of pieces: fewer than some
// number, or at least that many, which are then tied into a group (da Silva and
// Schouery 2023). Tying shrinks the problem, so this ends even when every such
// number is whole in the relaxation.
func (n *node) splitPair() []*node {
	together, open := map[pair]float64{}, map[pair]bool{}
	for _, c := range n.columns {
		if c.value < wholeTolerance {
			continue
		}
		for a, first := range c.cuts {
			for _, second := range c.cuts[a:] {
				if p := (pair{first.Item, second.Item}); first != second || first.Count > 1 {
					together[p] += c.value
					open[p] = open[p] || fraction(c.value) > 0
				}
			}
		}
	}
	var best pair
	score := 0.0
	for p, rolls := range together {
		if !open[p] {
			continue
		}
		size := float64(n.model.items[p[0]].size+n.model.items[p[1]].size) / float64(n.high)
		merit := 1e-9 * size
		if f := fraction(rolls); f > 0 {
			merit += math.Pow(size, 10) * f * (1 - f) // wide pairs decide the most
		}
		if cmp.Or(cmp.Compare(merit, score), slices.Compare(p[:], best[:])) > 0 {
			best, score = p, merit
		}
	}
	if score == 0 {
		return nil
	}
	rolls := max(1, int(math.Ceil(together[best]-wholeTolerance)))
	// Columns that may cover more than is wanted can hold a pair too often.
	rolls = min(rolls, n.runLimit(best.members(), unlimited))
	apart := n.child()
	members := best.members()
	apart.setRules(append(apart.rules, rule{members: members, quorum: len(members), most: rolls - 1, tight: true}))
	return []*node{apart, n.tie(best, rolls)}
}

// setRules replaces the rules by a list that begins with them.
func (n *node) setRules(rules []rule) {
	n.rules = rules
	old := n.prices
	n.prices = n.blankPrices()
	copy(n.prices.all, old.all)
	n.prices.excess = old.excess
}

// tie returns a child in which count pairs of pieces have become groups, each on
// a roll of its own.
func (n *node) tie(p pair, count int) *node {
	c, m := n.child(), *n.model
	group, id := item{}, int32(len(m.items))
	for _, i := range p {
		part := m.items[i]
		group.size, group.pieces, group.narrow = group.size+part.size, group.pieces+part.pieces, group.narrow+part.narrow
		if group.parts = append(group.parts, part.parts...); part.parts == nil {
			group.parts = append(group.parts, i)
		}
		c.remove(i, count)
	}
	slices.Sort(group.parts)
	m.items = append(slices.Clip(m.items), group)
	c.model, c.items = &m, append(c.items, demand{need: count, room: count, tight: true})
	c.rules = n.rulesAfterTie(p, id, count)
	if count > 1 {
		c.rules = append(c.rules, rule{members: pair{id, id}.members(), quorum: 1})
	}

	c.prices = c.blankPrices()
	copy(c.prices.item, n.prices.item)
	copy(c.prices.stock, n.prices.stock)
	copy(c.prices.totals, n.prices.totals)
	copy(c.prices.rule, n.prices.rule)
	c.prices.item[id] = n.prices.item[p[0]] + n.prices.item[p[1]]

	both := rule{members: p.members(), quorum: len(p.members())}
	c.columns = slices.Clone(n.columns)
	for k, old := range n.columns {
		if both.applies(old.cuts) {
			c.columns[k].cuts = plus(plus(plus(slices.Clone(old.cuts), p[0], -1), p[1], -1), id, 1)
			old.basic = false
			c.columns = append(c.columns, old)
		}
	}
	return c
}

// rulesAfterTie carries the rules over to a new group, where that is valid.
func (n *node) rulesAfterTie(p pair, group int32, count int) []rule {
	rules := slices.Clone(n.rules)
	for r, old := range n.rules {
		inside := func(m method.Cut) bool { return m.Item == p[0] || m.Item == p[1] }
		at := slices.IndexFunc(old.members, inside)
		if at < 0 || old.members[at].Count > 1 || slices.ContainsFunc(old.members[at+1:], inside) {
			continue
		}
		renamed := old
		renamed.members = slices.Clone(old.members)
		renamed.members[at].Item = group
		if n.items[old.members[at].Item].room == count {
			rules[r] = renamed // the group has taken all of the item
		} else if old.most == 0 {
			rules = append(rules, renamed)
		}
	}
	return rules
}
