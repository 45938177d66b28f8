package store

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// Whatever has been taken or answered by then, and in whatever order the rest
// is done, a batch ends as its last message says, unless it was withdrawn after that.
func TestAWithdrawalHoldsUntilTheNextMessage(t *testing.T) {
	s := migrated(t)
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 14))
		id := fmt.Sprint("batch-", seed)
		var queued []Message
		claims := map[uint64]*Claim{}
		work := func() {
			i := random.IntN(len(queued))
			m := queued[i]
			if claims[m.Sequence] == nil {
				claims[m.Sequence] = mustClaim(t, s, m)
				return
			}
			finishTurn(t, s, claims[m.Sequence])
			queued = slices.Delete(queued, i, i+1)
		}
		want := 0 // the rolls of the current plan
		for step := range 12 {
			switch draw := random.IntN(6); {
			case step == 0 || draw < 2:
				want = 1 + random.IntN(2)
				queued = append(queued, published(id, step, want))
			case draw == 2:
				mustNot(t, s.Withdraw(t.Context(), id, queued))
				want = 0
			case len(queued) > 0:
				work()
			}
		}
		for len(queued) > 0 {
			work()
		}
		got, err := s.Result(t.Context(), id, 0)
		if want == 0 && !errors.Is(err, ErrNotFound) || want > 0 && (err != nil || got.Plan.Rolls != want) {
			t.Errorf("seed %d: want %d rolls, got %+v, %v", seed, want, got, err)
		}
		list, err := s.List(t.Context(), Filter{BatchIDs: []string{id}})
		if err != nil || len(list) != 1 || (list[0].Status == Withdrawn) != (want == 0) {
			t.Errorf("seed %d: want %d rolls, listed %+v, %v", seed, want, list, err)
		}
	}
}
