// Package report shows plans and trim statistics to people: as text for a
// terminal, as HTML for the printer, and as CSV or XLSX for a spreadsheet.
// It only words and draws what it is given, and reads no database.
//
// A Result is laid out as runs (run.go), parted into those that have been cut and
// those that are left (progress.go). Each form then writes them: text.go, sheet.go
// and floor.go with drawing.go, labels.go, and export.go. A grid is a table for people, in text
// or HTML, and a table is one for a spreadsheet. The study files do the same for
// the comparison with manual planning.
package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

// Result is a batch and what came of it.
type Result struct {
	Batch      *trim.Batch // nil if it was rejected unread
	Plan       *trim.Plan
	Manual     *manual.Figure // nil if there is nothing to compare with
	Revision   int            // 0 if it was never stored
	Superseded bool           // by a later revision
	Record     cuts.Record    // of what has been cut of the batch
	Handover   cuts.Handover

	Chosen int        // which alternative Plan is, from 1; 0 for the best plan
	best   *trim.Plan // of which it is an alternative
}

// NewResult pairs a plan with its batch and the batch's own manual figure.
func NewResult(b *trim.Batch, p *trim.Plan) Result {
	return Result{Batch: b, Plan: p, Manual: manual.Of(b)}
}

// solved returns the plan that the solve ended on, which holds the alternatives.
func (r Result) solved() *trim.Plan { return cmp.Or(r.best, r.Plan) }

func (r Result) hasPlan() bool { return r.Batch != nil && r.Plan.Status.HasPlan() }

func (r Result) name() string {
	if r.Plan.BatchID == "" {
		return "(no id)"
	}
	return plain(r.Plan.BatchID)
}

// particulars lists what identifies the batch, besides its name.
func (r Result) particulars() []string {
	var facts []string
	if r.Revision > 0 {
		facts = append(facts, fmt.Sprintf("revision %d", r.Revision))
	}
	if r.Batch == nil {
		return facts
	}
	if r.Batch.Date != "" {
		facts = append(facts, r.Batch.Date)
	}
	labels := maps.Clone(r.Batch.Labels)
	if name := MachineName(r.Batch, ""); name != "" {
		facts = append(facts, machineFact(name))
		delete(labels, machineLabel)
	}
	facts = append(facts, labelList(labels)...)
	return append(facts, counted(len(r.Batch.Orders), "order"), "widths in "+r.Batch.Unit)
}

// machineLabel is the label that names the machine of a batch that lists none.
const machineLabel = "machine"

func machineFact(name string) string { return "machine " + name }

func labelList(labels map[string]string) []string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(labels)) {
		pairs = append(pairs, plain(key+"="+labels[key]))
	}
	return pairs
}

func (r Result) currency() string {
	if r.Batch == nil {
		return ""
	}
	return r.Batch.Currency
}
