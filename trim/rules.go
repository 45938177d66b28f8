package trim

import (
	"fmt"
	"slices"
)

// misfits lists what makes a pattern impossible to cut, locked or not.
func (x *index) misfits(r *run) (causes []string) {
	b := x.batch
	stock := &x.batch.Stock[r.stock]
	add := func(format string, args ...any) { causes = append(causes, fmt.Sprintf(format, args...)) }
	if used := x.used(r); used > stock.MaxUsed {
		add("uses %s %s, but stock %s allows at most %s", used, b.Unit, quoted(stock.ID), stock.MaxUsed)
	}
	if i := slices.IndexFunc(r.lanes, func(l lane) bool { return l.length != r.raw.length }); i >= 0 {
		add("has orders %s and %s in one set, but their lengths differ", quoted(r.Pieces[0].Order), quoted(r.Pieces[i].Order))
	}
	if i := slices.IndexFunc(r.lanes, func(l lane) bool { return l.rolls == 0 }); i >= 0 {
		add("holds order %s, whose rolls are longer than stock %s", quoted(r.Pieces[i].Order), quoted(stock.ID))
	}
	switch {
	case r.Remnant == 0:
	case b.Remnant == nil:
		add(`keeps a remnant, but the batch has no "remnant" that allows one`)
	case r.Remnant < b.Remnant.MinWidth:
		add("keeps a remnant of %s %s, but the narrowest allowed is %s", r.Remnant, b.Unit, b.Remnant.MinWidth)
	}
	return causes
}

func (x *index) used(r *run) Width {
	return x.batch.Stock[r.stock].Width - r.Trim + x.batch.Kerf*Width(r.pieces()-1)
}

// excesses lists each order, stock and machine whose limit the runs pass. More runs cannot mend these.
func (x *index) excesses(runs []run, made []output) (breaches []Breach) {
	add := func(order, format string, args ...any) {
		breaches = append(breaches, Breach{Order: order, Cause: fmt.Sprintf(format, args...)})
	}
	for i, out := range made {
		if order := &x.batch.Orders[i]; out.amount.Cmp(whole(order.Max)) > 0 {
			add(order.ID, "order %s gets %s, but takes at most %d", quoted(order.ID), inMeasure(out.amount, order.Measure), order.Max)
		}
	}
	drawn := make([]int, len(x.batch.Stock))
	slit := make([]int, len(x.machines))
	for i := range runs {
		drawn[runs[i].stock] += runs[i].Rolls
		slit[runs[i].machine] += runs[i].Rolls
	}
	for i, rolls := range drawn {
		if stock := &x.batch.Stock[i]; stock.Available != nil && rolls > *stock.Available {
			add("", "stock %s has %d available, but the plan cuts %d", quoted(stock.ID), *stock.Available, rolls)
		}
	}
	for i, rolls := range slit {
		if machine := &x.machines[i]; machine.MaxRolls != nil && rolls > *machine.MaxRolls {
			add("", "machine %s takes at most %d raw rolls, but the plan gives it %d", quoted(machine.ID), *machine.MaxRolls, rolls)
		}
	}
	return breaches
}

func (c *checker) pattern(r *run, number int) {
	for _, cause := range c.misfits(r) {
		c.failAt(number, "pattern %d %s", cause)
	}
	if !r.Locked {
		c.slitterRules(r, number)
		c.company(r, number)
	}
}

func (c *checker) slitterRules(r *run, number int) {
	stock := &c.batch.Stock[r.stock]
	machine := &c.machines[r.machine]
	pieces := r.pieces()
	if used := c.used(r); used < stock.MinUsed {
		c.failAt(number, "pattern %d uses %s %s, but stock %s needs at least %s", used, c.batch.Unit, quoted(stock.ID), stock.MinUsed)
	}
	if exceeds(pieces, stock.MaxPieces) {
		c.failAt(number, "pattern %d has %d pieces, but stock %s allows at most %d", pieces, quoted(stock.ID), stock.MaxPieces)
	}
	if exceeds(pieces, machine.MaxPieces) {
		c.failAt(number, "pattern %d has %d pieces, but machine %s allows at most %d", pieces, quoted(machine.ID), machine.MaxPieces)
	}
	if pieces < machine.MinPieces {
		c.failAt(number, "pattern %d has %d pieces, but at least %d are needed%s", pieces, machine.MinPieces, machine.on())
	}
	if exceeds(len(r.setting), machine.MaxWidthsPerPattern) {
		c.failAt(number, "pattern %d has %d different widths, but at most %d are allowed%s", len(r.setting), machine.MaxWidthsPerPattern, machine.on())
	}
	if rule := machine.Narrow; rule != nil {
		narrow := 0
		for _, piece := range r.setting {
			if piece.Width < rule.Below {
				narrow += piece.Count
			}
		}
		if narrow > rule.MaxPerPattern {
			c.failAt(number, "pattern %d has %d pieces narrower than %s, but at most %d are allowed%s", narrow, rule.Below, rule.MaxPerPattern, machine.on())
		}
	}
}

