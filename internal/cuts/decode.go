package cuts

import (
	"errors"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// MayExcuse reports whether all of a batch's faults lie in its locked patterns.
// Those may be rolls of the record, for which Follow makes room.
func MayExcuse(refusal error) bool {
	faulty, isFaulty := errors.AsType[*trim.BatchError](refusal)
	liesElsewhere := func(fault trim.Fault) bool { return !strings.HasPrefix(fault.Path, field.Locked.Name) }
	return isFaulty && !slices.ContainsFunc(faulty.Faults, liesElsewhere)
}

// Decode is trim.Decode, but passes over faults that the record may excuse.
// So the batch need not be valid: validate the one that Follow gives for it.
func Decode(data []byte) (*trim.Batch, error) {
	b, refusal := trim.Decode(data)
	if !MayExcuse(refusal) {
		return b, refusal
	}
	b, err := trim.DecodeMachine(data)
	if err != nil || slices.ContainsFunc(b.Locked, func(p trim.Pattern) bool { return p.Rolls <= 0 }) {
		return nil, refusal
	}
	_ = b.Complete() // it fills in the defaults, and finds the same faults
	return b, nil
}
