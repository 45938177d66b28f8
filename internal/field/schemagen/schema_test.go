package main

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/docs"
)

// The tests of trim hold the file against the decoder.
func TestTheCommittedSchemaIsCurrent(t *testing.T) {
	if diff := cmp.Diff(docs.BatchSchema, schema()); diff != "" {
		t.Errorf("run: go generate ./docs\n%s", diff)
	}
}
