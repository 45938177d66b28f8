package trim_test

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"

	"github.com/deckle/deckle/trim"
)

// Each line of the file was written by that release: a batch as it was sent, its
// canonical form, and its plan. Stores hold such bytes, so never write it anew.
func TestWhatTheLastReleaseWroteOpensUnchanged(t *testing.T) {
	data, err := os.ReadFile("testdata/release-48388d7.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatal("no data:", err)
	}
	for line := range bytes.Lines(data) {
		var stored struct{ Sent, Canonical, Plan json.RawMessage }
		var batch trim.Batch
		var plan trim.Plan
		if json.Unmarshal(line, &stored) != nil || json.Unmarshal(stored.Canonical, &batch) != nil || json.Unmarshal(stored.Plan, &plan) != nil {
			t.Fatalf("cannot read %s", line)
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
}
