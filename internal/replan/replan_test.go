package replan

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

const mm = trim.Width(1_000_000)

func twoMachines() *trim.Batch {
	return &trim.Batch{
		ID: "monday", Unit: "mm", Method: trim.Auto, Machines: []trim.Machine{{ID: "north"}, {ID: "south"}},
		Stock:  []trim.Stock{{ID: "jumbo", Width: 1000 * mm, MaxUsed: 1000 * mm}},
		Orders: []trim.Order{{ID: "A", Width: 500 * mm, Min: 8, Max: 8}, {ID: "B", Width: 300 * mm, Min: 6, Max: 6}},
	}
}

func run(machine string, rolls int, order string) trim.Pattern {
	return trim.Pattern{Machine: machine, Stock: "jumbo", Rolls: rolls, Pieces: []trim.Piece{{Order: order, Count: 2}}}
}

func earlierPlan(t *testing.T) *trim.Plan {
	t.Helper()
	plan, err := trim.Price(twoMachines(), []trim.Pattern{run("north", 2, "A"), run("north", 3, "B"), run("south", 2, "A")})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func files(plans ...*trim.Plan) (earlier []Earlier) {
	for _, plan := range plans {
		earlier = append(earlier, Earlier{Plan: plan})
	}
	return earlier
}

func on(name string, rolls int) Cut { return Cut{Named: map[string]int{name: rolls}} }

func lockedOf(b *trim.Batch) string {
	var runs []string
	for _, p := range b.Locked {
		runs = append(runs, fmt.Sprintf("%s %d×%s", p.Machine, p.Rolls, p.Pieces[0].Order))
	}
	return strings.Join(runs, ", ")
}

func TestTheFirstRollsOfEachMachineAreLocked(t *testing.T) {
	for want, cut := range map[string]Cut{
		"":                                {},
		"north 1×A, south 1×A":            {Each: 1},
		"north 2×A, north 1×B, south 2×A": {Each: 3},
		"south 1×A":                       on("south", 1),
		"north 2×A, north 3×B, south 1×A": {Each: 1, Named: map[string]int{"north": 5}},
		"north 2×A, south 2×A":            on("monday", 2),
	} {
		b := twoMachines()
		if _, err := Lock([]*trim.Batch{b}, files(earlierPlan(t)), cut); err != nil || lockedOf(b) != want {
			t.Errorf("%+v locks %q (%v), want %q", cut, lockedOf(b), err, want)
		}
	}
}

func TestABatchsOwnLockedRollsCountOnce(t *testing.T) {
	b := twoMachines()
	plan := earlierPlan(t)
	b.Locked = []trim.Pattern{run("north", 2, "A"), run("south", 1, "B")} // the second is new
	plan.Patterns[0].Locked = true
	want := "north 1×A, south 1×A, north 1×A, south 1×B"
	if _, err := Lock([]*trim.Batch{b}, files(plan), Cut{Each: 1}); err != nil || lockedOf(b) != want {
		t.Errorf("locked %q (%v), want %q", lockedOf(b), err, want)
	}
}

func TestUnlockingRollsGetsAWarning(t *testing.T) {
	for _, c := range []struct {
		cut  Cut
		want int
	}{{Cut{Each: 1}, 1}, {on("south", 2), 1}, {Cut{Each: 2}, 0}} {
		earlier := earlierPlan(t)
		earlier.Patterns[0].Locked = true
		if warnings, err := Lock([]*trim.Batch{twoMachines()}, files(earlier), c.cut); err != nil || len(warnings) != c.want {
			t.Errorf("%+v warns %q (%v)", c.cut, warnings, err)
		}
	}
}

func TestBatchesFindTheirPlans(t *testing.T) {
	known := twoMachines()
	fresh := twoMachines()
	other := earlierPlan(t)
	fresh.ID = "rush"
	other.BatchID = "sunday"
	_, err := Lock([]*trim.Batch{fresh, known}, files(earlierPlan(t), other), Cut{Each: 1})
	if err != nil || len(known.Locked) != 2 || len(fresh.Locked) != 0 {
		t.Errorf("locked %q and %q: %v", lockedOf(known), lockedOf(fresh), err)
	}
	if _, err := Lock([]*trim.Batch{fresh}, files(earlierPlan(t), other), Cut{}); err == nil {
		t.Error("a batch took one of two plans for other batches")
	}
	if _, err := Lock([]*trim.Batch{fresh}, files(other), Cut{Each: 1}); err != nil || len(fresh.Locked) != 2 {
		t.Errorf("a lone batch locked %q of a lone plan: %v", lockedOf(fresh), err)
	}
}

func TestConflictsAreNamed(t *testing.T) {
	for want, change := range map[string]func(*trim.Batch, *trim.Plan, *Cut){
		`order "A" has gone`: func(b *trim.Batch, _ *trim.Plan, _ *Cut) { b.Orders = b.Orders[1:] },
		`"A" is already over its max of 3 rolls, with 4`: func(b *trim.Batch, _ *trim.Plan, _ *Cut) {
			b.Orders[0].Min = 3
			b.Orders[0].Max = 3
		},
		`"A" has been cut 500 wide, but is now 450`: func(b *trim.Batch, _ *trim.Plan, _ *Cut) { b.Orders[0].Width = 450 * mm },
		`stock "jumbo" has been cut`:                func(b *trim.Batch, _ *trim.Plan, _ *Cut) { b.Stock[0].ID = "other" },
		`has 1 available, but 2 cut`:                func(b *trim.Batch, _ *trim.Plan, _ *Cut) { b.Stock[0].Available = new(1) },
		`machine "south" has cut rolls`:             func(b *trim.Batch, _ *trim.Plan, _ *Cut) { b.Machines = b.Machines[:1] },
		`is "infeasible"`:                           func(_ *trim.Batch, p *trim.Plan, _ *Cut) { *p = trim.Plan{Status: trim.Infeasible} },
		`lacks its patterns`:                        func(_ *trim.Batch, p *trim.Plan, _ *Cut) { p.Patterns = nil },
		`no machine has more than 5`:                func(_ *trim.Batch, _ *trim.Plan, c *Cut) { *c = Cut{Each: 6} },
		`3 raw rolls for "south"`:                   func(_ *trim.Batch, _ *trim.Plan, c *Cut) { *c = on("south", 3) },
		`"west", which is no machine`:               func(_ *trim.Batch, _ *trim.Plan, c *Cut) { *c = on("west", 1) },
	} {
		b := twoMachines()
		plan := earlierPlan(t)
		cut := Cut{Each: 1}
		change(b, plan, &cut)
		if _, err := Lock([]*trim.Batch{b}, files(plan), cut); err == nil || strings.Count(err.Error(), want) != 1 {
			t.Errorf("got %v, want %s once", err, want)
		}
	}
}

func TestABatchThatIsNetOfCutGetsItsTotalsBack(t *testing.T) {
	b := twoMachines()
	b.NetOfCut = true
	b.Orders = []trim.Order{{ID: "B", Width: 300 * mm, Min: 4, Max: 4}} // A is finished
	warnings, err := Lock([]*trim.Batch{b}, files(earlierPlan(t)), Cut{Each: 3})
	if err != nil || len(warnings) != 1 || lockedOf(b) != "north 2×A, north 1×B, south 2×A" {
		t.Fatalf("locked %q, with %q: %v", lockedOf(b), warnings, err)
	}
	if got := fmt.Sprint(b.Orders[0].Min, b.Orders[0].Max, b.Orders[1].Min, b.Orders[1].Max); got != "6 6 8 8" || b.NetOfCut {
		t.Errorf("the quantities are %s", got)
	}
}

func TestACountAndARecordOfTheSameRollsCountOnce(t *testing.T) {
	b := twoMachines()
	b.ID = "evening"
	plan := earlierPlan(t)
	from := Earlier{Plan: plan, Batch: twoMachines()}
	from.Record = cuts.Record{cuts.NewEntry(from.Batch, plan.Patterns[0])}
	if _, err := Lock([]*trim.Batch{b}, []Earlier{from}, Cut{Each: 1}); err != nil || lockedOf(b) != "north 2×A, south 1×A" {
		t.Errorf("locked %q: %v", lockedOf(b), err)
	}
	if b.Labels["continues"] != "monday" || !b.Locked[0].Cut {
		t.Errorf("the labels are %v, and the first pattern is %+v", b.Labels, b.Locked[0])
	}
}

func TestReadTakesWhatJSONPrints(t *testing.T) {
	line, err := json.Marshal(earlierPlan(t))
	if err != nil {
		t.Fatal(err)
	}
	two := string(line) + "\r\n" + `{"batch_id": "b", "status": "unknown", "rolls": null, "revision": 2, "production": [{"finish": "noon"}]}`
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(two)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{two, "\uFEFF" + two, wide} {
		if plans, err := Read([]byte(text)); err != nil || len(plans) != 2 || len(plans[0].Patterns) != 3 {
			t.Errorf("%.20q gives %d plans: %v", text, len(plans), err)
		}
	}
	for _, text := range []string{
		"", "batch,pattern", string(line[:40]), `{"orders": []}`, `{"status": "optimal", "patterns": [{"rolls": -1}]}`,
	} {
		if _, err := Read([]byte(text)); err == nil {
			t.Errorf("%q is taken for a plan", text)
		}
	}
}

func TestABatchContinuesAnotherEvenBeforeAnythingIsCut(t *testing.T) {
	b := twoMachines()
	b.ID = "afternoon"
	plan := earlierPlan(t)
	plan.BatchID = "morning"
	if _, err := Lock([]*trim.Batch{b}, files(plan), Cut{}); err != nil || b.Labels[ContinuesLabel] != "morning" {
		t.Errorf("the labels are %v: %v", b.Labels, err)
	}
}
