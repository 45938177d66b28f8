package knapsack

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/deckle/deckle/internal/solve/method"
)

var seeds = flag.Uint64("seeds", 1500, "random problems for each test")

// The tests know the resources by their places.
const (
	pieces = 0
	narrow = 1
	widths = 2
)

// plenty is an effort that no test uses up.
const plenty = 1e12

func randomProblem(seed uint64) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	sometimes := func(limit int) int32 { return []int32{method.Unlimited, int32(limit)}[random.IntN(2)] }
	scale := []int64{1, 7, 100_003}[random.IntN(3)] // the last is too fine for an exact table
	maxWidths := sometimes(1 + random.IntN(3))
	maxNarrow := sometimes(random.IntN(3))
	p := &Problem{
		MinRun: 1 + random.IntN(2), MaxRun: 2 + random.IntN(20), Setup: []float64{0, 0, 30, 200, -10}[random.IntN(5)],
	}
	extras := p.Setup == 0 && random.IntN(2) == 0
	for range 2 + random.IntN(4) {
		width := 8 + random.Int64N(40)
		item := Item{
			Size: width*scale + random.Int64N(scale),
			Uses: method.Uses{1, random.Int32N(2), 1},
			Room: random.IntN(25),
			Most: random.IntN(8),
		}
		item.Value = float64(width) * (1 + 0.4*random.NormFloat64())
		for count := 0; extras && count < item.Room; count++ {
			item.Extra = append(item.Extra, 10*random.NormFloat64())
		}
		p.Items = append(p.Items, item)
	}
	a := p.Items[0]
	b := p.Items[1]
	if random.IntN(3) == 0 {
		p.Items = append(p.Items, Item{
			Size:   a.Size + b.Size,
			Uses:   method.Uses{2, a.Uses[narrow] + b.Uses[narrow], 1},
			Widths: []int32{0, 1},
			Room:   4,
			Value:  a.Value + b.Value + 3,
		})
	}
	for range 1 + random.IntN(2) {
		high := 80 + random.Int64N(60)
		low := []int64{1, (high - random.Int64N(20)) * scale}[random.IntN(2)]
		deckle := method.Deckle{MinSize: low, MaxSize: high * scale, Most: method.Uses{sometimes(2 + random.IntN(4)), maxNarrow, maxWidths}}
		deckle.Least[pieces] = []int32{0, 0, 3}[random.IntN(3)]
		p.Stocks = append(p.Stocks, Stock{deckle, float64(high) * (1.1*random.Float64() - 0.1), 3 * random.IntN(2)})
	}
	for range random.IntN(3) {
		items := random.Perm(len(p.Items))
		p.SubsetRows = append(p.SubsetRows, SubsetRow{
			Members: method.Lanes{{Item: int32(items[0]), Count: 1 + random.Int32N(2)}, {Item: int32(items[1]), Count: 1}},
			Quorum:  1 + random.IntN(2), Penalty: []float64{5, math.Inf(1)}[random.IntN(2)],
		})
	}
	return p
}

// gain follows the package's definition word for word; it is −Inf for a setting that breaks a rule.
func gain(p *Problem, counts []int, stock Stock) float64 {
	size := int64(0)
	pieceCount := 0
	narrowCount := 0
	run := p.MaxRun
	value := -stock.Price
	distinct := map[int32]bool{}
	for i, count := range counts {
		if count == 0 {
			continue
		}
		item := p.Items[i]
		if count*stock.MinRun > item.Room || (item.Most > 0 && count > item.Most) {
			return math.Inf(-1)
		}
		size += int64(count) * item.Size
		pieceCount += count * int(item.Uses[pieces])
		narrowCount += count * int(item.Uses[narrow])
		run = min(run, item.Room/count)
		value += float64(count) * item.Value
		if count <= len(item.Extra) {
			value += item.Extra[count-1]
		}
		if item.Widths == nil {
			distinct[int32(i)] = true
		}
		for _, width := range item.Widths {
			distinct[width] = true
		}
	}
	for _, row := range p.SubsetRows {
		present := 0
		for _, m := range row.Members {
			if counts[m.Item] >= int(m.Count) {
				present++
			}
		}
		if present >= row.Quorum {
			value -= row.Penalty
		}
	}
	uses := method.Uses{pieces: int32(pieceCount), narrow: int32(narrowCount), widths: int32(len(distinct))}
	if !stock.Deckle.Takes(size, &uses) || run < p.MinRun {
		return math.Inf(-1)
	}
	if p.Setup < 0 {
		run = p.MinRun
	}
	return value - p.Setup/float64(run)
}

