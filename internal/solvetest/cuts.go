package solvetest

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/deckle/deckle/trim"
)

// cut is one raw roll on a machine.
type cut struct {
	machine, stock int
	counts         []int // the lanes of each order
	remnant        trim.Width

	cost           money
	material, lost float64
}

// machineOf returns a machine with the batch's value wherever it has none.
func machineOf(b *trim.Batch, index int) trim.Machine {
	var m trim.Machine
	if len(b.Machines) > 0 {
		m = b.Machines[index]
	}
	m.ChangeCost = cmp.Or(m.ChangeCost, &b.ChangeCost)
	m.Narrow = cmp.Or(m.Narrow, b.Narrow)
	m.MaxWidthsPerPattern = cmp.Or(m.MaxWidthsPerPattern, b.MaxWidthsPerPattern)
	m.MinPieces = cmp.Or(m.MinPieces, b.MinPieces)
	m.MinRun = cmp.Or(m.MinRun, b.MinRun)
	m.RunMultiple = cmp.Or(m.RunMultiple, b.RunMultiple, 1)
	m.MaxSettings = cmp.Or(m.MaxSettings, b.MaxSettings)
	if m.CurrentSetting == nil {
		m.CurrentSetting = b.CurrentSetting
	}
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
	if amount := o.lanes[c.stock][i].amount; amount > 0 && order.Stock.Allows(o.batch.Stock[c.stock].ID) && order.Machines.Allows(o.machines[c.machine].ID) {
		most = order.Max * thousand / amount
	}
	for count := 0; count <= most && room >= 0; count++ {
		c.counts = append(c.counts[:i], count)
		o.eachFill(c, room, visit)
		room -= order.Width + o.batch.Kerf
	}
}

// obeys applies the rules that eachFill does not.
func (o *oracle) obeys(c cut, widths []trim.Width) bool {
	stock := o.batch.Stock[c.stock]
	machine := o.machines[c.machine]
	pieces := len(widths)
	narrow := 0
	used := c.remnant
	if c.remnant > 0 {
		pieces++
	}
	for _, width := range widths {
		used += width
		if machine.Narrow != nil && width < machine.Narrow.Below {
			narrow++
		}
	}
	var groups, lengths []string
	for i, count := range c.counts {
		if count > 0 {
			lengths = append(lengths, o.lanes[c.stock][i].setLength)
		}
		if group := o.batch.Orders[i].Group; count > 0 && group != "" {
			groups = append(groups, group)
		}
	}
	within := func(count, limit int) bool { return limit == 0 || count <= limit }
	return len(widths) > 0 && used+o.batch.Kerf*trim.Width(pieces-1) >= stock.MinUsed &&
		pieces >= machine.MinPieces && within(pieces, stock.MaxPieces) && within(pieces, machine.MaxPieces) &&
		within(len(slices.Compact(slices.Clone(widths))), machine.MaxWidthsPerPattern) &&
		(machine.Narrow == nil || narrow <= machine.Narrow.MaxPerPattern) &&
		len(slices.Compact(groups)) <= 1 && len(slices.Compact(lengths)) == 1
}

// priced fills in a cut's cost, material and loss.
func (o *oracle) priced(c cut) cut {
	b := o.batch
	stock := o.batch.Stock[c.stock]
	waste := stock.Width - c.remnant
	ends := 0.0
	for i, count := range c.counts {
		if lane, width := o.lanes[c.stock][i], b.Orders[i].Width*trim.Width(count); count > 0 {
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
		counts:  make([]int, len(o.batch.Orders)), remnant: p.Remnant,
	}
	for _, piece := range p.Pieces {
		c.counts[slices.IndexFunc(o.batch.Orders, func(order trim.Order) bool { return order.ID == piece.Order })] += piece.Count
	}
	return o.priced(c)
}

func (o *oracle) pattern(c cut, rolls int) trim.Pattern {
	p := trim.Pattern{Stock: o.batch.Stock[c.stock].ID, Machine: o.machines[c.machine].ID, Rolls: rolls, Remnant: c.remnant}
	for i, count := range c.counts {
		if count > 0 {
			p.Pieces = append(p.Pieces, trim.Piece{Order: o.batch.Orders[i].ID, Width: o.batch.Orders[i].Width, Count: count})
		}
	}
	return p
}
