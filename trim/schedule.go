package trim

import (
	"slices"
	"sort"
	"time"

	"github.com/shopspring/decimal"
)

// endOfTime is about the last moment that RFC 3339 can write in any zone.
var endOfTime = time.Date(9999, time.December, 30, 0, 0, 0, 0, time.UTC)

// timed is the part of a run that serves one order, on its machine's clock. It
// counts in Unix seconds, as a time.Duration ends at 292 years.
type timed struct {
	machine    int
	begin, end Decimal
	pace       Decimal // for each roll
	rolls      int
	amount     Decimal // from each roll
}

func (t timed) after(rolls int) Decimal { return t.begin.Add(t.pace.Times(rolls)) }

// madeBy returns what the rolls that are cut by this moment give.
func (t timed) madeBy(moment Decimal) Decimal {
	switch {
	case moment.Cmp(t.end) >= 0:
		return t.amount.Times(t.rolls)
	case moment.Cmp(t.begin) <= 0:
		return Decimal{}
	}
	rolls, _ := moment.Sub(t.begin).value.QuoRem(t.pace.value, 0)
	return t.amount.Mul(Decimal{rolls})
}

// schedule gives each order its finish and lateness. An order that is never
// completed has neither, and what a machine without a clock cuts completes none.
func (x *index) schedule(plan *Plan, runs []run, starts []progress) {
	if !slices.ContainsFunc(x.machines, func(m Machine) bool { return m.Schedule != nil }) {
		return
	}
	serving := make([][]timed, len(x.batch.Orders))
	for i := range runs {
		r := &runs[i]
		s := x.machines[r.machine].Schedule
		if s == nil {
			continue
		}
		t := timed{machine: r.machine, begin: s.clock(starts[i]), pace: s.MinutesPerRoll.Times(60), rolls: r.Rolls}
		t.end = t.after(t.rolls)
		perRoll := make(map[int]Decimal, len(r.lanes))
		for k, lane := range r.lanes {
			perRoll[lane.order] = perRoll[lane.order].Add(fromThousandths(lane.amount).Times(r.Pieces[k].Count))
		}
		for order, amount := range perRoll {
			t.amount = amount
			serving[order] = append(serving[order], t)
		}
	}
	for i := range x.batch.Orders {
		order := &x.batch.Orders[i]
		made := &plan.Production[i]
		if order.Min == 0 {
			made.LateMinutes = new(Decimal)
		} else if moment, machine := completion(serving[i], whole(order.Min)); machine >= 0 {
			made.Finish = x.machines[machine].Schedule.at(moment)
			made.LateMinutes = new(minutesLate(made.Finish, order.Due))
		}
	}
}

// clock returns the time, in Unix seconds, at which a machine has come so far.
func (s *Schedule) clock(at progress) Decimal {
	from := s.Start
	if !s.Resume.IsZero() && at.resumed != nil {
		from = s.Resume
		at.rolls -= at.resumed.rolls
		at.changes -= at.resumed.changes
	}
	minutes := s.MinutesPerRoll.Times(at.rolls).Add(s.MinutesPerChange.Times(at.changes))
	return unixSeconds(from).Add(minutes.Times(60))
}

// completion returns the first moment by which the runs have together made what
// is needed, and the machine that cuts the last roll of it, or -1 if they never do.
// It overwrites runs.
func completion(runs []timed, needed Decimal) (moment Decimal, machine int) {
	enough := func(runs []timed, moment Decimal) bool {
		var made Decimal
		for _, run := range runs {
			made = made.Add(run.madeBy(moment))
		}
		return made.Cmp(needed) >= 0
	}
	slices.SortStableFunc(runs, func(a, b timed) int { return a.end.Cmp(b.end) })
	last := sort.Search(len(runs), func(i int) bool { return enough(runs, runs[i].end) })
	if last == len(runs) {
		return moment, -1
	}
	// The runs that end earlier count in full, so only those still under way can complete it sooner.
	moment = runs[last].end
	machine = runs[last].machine
	for _, run := range runs[:last] {
		needed = needed.Sub(run.amount.Times(run.rolls))
	}
	running := slices.DeleteFunc(runs[last:], func(run timed) bool { return run.begin.Cmp(moment) > 0 })
	for _, run := range running {
		rolls := 1 + sort.Search(run.rolls, func(k int) bool {
			end := run.after(k + 1)
			return end.Cmp(moment) >= 0 || enough(running, end)
		})
		if rolls <= run.rolls && run.after(rolls).Cmp(moment) < 0 {
			moment = run.after(rolls)
			machine = run.machine
		}
	}
	return moment, machine
}

// at returns a moment in Unix seconds as a time at the offset of the schedule's start.
func (s *Schedule) at(moment Decimal) time.Time {
	seconds := decimal.Min(moment.value, unixSeconds(endOfTime).value)
	full := seconds.Floor()
	_, offset := s.Start.Zone()
	zone := time.UTC
	if offset != 0 {
		zone = time.FixedZone("", offset) // not the machine's zone, whose summer time would show
	}
	return time.Unix(full.IntPart(), seconds.Sub(full).Shift(9).IntPart()).In(zone)
}

func minutesLate(finish, due time.Time) Decimal {
	if due.IsZero() || !finish.After(due) {
		return Decimal{}
	}
	return unixSeconds(finish).Sub(unixSeconds(due)).Div(whole(60), Places)
}

func unixSeconds(t time.Time) Decimal {
	return NewDecimal(t.Unix(), 0).Add(NewDecimal(int64(t.Nanosecond()), 9))
}
