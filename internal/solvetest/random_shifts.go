package solvetest

import (
	"strconv"
	"time"

	"github.com/deckle/deckle/trim"
)

// addShiftFeatures gives a batch the fields that describe the mill and its shift.
func (d dice) addShiftFeatures(b *trim.Batch) {
	d.addSome(b, d.addMachines, d.addMinPieces, d.addRunMultiple, d.addRemnant, d.addCurrentSetting, d.addLocked)
	if d.chance(10) {
		d.addSchedule(b)
	}
}

func (d dice) addMachines(b *trim.Batch) {
	var stock, machines []string
	for _, s := range b.Stock {
		stock = append(stock, s.ID)
	}
	for i := range oneOf(d, 1, 2, 2, 2, 2, 3) {
		m := trim.Machine{ID: "M" + strconv.Itoa(i+1), Stock: d.restriction(stock)}
		if d.chance(50) {
			m.RollCost = d.money(0, 30)
		}
		if d.chance(40) {
			m.MaxRolls = new(d.between(0, 4))
		}
		if d.chance(25) {
			m.MaxPieces = d.between(2, 4)
		}
		if d.chance(40) {
			m.ChangeCost = new(d.money(0, 60))
		}
		d.addOwnRules(&m)
		b.Machines = append(b.Machines, m)
		machines = append(machines, m.ID)
	}
	for i := range b.Orders {
		if d.chance(50) {
			b.Orders[i].Machines = d.restriction(machines)
		}
	}
}

func (d dice) addMinPieces(b *trim.Batch) { b.MinPieces = oneOf(d, 2, 2, 3) }

// addRunMultiple also widens the tolerances, without which few batches would have a plan.
func (d dice) addRunMultiple(b *trim.Batch) {
	b.RunMultiple = oneOf(d, 2, 2, 3)
	for i := range b.Orders {
		if order := &b.Orders[i]; order.Max >= 0 && d.chance(85) {
			order.Max += int(b.Lane(b.Stock[0], *order).Amount.Float64()) * (b.RunMultiple - 1)
		}
	}
}

func (d dice) addRemnant(b *trim.Batch) {
	b.Remnant = &trim.Remnant{MinWidth: max(1, d.width(5, 40)), Worth: trim.NewDecimal(oneOf[int64](d, 0, 33, 50, 70, 90, 100), 2)}
}

// fill returns a pattern of one roll that is likely to fit, whatever other rules it breaks.
func (d dice) fill(b *trim.Batch) (p trim.Pattern, room trim.Width) {
	stock := oneOf(d, b.Stock...)
	p = trim.Pattern{Stock: stock.ID, Rolls: 1}
	room = stock.MaxUsed
	first := oneOf(d, b.Orders...)
	order := first
	for range d.between(1, 5) {
		lengthsAgree := !b.MadeToLength(stock) || order.LengthM.Equal(first.LengthM)
		if len(p.Pieces) == 0 || (order.Width <= room && lengthsAgree) {
			p.Pieces = append(p.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: 1})
			room -= order.Width + b.Kerf
		}
		order = oneOf(d, b.Orders...)
	}
	return p, room
}

func (d dice) addCurrentSetting(b *trim.Batch) {
	setting := func() (widths []trim.Width) {
		p, _ := d.fill(b)
		for _, piece := range p.Pieces {
			widths = append(widths, piece.Width)
		}
		if d.chance(10) { // a width that nobody orders
			widths = append(widths, d.width(10, 20))
		}
		return widths
	}
	if len(b.Machines) == 0 || d.chance(30) {
		b.CurrentSetting = setting()
	}
	for i := range b.Machines {
		if d.chance(60) {
			b.Machines[i].CurrentSetting = setting()
		}
	}
	if b.ChangeCost.IsZero() && d.chance(80) {
		b.ChangeCost = d.money(10, 100)
	}
}

// addLocked keeps each pattern that leaves the batch valid.
func (d dice) addLocked(b *trim.Batch) {
	for range d.between(2, 4) {
		p, room := d.fill(b)
		p.Rolls = d.between(1, 2)
		if len(b.Machines) > 0 {
			p.Machine = oneOf(d, b.Machines...).ID
		}
		if b.Remnant != nil && room >= b.Remnant.MinWidth && d.chance(50) {
			p.Remnant = oneOf(d, room, b.Remnant.MinWidth)
		}
		b.Locked = append(b.Locked, p)
		if b.Complete() != nil {
			b.Locked = b.Locked[:len(b.Locked)-1]
		}
	}
	if len(b.Locked) == 0 {
		b.Locked = nil
	}
}

func (d dice) addSchedule(b *trim.Batch) {
	start := time.Date(2026, time.June, 1, 6, 0, 0, 0, time.UTC)
	b.Schedule = &trim.Schedule{Start: start, MinutesPerRoll: trim.NewDecimal(20, 0), MinutesPerChange: trim.NewDecimal(15, 0)}
	for i := range b.Machines {
		if d.chance(50) {
			b.Machines[i].Schedule = &trim.Schedule{Start: start.Add(30 * time.Minute), MinutesPerRoll: trim.NewDecimal(125, 1)}
		}
	}
	for i := range b.Orders {
		if d.chance(60) {
			b.Orders[i].Due = start.Add(time.Duration(d.between(20, 120)) * time.Minute)
		}
	}
}