// bruteForce returns the gains above floor, by stock and counts, and the greatest of them or else floor.
func bruteForce(p *Problem, floor float64) (map[string]float64, float64) {
	gains := map[string]float64{}
	best := floor
	counts := make([]int, len(p.Items))
	var try func(t, i int, space int64)
	try = func(t, i int, space int64) {
		if i < len(counts) {
			for counts[i] = 0; space >= 0; counts[i]++ {
				try(t, i+1, space)
				space -= p.Items[i].Size
			}
		} else if g := gain(p, counts, p.Stocks[t]); g > floor {
			gains[fmt.Sprint(t, counts)] = g
			best = max(best, g)
		}
	}
	for t, stock := range p.Stocks {
		try(t, 0, stock.Deckle.MaxSize)
	}
	return gains, best
}

func key(p *Problem, f Found) string {
	counts := make([]int, len(p.Items))
	for _, cut := range f.Setting {
		counts[cut.Item] = int(cut.Count)
	}
	return fmt.Sprint(f.Stock, counts)
}

func TestEveryKindOfTableAgreesWithBruteForce(t *testing.T) {
	for seed := range *seeds {
		p := randomProblem(seed)
		floor := 1e-7
		if seed%5 == 0 {
			floor = -150.5 // even worthless pieces beat it
		}
		gains, best := bruteForce(p, floor)
		s := New(DefaultParams())
		s.search.table.resource = int(seed % uint64(len(method.Resources)))
		s.search.table.hasResource = seed%4 > 0
		s.search.table.doublings = int(seed / 3 % 3)

		found, bound := s.Best(p, floor, 5, plenty)
		if math.Abs(bound-best) > 1e-9 || (len(found) == 0) != (len(gains) == 0) {
			t.Fatalf("seed %d: bound %v with %d found, want %v of %d", seed, bound, len(found), best, len(gains))
		}
		for k, f := range found {
			if g, good := gains[key(p, f)]; !good || (k == 0 && g < best-1e-9) {
				t.Fatalf("seed %d: setting %d, %v, gains %v; the best gains %v", seed, k, f, g, best)
			}
		}

		all, complete := s.All(p, floor, 1e6, plenty)
		for _, f := range all {
			if _, good := gains[key(p, f)]; !good {
				t.Fatalf("seed %d: %v is listed twice or wrongly", seed, f)
			}
			delete(gains, key(p, f))
		}
		if !complete || len(gains) > 0 {
			t.Fatalf("seed %d: complete %v, missing %v", seed, complete, gains)
		}
		if len(all) > 0 {
			if _, complete := s.All(p, floor, len(all)-1, plenty); complete {
				t.Fatalf("seed %d: a list over its limit is called complete", seed)
			}
		}
	}
}

func TestTheBoundHoldsWhenTheSearchIsCutShort(t *testing.T) {
	for seed := range *seeds / 2 {
		p := randomProblem(seed)
		_, best := bruteForce(p, 0)
		search := &New(DefaultParams()).search
		search.table.build(p, plenty, p.downwardClosed())
		search.reset(p, 0, int64(seed%30))
		if bound := search.maximise(); bound < best-1e-9 {
			t.Fatalf("seed %d: bound %v is below the best gain %v", seed, bound, best)
		}
	}
}

func TestAPieceThatFitsThousandsOfTimesStillFillsTheRoll(t *testing.T) {
	const many = method.Unlimited
	p := &Problem{
		Items:  []Item{{Size: 10, Room: many, Value: 10}, {Size: 13, Room: many, Value: 13}},
		Stocks: []Stock{{Deckle: method.Deckle{MinSize: 4_999_990, MaxSize: 5_000_000}}},
		MinRun: 1, MaxRun: 1,
	}
	s := New(DefaultParams())
	if found, bound := s.Best(p, 0, 1, 30_000); len(found) == 0 || bound < 5_000_000 {
		t.Errorf("found %v with bound %v", found, bound)
	}
	if _, complete := s.All(p, 0, 1e6, 1e9); complete {
		t.Error("a list that skipped counts is called complete")
	}
}
