package replan

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Cut says how many raw rolls of an earlier plan have been cut. It is the value
// of a command's --cut flag: N for every machine, or NAME=N for the machine or
// batch of that id. What it does not cover has cut nothing.
type Cut struct {
	each  int
	named map[string]int
}

// Set adds one N or NAME=N.
func (c *Cut) Set(text string) error {
	sign := strings.LastIndexByte(text, '=') // a name may hold one too
	rolls, err := strconv.Atoi(strings.TrimSpace(text[sign+1:]))
	switch {
	case err != nil || rolls < 0 || sign == 0:
		return errors.New("give a number of raw rolls, such as 3, or a machine and its number, such as north=3")
	case sign < 0:
		c.each = rolls
	case c.named == nil:
		c.named = map[string]int{text[:sign]: rolls}
	default:
		c.named[text[:sign]] = rolls
	}
	return nil
}

// Type names the value in a command's help.
func (c *Cut) Type() string { return "N" }

// String is empty while nothing has been cut.
func (c *Cut) String() string {
	var parts []string
	if c.each > 0 {
		parts = append(parts, strconv.Itoa(c.each))
	}
	for _, name := range slices.Sorted(maps.Keys(c.named)) {
		parts = append(parts, fmt.Sprintf("%s=%d", name, c.named[name]))
	}
	return strings.Join(parts, " ")
}

// on returns the rolls cut on one machine of one batch.
func (c *Cut) on(batch, machine string) int {
	for _, name := range []string{machine, batch} {
		if rolls, found := c.named[name]; found {
			return rolls
		}
	}
	return c.each
}

// check refuses a count that nothing in the plans could reach, since that is a
// slip of the pen. longest holds the most rolls on one machine, under each id
// of a machine or a batch.
func (c *Cut) check(longest map[string]int) error {
	for _, name := range slices.Sorted(maps.Keys(c.named)) {
		rolls, known := longest[name]
		if !known {
			return fmt.Errorf("--cut names %q, which is no machine and no batch; there are %q", name, slices.Sorted(maps.Keys(longest)))
		}
		if c.named[name] > rolls {
			return fmt.Errorf("--cut gives %d raw rolls for %q, but the earlier plan has only %d there", c.named[name], name, rolls)
		}
	}
	most := 0
	for _, rolls := range longest {
		most = max(most, rolls)
	}
	if c.each > most {
		return fmt.Errorf("--cut %d: no machine has more than %d raw rolls in the earlier plan", c.each, most)
	}
	return nil
}
