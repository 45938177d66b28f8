package faults

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func (r *rig) openStore() *store.Store {
	r.t.Helper()
	db, err := store.Open(r.t.Context(), r.db.Config().ConnString())
	must(r.t, err)
	r.t.Cleanup(db.Close)
	return db
}

func (p *process) expectSaid(text string) {
	p.t.Helper()
	if said := p.stdout.String() + p.stderr.String(); !strings.Contains(said, text) {
		p.t.Errorf("want %q in:\n%s", text, said)
	}
}

func TestAShiftFromTheCommandLine(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker().awaitReady()
	submit := func(rows string, flags ...string) *process {
		args := []string{"submit", tempFile(t, "Order,Width,Rolls\n"+rows), "--stock", "2000", "--id", "shift", "--wait", "--json"}
		return r.run(append(args, flags...)...).expectExit(0)
	}
	const made = `SELECT order_id, quantity FROM deckle.order_fulfilment ORDER BY 1`
	r.run("cut", "shift", "1").expectExit(2).expectSaid("no plan is in force")
	submit("A,1000,20\n")
	r.run("cut", "shift", "1", "--rolls", "6", "--by", "night-shift").expectExit(0).expectSaid("Recorded 6 raw rolls of pattern 1")
	r.run("cut", "shift", "1", "--rolls", "1", "--undo").expectExit(0).expectSaid("leaves 5 to cut")
	r.run("cut", "shift").expectExit(0).expectSaid("      1     5     5  2 × 1000 (A) from 2000")
	r.run("cut", "shift", "--rolls", "1").expectExit(2).expectSaid("name the PATTERN")
	r.run("cut", "shift", "1", "--rolls", "6").expectExit(2).expectSaid("only 5 raw rolls left")
	r.run("cut", "shift", "1", "--rolls", "0").expectExit(2).expectSaid("--rolls 0")
	r.run("cut", "shift", "2").expectExit(2).expectSaid("no pattern 2")

	submit("A,1000,10\nR,500,4\n", "--net-of-cut").expectSaid(`"cut":true`)
	r.awaitRows(made, "A 20", "R 4")
	submit("A,1000,20\nR,500,8\n", "--cut", "5")
	r.awaitRows(`SELECT sum(rolls) FILTER (WHERE locked), sum(rolls) FROM deckle.patterns`, "5 12")
	submit("R,500,8\n", "--net-of-cut").expectSaid(`Order \"A\" is no longer listed`)
	r.awaitRows(made, "A 10", "R 8")
	open := []string{"submit", tempFile(t, "Order,Width,Rolls\nR,500,8\n"), "--stock", "2000", "--id", "shift", "--net-of-cut", "--wait"}
	withoutDatabase := append(slices.Clone(r.settings), "DECKLE_DATABASE_URL=")
	for _, settings := range [][]string{r.settings, withoutDatabase} {
		start(t, settings, open...).expectExit(0).expectSaid("2 × 1000 (A)")
	}
	r.run("cut", "shift", "2").expectExit(0).expectSaid("Recorded 2 raw rolls")
	r.awaitRows(`SELECT revision, rolls FROM deckle.cuts ORDER BY entry`, "1 6", "1 -1", "4 2")
}

func TestOnlyTheRecordExcusesALockWithoutItsOrder(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker().awaitReady()
	const gone = `{"id": %q, "stock": [{"width": 100}], "orders": [{"id": "B", "width": 80, "min": 1}],
		"locked": [{"rolls": 2, "pieces": [{"order": "1"}]}]}`
	r.publish(batch("cut", 3))
	r.awaitEmptyQueue()
	r.run("cut", "cut", "1", "--rolls", "2").expectExit(0)
	r.publish(fmt.Sprintf(gone, "cut"))
	r.publish(fmt.Sprintf(gone, "uncut"))
	r.expectEnd("cut 1 optimal 3 1", "cut 2 optimal 3 1 current", "uncut 1 rejected 0 current")

	submit := func(id string) *process {
		return r.run("submit", tempFile(t, fmt.Sprintf(gone, id)), "--wait", "--json")
	}
	submit("cut").expectExit(0).expectSaid("is no longer listed")
	submit("uncut").expectExit(2).expectSaid("locked[0].pieces[0].order")
	r.awaitRows(`SELECT batch_id, revision FROM deckle.results ORDER BY 1`, "cut 2", "uncut 1")
}

func TestARunThatIsBegunIsFinishedEvenIfItsRestIsTooShort(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker().awaitReady()
	const threes = `{"id": "b", "min_run": 3, "stock": [{"width": 100}], "orders": [{"width": 90, "min": 3}, {"width": 80, "min": %d}]}`
	r.publish(fmt.Sprintf(threes, 0))
	r.awaitEmptyQueue()
	r.run("cut", "b", "1", "--rolls", "2").expectExit(0)
	r.publish(fmt.Sprintf(threes, 3))
	r.awaitRows(`SELECT revision, rolls, locked FROM deckle.patterns ORDER BY position`, "2 2 true", "2 1 true", "2 3 false")
}

// The new batch takes all its time, and would rather not use the stock that is being cut.
func TestAnOperatorWhoKeepsTickingDoesNotStarveTheNewPlan(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker().awaitReady()
	db := r.openStore()
	const endless = 5000
	hard := solvetest.Batch(t, hardBatch(t, "b", 0.5))
	filler := trim.Order{ID: "filler", Width: hard.Stock[0].MaxUsed / 3, Min: endless, Max: endless, Stock: trim.Only("spare")}
	first := &trim.Batch{ID: "b", Unit: hard.Unit, Orders: []trim.Order{filler}}
	first.Stock = []trim.Stock{{ID: "spare", Width: filler.Width, Cost: trim.NewDecimal(1, 0)}}
	must(t, first.Complete())
	r.publish(string(first.Canonical()))
	r.awaitEmptyQueue()

	for i := range hard.Orders {
		hard.Orders[i].Stock = trim.Only(hard.Stock[0].ID)
	}
	filler.Stock = trim.Only("spare", "free")
	hard.Orders = append(hard.Orders, filler)
	hard.Stock = append(hard.Stock, first.Stock[0], trim.Stock{ID: "free", Width: filler.Width, MaxUsed: filler.Width})
	r.publish(string(hard.Canonical()))
	await(t, "the new plan", func() bool {
		receipt, err := db.RecordCut(t.Context(), cuts.Tick{BatchID: "b", Revision: 1, Pattern: 1, Rolls: 1})
		must(t, err)
		return receipt.InForce == 2
	})
	inForce, err := db.Progress(t.Context(), "b", 0)
	must(t, err)
	must(t, trim.Check(inForce.Batch, inForce.Plan))
	if rounds := len(worker.logged("the plan lacks a roll", "b")); rounds == 0 || !inForce.Agrees() {
		t.Errorf("after %d more rounds, the tally is %+v", rounds, inForce.Tally)
	}
}