func exceeds(count, limit int) bool { return limit > 0 && count > limit }

// company checks that a pattern's orders, stock and machine may go together.
func (c *checker) company(r *run, number int) {
	if !c.machines[r.machine].Stock.Allows(r.Stock) {
		c.failAt(number, "pattern %d puts stock %s on machine %s, which does not take it", quoted(r.Stock), quoted(r.Machine))
	}
	group := ""
	for _, lane := range r.lanes {
		order := &c.batch.Orders[lane.order]
		if !order.Stock.Allows(r.Stock) {
			c.failAt(number, "pattern %d holds order %s, which may not be cut from stock %s", quoted(order.ID), quoted(r.Stock))
		}
		if !order.Machines.Allows(r.Machine) {
			c.failAt(number, "pattern %d holds order %s, which may not be cut on machine %s", quoted(order.ID), quoted(r.Machine))
		}
		if group == "" {
			group = order.Group
		} else if order.Group != "" && order.Group != group {
			c.failAt(number, "pattern %d mixes the groups %s and %s", quoted(group), quoted(order.Group))
		}
	}
}

func (c *checker) floors(made []output) {
	for i, out := range made {
		if order := &c.batch.Orders[i]; out.amount.Cmp(whole(order.Floor())) < 0 {
			unit := string(order.Measure)
			if order.Measure == InRolls {
				unit = "rolls"
			}
			cause := fmt.Sprintf("order %s gets %s of the %d %s it needs", quoted(order.ID), out.amount, order.Floor(), unit)
			c.breaches = append(c.breaches, Breach{Order: order.ID, Cause: cause})
		}
	}
}

// locked checks that a machine begins with the batch's locked patterns, and marks no others.
func (c *checker) locked(runs []run, m int) {
	machine := &c.machines[m]
	var due []Pattern
	for _, pattern := range c.batch.Locked {
		if pattern.Machine == machine.ID || len(c.machines) == 1 {
			due = append(due, pattern)
		}
	}
	for i := range runs {
		switch r := &runs[i]; {
		case r.machine != m:
		case len(due) == 0 && r.Locked:
			c.failAt(i+1, "pattern %d is marked as locked, but the batch does not lock it")
		case len(due) == 0:
		case !r.Locked || !sameCut(r.Pattern, due[0]):
			c.failAt(i+1, "pattern %d is not the locked pattern that comes next%s, as given and marked", machine.on())
			return
		default:
			due = due[1:]
		}
	}
	if len(due) > 0 {
		c.fail("the plan lacks %d of the locked patterns%s", len(due), machine.on())
	}
}

// sameCut reports whether two patterns cut the same rolls into the same lanes, however those are grouped.
func sameCut(a, b Pattern) bool {
	return a.Stock == b.Stock && a.Rolls == b.Rolls && a.Remnant == b.Remnant &&
		slices.EqualFunc(joined(a.Pieces), joined(b.Pieces), func(p, q Piece) bool { return p.Order == q.Order && p.Count == q.Count })
}

// joined returns the pieces with neighbours of one order as one.
func joined(pieces []Piece) []Piece {
	out := make([]Piece, 0, len(pieces))
	for _, piece := range pieces {
		if last := len(out) - 1; last >= 0 && out[last].Order == piece.Order {
			out[last].Count += piece.Count
		} else {
			out = append(out, piece)
		}
	}
	return out
}

func (c *checker) settings(runs []run, m int) {
	machine := &c.machines[m]
	if machine.MinRun <= 1 && machine.RunMultiple <= 1 && machine.MaxSettings == 0 {
		return
	}
	var firsts []int // the first pattern of each setting
	rolls := map[string]int{}
	for i := range runs {
		if r := &runs[i]; r.machine == m && !r.Locked {
			key := r.setting.key()
			if rolls[key] == 0 {
				firsts = append(firsts, i)
			}
			rolls[key] += r.Rolls
		}
	}
	if exceeds(len(firsts), machine.MaxSettings) {
		c.fail("the plan has %d settings%s, but at most %d are allowed", len(firsts), machine.on(), machine.MaxSettings)
	}
	for _, i := range firsts {
		switch length := rolls[runs[i].setting.key()]; {
		case length < machine.MinRun:
			c.failAt(i+1, "the setting of pattern %d has a run of %d, but the shortest allowed is %d", length, machine.MinRun)
		case length%max(machine.RunMultiple, 1) != 0:
			c.failAt(i+1, "the setting of pattern %d has a run of %d, which is no multiple of %d", length, machine.RunMultiple)
		}
	}
}

func inMeasure(amount Decimal, measure Measure) string {
	if measure == InRolls {
		return amount.String()
	}
	return amount.String() + " " + string(measure)
}
