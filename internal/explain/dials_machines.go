package explain

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/trim"
)

// rules points at the slitter rules of a batch, or of one of its machines.
type rules struct {
	maxSettings, minRun, runMultiple, maxWidths, minPieces *int
	narrow                                                 **trim.Narrow
}

// wholeBatch stands in place of a machine's index.
const wholeBatch = -1

func rulesOf(b *trim.Batch, machine int) rules {
	if machine == wholeBatch {
		return rules{&b.MaxSettings, &b.MinRun, &b.RunMultiple, &b.MaxWidthsPerPattern, &b.MinPieces, &b.Narrow}
	}
	m := &b.Machines[machine]
	return rules{&m.MaxSettings, &m.MinRun, &m.RunMultiple, &m.MaxWidthsPerPattern, &m.MinPieces, &m.Narrow}
}

// owner is the batch or a machine, as the place where a rule is written.
type owner struct {
	batch   *trim.Batch
	machine int
	on      string // names the machine, if it is one
}

// usage adds up the machines that have a rule from this owner.
func (o owner) usage(u *usage, hasOwn func(rules) bool) machineUsage {
	if o.machine != wholeBatch {
		return u.machines[o.machine]
	}
	total := idle
	for m, own := range u.machines {
		if len(o.batch.Machines) == 0 || !hasOwn(rulesOf(o.batch, m)) {
			total = total.with(own)
		}
	}
	return total
}

// count completes the dial on a rule that is a whole number. The noun is what it counts.
func (o owner) count(l limit, noun, where string, rule func(rules) *int, used func(machineUsage) int) []*dial {
	l.value = *rule(rulesOf(o.batch, o.machine))
	if l.value == 0 {
		return nil
	}
	l.one = " " + noun + where + o.on
	l.many = " " + noun + "s" + where + o.on
	l.stands = counted(l.value, noun) + where + o.on
	if l.kind == shorterRuns {
		l.stands = counted(l.value, noun) + o.on
	}
	l.set = func(b *trim.Batch, value int) { *rule(rulesOf(b, o.machine)) = value }
	l.used = func(u *usage) int { return used(o.usage(u, func(r rules) bool { return *rule(r) != 0 })) }
	return []*dial{l.dial()}
}

func (o owner) dials(e extent) []*dial {
	dials := slices.Concat(
		o.count(limit{kind: moreSettings, field: "max_settings", most: e.rolls}, "setting", "",
			func(r rules) *int { return r.maxSettings }, func(m machineUsage) int { return m.settings }),
		o.count(limit{kind: shorterRuns, field: "min_run", most: 1, lower: true}, "roll", " in the shortest run",
			func(r rules) *int { return r.minRun }, func(m machineUsage) int { return m.shortestRun }),
		o.count(limit{kind: moreWidths, field: "max_widths_per_pattern", most: int64(len(o.batch.Orders))}, "width", " in a setting",
			func(r rules) *int { return r.maxWidths }, func(m machineUsage) int { return m.widths }),
		o.count(limit{kind: fewerPieces, field: "min_pieces", most: 1, lower: true}, "piece", " in a pattern",
			func(r rules) *int { return r.minPieces }, func(m machineUsage) int { return m.fewestPieces }),
	)
	given := rulesOf(o.batch, o.machine)
	if multiple := *given.runMultiple; multiple > 1 {
		dials = append(dials, toggle{
			kind: anyRun, stands: counted(multiple, "roll") + o.on,
			phrase: fmt.Sprintf("runs of any length%s (run_multiple 1 instead of %d)", o.on, multiple),
			lift:   func(b *trim.Batch) { *rulesOf(b, o.machine).runMultiple = 1 },
			used:   func(u *usage) bool { return o.usage(u, func(r rules) bool { return *r.runMultiple != 0 }).oddRun },
		}.dial())
	}
	if narrow := *given.narrow; narrow != nil {
		dials = append(dials, limit{
			kind: moreNarrow, field: "narrow.max_per_pattern", value: narrow.MaxPerPattern, most: e.pieces,
			one: " narrow piece in a setting" + o.on, many: " narrow pieces in a setting" + o.on,
			stands: fmt.Sprintf("%s below %s %s in a setting%s", counted(narrow.MaxPerPattern, "piece"), narrow.Below, o.batch.Unit, o.on),
			set: func(b *trim.Batch, value int) {
				*rulesOf(b, o.machine).narrow = &trim.Narrow{Below: narrow.Below, MaxPerPattern: value}
			},
			used: func(u *usage) int { return o.usage(u, func(r rules) bool { return *r.narrow != nil }).narrow },
		}.dial())
	}
	return dials
}

func machineDials(b *trim.Batch, e extent) []*dial {
	dials := owner{b, wholeBatch, ""}.dials(e)
	for i, m := range b.Machines {
		who := "machine " + name(m.ID)
		on := " on " + who
		dials = append(dials, owner{b, i, on}.dials(e)...)
		if m.MaxRolls != nil {
			dials = append(dials, limit{
				kind: moreRolls, field: "max_rolls", value: *m.MaxRolls, most: e.rolls,
				one: " raw roll" + on, many: " raw rolls" + on, stands: counted(*m.MaxRolls, "raw roll") + on,
				set:  func(b *trim.Batch, value int) { b.Machines[i].MaxRolls = &value },
				used: func(u *usage) int { return u.machines[i].rolls },
			}.dial())
		}
		if m.MaxPieces > 0 {
			dials = append(dials, limit{
				kind: morePieces, field: "max_pieces", value: m.MaxPieces, most: e.pieces,
				one: " piece across a roll" + on, many: " pieces across a roll" + on, stands: counted(m.MaxPieces, "piece") + on,
				set:  func(b *trim.Batch, value int) { b.Machines[i].MaxPieces = value },
				used: func(u *usage) int { return u.machines[i].mostPieces },
			}.dial())
		}
		if ids := m.Stock.List(); ids != nil {
			dials = append(dials, toggle{
				kind: takesAnyStock, stands: "only stock " + either(ids) + on, phrase: "letting " + who + " take any stock (no stock list)",
				lift: func(b *trim.Batch) { b.Machines[i].Stock = trim.IDs{} },
				used: func(u *usage) bool { return u.machines[i].otherStock },
			}.dial())
		}
	}
	return dials
}
