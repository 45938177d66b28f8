package pricing

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
)

// ByRow holds a value for each row that the relaxation of a subproblem can have.
type ByRow[T any] struct {
	All []T // the slices below, one after another

	Item        []T // by item: its demand
	Finish      []T // by width: its finishing row
	Rolls       []T // by total of rolls
	Settings    []T // by machine, and then for all machines if there are several
	Open        []T // by open setting: its rolls
	SubsetRow   []T // as in the subproblem's SubsetRows
	SourceBound []T // as in its SourceBounds
	RunCount    []T // as in its RunCounts
	Cut         []T // as in its Cuts
}

// rowKinds is the number of slices in a ByRow, beside All.
const rowKinds = 9

func (r *ByRow[T]) kinds() [rowKinds]*[]T {
	return [...]*[]T{&r.Item, &r.Finish, &r.Rolls, &r.Settings, &r.Open, &r.SubsetRow, &r.SourceBound, &r.RunCount, &r.Cut}
}

// rowCounts returns the number of rows of each kind, in the order of ByRow.kinds.
func rowCounts(p *model.Subproblem) [rowKinds]int {
	return [...]int{
		len(p.Items),
		len(p.Items),
		len(p.Rolls),
		len(p.Settings),
		len(p.Opens),
		len(p.SubsetRows),
		len(p.SourceBounds),
		len(p.RunCounts),
		len(p.Cuts),
	}
}

// NewByRow returns zeros for the rows of a subproblem.
func NewByRow[T any](p *model.Subproblem) ByRow[T] {
	var r ByRow[T]
	r.Reset(p)
	return r
}

// Reset makes r zeros for the rows of a subproblem, in its old memory if they fit.
func (r *ByRow[T]) Reset(p *model.Subproblem) {
	counts := rowCounts(p)
	total := 0
	for _, count := range counts {
		total += count
	}
	r.All = slices.Grow(r.All[:0], total)[:total]
	clear(r.All)
	rest := r.All
	for k, kind := range r.kinds() {
		*kind = rest[:counts[k]]
		rest = rest[counts[k]:]
	}
}

// Copy takes the values of a related subproblem. Branching only appends rows, so
// those that both have are in the same places.
func (r *ByRow[T]) Copy(from *ByRow[T]) {
	theirs := from.kinds()
	for k, kind := range r.kinds() {
		copy(*kind, *theirs[k])
	}
}
