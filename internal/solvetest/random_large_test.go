package solvetest

import (
	"bytes"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/field"
)

func TestLargeBatchesAreRepeatableAndUseEveryField(t *testing.T) {
	unused := OptionalFields().Without(field.Customer) // it is only printed
	for seed := range uint64(120) {
		b := RandomLarge(seed)
		if len(b.Orders) < 10 || len(b.Orders) > 60 {
			t.Errorf("%s has %d orders", b.ID, len(b.Orders))
		}
		if !bytes.Equal(b.Canonical(), RandomLarge(seed).Canonical()) {
			t.Errorf("%s differs when it is drawn again", b.ID)
		}
		unused = slices.DeleteFunc(unused, func(f *field.Field) bool { return slices.ContainsFunc(Owners(b, f), f.Given) })
	}
	for _, f := range unused {
		t.Errorf("no large batch has %s", f.Name)
	}
}
