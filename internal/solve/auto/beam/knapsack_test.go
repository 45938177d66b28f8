package beam

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	testItems    = 4
	testMaxLanes = 3
	gainError    = 1e-9
)

// testKnapsack is a random knapsack over a deckle with a least size and few knives.
type testKnapsack struct {
	knapsack *laneKnapsack
	sub      *model.Subproblem
	deckle   method.Deckle
}

func newTestKnapsack(t *testing.T, seed uint64) testKnapsack {
	random := rand.New(rand.NewPCG(seed, 0))
	oneKnife := method.Uses{1}
	deckle := method.Deckle{MinSize: 1 + random.Int64N(90), MaxSize: 100, Most: method.Uses{3 + random.Int32N(4)}}
	k := &laneKnapsack{params: &DefaultParams().Knapsack, meter: effort.New(t.Context(), 0, 0), capacity: float64(deckle.MaxSize)}
	k.reset(testItems, 1)
	sub := &model.Subproblem{Model: &model.Model{}}
	for i := range int32(testItems) {
		size := 10 + random.Int64N(24)
		sub.Items = append(sub.Items, model.Item{Item: &method.Item{Size: size, Uses: []method.Uses{oneKnife}}})
		k.groups = append(k.groups, optionGroup{item: i, from: i * testMaxLanes, to: (i + 1) * testMaxLanes})
		for count := int32(1); count <= testMaxLanes; count++ {
			total := float64(count) * float64(size)
			k.options = append(k.options, option{gain: total/20 + random.NormFloat64(), size: total, count: count})
		}
	}
	return testKnapsack{knapsack: k, sub: sub, deckle: deckle}
}

// validSettings returns the gain of every setting that the deckle takes, by its counts as text.
func (k testKnapsack) validSettings() map[string]float64 {
	gains := map[string]float64{}
	for code := range int(math.Pow(testMaxLanes+1, testItems)) {
		var counts [testItems]int32
		var gain, size float64
		lanes := int32(0)
		for i := range counts {
			counts[i] = int32(code % (testMaxLanes + 1))
			code /= testMaxLanes + 1
			if counts[i] > 0 {
				o := k.knapsack.options[i*testMaxLanes+int(counts[i])-1]
				gain += o.gain
				size += o.size
				lanes += o.count
			}
		}
		if int64(size) >= k.deckle.MinSize && int64(size) <= k.deckle.MaxSize && lanes <= k.deckle.Most[0] {
			gains[fmt.Sprint(counts)] = gain
		}
	}
	return gains
}

func TestTheLagrangianBoundHoldsAndIsNearlyTheLeast(t *testing.T) {
	for seed := range uint64(200) {
		test := newTestKnapsack(t, seed)
		k := test.knapsack
		bound := k.solveDual(0, math.Inf(-1)).gainBound
		for counts, gain := range test.validSettings() {
			if gain > bound+gainError {
				t.Fatalf("seed %d: %s gains %g, above the bound of %g", seed, counts, gain, bound)
			}
		}
		for multiplier := 0.0; multiplier < 0.3; multiplier += 0.001 {
			if other := k.relax(multiplier).gainBound; other < bound-k.params.Tolerance {
				t.Fatalf("seed %d: the bound is %g, but a multiplier of %g gives %g", seed, bound, multiplier, other)
			}
		}
	}
}

func TestTheCoreSearchOffersValidSettingsOnceAndAtTheirTrueGain(t *testing.T) {
	const seeds = 200
	metBest := 0
	for seed := range uint64(seeds) {
		test := newTestKnapsack(t, seed)
		k := test.knapsack
		notOffered := test.validSettings()
		bestGain := math.Inf(-1)
		for _, gain := range notOffered {
			bestGain = max(bestGain, gain)
		}
		core := coreSearch{params: &DefaultParams().Core, meter: k.meter, knapsack: k}
		core.offer = func(predicted float64) bool {
			counts := fmt.Sprint(k.counts)
			gain, valid := notOffered[counts]
			if !valid || math.Abs(predicted+gain) > gainError {
				t.Fatalf("seed %d: %s is offered at %g; valid and new: %t, gain %g", seed, counts, predicted, valid, gain)
			}
			delete(notOffered, counts)
			if gain == bestGain {
				metBest++
			}
			return true
		}
		core.reset(test.sub, 1)
		relaxed := k.solveDual(0, math.Inf(-1))
		// With an estimate of 0 before the lanes, a child's estimate is minus its gain.
		core.search(&candidate{deckle: &test.deckle}, relaxed, -relaxed.gainBound, math.Inf(1), 5)
	}
	if metBest < seeds*9/10 {
		t.Errorf("the best setting was offered for only %d of %d knapsacks", metBest, seeds)
	}
}
