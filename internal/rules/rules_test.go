package rules_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

const seeds = 300

// forEachBatch gives a test random batches with all fields but those that judge
// more than one pattern, and a source of more random numbers.
func forEachBatch(test func(b *trim.Batch, random *rand.Rand)) {
	for seed := range uint64(seeds) {
		b := solvetest.Random(solvetest.Everything, seed)
		b.Locked = nil
		b.MinRun = 0
		b.RunMultiple = 0
		for i := range b.Machines {
			b.Machines[i].MinRun = 0
			b.Machines[i].RunMultiple = 0
		}
		test(b, rand.New(rand.NewPCG(seed, 0)))
	}
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func randomPattern(b *trim.Batch, random *rand.Rand, stock trim.Stock, machine trim.Machine) trim.Pattern {
	pattern := trim.Pattern{Stock: stock.ID, Machine: machine.ID, Rolls: 1}
	for range 1 + random.IntN(3) {
		order := pick(random, b.Orders)
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: 1 + random.IntN(2)})
	}
	if b.Remnant != nil && random.IntN(3) == 0 {
		pattern.Remnant = b.Remnant.MinWidth
	}
	return pattern
}

// checked returns what the checker says of single patterns in a plan.
func checked(b *trim.Batch, patterns ...trim.Pattern) (causes []string, err error) {
	plan, err := trim.Price(b, patterns)
	if err != nil {
		return nil, err
	}
	if failure, failed := errors.AsType[*trim.PlanError](trim.Check(b, plan)); failed {
		for _, breach := range failure.Breaches {
			if breach.Pattern > 0 {
				causes = append(causes, breach.Cause)
			}
		}
	}
	return causes, nil
}

func passes(b *trim.Batch, patterns ...trim.Pattern) bool {
	causes, err := checked(b, patterns...)
	return err == nil && len(causes) == 0
}

// allowOneLane lifts the rules that a pattern breaks by having too little on it.
func allowOneLane(b *trim.Batch) {
	b.MinPieces = 0
	for i := range b.Machines {
		b.Machines[i].MinPieces = 0
	}
	for i := range b.Stock {
		b.Stock[i].MinUsed = 0
	}
}

func TestAnOrderMeetsNoObstacleJustWhereItsLanePassesTheCheck(t *testing.T) {
	alone := map[rules.Obstacles]bool{}
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		allowOneLane(b)
		if stock := &b.Stock[0]; random.IntN(4) == 0 {
			stock.MaxUsed = min(stock.MaxUsed, b.Orders[0].Width-trim.Width(random.IntN(2)))
		}
		for _, order := range b.Orders {
			var want, got [][2]string
			for _, stock := range b.Stock {
				for _, machine := range b.Slitters() {
					lane := trim.Pattern{Stock: stock.ID, Machine: machine.ID, Rolls: 1, Pieces: []trim.Piece{{Order: order.ID, Count: 1}}}
					obstacles := rules.Between(b, order, stock, machine)
					alone[obstacles] = true
					if (obstacles == 0) != passes(b, lane) {
						t.Errorf("%s: %+v has the obstacles %07b, and the checker disagrees", b.ID, lane, obstacles)
					}
					if obstacles == 0 {
						want = append(want, [2]string{stock.ID, machine.ID})
					}
				}
			}
			for stock, machine := range rules.Places(b, order) {
				got = append(got, [2]string{stock.ID, machine.ID})
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: order %s has the places %v, want %v", b.ID, order.ID, got, want)
			}
		}
	})
	for _, obstacles := range []rules.Obstacles{
		0, rules.TooWide, rules.TooWide | rules.TooWideForEdges, rules.NoYield, rules.OrderExcludesStock,
		rules.OrderExcludesMachine, rules.MachineExcludesStock, rules.TooNarrow,
	} {
		if !alone[obstacles] {
			t.Errorf("no lane met just the obstacles %07b", obstacles)
		}
	}
}

func TestTwoOrdersMayShareJustWhereSomeMachineCutsThemSideBySide(t *testing.T) {
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		allowOneLane(b)
		b.Narrow = nil
		b.MaxWidthsPerPattern = 0
		for i, machine := range b.Machines {
			b.Machines[i] = trim.Machine{ID: machine.ID, Stock: machine.Stock}
		}
		stock := &b.Stock[random.IntN(len(b.Stock))]
		stock.MaxUsed *= 10
		stock.MaxPieces = 0
		cuttable := func(orders ...trim.Order) bool {
			pattern := trim.Pattern{Stock: stock.ID, Rolls: 1}
			for _, order := range orders {
				pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Count: 1})
			}
			return slices.ContainsFunc(b.Slitters(), func(machine trim.Machine) bool {
				pattern.Machine = machine.ID
				return passes(b, pattern)
			})
		}
		for _, one := range b.Orders {
			for _, other := range b.Orders {
				if cuttable(one) && cuttable(other) && rules.MayShare(b, one, other, *stock) != cuttable(one, other) {
					t.Errorf("%s: the checker disagrees on orders %s and %s, on stock %s", b.ID, one.ID, other.ID, stock.ID)
				}
			}
		}
	})
}

func TestYieldIsWhatALaneIsPricedAt(t *testing.T) {
	forEachBatch(func(b *trim.Batch, _ *rand.Rand) {
		for i, order := range b.Orders {
			for stock, machine := range rules.Places(b, order) {
				lane := trim.Pattern{Stock: stock.ID, Machine: machine.ID, Rolls: 1, Pieces: []trim.Piece{{Order: order.ID, Count: 1}}}
				plan, err := trim.Price(b, []trim.Pattern{lane})
				if err != nil {
					t.Fatal(err)
				}
				want := trim.NewDecimal(int64(plan.Production[i].Quantity), 0)
				if amount := plan.Production[i].Amount; amount != nil {
					want = *amount
				}
				if got := trim.NewDecimal(rules.Yield(b, order, stock), 3); !got.Equal(want) {
					t.Errorf("%s: %+v yields %s, want %s", b.ID, lane, got, want)
				}
			}
		}
	})
}

