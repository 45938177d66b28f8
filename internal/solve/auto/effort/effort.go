// Package effort measures a search by counting, not by the clock. Every choice
// goes by that count and by a seeded generator, so that a solve can be repeated.
package effort

import (
	"context"
	"math"
	"math/rand/v2"
)

// Millisecond is roughly that much work.
const Millisecond = 1_000_000

// Meter belongs to one thread of one solve.
type Meter struct {
	Ctx    context.Context // ends the search
	Random *rand.Rand
	Work   int64 // in roughly nanoseconds
	limit  int64
	Nodes  int64 // relaxations that have not been reported yet
}

// New returns a meter at zero.
func New(ctx context.Context, seed uint64) *Meter {
	return &Meter{Ctx: ctx, limit: math.MaxInt64, Random: rand.New(rand.NewPCG(seed, 0))}
}

// Spend counts some work.
func (m *Meter) Spend(work int) { m.Work += int64(work) }

// Stopped reports whether the search must end.
func (m *Meter) Stopped() bool { return m.Work > m.limit || m.Ctx.Err() != nil }

// LimitTo stops the search after so much more work, until lift is called.
func (m *Meter) LimitTo(work int64) (lift func()) {
	before := m.limit
	m.limit = min(before, m.Work+work)
	return func() { m.limit = before }
}

// Past reports whether the work has passed a mark, or the search must end.
func (m *Meter) Past(mark int64) bool { return m.Work > mark || m.Stopped() }
