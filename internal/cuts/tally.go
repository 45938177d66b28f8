package cuts

import (
	"slices"

	"github.com/deckle/deckle/trim"
)

// Tally is a record laid over a plan.
type Tally struct {
	Cut     []int   // the raw rolls that have been cut of each pattern
	Lacking []Entry // those of the recorded rolls that the plan does not hold
	Undone  int     // the raw rolls that the plan holds as cut, but that have been taken back
}

// Agrees reports whether the plan is still true to what has been cut.
func (t Tally) Agrees() bool { return len(t.Lacking) == 0 && t.Undone == 0 }

// Count lays a record over a plan of a batch, which starts from its first known
// entries. A roll counts for the pattern that was ticked, if the plan is that
// revision, and otherwise for the first that is alike and has rolls left.
func Count(b *trim.Batch, plan *trim.Plan, revision int, record Record, known int) Tally {
	c := counter{patterns: plan.Patterns, revision: revision, cut: make([]int, len(plan.Patterns))}
	for i, p := range plan.Patterns {
		if p.Cut {
			c.cut[i] = p.Rolls
		}
	}
	known = min(known, len(record))
	recorded := newFitting(b).translate(record)
	for _, p := range runsOf(recorded[:known]).beyond(keep(plan.Patterns, isCut)) {
		c.add(firstLike(p, record, recorded), p)
	}
	for i := known; i < len(record); i++ {
		if p := recorded[i]; p.Rolls > 0 {
			c.add(record[i], p)
		} else {
			c.takeBack(record[i], p)
		}
	}
	return c.tally()
}

type counter struct {
	patterns []trim.Pattern
	revision int
	cut      []int
	strays   []stray
}

// stray is an entry with rolls that found no place. The pattern has those, in the plan's terms.
type stray struct {
	entry   Entry
	pattern trim.Pattern
}

// places returns the patterns that are like p, and the index of the one that was ticked, or -1.
func (c *counter) places(entry Entry, p trim.Pattern) (places []int, ticked int) {
	ticked = -1
	for i, planned := range c.patterns {
		if !alike(planned, p) {
			continue
		}
		places = append(places, i)
		if entry.Revision == c.revision && entry.Position == i+1 {
			ticked = i
		}
	}
	return places, ticked
}

func (c *counter) add(entry Entry, p trim.Pattern) {
	places, ticked := c.places(entry, p)
	if ticked >= 0 {
		places = slices.Insert(places, 0, ticked)
	}
	for _, i := range places {
		rolls := min(p.Rolls, c.patterns[i].Rolls-c.cut[i])
		c.cut[i] += rolls
		p.Rolls -= rolls
	}
	if p.Rolls > 0 {
		c.strays = append(c.strays, stray{entry, p})
	}
}

// takeBack clears the rolls that the plan lacks first, as those would otherwise fill the place that it frees.
func (c *counter) takeBack(entry Entry, p trim.Pattern) {
	rolls := -p.Rolls
	take := func(from *int) {
		taken := min(rolls, *from)
		*from -= taken
		rolls -= taken
	}
	for i, s := range slices.Backward(c.strays) {
		if alike(s.pattern, p) {
			take(&c.strays[i].pattern.Rolls)
		}
	}
	places, ticked := c.places(entry, p)
	if ticked >= 0 {
		take(&c.cut[ticked])
	}
	for _, i := range slices.Backward(places) {
		take(&c.cut[i])
	}
}

func (c *counter) tally() Tally {
	t := Tally{Cut: c.cut}
	for _, s := range c.strays {
		if s.pattern.Rolls > 0 {
			s.entry.Pattern.Rolls = s.pattern.Rolls
			t.Lacking = append(t.Lacking, s.entry)
		}
	}
	for i, p := range c.patterns {
		if p.Cut {
			t.Undone += p.Rolls - c.cut[i]
		}
	}
	return t
}
