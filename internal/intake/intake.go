// Package intake turns a user's files into batches: a whole batch in JSON or
// YAML, or a table of orders with the files of its machine and its stock. It
// tells which is which, so that a file means the same to a command and on a page.
package intake

import (
	"path"
	"regexp"
	"strings"

	"github.com/deckle/deckle/internal/batchfile"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// Request is the files of one order book, and what the user has settled about them.
// A whole batch needs only Orders, and heeds no choice but that of its encoding.
type Request struct {
	Orders   sheet.File
	Machines []sheet.File // tables, and at most one file of JSON or YAML
	Stock    []sheet.File // lists of what there is beside the machine's own
	Choices  []reading.Choice
	Form     machine.Form
	Base     *trim.Batch // stands in for a machine's file of JSON or YAML
	Start    string      // as in sheet.Request
	ID       string      // of a table's batch, or the stem of each group's
	RowsOnly bool        // as in sheet.Request

	ChoicesOutrankBase bool // likewise

	// UnderWay leaves a whole batch's locked patterns to a caller that holds them against what has been cut.
	UnderWay bool
}

// Result is what was read. There are no batches if the account has a fault.
type Result struct {
	Batches []*trim.Batch
	// Account tells how the orders were read, as far as that got, and holds every fault.
	Account *reading.Reading
	// Machine tells how a machine's JSON or YAML was read. It is empty if there was none.
	Machine reading.Reading
}

// IsWhole reports whether a file of orders is a batch in JSON or YAML, which needs no machine.
func IsWhole(f sheet.File) bool { return !f.IsTable() && batchfile.IsBatch(f.Name, f.Data) }

// Read returns the faults twice: in the account, each at its place, and together as the error.
// If a machine's file cannot be read, the error has only its faults.
func Read(r Request) (Result, error) {
	result := Result{Account: &reading.Reading{File: r.Orders.Name}}
	read := result.readTable
	if IsWhole(r.Orders) {
		read = result.readWhole
	}
	err := read(r)
	return result, err
}

func (result *Result) readWhole(r Request) error {
	var encoding string
	for _, c := range r.Choices {
		if c.Option == option.Encoding.Name {
			encoding = c.Value
		}
	}
	log := result.Account.Log(r.Orders.Name)
	read := batchfile.Read
	if r.UnderWay {
		read = batchfile.ReadUnderWay
	}
	batch, err := read(r.Orders.Data, encoding, log)
	if err != nil {
		log.Refuse(err)
		return err
	}
	result.Batches = []*trim.Batch{batch}
	return nil
}

func (result *Result) readTable(r Request) (err error) {
	request := sheet.Request{ID: r.ID, Base: r.Base, Stock: r.Stock, Choices: r.Choices, Form: r.Form, Start: r.Start, RowsOnly: r.RowsOnly}
	request.ChoicesOutrankBase = r.ChoicesOutrankBase
	for _, file := range r.Machines {
		if err := result.addMachine(&request, file); err != nil {
			// The rows are read all the same, so that they can be shown and mended beside the machine.
			rows := sheet.Request{ID: r.ID, Choices: r.Choices, Start: r.Start, RowsOnly: true}
			_, result.Account, _ = sheet.ReadOrders(r.Orders, rows) // their faults are in the account
			result.Account.Log(file.Name).Refuse(err)
			return err
		}
	}
	result.Batches, result.Account, err = sheet.ReadOrders(r.Orders, request)
	return err
}

// addMachine takes a file for a table if its name or its form says so, or if it is nothing else.
func (result *Result) addMachine(request *sheet.Request, file sheet.File) error {
	if file.IsTable() {
		request.Machine = append(request.Machine, file)
		return nil
	}
	account := reading.Reading{File: file.Name}
	base, err := batchfile.ReadMachine(file.Data, account.Log(file.Name))
	switch {
	case err != nil && !isMeantAsDocument(file):
		request.Machine = append(request.Machine, file)
		return nil
	case request.Base != nil:
		return message.New("%s %s: only one file of JSON or YAML can be given; list several machines in it under %q",
			option.MachineFile, file.Name, field.Machines)
	}
	request.Base = base
	request.BaseName = file.Name
	result.Machine = account
	return err
}

// yamlKey finds a line that begins as a field of a batch does in YAML.
var yamlKey = regexp.MustCompile(`(?m)^\x{FEFF}?[a-z_]+:`)

// isMeantAsDocument tells faulty JSON or YAML from a table, so that the fault is explained as what it is.
// A .txt file is usually a table, so it needs more than any key: a title may look like one.
func isMeantAsDocument(file sheet.File) bool {
	if IsWhole(file) || batchfile.LooksLikeOne(file.Data) {
		return true
	}
	return !strings.EqualFold(path.Ext(file.Name), ".txt") && yamlKey.Match(file.Data)
}
