package trim_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"testing"

	"github.com/deckle/deckle/trim"
)

// Each line of a file was written by that release: a batch as it was sent, its
// canonical form, and its plan. Stores hold such bytes, so never write one anew.
func TestWhatAReleaseWroteOpensUnchanged(t *testing.T) {
	for _, release := range []string{"48388d7", "d991115"} {
		t.Run(release, func(t *testing.T) {
			data, err := os.ReadFile("testdata/release-" + release + ".jsonl")
			if err != nil || len(data) == 0 {
				t.Fatal("no data:", err)
			}
			for line := range bytes.Lines(data) {
				expectUnchanged(t, line)
			}
		})
	}
}

func expectUnchanged(t *testing.T, line []byte) {
	t.Helper()
	var stored struct{ Sent, Canonical, Plan json.RawMessage }
	if err := json.Unmarshal(line, &stored); err != nil {
		t.Fatalf("cannot read %s: %v", line, err)
	}
	var batch trim.Batch
	var plan trim.Plan
	err := errors.Join(json.Unmarshal(stored.Canonical, &batch), json.Unmarshal(stored.Plan, &plan))
	if err != nil {
		t.Fatalf("cannot read %s: %v", line, err)
	}
	for _, b := range []*trim.Batch{decode(t, string(stored.Sent)), decode(t, string(stored.Canonical)), &batch} {
		if got := b.Canonical(); !bytes.Equal(got, stored.Canonical) {
			t.Errorf("\n got %s\nwant %s", got, stored.Canonical)
		}
	}
	if err := trim.Check(&batch, &plan); err != nil {
		t.Errorf("%s: %v", stored.Plan, err)
	}
	if got := marshal(t, &plan); got != string(stored.Plan) {
		t.Errorf("\n got %s\nwant %s", got, stored.Plan)
	}
}
