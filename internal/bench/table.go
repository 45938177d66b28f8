package bench

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/trim"
)

// table has fixed columns, so that each row can be printed as its solve ends.
type table struct {
	out                     io.Writer
	caseWidth, entrantWidth int
	started                 bool
}

func newTable(out io.Writer, b Benchmark) *table {
	t := &table{out: out, caseWidth: len("case"), entrantWidth: len("solver")}
	for _, c := range b.Cases {
		t.caseWidth = max(t.caseWidth, utf8.RuneCountInString(caseLabel(c)))
	}
	for _, entrant := range b.Entrants {
		t.entrantWidth = max(t.entrantWidth, len(entrant.Name))
	}
	return t
}

func caseLabel(c cases.Case) string { return shown(c.Set + "/" + c.Name) }

func (t *table) print(r Result) {
	if !t.started {
		t.started = true
		t.row("case", "solver", "status", "profit", "vs best", "gap %", "changes open", "settings", "first s", "time s", "nodes", "MB")
	}
	f := r.figures()
	switch {
	case f.above == "0":
		f.above = "="
	case f.above != "" && f.above[0] != '-':
		f.above = "+" + f.above
	}
	t.row(caseLabel(r.Case), r.Entrant, string(r.Plan.Status), f.profit, f.above,
		f.gap, f.open, f.settings, f.first, f.seconds, f.nodes, f.memory)
	if fault := r.fault(); fault != "" {
		fmt.Fprintln(t.out, "  ERROR:", fault)
	} else if r.Plan.Status == trim.Rejected {
		fmt.Fprintln(t.out, " ", r.Plan.Reason)
	}
}

func (t *table) row(cells ...string) {
	widths := []int{-t.caseWidth, -t.entrantWidth, -10, 13, 9, 7, 12, 8, 7, 7, 8, 4}
	for i, cell := range cells {
		cells[i] = fmt.Sprintf("%*s", widths[i], cmp.Or(cell, "-"))
	}
	fmt.Fprintln(t.out, strings.Join(cells, "  "))
}