func TestBreachesAreThoseOfTheWholeBatch(t *testing.T) {
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		stock := pick(random, b.Stock)
		machine := pick(random, b.Slitters())
		pattern := randomPattern(b, random, stock, machine)
		want, err := checked(b, pattern)
		if err != nil {
			return
		}
		breaches, err := rules.Breaches(b, pattern, stock, machine)
		var got []string
		for _, breach := range breaches {
			got = append(got, breach.Cause.String())
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %+v breaks %q (%v), want %q", b.ID, pattern, got, err, want)
		}

		pattern.Pieces[0].Order = ""
		if breaches, err := rules.Breaches(b, pattern, stock, machine); err != nil || len(breaches) > len(want) {
			t.Errorf("%s: with a bare width, %+v breaks %v (%v), and with its order only %q", b.ID, pattern, breaches, err, want)
		}
	})
}

func TestBreachesLeaveOutTheRulesOnARun(t *testing.T) {
	b := solvetest.Batch(t, `{"stock": [{"width": 100}], "orders": [{"id": "a", "width": 30, "min": 30}],
		"min_run": 4, "machines": [{"id": "m", "run_multiple": 2}]}`)
	pattern := trim.Pattern{Rolls: 1, Pieces: []trim.Piece{{Order: "a", Count: 3}}}
	if breaches, err := rules.Breaches(b, pattern, b.Stock[0], b.Slitters()[0]); err != nil || len(breaches) > 0 {
		t.Errorf("one roll breaks %v (%v)", breaches, err)
	}
}

func TestUsedWidthIsTheLeastLimitThatPasses(t *testing.T) {
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		stock := &b.Stock[0]
		stock.MinUsed = 0
		pattern := randomPattern(b, random, *stock, b.Slitters()[0])
		if _, err := checked(b, pattern); err != nil {
			return
		}
		breachesWithin := func(limit trim.Width) int {
			stock.MaxUsed = limit
			causes, _ := checked(b, pattern)
			return len(causes)
		}
		used := rules.UsedWidth(b, pattern)
		others := breachesWithin(2 * used)
		if breachesWithin(used) != others || breachesWithin(used-1) != others+1 {
			t.Errorf("%s: the checker does not find %s used in %+v", b.ID, used, pattern)
		}
	})
}

func TestUsedWidthDoesNotOverflow(t *testing.T) {
	const widest = 1e15
	pattern := trim.Pattern{Pieces: slices.Repeat([]trim.Piece{{Width: widest, Count: 4000}}, 3)}
	if used := rules.UsedWidth(&trim.Batch{}, pattern); used < 4000*widest {
		t.Errorf("used %s", used)
	}
}

// vary regroups or reorders a pattern's lanes, or changes one thing in it, or nothing.
func vary(b *trim.Batch, random *rand.Rand, pattern trim.Pattern) trim.Pattern {
	pattern.Pieces = slices.Clone(pattern.Pieces)
	switch first := &pattern.Pieces[0]; random.IntN(7) {
	case 0:
		slices.Reverse(pattern.Pieces)
	case 1:
		lane := trim.Piece{Order: first.Order, Width: first.Width, Count: 1}
		pattern.Pieces = slices.Replace(pattern.Pieces, 0, 1, slices.Repeat([]trim.Piece{lane}, first.Count)...)
	case 2:
		first.Count++
	case 3:
		order := pick(random, b.Orders)
		first.Order = order.ID
		first.Width = order.Width
	case 4:
		pattern.Stock = pick(random, b.Stock).ID
	case 5:
		pattern.Remnant++
	}
	return pattern
}

func TestSettingsDifferJustWhereAChangeIsCharged(t *testing.T) {
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		machine := b.Slitters()[0]
		first := randomPattern(b, random, b.Stock[0], machine)
		second := vary(b, random, first)
		plan, err := trim.Price(b, []trim.Pattern{first, second})
		if err != nil {
			return
		}
		changes := 0
		if current := rules.SettingOf(rules.CurrentPattern(machine)); current != (rules.Setting{}) && current != rules.SettingOf(first) {
			changes++
		}
		if rules.SettingOf(first) != rules.SettingOf(second) {
			changes++
		}
		if changes != plan.Changes {
			t.Errorf("%s: %+v and %+v make %d changes, want %d", b.ID, first, second, changes, plan.Changes)
		}
	})
}

func TestPatternsAreTheSameJustWhereOneStandsForTheOtherAsLocked(t *testing.T) {
	forEachBatch(func(b *trim.Batch, random *rand.Rand) {
		locked := randomPattern(b, random, b.Stock[0], b.Slitters()[0])
		cut := vary(b, random, locked)
		cut.Locked = true
		cut.Rolls += random.IntN(2)
		if random.IntN(4) == 0 {
			cut.Machine = pick(random, b.Slitters()).ID
		}
		b.Locked = []trim.Pattern{cut}
		asItself, err := checked(b, cut)
		if err != nil {
			return
		}
		b.Locked = []trim.Pattern{locked}
		asTheOther, _ := checked(b, cut)
		if got := rules.SameCuts(b.Locked, []trim.Pattern{cut}); got != slices.Equal(asItself, asTheOther) {
			t.Errorf("%s: SameCuts is %t for %+v and %+v, but the checker says %q", b.ID, got, locked, cut, asTheOther)
		}
	})
}
