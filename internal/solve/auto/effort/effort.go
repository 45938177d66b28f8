// Package effort measures a search by counting its work, not by the clock. Every choice
// goes by that count and by a seeded generator, so that a solve can be repeated.
package effort

import (
	"context"
	"math"
	"math/rand/v2"
)

// Millisecond is the work that takes roughly that long. Each operation is charged about its time in nanoseconds.
const Millisecond = 1_000_000

// Meter belongs to one thread of one solve.
type Meter struct {
	Ctx    context.Context // ends the search
	Random *rand.Rand
	Work   int64 // spent so far
	Nodes  int64 // relaxations that have not been reported yet

	limit int64 // the work at which the search ends
}

// New returns a meter at zero. Meters of different streams draw different random numbers, and another seed changes them all.
func New(ctx context.Context, stream, seed uint64) *Meter {
	return &Meter{Ctx: ctx, Random: rand.New(rand.NewPCG(stream, seed)), limit: math.MaxInt64}
}

// Spend counts some work.
func (m *Meter) Spend(work int) { m.Work += int64(work) }

// Stopped reports whether the search must end.
func (m *Meter) Stopped() bool { return m.Work > m.limit || m.Ctx.Err() != nil }

// Past reports whether the work has passed a mark, or the search must end.
func (m *Meter) Past(mark int64) bool { return m.Work > mark || m.Stopped() }

// LimitTo stops the search after this much more work, until lift is called.
func (m *Meter) LimitTo(work int64) (lift func()) {
	before := m.limit
	m.limit = min(before, m.Work+work)
	return func() { m.limit = before }
}
