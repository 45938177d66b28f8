package trim

import "slices"

// Price works out a plan from its patterns, which it copies and keeps in order.
// It reads only their stock, machine, rolls, orders, counts, remnant and
// marks, and sets the knives anew on each pattern that has any. The batch's locked
// patterns must be among them. The status is Feasible whether or not the plan
// obeys the batch's rules: Check says that. Price fails only on an unknown id, an
// impossible count, or a lane whose size is unknown. The batch must be valid.
func Price(b *Batch, patterns []Pattern) (*Plan, error) {
	x := newIndex(b)
	runs, err := x.runs(patterns)
	if err != nil {
		return nil, err
	}
	plan, _ := x.price(runs)
	return plan, nil
}

// output is what an order gets.
type output struct {
	rolls  int
	amount Decimal // in its measure
}

func (x *index) price(runs []run) (*Plan, []output) {
	b := x.batch
	made := x.outputs(runs)
	plan := &Plan{BatchID: b.ID, Method: b.Method, Status: Feasible, Patterns: make([]Pattern, len(runs))}
	x.consume(plan, runs)
	x.sell(plan, made)
	x.schedule(plan, runs, x.cut(plan, runs))
	plan.Profit = plan.Revenue.Sub(plan.StockCost).Sub(plan.ChangeoverCost).Sub(plan.DisposalCost)
	for _, cost := range []*Decimal{plan.MachineCost, plan.ShortfallCost} {
		if cost != nil {
			plan.Profit = plan.Profit.Sub(*cost)
		}
	}
	if plan.RemnantValue != nil {
		plan.Profit = plan.Profit.Add(*plan.RemnantValue)
	}
	return plan, made
}

func (x *index) outputs(runs []run) []output {
	made := make([]output, len(x.batch.Orders))
	for i := range runs {
		for k, lane := range runs[i].lanes {
			lanes := runs[i].Pieces[k].Count * runs[i].Rolls
			out := &made[lane.order]
			out.rolls += lanes * lane.rolls
			if x.batch.Orders[lane.order].Measure != InRolls {
				out.amount = out.amount.Add(fromThousandths(lane.amount).Times(lanes))
			}
		}
	}
	for i := range made {
		if x.batch.Orders[i].Measure == InRolls {
			made[i].amount = whole(made[i].rolls)
		}
	}
	return made
}

// consume adds up the raw rolls, and what is lost and kept of them.
func (x *index) consume(plan *Plan, runs []run) {
	var total Use
	for i := range runs {
		r := &runs[i]
		plan.Patterns[i] = r.Pattern
		plan.Rolls += r.Rolls
		plan.Trim = plan.Trim.Add(r.Trim.Decimal().Times(r.Rolls))
		total.addPriced(x.use(r), r.Rolls)
	}
	plan.StockCost = total.Cost
	plan.TrimPercent = total.TrimPercent()
	plan.DisposalCost = x.batch.TrimCost.Mul(plan.Trim)
	if x.batch.Remnant != nil {
		plan.RemnantValue = &total.RemnantValue
	}
	if x.countsKilograms() {
		plan.TrimKg = new(total.LostKg.Round(amountPlaces))
	}
}

// countsKilograms reports whether every raw roll has a weight, and the batch
// has more to do with sizes than a web.
func (x *index) countsKilograms() bool {
	if x.material != ByWidth {
		return x.material == ByWeight
	}
	return x.gauge.length > 0 && (x.measured || slices.ContainsFunc(x.batch.Stock, func(s Stock) bool { return s.CostPerKg != nil }))
}

func (x *index) sell(plan *Plan, made []output) {
	plan.Production = make([]Production, len(made))
	var shortfallCost Decimal
	for i, out := range made {
		order := &x.batch.Orders[i]
		production := &plan.Production[i]
		production.Order = order.ID
		production.Quantity = out.rolls
		if !order.Price.IsZero() {
			plan.Revenue = plan.Revenue.Add(order.Price.Mul(out.amount))
		}
		var shortfall Decimal
		switch wanted := whole(order.Min); out.amount.Cmp(wanted) {
		case 1:
			surplus := out.amount.Sub(wanted)
			production.Surplus = int(surplus.value.IntPart())
			plan.Revenue = plan.Revenue.Sub(order.Discount.Mul(surplus))
		case -1:
			shortfall = wanted.Sub(out.amount)
			if order.ShortfallCost != nil {
				shortfallCost = shortfallCost.Add(order.ShortfallCost.Mul(shortfall))
			}
		}
		if x.measured || x.mayEndShort {
			production.Amount = new(out.amount)
			production.Shortfall = new(shortfall)
		}
	}
	if x.mayEndShort {
		plan.ShortfallCost = &shortfallCost
	}
}

// progress is how far a machine has come.
type progress struct {
	rolls, changes int
	last           *run
	resumed        *progress // how far it had come at its first run that is not cut
}

// cut goes through the runs as each machine would. It returns how far its
// machine has come when each run is set up.
func (x *index) cut(plan *Plan, runs []run) []progress {
	starts := make([]progress, len(runs))
	machines := make([]progress, len(x.machines))
	for i := range runs {
		r := &runs[i]
		at := &machines[r.machine]
		if at.last == nil {
			at.last = x.opening(r)
		}
		if at.resumed == nil && !r.Cut {
			at.resumed = &progress{rolls: at.rolls, changes: at.changes}
		}
		if !slices.Equal(at.last.setting, r.setting) {
			at.changes++
		}
		plan.KnifeMoves += KnifeMoves(at.last.Knives, r.Knives)
		starts[i] = *at
		at.rolls += r.Rolls
		at.last = r
	}
	var machineCost Decimal
	for m, done := range machines {
		plan.Changes += done.changes
		plan.ChangeoverCost = plan.ChangeoverCost.Add(x.machines[m].ChangeCost.Times(done.changes))
		machineCost = machineCost.Add(x.machines[m].RollCost.Times(done.rolls))
	}
	if len(x.batch.Machines) > 0 {
		plan.MachineCost = &machineCost
	}
	return starts
}

// opening returns what is on a machine's knives before its first run: the
// current setting, or without one that run itself, which is then free.
func (x *index) opening(first *run) *run {
	pieces := piecesOf(x.machines[first.machine].CurrentSetting)
	if len(pieces) == 0 {
		return first
	}
	positions := knives(x.batch.Stock[first.stock].EdgeTrim, x.batch.Kerf, pieces, 0)
	return &run{Pattern: Pattern{Knives: positions}, setting: settingOf(pieces)}
}
