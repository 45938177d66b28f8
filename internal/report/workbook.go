package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// widestSheetColumn, in letters, keeps a long list of pieces from filling the screen.
const widestSheetColumn = 70

// columnPadding, in letters, allows for the bold type of a heading.
const columnPadding = 2

// writeWorkbook writes each table as a sheet.
func writeWorkbook(w io.Writer, tables ...*table) error {
	workbook := excelize.NewFile()
	defer func() { _ = workbook.Close() }() // only removes temporary files
	headerStyle, err := workbook.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F4E79"}},
	})
	if err != nil {
		return err
	}
	if err := workbook.SetSheetName(workbook.GetSheetName(0), tables[0].name); err != nil {
		return err
	}
	for _, t := range tables {
		if err := t.writeSheet(workbook, headerStyle); err != nil {
			return fmt.Errorf("sheet %q: %w", t.name, err)
		}
	}
	return workbook.Write(w)
}

func (t *table) writeSheet(workbook *excelize.File, headerStyle int) error {
	if _, err := workbook.NewSheet(t.name); err != nil {
		return err
	}
	sheet, err := workbook.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	kept := t.columnsToWrite()
	values := make([]any, len(kept))
	for i, c := range kept {
		values[i] = excelize.Cell{StyleID: headerStyle, Value: c.title}
		width := min(max(c.width, len(c.title)), widestSheetColumn) + columnPadding
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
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
func (c cell) cellValue() any {
	if c.numeric {
		if number, err := strconv.ParseFloat(c.value, 64); err == nil {
			return number
		}
	}
	if c.value == "" {
		return nil
	}
	return c.value
}
