package model

import "slices"

// Endless is a run length that no run reaches. Times a count of lanes it still fits an int.
const Endless = 1 << 50

// RunCount is a branching row. It limits how many of the new settings run for From units or more.
type RunCount struct {
	From  int
	Range // embedded, as it is one
}

// RunsFrom returns the limits on the runs of at least some length, and adds that row if there is none.
func (p *Subproblem) RunsFrom(from int) *Range {
	at := slices.IndexFunc(p.RunCounts, func(c RunCount) bool { return c.From == from })
	if at < 0 {
		at = len(p.RunCounts)
		p.RunCounts = append(p.RunCounts, RunCount{From: from, Range: Range{Hi: unlimited}})
	}
	return &p.RunCounts[at].Range
}

// countRun takes a run that has been decided off the rows that count its length.
func (p *Subproblem) countRun(length int) {
	for k := range p.RunCounts {
		if length >= p.RunCounts[k].From {
			p.RunCounts[k].spend(1)
		}
	}
}

// countOpenRun is countRun for a setting whose length is still open. It may count in
// any row or in none, so it relaxes each lower limit and leaves each upper one.
func (p *Subproblem) countOpenRun() {
	for k := range p.RunCounts {
		p.RunCounts[k].Lo = max(0, p.RunCounts[k].Lo-1)
	}
}

// anyLength is the run ranges of a subproblem without such rows.
var anyLength = []Range{{Lo: 1, Hi: Endless}}

// runRanges returns the ranges of run lengths that the rows leave room for, rising.
// No row begins inside one, so all its lengths have the same coefficients.
func (p *Subproblem) runRanges() []Range {
	if len(p.RunCounts) == 0 {
		return anyLength
	}
	rows := slices.SortedFunc(slices.Values(p.RunCounts), func(a, b RunCount) int { return a.From - b.From })
	var ranges []Range
	from := 1
	allowed := p.Settings[p.AllSettings()].Hi // the most runs of that length or more
	for k, row := range rows {
		mustBeLonger := slices.MaxFunc(rows[k:], func(a, b RunCount) int { return a.Lo - b.Lo }).Lo
		if allowed > mustBeLonger {
			ranges = append(ranges, Range{Lo: from, Hi: row.From - 1})
		}
		from = row.From
		allowed = min(allowed, row.Hi)
	}
	if allowed > 0 {
		ranges = append(ranges, Range{Lo: from, Hi: Endless})
	}
	return ranges
}

// MayRun reports whether a tightened subproblem has room for a new run of this length.
func (p *Subproblem) MayRun(length int) bool {
	return slices.ContainsFunc(p.RunRanges, func(r Range) bool { return r.Lo <= length && length <= r.Hi })
}
