package cuts_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

const (
	jumbo  = `"stock": [{"id": "jumbo", "width": 2000, "available": 9}]`
	orderA = `{"id": "A", "width": 900, "min": 8, "price": 5}`
	orderB = `{"id": "B", "width": 600, "min": 6}`
	orders = `"orders": [` + orderA + `, ` + orderB + `]`
)

func batchOf(t *testing.T, fields ...string) *trim.Batch {
	t.Helper()
	return solvetest.Batch(t, "{"+strings.Join(fields, ", ")+"}")
}

// run is a pattern on the jumbo, with a piece for each letter of the orders.
func run(rolls int, orders string) trim.Pattern {
	pattern := trim.Pattern{Stock: "jumbo", Rolls: rolls}
	for _, order := range orders {
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: string(order), Count: 1})
	}
	return pattern
}

// spell writes patterns as "1×AA cut, 2×AB locked, 3×B".
func spell(patterns []trim.Pattern) string {
	var words []string
	for _, pattern := range patterns {
		word := fmt.Sprint(pattern.Rolls, "×")
		for _, piece := range pattern.Pieces {
			word += strings.Repeat(piece.Order, piece.Count)
		}
		if pattern.Cut {
			word += " cut"
		} else if pattern.Locked {
			word += " locked"
		}
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inForce is revision 1 of a batch, with nothing cut.
func inForce(t *testing.T, b *trim.Batch, patterns ...trim.Pattern) *cuts.Progress {
	t.Helper()
	plan, err := trim.Price(b, patterns)
	must(t, err)
	return cuts.NewProgress(b, plan, 1, nil)
}

// tick records rolls of a pattern, or takes back negative ones.
func tick(t *testing.T, p *cuts.Progress, position, rolls int) *cuts.Progress {
	t.Helper()
	entry, err := p.Enter(cuts.Tick{Pattern: position, Rolls: max(rolls, -rolls), Undo: rolls < 0}, nil)
	must(t, err)
	return cuts.NewProgress(p.Batch, p.Plan, p.Revision, append(p.Record, entry))
}

func threeCut(t *testing.T, more ...string) cuts.Record {
	t.Helper()
	return tick(t, inForce(t, batchOf(t, append(more, jumbo, orders)...), run(4, "AA"), run(2, "BBB")), 1, 3).Record
}

func TestFollowingMakesRoomAndSaysSo(t *testing.T) {
	const lockedAA = `"locked": [{"rolls": %d, "cut": %t, "pieces": [{"order": "A", "count": 2}]}]`
	for name, c := range map[string]struct {
		batch            []string
		locked, limits   string // the limits are each order's min and max, and each stock's available
		note             string
		publishedEarlier bool
	}{
		"the same batch":   {batch: []string{jumbo, orders}, locked: "3×AA cut", limits: "A 8-8, B 6-6, jumbo 9"},
		"listed as locked": {batch: []string{jumbo, orders, fmt.Sprintf(lockedAA, 4, false)}, locked: "3×AA cut, 1×AA locked"},
		"listed as cut":    {batch: []string{jumbo, orders, fmt.Sprintf(lockedAA, 2, true)}, locked: "3×AA cut"},
		"more called cut":  {batch: []string{jumbo, orders, fmt.Sprintf(lockedAA, 4, true)}, locked: "4×AA cut"},
		"cut after what the batch calls cut": {
			batch: []string{jumbo, orders, fmt.Sprintf(lockedAA, 1, true)}, publishedEarlier: true, locked: "4×AA cut",
		},
		"a smaller order": {
			batch:  []string{jumbo, `"orders": [{"id": "A", "width": 900, "min": 2}]`},
			limits: "A 2-6, jumbo 9", note: `Order "A" takes at most 2. That is raised to what has been cut: 6 rolls.`,
		},
		"an order gone": {
			batch: []string{jumbo, `"orders": [` + orderB + `]`}, limits: "B 6-6, A 6-6, jumbo 9", note: `Order "A" is no longer listed`,
		},
		"an order of another width": {
			batch:  []string{jumbo, `"orders": [{"id": "A", "width": 950, "min": 8}]`},
			limits: "A 8-8, A (900 mm) 6-6, jumbo 9", note: `Order "A (900 mm)" stands for`,
		},
		"another unit": {
			batch:  []string{`"unit": "cm", "stock": [{"id": "jumbo", "width": 200}], "orders": [{"id": "A", "width": 90, "min": 8}]`},
			locked: "3×AA cut", limits: "A 8-8",
		},
		"less stock": {
			batch:  []string{`"stock": [{"id": "jumbo", "width": 2000, "available": 1}]`, orders},
			limits: "A 8-8, B 6-6, jumbo 3", note: `Stock "jumbo" has 1 available`,
		},
		"a coil gone": {
			batch:  []string{`"stock": [{"id": "new", "width": 2000}]`, orders},
			limits: "A 8-8, B 6-6, jumbo 3", note: `Stock "jumbo" is no longer listed`,
		},
		"wider edges": {
			batch:  []string{`"stock": [{"id": "jumbo", "width": 2000, "edge_trim": 150, "available": 9}]`, orders},
			limits: "A 8-8, B 6-6, jumbo 6, jumbo (2000 mm) 3", note: `Stock "jumbo (2000 mm)" stands for`,
		},
		"a busy machine": {
			batch: []string{jumbo, orders, `"machines": [{"id": "north", "max_rolls": 2}]`}, note: `Machine "north" takes at most 2`,
		},
		"a lock without room": {
			batch:  []string{jumbo, orders, `"locked": [{"rolls": 4, "pieces": [{"order": "A"}, {"order": "B"}]}]`},
			locked: "3×AA cut, 2×AB locked", note: "no room for 2 locked raw rolls",
		},
		"a method without locks": {batch: []string{jumbo, orders, `"method": "assignment"`}, note: "auto plans the rest"},
		"net of cut":             {batch: []string{jumbo, orders, `"net_of_cut": true`}, limits: "A 14-14, B 6-6, jumbo 12"},
		"net of cut, and listed": {
			batch:  []string{jumbo, `"orders": [{"id": "A", "width": 900, "min": 2}], "net_of_cut": true`, fmt.Sprintf(lockedAA, 3, false)},
			locked: "3×AA cut", limits: "A 8-8, jumbo 12",
		},
		"net of what was cut by then": {
			batch: []string{jumbo, orders, `"net_of_cut": true`}, publishedEarlier: true, locked: "3×AA cut", limits: "A 8-8, B 6-6, jumbo 9",
		},
	} {
		t.Run(name, func(t *testing.T) {
			record := threeCut(t)
			known := len(record)
			if c.publishedEarlier {
				known = 0
			}
			b, notes := cuts.Follow(batchOf(t, c.batch...), record, known)
			must(t, b.Validate())
			if got := spell(b.Locked); c.locked != "" && got != c.locked {
				t.Errorf("it locks %s, want %s", got, c.locked)
			}
			if got := limitsOf(b); c.limits != "" && got != c.limits {
				t.Errorf("the limits are %s, want %s", got, c.limits)
			}
			if (len(notes) == 1) != (c.note != "") || !strings.Contains(strings.Join(notes, ""), c.note) {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

func limitsOf(b *trim.Batch) string {
	var limits []string
	for _, order := range b.Orders {
		limits = append(limits, fmt.Sprintf("%s %d-%d", order.ID, order.Min, order.Max))
	}
	for _, stock := range b.Stock {
		if stock.Available != nil {
			limits = append(limits, fmt.Sprint(stock.ID, " ", *stock.Available))
		}
	}
	return strings.Join(limits, ", ")
}

func TestAnExportOfOpenOrdersKeepsTheMorningsClockAndKnives(t *testing.T) {
	const shift = `"current_setting": [%s], "schedule": {"start": "2026-06-01T%s:00Z", "minutes_per_roll": 10, "minutes_per_change": 5}`
	record := threeCut(t, fmt.Sprintf(shift, "600, 600", "06:00"))
	b, _ := cuts.Follow(batchOf(t, jumbo, orders, `"net_of_cut": true`, fmt.Sprintf(shift, "900, 900", "09:00")), record, 1)
	clock := func(b *trim.Batch) string {
		return fmt.Sprint(b.CurrentSetting, b.Schedule.Start.Format(" 15:04"), b.Schedule.Resume.Format(" 15:04"))
	}
	if got := clock(b); got != "[600 600] 06:00 09:00" {
		t.Errorf("the knives, start and resumption are %s", got)
	}
	plan, err := trim.Price(b, append(b.Locked, run(2, "BBB")))
	must(t, err)
	if got := plan.Production[1].Finish.Format(time.TimeOnly); got != "09:25:00" {
		t.Errorf("B is finished at %s", got)
	}
	later, _ := cuts.Follow(b, append(record, record[0]), 1)
	if got := clock(later); got != "[600 600] 06:00 09:30" {
		t.Errorf("three rolls later they are %s", got)
	}
}

func TestAFractionOfAKilogramIsNotOrderedAgain(t *testing.T) {
	const coil = `"stock": [{"id": "jumbo", "width": 2000, "weight_kg": 1001}], `
	first := batchOf(t, coil+`"orders": [{"id": "A", "width": 900, "measure": "kg", "min": 900}]`)
	record := tick(t, inForce(t, first, run(1, "AA")), 1, 1).Record
	b, notes := cuts.Follow(batchOf(t, coil+`"net_of_cut": true, "orders": [{"id": "A", "width": 900, "measure": "kg", "min": 0}]`), record, 1)
	if got := limitsOf(b); got != "A 900-901" || len(notes) > 0 {
		t.Errorf("after 900.9 kg the limits are %s, with the notes %q", got, notes)
	}
}

func TestARollCountsForThePatternThatWasTicked(t *testing.T) {
	p := tick(t, inForce(t, batchOf(t, jumbo, orders), run(2, "AB"), run(2, "AA"), run(2, "BA")), 3, 1)
	if got := fmt.Sprint(p.Cut); got != "[0 0 1]" {
		t.Errorf("in its own plan the tally is %s", got)
	}
	if got := fmt.Sprint(cuts.NewProgress(p.Batch, p.Plan, 2, p.Record).Cut); got != "[1 0 0]" {
		t.Errorf("in a later plan the tally is %s", got)
	}
	other := inForce(t, p.Batch, run(4, "AA"), run(2, "BBB"))
	other = cuts.NewProgress(other.Batch, other.Plan, 2, p.Record)
	if other.Agrees() || len(other.Lacking) != 1 || len(other.Late()) != 1 {
		t.Errorf("a plan without that pattern has the tally %+v", other.Tally)
	}
	if after := cuts.NewProgress(other.Batch, other.Plan, 2, tick(t, p, 3, -1).Record); !after.Agrees() {
		t.Errorf("after a correction it has %+v", after.Tally)
	}
}

func TestRollsThatOnlyABatchCallsCutAreNotTakenBack(t *testing.T) {
	b := batchOf(t, jumbo, orders, `"locked": [{"rolls": 2, "cut": true, "pieces": [{"order": "A", "count": 2}]}]`)
	p := tick(t, inForce(t, b, b.Locked[0], run(2, "AA"), run(2, "BBB")), 2, 1)
	if got := fmt.Sprint(p.Cut); got != "[2 1 0]" {
		t.Errorf("the tally is %s", got)
	}
	if _, err := p.Enter(cuts.Tick{Pattern: 1, Rolls: 2, Undo: true}, nil); cuts.RefusalOf(err) != cuts.TooMany {
		t.Errorf("taking back two rolls of a record of one: %v", err)
	}
}

func TestAPlanCatchesUp(t *testing.T) {
	for _, c := range []struct {
		rules    string
		patterns []trim.Pattern
		want     string
		proved   bool
	}{
		{`"change_cost": 7`, []trim.Pattern{run(4, "AA"), run(2, "BBB")}, "3×AA cut, 1×AA, 2×BBB", true},
		{`"change_cost": 7`, []trim.Pattern{run(2, "BBB"), run(4, "AA")}, "3×AA cut, 1×AA, 2×BBB", true},
		{`"min_run": 2`, []trim.Pattern{run(2, "BBB"), run(4, "AA")}, "3×AA cut, 1×AA locked, 2×BBB", false},
		{`"change_cost": 7`, []trim.Pattern{run(1, "AA"), run(6, "AB")}, "", false},
	} {
		made := inForce(t, batchOf(t, jumbo, orders, c.rules), c.patterns...)
		made.Plan.SetBound(made.Plan.Profit)
		b, plan, err := cuts.CatchUp(made.Batch, made.Plan, threeCut(t))
		if c.want == "" {
			if !errors.Is(err, cuts.ErrLacking) {
				t.Errorf("%s catches up: %v", spell(c.patterns), err)
			}
			continue
		}
		must(t, err)
		must(t, trim.Check(b, plan))
		if got := spell(plan.Patterns); got != c.want || (plan.Status == trim.Optimal) != c.proved {
			t.Errorf("%s becomes %s and %s, want %s", spell(c.patterns), got, plan.Status, c.want)
		}
	}
}

func TestRollsThatABatchListsCountOnceWhateverItHasChanged(t *testing.T) {
	const (
		north   = `"machines": [{"id": "north"}]`
		remnant = `"remnant": {"min_width": 100, "worth": 0.5}`
		listed  = `"locked": [{"machine": "north", "stock": "jumbo", "rolls": 3, "cut": %t, "remnant": 150,
			"pieces": [{"order": "A", "count": 2}]}]`
	)
	first := batchOf(t, jumbo, orders, north, remnant, fmt.Sprintf(listed, false))
	record := tick(t, inForce(t, first, first.Locked...), 1, 3).Record
	for name, fields := range map[string][]string{
		"an order gone":    {jumbo, `"orders": [` + orderB + `]`, north, remnant},
		"another width":    {jumbo, `"orders": [{"id": "A", "width": 850, "min": 20}]`, north, remnant},
		"wider edges":      {`"stock": [{"id": "jumbo", "width": 2000, "edge_trim": 150}]`, orders, north, remnant},
		"no more remnants": {jumbo, orders, north},
		"no more machines": {jumbo, orders, remnant},
	} {
		for _, calledCut := range []bool{false, true} {
			sent, err := cuts.Decode([]byte("{" + strings.Join(append(fields, fmt.Sprintf(listed, calledCut)), ", ") + "}"))
			must(t, err)
			queued, err := cuts.Decode(sent.Canonical())
			must(t, err)
			b, _ := cuts.Follow(queued, record, len(record))
			if err := b.Validate(); err != nil || len(b.Locked) != 1 || cutRolls(b.Locked) != 3 {
				t.Errorf("with %s, it locks %s: %v", name, spell(b.Locked), err)
			}
		}
	}
}

func TestARunThatIsBegunSpansThePatternsOfItsSetting(t *testing.T) {
	b := batchOf(t, jumbo, `"orders": [`+orderA+`, `+orderB+`, {"id": "C", "width": 900, "min": 4}]`)
	p := tick(t, inForce(t, b, run(2, "BBB"), run(1, "CC"), run(4, "AA"), run(1, "CC")), 3, 4)
	finishing, _ := p.FinishRuns(cuts.Follow(b, p.Record, len(p.Record)))
	if got := spell(finishing.Locked); got != "4×AA cut, 2×CC locked" {
		t.Errorf("it locks %s", got)
	}
}

func TestRollsOfAnOrdersOldAndNewWidthBothCount(t *testing.T) {
	narrower := `"orders": [{"id": "A", "width": 850, "min": 8}]`
	second := inForce(t, batchOf(t, jumbo, narrower), run(4, "AA"))
	record := append(threeCut(t), tick(t, second, 1, 2).Record...)
	sent := batchOf(t, jumbo, narrower, `"locked": [{"rolls": 2, "cut": true, "pieces": [{"order": "A", "count": 2}]}]`)
	if b, _ := cuts.Follow(sent, record, len(record)); cutRolls(b.Locked) != 5 {
		t.Errorf("five rolls are cut, and it locks %s", spell(b.Locked))
	}
}
