// Package effort measures a search by counting, not by the clock. Every choice
// goes by that count and by a seeded generator, so that a solve can be repeated.
package effort

import (
	"context"
	"math/rand/v2"
)

// Millisecond is roughly that much work.
const Millisecond = 1_000_000

// Meter belongs to one thread of one solve.
type Meter struct {
	Ctx    context.Context // ends the search
	Random *rand.Rand
	Work   int64 // in roughly nanoseconds
	Nodes  int64 // relaxations that have not been reported yet
}

// New returns a meter at zero.
func New(ctx context.Context, seed uint64) *Meter {
	return &Meter{Ctx: ctx, Random: rand.New(rand.NewPCG(seed, 0))}
}

// Spend counts some work.
func (m *Meter) Spend(work int) { m.Work += int64(work) }

// Stopped reports whether the search must end.
func (m *Meter) Stopped() bool { return m.Ctx.Err() != nil }

// Past reports whether the work has passed a mark, or the search must end.
func (m *Meter) Past(mark int64) bool { return m.Work > mark || m.Stopped() }
