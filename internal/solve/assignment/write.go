package assignment

import (
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// Write saves the batch's MILP, whose objective is the profit, in the format that
// the path's extension names: .lp or .mps. HiGHS must be loaded. It refuses with
// a *trim.BatchError.
func Write(b *trim.Batch, path string) error {
	if err := Refuse(b); err != nil {
		return err
	}
	p := method.New(b)
	d := dimensionsOf(p)
	if p.Infeasible || d.rolls == 0 {
		return &trim.BatchError{Faults: []trim.Fault{{Cause: "there is no model to write, as no raw roll can be cut, or an order fits none"}}}
	}
	m, err := build(p, d)
	if err != nil {
		return err
	}
	milp := m.programme.milp(1)
	defer milp.Close()
	milp.SetOffset(p.FirmProfit.Float64())
	for column, v := range m.programme.variables {
		milp.NameColumn(column, v.name.String())
	}
	for index, r := range m.programme.rows {
		milp.NameRow(index, r.name.String())
	}
	return milp.Write(path)
}
