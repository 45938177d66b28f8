package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// usage is what some patterns take of a batch's limits, each by id.
type usage struct {
	batch *trim.Batch
	made  map[string]trim.Decimal // of each order, in its measure
	drawn map[string]int          // raw rolls of each stock
	slit  map[string]int          // raw rolls on each machine
}

func usageOf(b *trim.Batch, patterns ...trim.Pattern) usage {
	u := usage{batch: b, made: map[string]trim.Decimal{}, drawn: map[string]int{}, slit: map[string]int{}}
	for _, p := range patterns {
		u.add(p)
	}
	return u
}

// add passes over ids that the batch lacks, which are for validation to name.
func (u usage) add(p trim.Pattern) {
	u.drawn[p.Stock] += p.Rolls
	u.slit[p.Machine] += p.Rolls
	stock := stockIn(u.batch, p.Stock)
	for _, piece := range p.Pieces {
		if order := orderIn(u.batch, piece.Order); order != nil && stock != nil {
			lane := u.batch.Lane(*stock, *order)
			u.made[order.ID] = u.made[order.ID].Add(lane.Amount.Times(piece.Count).Times(p.Rolls))
		}
	}
}

// roomFor returns how many of a pattern's rolls the limits still allow.
func (u usage) roomFor(p trim.Pattern) int {
	b := u.batch
	rolls := p.Rolls
	if stock := stockIn(b, p.Stock); stock != nil && stock.Available != nil {
		rolls = min(rolls, *stock.Available-u.drawn[p.Stock])
	}
	if machine := machineIn(b, p.Machine); machine != nil && machine.MaxRolls != nil {
		rolls = min(rolls, *machine.MaxRolls-u.slit[p.Machine])
	}
	for id, each := range usageOf(b, withRolls(p, 1)).made {
		if each.Sign() > 0 {
			left := trim.NewDecimal(int64(orderIn(b, id).Max), 0).Sub(u.made[id])
			rolls = min(rolls, floor(left.Div(each, quotientPlaces)))
		}
	}
	return max(rolls, 0)
}

// quotientPlaces keeps a quotient of amounts, which have three places, from being rounded up to a whole number.
const quotientPlaces = 15

func floor(amount trim.Decimal) int { return int(math.Floor(amount.Float64())) }

func ceiling(amount trim.Decimal) int { return int(math.Ceil(amount.Float64())) }

// addBack turns quantities and stock that leave out the cut rolls into totals. It rounds
// outwards, or an order that is complete would lack a fraction of a kilogram, or exceed by one.
func (f *fitting) addBack(cut runs) {
	b := f.batch
	used := usageOf(b, cut...)
	for i := range b.Orders {
		order := &b.Orders[i]
		made := used.made[order.ID]
		order.Min += floor(made)
		order.Max += ceiling(made)
		if order.Least > 0 {
			order.Least += floor(made)
		}
	}
	for i, stock := range b.Stock {
		if stock.Available != nil {
			b.Stock[i].Available = new(*stock.Available + used.drawn[stock.ID])
		}
	}
}

// makeRoom raises each limit that the cut rolls pass, and drops what was restored only for rolls that were taken back.
func (f *fitting) makeRoom(cut runs) {
	b := f.batch
	used := usageOf(b, cut...)
	for i := range b.Orders {
		f.makeRoomInOrder(&b.Orders[i], used.made[b.Orders[i].ID])
	}
	for id, was := range f.stock {
		f.moveStock(was, id, used.drawn[id])
	}
	for i, stock := range b.Stock {
		f.makeRoomInStock(&b.Stock[i], used.drawn[stock.ID])
	}
	for i, machine := range b.Machines {
		f.makeRoomOnMachine(&b.Machines[i], used.slit[machine.ID])
	}
	b.Orders = slices.DeleteFunc(b.Orders, func(o trim.Order) bool { return f.orders[o.ID].ID != "" && o.Max == 0 })
	b.Stock = slices.DeleteFunc(b.Stock, func(s trim.Stock) bool { return f.stock[s.ID].ID != "" && *s.Available == 0 })
	b.Machines = slices.DeleteFunc(b.Machines, func(m trim.Machine) bool { return f.machines[m.ID] && *m.MaxRolls == 0 })
}

