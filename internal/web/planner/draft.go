package planner

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/batchfile"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const (
	// usualSeconds is longer than the queue's default, since the planner can stop the search.
	usualSeconds = 30
	// usualAlternatives is enough to show a curve.
	usualAlternatives = 4
	// mostBatches keeps a split by the wrong column from flooding the queue.
	mostBatches = 50
)

// draft is all that batches are read from. It is read anew for each request.
type draft struct {
	Orders      sheet.File
	Headers     string // under which its corrections are remembered, or empty
	Corrections choices
	Recalled    bool // they came from an earlier file

	Machine machine
	Stock   *sheet.File
	Today   choices

	Name, Date string
	Seconds    int // 0 for the batch's own limit, or else the usual one
}

// machine is what the form says, over what a file says.
type machine struct {
	Name    string // if it is saved
	File    *sheet.File
	Choices choices
}

// memory is what is remembered for files with the same headers.
type memory struct {
	Corrections choices
	Machine     string
}

// result is a draft as it reads now. There are no batches if the account has a fault.
type result struct {
	batches []*trim.Batch
	account *reading.Reading
}

// isWhole reports whether the file is a batch in JSON or YAML, which needs no machine.
func (d *draft) isWhole() bool { return isBatchFile(d.Orders) }

func isBatchFile(f sheet.File) bool { return !f.IsTable() && batchfile.IsBatch(f.Name, f.Data) }

func (d *draft) read() result {
	read := d.readTable
	if d.isWhole() {
		read = d.readWhole
	}
	r := read()
	log := r.account.Log("")
	if len(r.batches) > mostBatches {
		log.Refuse(fmt.Errorf("this split makes %d batches, and the limit here is %d", len(r.batches), mostBatches))
	}
	for _, b := range r.batches {
		if d.isWhole() {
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
		r.batches = nil
	}
	return r
}

func (d *draft) readWhole() result {
	account := &reading.Reading{File: d.Orders.Name}
	log := account.Log(d.Orders.Name)
	b, err := batchfile.Read(d.Orders.Data, "", log)
	if err != nil {
		refuseEach(log, err)
		return result{nil, account}
	}
	return result{[]*trim.Batch{b}, account}
}

func (d *draft) readTable() result {
	request := sheet.Request{ID: d.Name, Choices: slices.Concat(d.Corrections, d.Machine.Choices, d.Today)}
	if d.Stock != nil {
		request.Stock = []sheet.File{*d.Stock}
	}
	var unreadable error
	if file := d.Machine.File; file != nil && isBatchFile(*file) {
		request.BaseName = file.Name
		request.Base, unreadable = batchfile.ReadMachine(file.Data, new(reading.Reading).Log(file.Name))
	} else if file != nil {
		request.Machine = []sheet.File{*file}
	}
	batches, account, _ := sheet.ReadOrders(d.Orders, request) // the faults are in the account
	if unreadable != nil {
		refuseEach(account.Log(request.BaseName), unreadable)
	}
	return result{batches, account}
}

func lacksStock(n reading.Note) bool {
	return n.Level == reading.Fault && slices.Contains(n.Choices, reading.Choice{Option: "stock", Value: "WIDTH"})
}

var aboutStock = regexp.MustCompile(`(?i)stock|raw rolls|machine`)

// preview reads the rows of a draft that has no stock yet, without which the
// reader stops at the header. It lends one that any order fits, and leaves out what is said of that.
func (d *draft) preview() *reading.Reading {
	lent := *d
	lent.Machine.Choices = d.Machine.Choices.with(reading.Choice{Option: "stock", Value: "12500mm"})
	account := lent.readTable().account
	account.Notes = slices.DeleteFunc(account.Notes, func(n reading.Note) bool { return aboutStock.MatchString(n.Text) })
	return account
}

func refuseEach(log reading.Log, err error) {
	faulty, is := errors.AsType[*trim.BatchError](err)
	if !is {
		log.Refuse(err)
		return
	}
	for _, f := range faulty.Faults {
		log.Fail(reading.Source{Place: reading.Place{File: log.File(), Name: f.Path}, Value: f.Value}, "%s", f.Cause)
	}
}

// ordersTable is nil if none was found.
func ordersTable(account *reading.Reading) *reading.Table {
	if i := slices.IndexFunc(account.Tables, func(t *reading.Table) bool { return t.Holds == "orders" }); i >= 0 {
		return account.Tables[i]
	}
	return nil
}

// headersOf names the headers of the orders, or is empty if they have none.
func headersOf(account *reading.Reading) string {
	var headers []string
	if t := ordersTable(account); t != nil {
		for _, c := range t.Columns {
			if c.Header != "" {
				headers = append(headers, c.Letter, strings.ToLower(c.Header))
			}
		}
	}
	if len(headers) == 0 {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", headers)))
}

// recall gives a draft the corrections, and the saved machine, of the last file with its headers.
func (p planner) recall(ctx context.Context, d *draft) error {
	last, err := kept[memory](ctx, p.db, store.Corrections, d.Headers)
	d.Recalled = len(last.Corrections) > 0
	d.Corrections = last.Corrections
	if err == nil && last.Machine != "" && d.Machine.File == nil {
		d.Machine, err = kept[machine](ctx, p.db, store.Machines, last.Machine)
	}
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return err
}

func (p planner) remember(ctx context.Context, d *draft) error {
	if d.Headers == "" {
		return nil
	}
	// The sheet to read is often named after its day.
	lasting := slices.DeleteFunc(slices.Clone(d.Corrections), func(c reading.Choice) bool { return c.Option == "sheet" })
	return keep(ctx, p.db, store.Corrections, d.Headers, memory{lasting, d.Machine.Name})
}
