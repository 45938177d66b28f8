package model

import "slices"

// Length limits how many of the new settings run for From units or more.
type Length struct {
	From int
	Range
}

// LengthFrom returns the limit on the runs from some length on, and adds it if there is none.
func (p *Subproblem) LengthFrom(from int) *Range {
	at := slices.IndexFunc(p.Lengths, func(l Length) bool { return l.From == from })
	if at < 0 {
		at = len(p.Lengths)
		p.Lengths = append(p.Lengths, Length{from, Range{0, unlimited}})
	}
	return &p.Lengths[at].Range
}

// countRun takes a run that has been decided off the limits.
func (p *Subproblem) countRun(run int) {
	for k := range p.Lengths {
		if run >= p.Lengths[k].From {
			p.Lengths[k].spend(1)
		}
	}
}

// countOpened is countRun for a setting whose length is still open.
func (p *Subproblem) countOpened() {
	for k := range p.Lengths {
		p.Lengths[k].Lo = max(0, p.Lengths[k].Lo-1)
	}
}

// spans returns the ranges of run lengths that the limits leave room for, rising. No limit begins inside one.
func (p *Subproblem) spans() []Range {
	if len(p.Lengths) == 0 {
		return anyLength
	}
	limits := slices.SortedFunc(slices.Values(p.Lengths), func(a, b Length) int { return a.From - b.From })
	var spans []Range
	most := p.Settings[p.AllSettings()].Hi
	from := 1
	for k, limit := range limits {
		longer := slices.MaxFunc(limits[k:], func(a, b Length) int { return a.Lo - b.Lo }).Lo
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
	return slices.ContainsFunc(p.Spans, func(span Range) bool { return span.Lo <= run && run <= span.Hi })
}