func (f *fitting) makeRoomInOrder(order *trim.Order, made trim.Decimal) {
	limit := order.Max
	order.Max = max(limit, ceiling(made))
	amount := made.String() + " " + cmp.Or(string(order.Measure), plural("roll", ceiling(made)))
	was, isRestored := f.orders[order.ID]
	if isRestored {
		order.Min = min(max(order.Min, floor(made)), was.Min)
	}
	switch {
	case made.IsZero():
	case isRestored && was.ID != order.ID:
		f.note("Order %q is no longer listed as it was cut. Order %q stands for what has been cut of it: %s.", was.ID, order.ID, amount)
	case isRestored:
		f.note("Order %q is no longer listed. It is restored for what has been cut: %s.", order.ID, amount)
	case order.Max > limit:
		f.note("Order %q takes at most %d. That is raised to what has been cut: %s.", order.ID, limit, amount)
	}
}

// moveStock takes the rolls of a twin out of the stock that it stands for, if that
// is the same but for its limits. One of another width is another coil.
func (f *fitting) moveStock(was trim.Stock, twin string, drawn int) {
	listed := stockIn(f.batch, was.ID)
	if twin != was.ID && listed != nil && listed.Width == was.Width && listed.Available != nil {
		addedBack := *stockIn(f.batch, twin).Available
		listed.Available = new(max(*listed.Available-drawn+addedBack, 0))
	}
}

func (f *fitting) makeRoomInStock(stock *trim.Stock, drawn int) {
	if stock.Available == nil || drawn == 0 {
		return
	}
	limit := *stock.Available
	stock.Available = new(max(limit, drawn))
	switch was, isRestored := f.stock[stock.ID]; {
	case isRestored && was.ID != stock.ID:
		f.note("Stock %q is no longer listed as it was cut. Stock %q stands for what has been cut of it: %d %s.",
			was.ID, stock.ID, drawn, rawRolls(drawn))
	case isRestored:
		f.note("Stock %q is no longer listed. It is restored for what has been cut: %d %s.", stock.ID, drawn, rawRolls(drawn))
	case drawn > limit:
		f.note("Stock %q has %d available. That is raised to what has been cut: %d %s.", stock.ID, limit, drawn, rawRolls(drawn))
	}
}

func (f *fitting) makeRoomOnMachine(machine *trim.Machine, slit int) {
	if machine.MaxRolls == nil || slit <= *machine.MaxRolls {
		return
	}
	if f.machines[machine.ID] {
		f.note("Machine %q is no longer listed. It is restored for what it has cut: %d %s.", machine.ID, slit, rawRolls(slit))
	} else {
		f.note("Machine %q takes at most %d. That is raised to what it has cut: %d %s.", machine.ID, *machine.MaxRolls, slit, rawRolls(slit))
	}
	machine.MaxRolls = &slit
}

// trimLocks returns as much of the locks as has room after the cut rolls. A lock
// is only a wish, so no limit is raised for it.
func (f *fitting) trimLocks(cut, locks runs) (kept runs) {
	used := usageOf(f.batch, cut...)
	dropped := 0
	for _, p := range locks {
		fits := withRolls(p, used.roomFor(p))
		dropped += p.Rolls - fits.Rolls
		if fits.Rolls > 0 {
			used.add(fits)
			kept = append(kept, fits)
		}
	}
	if dropped > 0 {
		f.note("What has been cut leaves no room for %d locked %s, which the plan leaves out.", dropped, rawRolls(dropped))
	}
	return kept
}

// chooseMethod replaces the method that can lock nothing.
func (f *fitting) chooseMethod() {
	if f.batch.Method == trim.Assignment {
		f.batch.Method = trim.Auto
		f.note("The method %s cannot start from rolls that have been cut, so %s plans the rest.", trim.Assignment, trim.Auto)
	}
}

func rawRolls(count int) string { return plural("raw roll", count) }

func plural(noun string, count int) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}
