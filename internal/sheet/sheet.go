// Package sheet reads what planners have: orders, stock, machines and the history
// of plans made by hand, in CSV, TSV, XLSX or ODS.
//
// A file goes one way through the packages below, and each value keeps the cell
// that it came from:
//
//	grid     bytes → rows of cells
//	table    rows → a header, and cells read as numbers, dates and labels
//	machine  tables and choices → the stock and the slitters
//	orders   a table and a machine → typed batches
//	history  a table → what was done by hand
//
// They share words (what headers and units mean), figure (the text of numbers and
// dates), typed (a cell or a choice as a field of the batch), option (what can be
// chosen) and reading (the account of what was done). Whatever is guessed or left
// out is noted in the reading, and what could mean two things is refused. A caller
// corrects either by reading again with one more choice.
package sheet

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/history"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/orders"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/trim"
)

// File is a file's content and the name that the user knows it by.
type File struct {
	Name  string
	Data  []byte
	Mends []grid.Mend `json:",omitempty"` // of a table
}

// IsTable reports whether a file is a table beyond doubt.
func (f File) IsTable() bool {
	extensions := []string{".csv", ".tsv", ".xls", ".xlsx", ".ods"}
	return grid.IsWorkbook(f.Data) || slices.Contains(extensions, strings.ToLower(filepath.Ext(f.Name)))
}

// Request says how a table of orders becomes batches.
type Request struct {
	ID string // of the batch, or the stem of each group's

	// Base is a batch without orders, as trim.DecodeMachine gives it, and BaseName its file.
	Base     *trim.Batch
	BaseName string
	// Machine holds tables that describe the machine. If there is one, or a Base,
	// the machine's sheets in the workbook of the orders are not read.
	Machine []File
	// Stock holds lists of stock that is there beside the machine's own.
	Stock []File

	Choices []reading.Choice
	Form    machine.Form
	// Start is assumed for a machine that has times and no start. Without it, that is a fault.
	Start string
	// ChoicesOutrankBase is for a page, whose user cannot edit the file of a saved machine.
	ChoicesOutrankBase bool

	// RowsOnly reads the rows although there is no stock yet, without which the reader
	// stops at the header. It gives no batches, and no note that depends on the stock.
	RowsOnly bool
}

// lentStock fits any order, so that the rows can be read.
var lentStock = option.Stock.With("12500mm")

// ReadOrders reads a table of orders as one batch, or as one for each group.
// The reading is returned with an error too, and goes as far as it got.
func ReadOrders(file File, request Request) ([]*trim.Batch, *reading.Reading, error) {
	account := &reading.Reading{File: file.Name}
	if request.RowsOnly {
		isStock := func(c reading.Choice) bool { return c.Option == option.Stock.Name }
		request.Choices = append(slices.DeleteFunc(slices.Clone(request.Choices), isStock), lentStock)
	}
	batches := readOrders(file, request, account.Log(file.Name))
	if request.RowsOnly {
		account.Notes = slices.DeleteFunc(account.Notes, func(n reading.Note) bool { return n.Text.Has(reading.OfStock) })
		batches = nil
	}
	if err := account.Err(); err != nil {
		return nil, account, err
	}
	return batches, account, nil
}

// readOrders leaves every fault in the log.
func readOrders(file File, request Request, log reading.Log) []*trim.Batch {
	var options orders.Options
	draft := machine.NewDraft(log)
	format := table.Format{Kind: orders.Kind, Mends: file.Mends}
	ofMachine := table.Format{Kind: machine.Kind}
	choose(request.Choices, log, format.Choose, ofMachine.Choose, options.Choose, draft.Choose)
	draft.ChoicesOutrankBase = request.ChoicesOutrankBase
	draft.Fill(request.Form)
	draft.AssumeStart(request.Start)
	if log.Failed() {
		return nil
	}
	format = options.Format(format)
	ofMachine.Decimal = format.Decimal

	t, sheets, err := openOrders(file, format, log)
	if t != nil {
		defer draft.Show()
		defer t.Show()
	}
	log.Refuse(err)
	if err != nil {
		return nil
	}
	book := orders.NewBook(t, options)
	request.gather(draft, sheets, t.Grid, ofMachine, log)
	if log.Failed() {
		return nil
	}
	setup, err := draft.Build(book.Widths())
	log.For("").Refuse(err)
	if log.Failed() {
		return nil
	}
	batches, err := book.Batches(request.ID, setup)
	log.Refuse(err)
	return batches
}

