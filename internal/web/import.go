package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/internal/wording"
)

const (
	// previewRows are enough to see that the columns mean what they should.
	previewRows = 8
	// shownFaults are as many as a command prints.
	shownFaults = 100
	// wordedFlags are as many as a receipt lists. Each takes a look at its batch.
	wordedFlags = 20
)

// importPage shows how a file of manual figures reads, or what importing it did.
type importPage struct {
	CanWrite bool
	Faults   []string
	Form     url.Values
	Fields   []formatField // nil until there is a file
	Columns  []string      // the corrections, as FIELD=LETTER
	Table    *reading.Table
	Notes    []string
	Batches  int // that the file has figures for
	Receipt  string
}

// Plain words what a column is read as.
func (importPage) Plain(meaning message.Message) string { return meaning.In(importWording) }

// Meaning words a field for a column's menu.
func (p importPage) Meaning(field string) string { return p.Plain(words.Field(field).Meaning()) }

// Correction words one of Columns.
func (importPage) Correction(value string) string { return wording.Choice(option.Column.With(value)) }

func (s *Server) mountImport() {
	show := func(w http.ResponseWriter, r *http.Request, p importPage) error {
		p.CanWrite = CanWrite(r)
		page := Page{
			Title: "Import manual figures", Section: Report, Template: "import.html", Data: p,
			Assets: []string{"/static/lists.css", "/static/import.js"},
		}
		if len(p.Faults) > 0 {
			page.Status = http.StatusBadRequest
		}
		return pages.Show(w, r, page)
	}
	s.Handle("GET /report/import", func(w http.ResponseWriter, r *http.Request) error { return show(w, r, importPage{}) })
	s.Handle("POST /report/import", func(w http.ResponseWriter, r *http.Request) error {
		file, err := uploadedFile(r)
		if err != nil {
			return err
		}
		p, records := readFigures(file, r.Form)
		if len(p.Faults) > 0 || !r.Form.Has("import") {
			return show(w, r, p)
		}
		receipt, err := s.Dispatch.Store.ImportManual(r.Context(), records)
		if err != nil {
			return err
		}
		return show(w, r, importPage{Receipt: s.plainReceipt(r.Context(), receipt)})
	})
}

// plainReceipt words a receipt for a planner. The store keeps a plan's fault only as
// the command line words it, so each is found again from its batch.
func (s *Server) plainReceipt(ctx context.Context, receipt manual.Receipt) string {
	flagged := make([]manual.Flag, len(receipt.Flagged))
	for i, flag := range receipt.Flagged {
		flagged[i] = manual.Flag{BatchID: flag.BatchID, Fault: "its page says why"}
		if i >= wordedFlags {
			continue
		}
		switch cause, err := s.manualFault(ctx, flag.BatchID); {
		case err != nil: // which must not hide that the figures are stored
			s.Log.WarnContext(ctx, "the receipt lacks a fault", "error", err)
		case !cause.IsZero():
			flagged[i].Fault = cause.In(importWording)
		}
	}
	receipt.Flagged = flagged
	return report.ReceiptMessage(receipt).In(importWording)
}

// manualFault returns what is wrong with the manual plan of a batch, if anything is.
func (s *Server) manualFault(ctx context.Context, batchID string) (message.Message, error) {
	const current = 0
	result, err := s.Dispatch.Store.Result(ctx, batchID, current)
	if err != nil {
		return message.Message{}, err
	}
	figure, err := s.Dispatch.Store.ManualFigure(ctx, result)
	if err != nil || figure == nil {
		return message.Message{}, err
	}
	return figure.Cause, nil
}

func uploadedFile(r *http.Request) (sheet.File, error) {
	upload, header, err := r.FormFile("file")
	if errors.Is(err, http.ErrMissingFile) {
		return sheet.File{}, Refuse(http.StatusBadRequest, "Choose a file first.")
	}
	if err != nil {
		return sheet.File{}, badForm(err)
	}
	defer upload.Close()
	data, err := io.ReadAll(upload)
	return sheet.File{Name: header.Filename, Data: data}, err
}

// badForm blames the sender for a body that cannot be read.
func badForm(err error) error {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return tooLarge(large)
	}
	return Refuse(http.StatusBadRequest, "The form did not arrive whole: %v.", err)
}

// readFigures reads a file with the form's corrections.
func readFigures(file sheet.File, form url.Values) (p importPage, records []manual.Record) {
	p.Form = form
	for _, chosen := range form["column"] { // each FIELD=LETTER replaces any before it for that field or letter
		if field, letter, found := strings.Cut(chosen, "="); found {
			p.Columns = append(slices.DeleteFunc(p.Columns, func(earlier string) bool {
				return strings.HasPrefix(earlier, field+"=") || strings.HasSuffix(earlier, "="+letter)
			}), chosen)
		}
	}
	var choices []reading.Choice
	for _, column := range p.Columns {
		choices = append(choices, option.Column.With(column))
	}
	for _, field := range formatFields {
		if value := strings.TrimSpace(form.Get(field.Option)); value != "" {
			choices = append(choices, reading.Choice{Option: field.Option, Value: value})
		}
	}
	entries, account, _ := sheet.ReadHistory(file, choices) // the faults are in the account
	for _, e := range entries {
		records = append(records, manual.Record{BatchID: e.BatchID, Unit: e.Unit, Manual: e.Manual})
	}
	p.Batches = len(records)
	p.Fields = formatFields
	if len(account.Tables) > 0 {
		p.Table = account.Tables[0]
		p.Table.Rows = p.Table.Rows[:min(previewRows, len(p.Table.Rows))]
	}
	for _, note := range account.Notes {
		p.add(note)
	}
	if more := len(p.Faults) - shownFaults; more > 0 {
		p.Faults = append(p.Faults[:shownFaults], fmt.Sprintf("and at least %d more", more))
	}
	return p, records
}

func (p *importPage) add(note reading.Note) {
	text := note.Text.In(importWording)
	if note.Level != reading.Fault {
		p.Notes = append(p.Notes, text)
		return
	}
	if place := wording.Place(note, "", importWording); place != "" {
		text = place + ": " + text
	}
	p.Faults = append(p.Faults, text)
}

// formatField settles something that a file may leave open.
type formatField struct {
	Option, Label string
	Menu          []string // empty if it takes any text
}

var formatFields = []formatField{
	{option.Sheet.Name, "Sheet", nil},
	{option.Unit.Name, "Unit of the widths", []string{"mm", "cm", "m", "in"}},
	{option.Decimal.Name, "Decimal mark", []string{"point", "comma"}},
	{option.Encoding.Name, "Encoding", nil},
}

var importWording = message.Wording(formatControl).Or(wording.Plain)

// formatControl names an option by the label that it has on this page.
func formatControl(term message.Term) (string, bool) {
	var c message.Choice
	switch term := term.(type) {
	case message.Option:
		c.Option = term.Name
	case message.Choice:
		c = term
	case message.Given:
		c = message.Choice(term)
	}
	i := slices.IndexFunc(formatFields, func(f formatField) bool { return f.Option == c.Option })
	if i < 0 {
		return "", false
	}
	return strings.TrimSpace(wording.Quoted(formatFields[i].Label) + " " + c.Value), true
}
