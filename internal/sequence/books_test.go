package sequence

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// scene decodes a batch whose clock starts at 06:00, and prices patterns for it.
// A pattern is written "machine stock rolls order order ...", with "-" for no
// machine, "!" before a locked one, and a last word such as "+300" for a remnant.
func scene(t *testing.T, fields string, lines ...string) (*trim.Batch, *trim.Plan) {
	t.Helper()
	const schedule = `"schedule": {"start": "2026-06-01T06:00:00Z", "minutes_per_roll": 10, "minutes_per_change": 15}`
	b, err := trim.Decode([]byte("{" + schedule + ", " + strings.ReplaceAll(fields, "@", "2026-06-01T") + "}"))
	if err != nil {
		t.Fatal(err)
	}
	var patterns []trim.Pattern
	for _, line := range lines {
		words := strings.Fields(strings.TrimPrefix(line, "!"))
		p := trim.Pattern{Machine: strings.Trim(words[0], "-"), Stock: words[1], Rolls: int(words[2][0] - '0'), Locked: line[0] == '!'}
		for _, word := range words[3:] {
			if width, kept := strings.CutPrefix(word, "+"); !kept {
				p.Pieces = append(p.Pieces, trim.Piece{Order: word, Count: 1})
			} else if err := p.Remnant.UnmarshalJSON([]byte(width)); err != nil {
				t.Fatal(err)
			}
		}
		patterns = append(patterns, p)
		if p.Locked {
			b.Locked = append(b.Locked, p)
		}
	}
	return b, priced(t, b, patterns)
}