// choose hands each choice to the first that takes it.
func choose(choices []reading.Choice, log reading.Log, takers ...func(reading.Choice) (bool, error)) {
	for _, c := range choices {
		var err error = message.New("%s: is not an option for this file", message.Given(c))
		for _, take := range takers {
			if taken, refusal := take(c); taken {
				err = refusal
				break
			}
		}
		log.For("").Refuse(err)
	}
}

// openOrders finds the table of orders, and the sheets beside it that describe the machine.
func openOrders(file File, format table.Format, log reading.Log) (*table.Table, machine.Sheets, error) {
	grids, err := format.Grids(file.Data, log)
	if err != nil {
		return nil, machine.Sheets{}, err
	}
	sheets := machine.FindSheets(grids, format.Fits)
	others := slices.DeleteFunc(slices.Clone(grids), func(g *grid.Grid) bool { return slices.Contains(sheets.All(), g) })
	if format.Sheet != "" || !slices.ContainsFunc(others, func(g *grid.Grid) bool { return len(g.Rows) > 0 }) {
		others = grids
	}
	t, err := open(others, format, log)
	return t, sheets, err
}

func open(grids []*grid.Grid, format table.Format, log reading.Log) (*table.Table, error) {
	g, err := format.Pick(grids, log)
	if err != nil {
		return nil, err
	}
	return format.Open(g, log)
}

// gather reads the machine from wherever it is.
func (r Request) gather(draft *machine.Draft, beside machine.Sheets, orders *grid.Grid, format table.Format, log reading.Log) {
	if r.Base != nil {
		draft.SetBase(r.Base, r.BaseName)
	}
	for i, file := range slices.Concat(r.Machine, r.Stock) {
		own := log.For(file.Name)
		mended := format
		mended.Mends = file.Mends
		own.Refuse(draft.ReadFile(file.Data, mended, own, i >= len(r.Machine)))
	}
	unread := slices.DeleteFunc(beside.All(), func(g *grid.Grid) bool { return g == orders })
	switch {
	case r.Base == nil && len(r.Machine) == 0:
		log.Refuse(draft.ReadBeside(beside, orders, format))
	case len(unread) > 0:
		log.Remark("%s is used in place of sheet %s", option.MachineFile, table.SheetNames(unread))
	}
}

// HistoryEntry is what a planner did by hand with one batch.
type HistoryEntry = history.Entry

// ReadHistory reads a table of batch ids, each with a trim percentage or with the
// patterns cut. It returns one entry for each batch, in the order of the file.
func ReadHistory(file File, choices []reading.Choice) ([]HistoryEntry, *reading.Reading, error) {
	account := &reading.Reading{File: file.Name}
	log := account.Log(file.Name)
	format := table.Format{Kind: history.Kind}
	var entries []HistoryEntry
	choose(choices, log, format.Choose)
	if !log.Failed() {
		var err error
		entries, err = readHistory(file, format, log)
		log.Refuse(err)
	}
	if err := account.Err(); err != nil {
		return nil, account, err
	}
	return entries, account, nil
}

func readHistory(file File, format table.Format, log reading.Log) ([]HistoryEntry, error) {
	grids, err := format.Grids(file.Data, log)
	if err != nil {
		return nil, err
	}
	t, err := open(grids, format, log)
	if t != nil {
		defer t.Show()
	}
	if err != nil {
		return nil, err
	}
	return history.Read(t)
}
