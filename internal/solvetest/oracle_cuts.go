package solvetest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// cut is one raw roll on a machine.
type cut struct {
	machine int
	stock   int
	counts  []int // the lanes of each order
	remnant trim.Width

	cost     money
	material float64 // of the raw roll
	lost     float64 // the material that reaches no order or remnant
}

// machineOf returns a machine with the batch's value wherever it has none.
func machineOf(b *trim.Batch, index int) trim.Machine {
	var m trim.Machine
	if len(b.Machines) > 0 {
		m = b.Machines[index]
	}
	for _, rule := range field.Rules {
		if !rule.Given(&m) {
			rule.Copy(&m, b)
		}
	}
	m.RunMultiple = max(1, m.RunMultiple)
	return m
}

// widths returns a cut's setting, from the narrowest piece up.
func (o *oracle) widths(c cut) (widths []trim.Width) {
	for i, count := range c.counts {
		for range count {
			widths = append(widths, o.batch.Orders[i].Width)
		}
	}
	slices.Sort(widths)
	return widths
}

// settings lists every cut that a machine may make, with those of one setting together.
func (o *oracle) settings(machine int) (settings [][]cut) {
	found := map[string]int{}
	for s, stock := range o.batch.Stock {
		if !o.machines[machine].Stock.Allows(stock.ID) {
			continue
		}
		o.eachFill(cut{machine: machine, stock: s}, stock.MaxUsed+o.batch.Kerf, func(c cut, room trim.Width) {
			// The widest remnant is worth the most, and leaves the least trim.
			widths := o.widths(c)
			c.remnant = room - o.batch.Kerf
			if o.batch.Remnant == nil || c.remnant < o.batch.Remnant.MinWidth || !o.obeys(c, widths) {
				c.remnant = 0
			}
			if !o.obeys(c, widths) {
				return
			}
			key := fmt.Sprint(micros(widths))
			if _, seen := found[key]; !seen {
				found[key] = len(settings)
				settings = append(settings, nil)
			}
			c.counts = slices.Clone(c.counts)
			settings[found[key]] = append(settings[found[key]], o.priced(c))
		})
	}
	return settings
}

// micros returns widths as plain numbers, which print faster.
func micros(widths []trim.Width) (plain []int64) {
	for _, width := range widths {
		plain = append(plain, int64(width))
	}
	return plain
}

// eachFill visits every choice of lanes that fits the room, where each takes its width and a kerf.
func (o *oracle) eachFill(c cut, room trim.Width, visit func(c cut, room trim.Width)) {
	i := len(c.counts)
	if i == len(o.batch.Orders) {
		visit(c, room)
		return
	}
	order := o.batch.Orders[i]
	most := 0
	allowed := order.Stock.Allows(o.batch.Stock[c.stock].ID) && order.Machines.Allows(o.machines[c.machine].ID)
	if amount := o.lanes[c.stock][i].amount; amount > 0 && allowed {
		most = order.Max * thousand / amount
	}
	for count := 0; count <= most && room >= 0; count++ {
		c.counts = append(c.counts[:i], count)
		o.eachFill(c, room, visit)
		room -= order.Width + o.batch.Kerf
	}
}

// priced fills in a cut's cost, material and loss.
func (o *oracle) priced(c cut) cut {
	b := o.batch
	stock := o.batch.Stock[c.stock]
	waste := stock.Width - c.remnant
	ends := 0.0 // the width of the lanes, times the share of their length that is left over
	for i, count := range c.counts {
		if count > 0 {
			lane := o.lanes[c.stock][i]
			width := b.Orders[i].Width * trim.Width(count)
			waste -= width
			ends += float64(width) * (1 - lane.delivered)
			c.cost = lane.cost
			c.material = lane.material
		}
	}
	c.lost = c.material * (float64(waste) + ends) / float64(stock.Width)
	if c.remnant > 0 {
		worth := product(exact(b.Remnant.Worth), big.NewRat(int64(c.cost), 1e12), over(across(c.remnant), across(stock.Width)))
		c.cost -= moneyOf(down(worth, 1e6))
	}
	if !b.TrimCost.IsZero() {
		c.cost += moneyOf(product(exact(b.TrimCost), across(waste)))
	}
	if cost := o.machines[c.machine].RollCost; !cost.IsZero() {
		c.cost += moneyOf(exact(cost))
	}
	return c
}

// lockedCut returns one raw roll of a locked pattern.
func (o *oracle) lockedCut(p trim.Pattern) cut {
	c := cut{
		machine: max(0, slices.IndexFunc(o.machines, func(m trim.Machine) bool { return m.ID == p.Machine })),
		stock:   slices.IndexFunc(o.batch.Stock, func(s trim.Stock) bool { return s.ID == p.Stock }),
		counts:  make([]int, len(o.batch.Orders)),
		remnant: p.Remnant,
	}
	for _, piece := range p.Pieces {
		c.counts[slices.IndexFunc(o.batch.Orders, func(order trim.Order) bool { return order.ID == piece.Order })] += piece.Count
	}
	return o.priced(c)
}

// pattern returns some rolls of a cut as a plan has them.
func (o *oracle) pattern(c cut, rolls int) trim.Pattern {
	p := trim.Pattern{Stock: o.batch.Stock[c.stock].ID, Machine: o.machines[c.machine].ID, Rolls: rolls, Remnant: c.remnant}
	for i, count := range c.counts {
		if count > 0 {
			p.Pieces = append(p.Pieces, trim.Piece{Order: o.batch.Orders[i].ID, Width: o.batch.Orders[i].Width, Count: count})
		}
	}
	return p
}
