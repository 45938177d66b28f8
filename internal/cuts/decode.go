package cuts

import (
	"errors"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// Salvage returns the batch that trim.Decode has refused, if all its faults lie in its
// locked patterns, and otherwise nil. Those may be rolls of the record, for which Follow
// makes room. So the batch is not valid, and its fate is that of the one that Follow gives.
func Salvage(data []byte, refusal error) *trim.Batch {
	faulty, isFaulty := errors.AsType[*trim.BatchError](refusal)
	liesElsewhere := func(fault trim.Fault) bool { return !strings.HasPrefix(fault.Path, field.Locked.Name) }
	if !isFaulty || slices.ContainsFunc(faulty.Faults, liesElsewhere) {
		return nil
	}
	b, err := trim.DecodeMachine(data)
	if err != nil || b.ID == "" {
		return nil
	}
	_ = b.Complete() // it fills in the defaults, and finds the same faults
	return b
}
