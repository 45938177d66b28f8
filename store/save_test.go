package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/trim"
)

const everyField = `{
	"id": "pm2", "unit": "cm", "currency": "EUR", "date": "2026-05-30", "labels": {"machine": "PM2"},
	"stock": [{"id": "wide", "width": 100, "cost": 50.25}],
	"orders": [
		{"id": "A", "width": 30.5, "min": 5, "max": 6, "price": 40, "discount": 10, "due": "2026-05-30T06:20:00Z"},
		{"id": "B", "width": 37, "min": 3, "price": 45}],
	"trim_cost": 0.1,
	"web": {"length_m": 1000, "grammage_gsm": 80},
	"schedule": {"start": "2026-05-30T06:00:00Z", "minutes_per_roll": 10, "minutes_per_change": 5}}`

func TestAPlanFillsTheViewsAndReadsBackUnchanged(t *testing.T) {
	s := migrated(t)
	batch, err := trim.Decode([]byte(everyField))
	if err != nil {
		t.Fatal(err)
	}
	pattern := trim.Pattern{Stock: "wide", Rolls: 3, Pieces: []trim.Piece{
		{Order: "A", Width: 30.5e6, Count: 2}, {Order: "B", Width: 37e6, Count: 1},
	}}
	pattern.Knives = trim.Knives(batch, pattern)
	plan, err := trim.Price(batch, []trim.Pattern{pattern})
	if err != nil {
		t.Fatal(err)
	}
	plan.SetBound(plan.Profit)
	plan.Nodes = 7
	plan.Seconds = 0.25
	mustSave(t, s, mustClaim(t, s, Message{BatchID: "pm2", Batch: batch, Data: []byte(everyField), Published: epoch, Sequence: 1}), plan)

	// 5 × 40 + 30 + 3 × 45 = 365, less 3 × 50.25 and 6 cm of trim at 0.1. A centimetre weighs 0.8 kg.
	expectRows(t, s, `
		SELECT batch_id, revision, date, labels, status, reason, method, profit, bound, gap, nodes, seconds::float, rolls, changes,
		       trim, trim_percent, unit, currency, revenue, material, material_kg, trim_kg, attempts, deckle_version, highs_version
		FROM deckle.results`,
		`pm2|1|2026-05-30|{"machine": "PM2"}|optimal||auto|213.65|213.65|0|7|0.25|3|0|6|2|cm|EUR|365|300|240|4.8|1|v1|1.15.1`)
	expectRows(t, s, `SELECT batch_id, position, stock, rolls, widths, trim, stock_width, knives, pieces->1->>'order' FROM deckle.patterns`,
		`pm2|1|wide|3|{30.5,30.5,37}|2|100|{30.5,61,98}|B`)
	expectRows(t, s, `
		SELECT order_id, min, max, quantity, surplus, (finish AT TIME ZONE 'UTC')::time, late_minutes, roll_kg
		FROM deckle.revision_order ORDER BY position`,
		"A|5|6|6|1|06:30:00|10|24.4", "B|3|3|3|0|06:30:00|0|29.6")
	expectRows(t, s, `SELECT material_mm, trim_mm FROM deckle.revision`, "3000|60")

	got, err := s.Result(t.Context(), "pm2", 0)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(&Result{Batch: batch, Plan: plan, Revision: 1, Current: true, Date: "2026-05-30"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if _, err := s.Result(t.Context(), "pm2", 2); !errors.Is(err, ErrNotFound) {
		t.Errorf("revision 2: %v", err)
	}
}

func TestAResultWithoutAPlanHasNoAmounts(t *testing.T) {
	s := migrated(t)
	mustSave(t, s, mustClaim(t, s, published("b", 1, 4)), &trim.Plan{BatchID: "b", Status: trim.Infeasible, Reason: "too wide"})
	expectRows(t, s, `SELECT date, labels, status, reason, num_nonnulls(profit, rolls, trim, trim_percent, bound, gap) FROM deckle.results`,
		"2026-06-01|{}|infeasible|too wide|0")
	expectRows(t, s, `SELECT min, quantity FROM deckle.revision_order`, "4|")
}

func TestAnIDIsAnyText(t *testing.T) {
	s := migrated(t)
	var incompressible string
	for range 500 {
		incompressible += rand.Text()
	}
	for i, id := range []string{"'; DROP SCHEMA deckle; --", "a.b *>\r\n", "Ωμέγα 紙 🧻", `\u0000 "\`, "a", "A", "a ", incompressible} {
		handleMessage(t, s, published(id, i, i+1))
		if got, err := s.Result(t.Context(), id, 0); err != nil || got.Plan.BatchID != id || got.Revision != 1 {
			t.Errorf("Result(%.40q) = %+v, %v", id, got, err)
		}
		if rows := textRows(t, s, `SELECT rolls FROM deckle.results WHERE batch_id = $1`, id); len(rows) != 1 {
			t.Errorf("%.40q has the rows %v", id, rows)
		}
	}
}

func TestARejectedMessageIsKeptByteForByte(t *testing.T) {
	s := migrated(t)
	for i, data := range [][]byte{nil, {0, 0xff, 0xfe}} {
		m := Message{BatchID: "nul\x00", Data: data, Published: epoch, Sequence: uint64(i)}
		result := mustSave(t, s, mustClaim(t, s, m), &trim.Plan{BatchID: m.BatchID, Status: trim.Rejected, Reason: "bad \x00\xff"})
		var kept []byte
		err := s.pool.QueryRow(t.Context(), `SELECT message FROM deckle.revision_document ORDER BY revision_id DESC LIMIT 1`).Scan(&kept)
		if err != nil || !bytes.Equal(kept, data) || result.Revision != i+1 {
			t.Errorf("kept %q of %q as revision %d, error %v", kept, data, result.Revision, err)
		}
	}
	expectRows(t, s, `SELECT batch_id, status, reason, attempts FROM deckle.results`, "nul\uFFFD|rejected|bad \uFFFD\uFFFD|0")
}

func TestWhatPostgresCannotHoldIsRejectedNotRetried(t *testing.T) {
	s := migrated(t)
	withNUL := published("nul", 1, 4)
	withNUL.Batch.Labels = map[string]string{"grade": "\x00"}
	handleMessage(t, s, withNUL)
	mustSave(t, s, mustClaim(t, s, published("nan", 2, 4)), &trim.Plan{BatchID: "nan", Status: trim.Unknown, RelaxedProfit: new(math.NaN())})
	expectRows(t, s, `SELECT batch_id, status, reason LIKE 'the database cannot hold%' FROM deckle.results ORDER BY 1`,
		"nan|rejected|t", "nul|rejected|t")
}
