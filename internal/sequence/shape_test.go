package sequence

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

const unit = trim.Width(1_000_000)

var start = time.Date(2026, time.June, 1, 6, 0, 0, 0, time.UTC)

func minutes(n int) time.Time { return start.Add(time.Duration(n) * time.Minute) }

func whole(n int) trim.Decimal { return trim.NewDecimal(int64(n), 0) }

// shape describes a random plan.
type shape struct {
	settings, widths, pieces int
	dated                    bool // orders have due dates
	twins                    bool // two orders have each width
	edges                    bool // two stocks with different edge trims, and a kerf
}

// plan returns a batch, and a plan for it with that many settings.
func (s shape) plan(t testing.TB, seed uint64) (*trim.Batch, *trim.Plan) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	b := s.batch()
	perWidth := len(b.Orders) / s.widths
	var patterns []trim.Pattern
	rolls := 0
	for seen := map[rules.Setting]bool{}; len(seen) < s.settings; {
		widths := make([]int, 2+random.IntN(s.pieces-1))
		probe := trim.Pattern{}
		for i := range widths {
			widths[i] = random.IntN(s.widths)
			probe.Pieces = append(probe.Pieces, trim.Piece{Width: trim.Width(widths[i]), Count: 1})
		}
		if seen[rules.SettingOf(probe)] {
			continue
		}
		seen[rules.SettingOf(probe)] = true
		for _, stock := range random.Perm(len(b.Stock))[:1+random.IntN(len(b.Stock))] {
			pattern := trim.Pattern{Stock: b.Stock[stock].ID, Rolls: 1 + random.IntN(5)}
			for _, width := range widths {
				order := &b.Orders[width*perWidth+random.IntN(perWidth)]
				order.Max += pattern.Rolls
				pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: order.ID, Count: 1})
			}
			pattern.Knives = trim.Knives(b, pattern)
			patterns = append(patterns, pattern)
			rolls += pattern.Rolls
		}
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		order.Min = max(0, order.Max-random.IntN(3))
		if s.dated && random.IntN(5) > 0 {
			order.Due = minutes(random.IntN(rolls*10 + s.settings*15))
		}
	}
	return b, priced(t, b, patterns)
}

func (s shape) batch() *trim.Batch {
	b := &trim.Batch{Unit: "mm", Method: trim.Auto, ChangeCost: whole(7)}
	b.Stock = []trim.Stock{{ID: "a", Width: 1e8 * unit, MaxUsed: 1e7 * unit, Cost: whole(1)}}
	if s.edges {
		b.Kerf = unit
		b.Stock = append(b.Stock, trim.Stock{ID: "b", Width: 1e8 * unit, EdgeTrim: 11 * unit, MaxUsed: 1e7 * unit})
	}
	if s.dated {
		b.Schedule = &trim.Schedule{Start: start, MinutesPerRoll: whole(10), MinutesPerChange: whole(15)}
	}
	for i := range s.widths {
		order := trim.Order{ID: strconv.Itoa(i), Width: trim.Width(30+10*i) * unit, Price: whole(9 + i), Discount: whole(1)}
		b.Orders = append(b.Orders, order)
		if s.twins {
			order.ID += "b"
			order.Price = whole(3)
			b.Orders = append(b.Orders, order)
		}
	}
	return b
}

func priced(t testing.TB, b *trim.Batch, patterns []trim.Pattern) *trim.Plan {
	t.Helper()
	plan, err := trim.Price(b, patterns)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}
