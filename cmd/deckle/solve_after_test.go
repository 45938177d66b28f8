package main

import "testing"

func TestCutTakesACountOrANameWithOne(t *testing.T) {
	var cut cutFlag
	for _, value := range []string{"1", "north=5", "a=b= 2"} {
		if err := cut.Set(value); err != nil {
			t.Errorf("--cut %q: %v", value, err)
		}
	}
	const want = "1 a=b=2 north=5"
	if got := cut.String(); got != want || cut.Named["a=b"] != 2 {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, value := range []string{"", "-1", "=2", "north=", "1.5"} {
		if err := new(cutFlag).Set(value); err == nil {
			t.Errorf("--cut %q is taken", value)
		}
	}
}
