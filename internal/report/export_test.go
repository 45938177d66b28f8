package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func TestCSVKeepsNamesAsText(t *testing.T) {
	r := awkward(t)
	r.Plan.BatchID = " @SUM(A1)"
	text, marked := strings.CutPrefix(rendered(t, func(w io.Writer) error { return CSV(w, []Result{r}) }), "\uFEFF")
	if !marked {
		t.Error("text beyond ASCII needs a byte-order mark for Excel")
	}
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	order := slices.Index(rows[0], "order")
	if diff := cmp.Diff([]string{"' @SUM(A1)", hostileNames[0], "'=1+1"}, []string{rows[1][0], rows[1][order], rows[2][order]}); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestWorkbookHoldsEveryBatch(t *testing.T) {
	results := []Result{awkward(t), infeasible(), threePatterns(t)}
	book, err := excelize.OpenReader(strings.NewReader(rendered(t, func(w io.Writer) error { return XLSX(w, results) })))
	must(t, err)
	defer book.Close()
	for sheet, want := range map[string]int{"Cutting list": 3 + 3, "Pieces": 11 + 5, "Orders": 8 + 4, "Summary": 3} {
		rows, err := book.GetRows(sheet)
		must(t, err)
		if len(rows)-1 != want {
			t.Errorf("sheet %s has %d rows, want %d", sheet, len(rows)-1, want)
		}
	}
	for _, c := range []struct {
		sheet, cell, want string
		text              bool
	}{
		{"Orders", "B3", "=1+1", true},
		{"Orders", "B9", "007", true},
		{"Orders", "C8", "333.333333", false},
		{"Orders", "K12", "40", false},
		{"Summary", "B3", "infeasible", true},
		{"Summary", "N4", "1627.24", false},
	} {
		value, err := book.GetCellValue(c.sheet, c.cell)
		must(t, err)
		kind, err := book.GetCellType(c.sheet, c.cell)
		must(t, err)
		if value != c.want || (kind == excelize.CellTypeInlineString) != c.text {
			t.Errorf("%s!%s is %q of type %d, want %q", c.sheet, c.cell, value, kind, c.want)
		}
	}
}
