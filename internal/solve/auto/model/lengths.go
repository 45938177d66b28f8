package model

import "slices"

// RunCount limits how many of the new settings run for From units or more.
type RunCount struct {
	From int
	Range
}

// RunsFrom returns the limit on the runs from some length on, and adds it if there is none.
func (p *Subproblem) RunsFrom(from int) *Range {
	at := slices.IndexFunc(p.RunCounts, func(l RunCount) bool { return l.From == from })
	if at < 0 {
		at = len(p.RunCounts)
		p.RunCounts = append(p.RunCounts, RunCount{from, Range{0, unlimited}})
	}
	return &p.RunCounts[at].Range
}

// countRun takes a run that has been decided off the limits.
func (p *Subproblem) countRun(run int) {
	for k := range p.RunCounts {
		if run >= p.RunCounts[k].From {
			p.RunCounts[k].spend(1)
		}
	}
}

// countOpened is countRun for a setting whose length is still open.
func (p *Subproblem) countOpened() {
	for k := range p.RunCounts {
		p.RunCounts[k].Lo = max(0, p.RunCounts[k].Lo-1)
	}
}

// spans returns the ranges of run lengths that the limits leave room for, rising. No limit begins inside one.
func (p *Subproblem) spans() []Range {
	if len(p.RunCounts) == 0 {
		return anyLength
	}
	limits := slices.SortedFunc(slices.Values(p.RunCounts), func(a, b RunCount) int { return a.From - b.From })
	var spans []Range
	most := p.Settings[p.AllSettings()].Hi
	from := 1
	for k, limit := range limits {
		longer := slices.MaxFunc(limits[k:], func(a, b RunCount) int { return a.Lo - b.Lo }).Lo
		if most > longer {
			spans = append(spans, Range{from, limit.From - 1})
		}
		most = min(most, limit.Hi)
		from = limit.From
	}
	if most > 0 {
		spans = append(spans, Range{from, Endless})
	}
	return spans
}

var anyLength = []Range{{1, Endless}}

// MayRun reports whether the limits of a tightened subproblem leave room for a run of this length.
func (p *Subproblem) MayRun(run int) bool {
	return slices.ContainsFunc(p.RunRanges, func(span Range) bool { return span.Lo <= run && run <= span.Hi })
}