// written gives a plan's patterns as scene reads them.
func written(plan *trim.Plan) string {
	var lines []string
	for _, p := range plan.Patterns {
		line := fmt.Sprintf("%s %s %d", p.Machine+strings.Repeat("-", 1-min(len(p.Machine), 1)), p.Stock, p.Rolls)
		for _, piece := range p.Pieces {
			line += strings.Repeat(" "+piece.Order, piece.Count)
		}
		if p.Remnant > 0 {
			line += " +" + p.Remnant.String()
		}
		if p.Locked {
			line = "!" + line
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestRealOrderBooks(t *testing.T) {
	const jumbo = `"change_cost": 5, "stock": [{"id": "s", "width": 1000}], `
	for name, c := range map[string]struct {
		fields, given, want string
		late                float64
		moves               int
	}{
		"the current setting comes first and as it stands, although an order is late for it": {
			jumbo + `"current_setting": [200, 500], "orders": [{"id": "A", "width": 500, "min": 2}, {"id": "B", "width": 200, "min": 2},
				{"id": "C", "width": 700, "min": 1, "due": "@06:30:00Z"}]`,
			"- s 2 A B; - s 1 C", "- s 2 B A; - s 1 C", 15, 0,
		},
		"knife moves count from the current setting, and leaving it takes time": {
			jumbo + `"current_setting": [100, 300, 250], "orders": [{"id": "A", "width": 400, "min": 1, "due": "@06:10:00Z"},
				{"id": "B", "width": 300, "min": 1}, {"id": "C", "width": 100, "min": 1}]`,
			"- s 1 A B C", "- s 1 C B A", 15, 1,
		},
		"locked patterns stay as given, and the last of them is on the knives": {
			jumbo + `"current_setting": [700], "orders": [{"id": "A", "width": 500, "min": 3}, {"id": "B", "width": 200, "min": 3},
				{"id": "C", "width": 700, "min": 2, "due": "@07:00:00Z"}]`,
			"!- s 1 C; !- s 1 B A; - s 2 A B; - s 1 C", "!- s 1 C; !- s 1 B A; - s 2 B A; - s 1 C", 20, 1,
		},
		"one setting on two lengths is one change, and the length that is due goes first": {
			jumbo + `"orders": [{"id": "L", "width": 500, "min": 4, "length_m": 900}, {"id": "X", "width": 900, "min": 1, "length_m": 900},
				{"id": "S", "width": 500, "min": 2, "length_m": 400, "due": "@06:10:00Z"}]`,
			"- s 1 X; - s 2 L L; - s 1 S S", "- s 1 S S; - s 2 L L; - s 1 X", 0, 1,
		},
		"a setting goes on with the length that was cut last": {
			jumbo + `"orders": [{"id": "L", "width": 500, "min": 4, "length_m": 900}, {"id": "X", "width": 900, "min": 1, "length_m": 400},
				{"id": "S", "width": 500, "min": 2, "length_m": 400}]`,
			"!- s 1 X; - s 2 L L; - s 1 S S", "!- s 1 X; - s 1 S S; - s 2 L L", 0, 2,
		},
		"orders of two groups do not take each other's lanes": {
			jumbo + `"orders": [{"id": "P", "width": 500, "min": 1, "group": "in", "due": "@06:10:00Z"},
				{"id": "Q", "width": 500, "min": 1, "group": "out", "due": "@06:20:00Z"},
				{"id": "p", "width": 300, "min": 1, "group": "in"}, {"id": "q", "width": 400, "min": 1, "group": "out", "due": "@05:00:00Z"}]`,
			"- s 1 P p; - s 1 Q q", "- s 1 Q q; - s 1 P p", 95, 1,
		},
		"lanes on coils of two weights stay with their orders, and the coils change places": {
			`"stock": [{"id": "big", "width": 1000, "weight_kg": 8000}, {"id": "small", "width": 1000, "weight_kg": 2000}],
				"orders": [{"id": "A", "width": 500, "measure": "kg", "min": 8000},
					{"id": "B", "width": 500, "measure": "kg", "min": 2000, "due": "@06:10:00Z"}]`,
			"- big 1 A A; - small 1 B B", "- small 1 B B; - big 1 A A", 0, 0,
		},
		"lanes of equal weight go to the order that is due": {
			`"stock": [{"id": "c", "width": 1000, "weight_kg": 2000}],
				"orders": [{"id": "A", "width": 500, "measure": "kg", "min": 1500},
					{"id": "B", "width": 500, "measure": "kg", "min": 1500, "due": "@06:10:00Z"}]`,
			"- c 2 A B", "- c 1 B B; - c 1 A A", 0, 0,
		},
		"a remnant has a knife, which the next setting can use": {
			jumbo + `"remnant": {"min_width": 100, "worth": 0.5}, "current_setting": [300],
				"orders": [{"id": "A", "width": 300, "min": 1}, {"id": "B", "width": 650, "min": 1}, {"id": "C", "width": 700, "min": 1}]`,
			"- s 1 A +400; - s 1 B; - s 1 C", "- s 1 A +400; - s 1 C; - s 1 B", 0, 2,
		},
		"each machine has its own clock, and both hurry for an order that they share": {
			jumbo + `"machines": [{"id": "m"}, {"id": "n", "schedule": {"start": "@07:00:00Z", "minutes_per_roll": 5, "minutes_per_change": 0}}],
				"orders": [{"id": "A", "width": 500, "min": 2, "due": "@07:05:00Z"}, {"id": "B", "width": 600, "min": 9}]`,
			"n s 1 B; m s 8 B; n s 1 A; m s 1 A", "m s 1 A; m s 8 B; n s 1 A; n s 1 B", 0, 2,
		},
		"a machine does not hurry for an order that another makes late anyway": {
			jumbo + `"machines": [{"id": "m"}, {"id": "n", "schedule": {"start": "@09:00:00Z", "minutes_per_roll": 10, "minutes_per_change": 0}}],
				"orders": [{"id": "A", "width": 500, "min": 2, "due": "@06:00:00Z"}, {"id": "B", "width": 600, "min": 1, "due": "@06:30:00Z"}]`,
			"m s 1 A; m s 1 B; n s 1 A", "m s 1 B; m s 1 A; n s 1 A", 190, 1,
		},
	} {
		t.Run(name, func(t *testing.T) {
			b, given := scene(t, c.fields, strings.Split(c.given, "; ")...)
			plan := ordered(t.Context(), t, b, given)
			if got := written(plan); got != c.want || lateness(plan) != c.late || plan.KnifeMoves != c.moves {
				t.Errorf("got  %s, %v minutes late, %d moves\nwant %s, %v minutes late, %d moves",
					got, lateness(plan), plan.KnifeMoves, c.want, c.late, c.moves)
			}
		})
	}
}

// By the clock of the start, B and C are both in time. After the break only the one that is due first can be.
func TestTheOrderIsChosenByTheClockAsItResumes(t *testing.T) {
	b, given := scene(t, `"stock": [{"id": "s", "width": 1000}], "orders": [{"id": "A", "width": 500, "min": 1},
		{"id": "B", "width": 700, "min": 1, "due": "@12:00:00Z"}, {"id": "C", "width": 600, "min": 1, "due": "@09:25:00Z"}]`,
		"!- s 1 A", "- s 1 B", "- s 1 C")
	b.Locked[0].Cut = true
	given.Patterns[0].Cut = true
	b.Schedule.Resume = b.Schedule.Start.Add(3 * time.Hour)
	plan := ordered(t.Context(), t, b, priced(t, b, given.Patterns))
	var finishes []string
	for _, made := range plan.Production {
		finishes = append(finishes, made.Finish.Format("15:04"))
	}
	if got := strings.Join(finishes, " "); got != "06:10 09:50 09:25" {
		t.Errorf("A, B and C are finished at %s", got)
	}
}

// randomBook mixes every field that bears on the order. It has few widths, so
// that settings recur on other stock and for other orders.
func randomBook(t *testing.T, seed uint64, machines int) (*trim.Batch, *trim.Plan) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	b := shape{widths: 3, twins: true, dated: true, edges: seed&1 > 0}.batch()
	b.Remnant = &trim.Remnant{MinWidth: unit, Worth: whole(1)}
	b.Stock = append(b.Stock, b.Stock[0])
	b.Stock[len(b.Stock)-1].ID = "c"
	for i := range b.Stock {
		b.Stock[i].Width = 900 * unit
		b.Stock[i].MaxUsed = 800 * unit
		b.Stock[i].LengthM = whole(1000 + 700*random.IntN(2))
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		order.Measure = []trim.Measure{trim.InRolls, trim.InMetres}[random.IntN(4)/3]
		order.LengthM = whole(300 * (random.IntN(4) / 3))
		order.Max = 1_000_000
	}
	var patterns []trim.Pattern
	for i := range machines {
		schedule := &trim.Schedule{Start: minutes(20 * i), MinutesPerRoll: whole(10 - i), MinutesPerChange: whole(15)}
		m := trim.Machine{ID: fmt.Sprint("m", i), Schedule: schedule}
		for range random.IntN(3) {
			m.CurrentSetting = append(m.CurrentSetting, b.Orders[random.IntN(len(b.Orders))].Width)
		}
		b.Machines = append(b.Machines, m)
		own := workload{machine: m}
		locked := random.IntN(3)
		for j := range locked + 1 + random.IntN(6) {
			p := trim.Pattern{Machine: m.ID, Stock: b.Stock[random.IntN(len(b.Stock))].ID, Rolls: 1 + random.IntN(4), Locked: j < locked}
			for range 1 + random.IntN(3) {
				order := b.Orders[random.IntN(len(b.Orders))]
				p.Pieces = append(p.Pieces, trim.Piece{Order: order.ID, Width: order.Width, Count: 1})
			}
			p.Remnant = trim.Width(random.IntN(4)/3*40) * unit
			p.Knives = trim.Knives(b, p)
			if p.Locked {
				own.locked = append(own.locked, p)
			} else {
				own.free = append(own.free, p)
			}
		}
		rank := func(p trim.Pattern) string { // keeps a setting together, and puts the one on the knives first
			if rules.SettingOf(p) == rules.SettingOf(own.onKnives()) {
				return ""
			}
			return fmt.Sprint(rules.SettingOf(p))
		}
		slices.SortStableFunc(own.free, func(p, q trim.Pattern) int { return strings.Compare(rank(p), rank(q)) })
		b.Locked = append(b.Locked, own.locked...)
		patterns = slices.Concat(patterns, own.locked, own.free)
	}
	for i, made := range priced(t, b, patterns).Production {
		order := &b.Orders[i]
		amount := made.Quantity
		if made.Amount != nil {
			amount = int(made.Amount.Float64())
		}
		order.Min = amount * (7 + random.IntN(5)) / 10
		order.Due = minutes(random.IntN(200))
		order.ShortfallCost = new(whole(1))
	}
	if err := b.Validate(); err != nil {
		t.Fatal(err)
	}
	return b, priced(t, b, patterns)
}

func TestRandomBooksKeepTheirProfitAndRepeat(t *testing.T) {
	for seed := range uint64(120) {
		b, given := randomBook(t, seed, 1+int(seed%3))
		plan := ordered(t.Context(), t, b, given)
		if again := ordered(t.Context(), t, b, given); !reflect.DeepEqual(plan.Patterns, again.Patterns) {
			t.Errorf("seed %d: a second call gives another order", seed)
		}
		if !slices.IsSortedFunc(plan.Patterns, func(p, q trim.Pattern) int { return strings.Compare(p.Machine, q.Machine) }) {
			t.Errorf("seed %d: the machines are mixed: %s", seed, written(plan))
		}
		if lateness(plan) > lateness(given) {
			t.Errorf("seed %d: %v minutes late became %v", seed, lateness(given), lateness(plan))
		}
	}
}

func TestNoOrderOfAMachinesFreeSettingsIsBetter(t *testing.T) {
	for seed := range uint64(120) {
		b, given := randomBook(t, seed, 1)
		plan := ordered(t.Context(), t, b, given)
		locked := plan.Patterns[:len(b.Locked)]
		var settings [][]trim.Pattern
		for i, p := range plan.Patterns[len(locked):] {
			if i == 0 || rules.SettingOf(p) != rules.SettingOf(settings[len(settings)-1][0]) {
				settings = append(settings, nil)
			}
			settings[len(settings)-1] = append(settings[len(settings)-1], p)
		}
		permute(settings, 0, func() {
			other := priced(t, b, slices.Concat(locked, slices.Concat(settings...)))
			if other.Changes == plan.Changes && better(other, plan) {
				t.Fatalf("seed %d: %s is %v minutes late with %d moves, but %s is %v with %d",
					seed, written(plan), lateness(plan), plan.KnifeMoves, written(other), lateness(other), other.KnifeMoves)
			}
		})
	}
}
