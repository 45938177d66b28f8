package sheet_test

import (
	"bytes"
	"strings"
	"testing"
	"unicode"

	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/trim"
)

const fuzzMachine = "machine stock: [{width: 5600}]\nweb: {length_m: 5000, grammage_gsm: 80}\n" +
	"schedule: {start: 2026-03-01T06:00:00Z, minutes_per_roll: 1}"

// checkReading holds for any input: a refusal, or batches that survive the queue.
func checkReading(t *testing.T, r result) {
	t.Helper()
	checkPrintable(t, r.notes)
	if r.err != nil {
		checkPrintable(t, r.err.Error())
		return
	}
	for _, batch := range r.batches {
		again, err := trim.Decode(batch.Canonical())
		if err != nil || !bytes.Equal(again.Canonical(), batch.Canonical()) {
			t.Fatalf("%s does not decode to itself: %v", batch.Canonical(), err)
		}
	}
}

func checkPrintable(t *testing.T, message string) {
	t.Helper()
	if strings.ContainsFunc(message, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
		t.Fatalf("a control character in %q", message)
	}
}

func FuzzOrders(f *testing.F) {
	f.Add("id,width,qty\nA,1250.5,4\n\"B\",\"15 3/8\"\"\",12\nTotal,,16\n", false)
	f.Add("Order;Grade;Width (cm);kg;Price/t;Due;Tolerance;UoM\n7;K;1.250,5;800;9 €;03/04/26 2:30 PM;±5%;t\n", true)
	f.Add("\xff\xfew\x00\t\x00q\x00t\x00y\x00\n\x001\x00\t\x002\x00", false)
	f.Add("Order,Width,Quantity,,GSM,Length,Line\n,mm,min,max\nA,800,2,3,80,500,1\n", false)
	f.Add("Spec,Micron,ID,OD,Width,Qty (t),Tolerance,In stock,Option,Stock,Price/m\nK,12,76,500,800,2,+5/-10%,1,Optional,5600,2\n", false)
	f.Add(workbook(f, nil, page{"S", []cells{{"width", "qty"}, {800.5, 2}}}), false)
	f.Fuzz(func(t *testing.T, file string, grouped bool) {
		flags := with(fuzzMachine)
		if grouped {
			flags = append(flags, "group-by B")
		}
		checkReading(t, read(file, flags...))
	})
}

func FuzzMachine(f *testing.F) {
	f.Add("unit: cm\nstock:\n- &a {id: x, width: 360}\n- {<<: *a, id: y}\nlabels: {mill: 1}\n", false)
	f.Add("stock: [{width: 360}]\nmanual: {patterns: [{rolls: 1, pieces: [{order: 1}]}]}", false)
	f.Add(`{"stock": [{"width": 360}], "orders": [], "web": {"length_m": 1, "grammage_gsm": 2}}`, false)
	f.Add("Width (cm);Cost;Kerf\n360;5,5;1\n\nChange cost;58,8\nLength;5;ft\nStart;2026-06-01\nminutes per roll;2\n", true)
	f.Add("Coil No,Spec,Width,kg,Length,Cost/t,Machine\nC1,K,1250,8000,900,620,A\n\n"+
		"Machine,Knives,Max rolls,Current setting\nA,6,3,2x80\nB,4,,\n", true)
	f.Fuzz(func(t *testing.T, file string, table bool) {
		name := "machine "
		if table {
			name = "machine.csv "
		}
		checkReading(t, read(oneOrder, name+file))
		checkReading(t, read("Spec,Width,kg,Tolerance\nK,80,900,±20%\nL,70,500,\n", name+file))
	})
}

func FuzzHistory(f *testing.F) {
	f.Add("batch;trim %\na;4,5\n")
	f.Add("batch,stock,rolls,pattern\na,360,3,2x133 + 85.5\n,,1,15 3/8 P2x2\n")
	f.Add("batch,pattern,rolls,width 1,qty 1,unit\na,1,3,133,2,cm\na,1,,85,1,mm\n")
	f.Fuzz(func(t *testing.T, file string) {
		entries, _, err := sheet.ReadHistory(sheet.File{Name: "history", Data: []byte(file)}, nil)
		if err != nil {
			checkPrintable(t, err.Error())
		}
		seen := map[string]bool{"": true}
		for _, e := range entries {
			if seen[e.BatchID] || (e.Manual.TrimPercent == nil) == (e.Manual.Patterns == nil) {
				t.Fatalf("%+v is not the one figure of one batch", e)
			}
			seen[e.BatchID] = true
		}
	})
}
