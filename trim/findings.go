package trim

import (
	"runtime"
	"sync"
	"weak"

	"github.com/deckle/deckle/internal/finding"
)

// What each error of this package lists, as data. It lies beside the errors and not
// in them, because programs write those structs without field names and compare them deeply.
var (
	faultsFound   findings[BatchError, finding.Fault]
	breachesFound findings[PlanError, finding.Breach]
)

// findings keeps a list for an error as long as that error is in use.
type findings[Error, Finding any] struct {
	byError sync.Map // weak.Pointer[Error] to []Finding
}

func (f *findings[Error, Finding]) keep(e *Error, found []Finding) {
	key := weak.Make(e)
	f.byError.Store(key, found)
	runtime.AddCleanup(e, func(key weak.Pointer[Error]) { f.byError.Delete(key) }, key)
}

// of returns nil for an error that was written as a literal, copied or decoded.
func (f *findings[Error, Finding]) of(e *Error) []Finding {
	kept, _ := f.byError.Load(weak.Make(e))
	found, _ := kept.([]Finding)
	return found
}
