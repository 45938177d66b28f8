package cuts_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

const randomShifts = 200

// eachShift visits the best plans of random batches, each with some rolls ticked and some taken back.
func eachShift(t *testing.T, visit func(seed uint64, p *cuts.Progress)) {
	for seed := range uint64(randomShifts) {
		b := solvetest.Random(solvetest.Everything, seed)
		best := solvetest.Best(b)
		if best == nil || len(best.Patterns) == 0 {
			continue
		}
		p := inForce(t, b, best.Patterns...)
		random := rand.New(rand.NewPCG(seed, 1))
		for range 6 {
			i := random.IntN(len(p.Cut))
			if p.Left(i) > 0 && random.IntN(4) > 0 {
				p = tick(t, p, i+1, 1+random.IntN(p.Left(i)))
			} else if p.Cut[i] > 0 {
				p = tick(t, p, i+1, -1)
			}
		}
		visit(seed, p)
	}
}

func cutRolls(patterns []trim.Pattern) (rolls int) {
	for _, p := range patterns {
		if p.Cut {
			rolls += p.Rolls
		}
	}
	return rolls
}

func TestAPlanCanAlwaysTakeInItsOwnRolls(t *testing.T) {
	eachShift(t, func(seed uint64, p *cuts.Progress) {
		b, plan, err := cuts.CatchUp(p.Batch, p.Plan, p.Record)
		if err == nil {
			err = trim.Check(b, plan)
		}
		if err != nil {
			t.Fatalf("seed %d: with %s cut of %s: %v\n%s", seed, spell(p.Record.Runs()), spell(p.Plan.Patterns), err, p.Batch.Canonical())
		}
		after := cuts.NewProgress(b, plan, 2, p.Record)
		if plan.Rolls != p.Plan.Rolls || !plan.Revenue.Equal(p.Plan.Revenue) || cutRolls(plan.Patterns) != p.Record.Rolls() || !after.Agrees() {
			t.Errorf("seed %d: %s becomes %s", seed, spell(p.Plan.Patterns), spell(plan.Patterns))
		}
	})
}

// The next batch is another random one: its ids mean other sizes, and it may count in other measures.
func TestNoBatchIsRefusedForWhatHasBeenCut(t *testing.T) {
	eachShift(t, func(seed uint64, p *cuts.Progress) {
		next := solvetest.Random(solvetest.Everything, seed+randomShifts)
		next.NetOfCut = seed%2 == 0
		sent := next.Canonical()
		b, _ := cuts.Follow(next, p.Record, int(seed)%(len(p.Record)+1))
		again, notes := cuts.Follow(b, p.Record, len(p.Record))
		switch {
		case !bytes.Equal(next.Canonical(), sent):
			t.Errorf("seed %d: the batch that was sent has changed", seed)
		case cutRolls(b.Locked) != p.Record.Rolls():
			t.Errorf("seed %d: %d rolls are cut, and it locks %s", seed, p.Record.Rolls(), spell(b.Locked))
		case !bytes.Equal(again.Canonical(), b.Canonical()):
			t.Errorf("seed %d: following twice changes it (%q):\n%s\n%s", seed, notes, b.Canonical(), again.Canonical())
		}
		for i := range b.Locked {
			b.Locked[i].Cut = false // so that validation holds them to the limits
		}
		if err := b.Validate(); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
}
