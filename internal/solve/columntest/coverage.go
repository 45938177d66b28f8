package columntest

import "testing"

// Coverage counts the situations that a random test has met, so that it cannot pass by meeting none.
type Coverage map[string]int

// Count looks for a situation, and counts it if it has occurred.
func (c Coverage) Count(situation string, occurred bool) {
	c[situation] += int(indicator(occurred))
}

// Require fails the test if some situation that was looked for never occurred.
func (c Coverage) Require(t testing.TB) {
	t.Helper()
	t.Log(map[string]int(c))
	if len(c) == 0 {
		t.Error("no instance was tested")
	}
	for situation, times := range c {
		if times == 0 {
			t.Errorf("the instances were too easy: none had %s", situation)
		}
	}
}
