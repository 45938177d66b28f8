package sheet_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
)

func TestReadingIsData(t *testing.T) {
	r := read("Week 23\nFG width,Qty,Remark\n800,2,rush\nTotal,2,\n")
	table := r.account.Tables[0]
	wantColumns := []reading.Column{
		{
			Letter: "A", Header: "FG width", Field: "width", Meaning: message.Text("the width, in mm"),
			Remark: message.Text("in mm"), Guessed: true,
		},
		{Letter: "B", Header: "Qty", Field: "min", Meaning: message.Text("the quantity, in rolls"), Remark: message.Text("in rolls")},
		{Letter: "C", Header: "Remark"},
	}
	wantRows := []reading.Row{
		{Number: 3, Cells: []string{"800", "2", "rush"}},
		{Number: 4, Cells: []string{"Total", "2"}, Skipped: "as a total"},
	}
	diff := cmp.Diff(wantColumns, table.Columns) + cmp.Diff(wantRows, table.Rows)
	if diff != "" || table.Header.Row != 2 || !slices.Contains(table.Fields, "due") {
		t.Errorf("%+v\n%s", table, diff)
	}
}

// A page offers each doubt's choices, and reads again with the one that is taken.
func TestChoicesCorrectTheReading(t *testing.T) {
	for _, c := range []struct{ file, cell, want string }{
		{"Width;Qty\n1,250;4\n", "A2", "1:1250×4"},
		{"Width,Order qty,Open qty\n800,5,2\n", "0", "1:800×2"},
		{"Width,Qty,Shipped\n800,5,2\n", "0", "1:800×3"},
	} {
		notes := read(c.file).account.Notes
		doubt := notes[slices.IndexFunc(notes, func(n reading.Note) bool { return n.Level != reading.Remark })]
		if cell := fmt.Sprint(doubt.Source.Column, doubt.Source.Row); cell != c.cell {
			t.Errorf("%+v is not at %s", doubt, c.cell)
		}
		offer, _ := message.First[reading.Choice](doubt.Text)
		if got := read(c.file, offer.Option+" "+offer.Value).String(); got != c.want {
			t.Errorf("%s gives %s, want %s", offer, got, c.want)
		}
	}
}

func TestColumnsAreShownWithoutAHeaderThatFits(t *testing.T) {
	r := read("Dim,Need\n800,2\n")
	if r.err == nil || len(r.account.Tables) != 1 || len(r.account.Tables[0].Columns) != 2 || len(r.account.Tables[0].Rows) != 1 {
		t.Errorf("%v: %+v", r.err, r.account.Tables)
	}
}

func TestFaultsSayWhereTheyStop(t *testing.T) {
	run(t, []example{{name: "1,200", file: "Width,Qty\n" + strings.Repeat("800,x\n", 1200),
		want: "error: there may be more, as reading stops at 1000 faults"}})
}
