package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// table is data for a spreadsheet.
type table struct {
	name   string
	header []string
	rows   [][]field
}

// field is a cell that knows whether it is a number, so that an order called
// "007" or "=1+1" stays text. Its zero value is an empty cell.
type field struct {
	value   string
	numeric bool
}

func textField(text string) field { return field{value: plain(text)} }

func intField(n int) field { return field{strconv.Itoa(n), true} }

func exactField(n fmt.Stringer) field { return field{n.String(), true} }

func floatField(n *float64) field {
	if n == nil {
		return field{}
	}
	return field{rounded(*n, 6), true}
}

func (t *table) add(fields ...field) { t.rows = append(t.rows, fields) }

func (t *table) writeCSV(w io.Writer) error {
	records := [][]string{t.header}
	for _, row := range t.rows {
		record := make([]string, len(row))
		for i, f := range row {
			record[i] = f.value
			if !f.numeric && looksLikeFormula(f.value) {
				record[i] = "'" + f.value
			}
		}
		records = append(records, record)
	}
	var data bytes.Buffer
	if err := csv.NewWriter(&data).WriteAll(records); err != nil {
		return err
	}
	// Excel takes a file for UTF-8 only by its byte-order mark. The mark trips
	// other programs, so a file in plain ASCII goes without.
	if utf8.RuneCount(data.Bytes()) < data.Len() {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	_, err := data.WriteTo(w)
	return err
}

func looksLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0
}

func writeWorkbook(w io.Writer, tables ...*table) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }() // only removes temporary files
	headerStyle, err := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F4E79"}},
	})
	if err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), tables[0].name); err != nil {
		return err
	}
	for _, t := range tables {
		if err := t.writeSheet(book, headerStyle); err != nil {
			return fmt.Errorf("sheet %q: %w", t.name, err)
		}
	}
	return book.Write(w)
}

func (t *table) writeSheet(book *excelize.File, headerStyle int) error {
	if _, err := book.NewSheet(t.name); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	header := make([]any, len(t.header))
	for i, title := range t.header {
		header[i] = excelize.Cell{StyleID: headerStyle, Value: title}
		if err := sheet.SetColWidth(i+1, i+1, t.columnWidth(i)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	if err := sheet.SetRow("A1", header); err != nil {
		return err
	}
	for i, row := range t.rows {
		if err := sheet.SetRow("A"+strconv.Itoa(i+2), cellValues(row)); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

func (t *table) columnWidth(column int) float64 {
	cells := len(t.header[column])
	for _, row := range t.rows {
		cells = max(cells, columns(row[column].value))
	}
	return float64(min(cells, 70) + 2)
}

func cellValues(row []field) []any {
	values := make([]any, len(row))
	for i, f := range row {
		if number, err := strconv.ParseFloat(f.value, 64); f.numeric && err == nil {
			values[i] = number
		} else if f.value != "" {
			values[i] = f.value
		}
	}
	return values
}
