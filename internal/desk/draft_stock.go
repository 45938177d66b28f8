package desk

import (
	"bytes"
	"encoding/csv"
	"slices"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// OrdersTable is the last table that a plan's orders came from. Only its columns
// say which stock of a new list is of which order's material. It is stored as a Draft is.
type OrdersTable struct {
	File        sheet.File
	Corrections Choices
}

// table returns a draft's own, or else the last one of the plan that it follows, or nil.
func (d *Draft) table() *OrdersTable {
	switch {
	case d.HasFile() && d.IsWhole():
		return nil
	case d.HasFile():
		return &OrdersTable{d.Orders, d.Corrections}
	case d.Follows != nil:
		return d.Follows.Table
	}
	return nil
}

// tableOf stands in for the table of a plan that came from none. Each order's group is taken for its grade.
func tableOf(plan *trim.Batch) *OrdersTable {
	rows := [][]string{{"Order", "Grade", "Width (" + plan.Unit + ")", "Rolls"}}
	for _, o := range plan.Orders {
		rows = append(rows, []string{o.ID, o.Group, o.Width.String(), "1"})
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes anything
	return &OrdersTable{File: sheet.File{Name: "the plan's orders", Data: text.Bytes()}}
}

// readNewStock serves a draft that has no export. Of its orders, the account has only the faults.
func (d *Draft) readNewStock(plan *trim.Batch) intake.Result {
	table := d.table()
	if table == nil {
		table = tableOf(plan)
	}
	withTable := *d
	withTable.Orders = table.File
	withTable.Corrections = table.Corrections
	result := withTable.readExport(plan)
	account := result.Account
	account.Notes = slices.DeleteFunc(account.Notes, func(n reading.Note) bool {
		return n.Level != reading.Fault && n.Source.File != d.NewStock.Name
	})
	account.Tables = slices.DeleteFunc(account.Tables, func(t *reading.Table) bool { return t.Header.File != d.NewStock.Name })
	return result
}

// withFiles returns the plan's batch with a draft's export and new stock, or nil after a fault.
func (r *Review) withFiles(d *Draft, plan *trim.Batch, state *State) *trim.Batch {
	switch {
	case d.HasFile():
		r.Result = d.readExport(r.today)
	case d.NewStock != nil:
		r.Result = d.readNewStock(r.today)
	default:
		return plan
	}
	switch {
	case r.Failed():
		return nil
	case d.NewStock != nil && d.HasFile() && d.IsWhole():
		r.log().Warn("the export is a whole batch with stock of its own, so the stock list is not used")
	case d.NewStock != nil:
		amend.TellOfList(plan, r.Batches[0], d.Follows.Gone, r.log())
	}
	if d.HasFile() {
		return r.withExport(d, plan, state)
	}
	return amend.WithStock(plan, r.Batches[0], d.Follows.Gone, r.log())
}
