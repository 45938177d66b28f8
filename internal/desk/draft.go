package desk

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/orders"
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

	Given      time.Time        `json:",omitzero"` // when the file of orders came
	Quantities Quantities       `json:",omitempty"`
	Follows    *Following       `json:",omitempty"`
	NewStock   *sheet.File      `json:",omitempty"` // a list that adds to the stock of the plan that it follows
	Amendments amend.Amendments `json:",omitempty"`
	Planned    bool             `json:",omitempty"`
}

// Quantities says what those of a file count, once some of them have been cut.
type Quantities string

// The answers. Without one they are totals.
const (
	Totals Quantities = "totals" // all that is ordered
	Left   Quantities = "left"   // what was still to cut when the file was given
)

// HasFile is false for a draft that takes its orders from the plan that it follows.
func (d *Draft) HasFile() bool { return d.Orders.Name != "" || len(d.Orders.Data) > 0 }

// IsWhole reports whether the file is a batch in JSON or YAML, which needs no machine.
func (d *Draft) IsWhole() bool { return intake.IsWhole(d.Orders) }

// Read gives the batches of the draft's files. Every fault is in the account.
func (d *Draft) Read() intake.Result { return d.read(d.request()) }

func (d *Draft) read(request intake.Request) intake.Result {
	result, _ := intake.Read(request)
	log := result.Account.Log("")
	if len(result.Batches) > mostBatches {
		log.Refuse(fmt.Errorf("this split makes %d batches, and the limit here is %d", len(result.Batches), mostBatches))
	}
	for _, b := range result.Batches {
		if d.IsWhole() {
			b.ID = d.Name
		}
		b.Date = d.Date
		d.limitTime(b)
		if b.Method == trim.Auto {
			b.Alternatives = cmp.Or(b.Alternatives, usualAlternatives)
		}
		err := b.Validate()
		if !d.IsWhole() || !cuts.MayExcuse(err) { // else a Review holds it against the record
			log.Refuse(err)
		}
	}
	if log.Failed() {
		result.Batches = nil
	}
	return result
}

func (d *Draft) limitTime(b *trim.Batch) {
	b.TimeLimitSeconds = cmp.Or(float64(d.Seconds), b.TimeLimitSeconds, usualSeconds)
}

func (d *Draft) request() intake.Request {
	request := intake.Request{
		Orders:  d.Orders,
		ID:      d.Name,
		Choices: slices.Concat(d.Corrections, d.Machine.Choices, d.Today),
		Form:    d.Machine.Form,
		Start:   d.Date + " " + cmp.Or(d.Machine.ShiftStart, UsualShiftStart),

		ChoicesOutrankBase: true,
		UnderWay:           true,
	}
	if list := cmp.Or(d.NewStock, d.Stock); list != nil {
		request.Stock = []sheet.File{*list}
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

// Rows returns the table of orders as it is read without any machine, or nil.
func (d *Draft) Rows() *reading.Table {
	return ordersTable((&Draft{Orders: d.Orders, Corrections: d.Corrections, Name: d.Name}).Preview())
}

func ordersTable(account *reading.Reading) *reading.Table {
	if i := slices.IndexFunc(account.Tables, func(t *reading.Table) bool { return t.Holds == orders.Kind.Noun }); i >= 0 {
		return account.Tables[i]
	}
	return nil
}

// LacksStock reports whether nothing says what to cut from.
func LacksStock(account *reading.Reading) bool {
	return slices.ContainsFunc(account.Notes, func(n reading.Note) bool { return n.Text.Has(reading.NoStock) })
}

// Files returns those that the draft has.
func (d *Draft) Files() []*sheet.File {
	files := []*sheet.File{&d.Orders, cmp.Or(d.NewStock, d.Stock), d.Machine.File}
	return slices.DeleteFunc(files, func(f *sheet.File) bool { return f == nil })
}
