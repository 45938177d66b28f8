package desk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

const (
	// usualAlternatives is enough to show a curve.
	usualAlternatives = 4
	// mostBatches keeps a split by the wrong column from flooding the queue.
	mostBatches = 50
)

// Draft is all that batches are read from. It is stored as JSON under these
// names, so none may change. Change one through the Service.
type Draft struct {
	Key string `json:"-"`

	Orders      sheet.File
	Headers     string // under which its corrections are remembered, or empty
	Corrections Choices
	Recalled    bool // they came from an earlier file

	Machine Machine
	Stock   *sheet.File
	Today   Choices

	Name, Date string
	Seconds    int // 0 for the batch's own limit, or else the usual one
}

// Machine is what the planner has chosen, over what a file says. It is stored as a Draft is.
type Machine struct {
	Name    string // if it is saved
	File    *sheet.File
	Choices Choices
}

// IsWhole reports whether the file is a batch in JSON or YAML, which needs no machine.
func (d *Draft) IsWhole() bool { return intake.IsWhole(d.Orders) }

// Read gives the draft's batches, ready to plan. Every fault is in the account.
func (d *Draft) Read() intake.Result {
	result, _ := intake.Read(d.request())
	log := result.Account.Log("")
	if len(result.Batches) > mostBatches {
		log.Refuse(fmt.Errorf("this split makes %d batches, and the limit here is %d", len(result.Batches), mostBatches))
	}
	for _, b := range result.Batches {
		if d.IsWhole() {
			b.ID = d.Name
		}
		b.Date = d.Date
		b.TimeLimitSeconds = cmp.Or(float64(d.Seconds), b.TimeLimitSeconds, usualSeconds)
		if b.Method == trim.Auto {
			b.Alternatives = cmp.Or(b.Alternatives, usualAlternatives)
		}
		log.Refuse(b.Validate())
	}
	if log.Failed() {
		result.Batches = nil
	}
	return result
}

func (d *Draft) request() intake.Request {
	request := intake.Request{Orders: d.Orders, ID: d.Name, Choices: slices.Concat(d.Corrections, d.Machine.Choices, d.Today)}
	if d.Stock != nil {
		request.Stock = []sheet.File{*d.Stock}
	}
	if d.Machine.File != nil {
		request.Machines = []sheet.File{*d.Machine.File}
	}
	return request
}

// Preview reads the rows of a draft that has no stock yet.
func (d *Draft) Preview() *reading.Reading {
	request := d.request()
	request.RowsOnly = true
	result, _ := intake.Read(request) // the faults are in the account
	return result.Account
}
