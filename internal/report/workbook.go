package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// widestSheetColumn, in letters, keeps a long list of pieces from filling the screen.
const widestSheetColumn = 70

// writeWorkbook writes each table as a sheet.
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
	kept := t.survey()
	values := make([]any, len(kept))
	for i, c := range kept {
		values[i] = excelize.Cell{StyleID: headerStyle, Value: c.title}
		if err := sheet.SetColWidth(i+1, i+1, float64(min(max(c.cells, len(c.title)), widestSheetColumn)+2)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	if err := sheet.SetRow("A1", values); err != nil {
		return err
	}
	line := 1
	for row := range t.rows() {
		for i, c := range kept {
			values[i] = row[c.place].cellValue()
		}
		line++
		if err := sheet.SetRow("A"+strconv.Itoa(line), values); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

// cellValue is a number, a text or nil, as excelize takes them.
func (f field) cellValue() any {
	if f.numeric {
		if number, err := strconv.ParseFloat(f.value, 64); err == nil {
			return number
		}
	}
	if f.value == "" {
		return nil
	}
	return f.value
}
