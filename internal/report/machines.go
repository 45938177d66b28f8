package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// cuttingList is what one machine cuts. A batch without machines has one, with no ID.
type cuttingList struct {
	machine trim.Machine
	runs    []run
	plan    *trim.Plan // of these runs alone
	zone    *time.Location
}

func (r Result) cuttingLists() []cuttingList {
	runs := r.runs()
	zone := zoneOf(r.Batch)
	var lists []cuttingList
	for _, m := range r.Batch.Slitters() {
		list := cuttingList{machine: m, runs: runs, plan: r.Plan, zone: zone}
		if m.ID != "" {
			list.runs = slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return r.Machine != m.ID })
			list.plan = r.ownPlan(m.ID)
		}
		lists = append(lists, list)
	}
	return lists
}

// ownPlan prices one machine's patterns alone.
func (r Result) ownPlan(machine string) *trim.Plan {
	patterns := slices.DeleteFunc(slices.Clone(r.Plan.Patterns), func(p trim.Pattern) bool { return p.Machine != machine })
	plan, err := trim.Price(r.Batch, patterns)
	if err != nil { // part of a priced plan always has a price
		return new(trim.Plan)
	}
	return plan
}

func widest(runs []run) trim.Width {
	most := trim.Width(1)
	for _, r := range runs {
		most = max(most, r.Width)
	}
	return most
}

// widestOf gives all machines one scale.
func widestOf(lists []cuttingList) (most trim.Width) {
	for _, list := range lists {
		most = max(most, widest(list.runs))
	}
	return most
}

// minutesFor is how long a machine takes for so many rolls and changes.
func minutesFor(s *trim.Schedule, rolls, changes int) trim.Decimal {
	return s.MinutesPerRoll.Times(rolls).Add(s.MinutesPerChange.Times(changes))
}

// timeAfter counts in seconds, as a time.Duration ends at 292 years.
func timeAfter(s *trim.Schedule, rolls, changes int) time.Time {
	const farOff = 2e11 // seconds: millennia, but still a year of four digits
	seconds := min(minutesFor(s, rolls, changes).Times(60).Float64(), farOff)
	return time.Unix(s.Start.Unix()+int64(seconds), 0).In(s.Start.Location())
}

// load is the machine's minutes of work, and nil if it has no schedule.
func (l cuttingList) load() *trim.Decimal {
	if l.machine.Schedule == nil {
		return nil
	}
	return new(minutesFor(l.machine.Schedule, l.plan.Rolls, l.plan.Changes))
}

// times gives the machine's start and finish, which are zero unless it works to a schedule.
func (l cuttingList) times() (start, finish time.Time) {
	if l.machine.Schedule == nil || len(l.runs) == 0 {
		return start, finish
	}
	return l.machine.Schedule.Start.In(l.zone), l.runs[len(l.runs)-1].end.In(l.zone)
}

// period says when a run is cut, or is empty.
func (l cuttingList) period(r run) string {
	if l.machine.Schedule == nil {
		return ""
	}
	from := timeOfDay(r.start, l.machine.Schedule.Start.In(l.zone))
	until := timeOfDay(r.end, r.start.In(l.zone))
	return from + "–" + until
}

func (l cuttingList) particulars() []string {
	facts := []string{workDone(l.plan)}
	if len(l.machine.CurrentSetting) > 0 {
		facts = append(facts, l.currentSetting())
	}
	return facts
}

func (l cuttingList) currentSetting() string {
	if len(l.machine.CurrentSetting) == 0 {
		return ""
	}
	widths := make([]string, len(l.machine.CurrentSetting))
	for i, width := range l.machine.CurrentSetting {
		widths[i] = width.String()
	}
	return "starts from " + shorten(strings.Join(widths, " + "), 2*longestCell)
}

// machines gives each machine's load and finish. It is nil for a batch without machines.
func (r Result) machines(lists []cuttingList) *grid {
	if len(r.Batch.Machines) == 0 {
		return nil
	}
	g := newGrid("Machine", ">Rolls", ">Changes", ">Knife moves", ">Trim", ">Load", ">Start", ">Finish")
	for _, l := range lists {
		rolls := strconv.Itoa(l.plan.Rolls)
		loss := ""
		load := ""
		if l.machine.MaxRolls != nil {
			rolls = fmt.Sprintf("%d of %d", l.plan.Rolls, *l.machine.MaxRolls)
		}
		start, finish := l.times()
		if len(l.runs) > 0 {
			loss = percent(l.plan.TrimPercent)
		}
		if !finish.IsZero() {
			load = duration(l.load().Float64())
		}
		g.add(plain(l.machine.ID), rolls, strconv.Itoa(l.plan.Changes), strconv.Itoa(l.plan.KnifeMoves), loss, load,
			dayAndTime(start), dayAndTime(finish))
	}
	return g.compact()
}

// orders lists what the machine makes of each order that it cuts.
func (l cuttingList) orders(b *trim.Batch) *grid {
	g := newOrderGrid(">Made here", ">Rolls", ">Due")
	mixed := hasMeasures(b)
	for i, o := range linesOf(b, l.plan) {
		if o.production.Quantity > 0 {
			g.Rows = append(g.Rows, o.row(i, o.format(o.made(), mixed), o.rolls(), dayAndTime(o.order.Due)))
		}
	}
	return g.compact()
}
