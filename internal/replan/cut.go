package replan

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/message"
)

// Cut says how many raw rolls of an earlier plan have been cut. What it does not
// cover has cut nothing.
type Cut struct {
	Each  int            // on every machine that Named does not cover
	Named map[string]int // by the id of a machine or of a batch
}

// cutOption is how the user gives a Cut.
var cutOption = message.Option{Name: "cut"}

// on returns the rolls cut on one machine of one batch.
func (c Cut) on(batch, machine string) int {
	for _, name := range []string{machine, batch} {
		if rolls, found := c.Named[name]; found {
			return rolls
		}
	}
	return c.Each
}

// check refuses a count that nothing in the plans could reach, since that is a
// slip of the pen. longest holds the most rolls on one machine, under each id
// of a machine or a batch.
func (c Cut) check(longest map[string]int) error {
	for _, name := range slices.Sorted(maps.Keys(c.Named)) {
		rolls, known := longest[name]
		if !known {
			return message.New("%s names %q, which is no machine and no batch; there are %q",
				cutOption, name, slices.Sorted(maps.Keys(longest)))
		}
		if c.Named[name] > rolls {
			return message.New("%s gives %d raw rolls for %q, but the earlier plan has only %d there",
				cutOption, c.Named[name], name, rolls)
		}
	}
	most := 0
	for _, rolls := range longest {
		most = max(most, rolls)
	}
	if c.Each > most {
		return message.New("%s %d: no machine has more than %d raw rolls in the earlier plan", cutOption, c.Each, most)
	}
	return nil
}
