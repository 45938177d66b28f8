package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxUnzippedBytes = 100 << 20

type workbook struct {
	file     *excelize.File
	from1904 bool
	styles   map[int]style
}

func readWorkbook(data []byte) (tables []*table, err error) {
	defer damaged(&err)
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	// With both limits equal nothing goes to temporary files, so there is nothing to close.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes,
	})
	if err != nil {
		return nil, errDamaged(err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, errDamaged(err)
	}
	book := &workbook{file, properties.Date1904 != nil && *properties.Date1904, map[int]style{}}
	for _, name := range file.GetSheetList() {
		t, err := book.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", quote(name), err)
		}
		tables = append(tables, t)
	}
	if len(tables) == 0 {
		return nil, errors.New("is a zip file with no worksheet in it; save the table as .xlsx or CSV")
	}
	return tables, nil
}

func errDamaged(cause error) error { return fmt.Errorf("is not a sound .xlsx workbook: %w", cause) }

// damaged turns a panic of the workbook library, which trusts its input, into an error.
func damaged(err *error) {
	if cause := recover(); cause != nil {
		*err = errDamaged(fmt.Errorf("%v", cause))
	}
}

func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errDamaged(err)
	}
	room := uint64(maxUnzippedBytes)
	for _, entry := range archive.File {
		switch {
		case entry.Name == "content.xml", entry.Name == "xl/workbook.bin", strings.HasSuffix(entry.Name, ".iwa"):
			return errors.New("is an .ods, .xlsb or Numbers workbook; save it as .xlsx or CSV")
		case entry.UncompressedSize64 > room:
			return fmt.Errorf("is over the limit of %d MiB unpacked", maxUnzippedBytes>>20)
		}
		room -= entry.UncompressedSize64
	}
	return nil
}

// sheet reads a sheet's raw values, which are enough to find a header.
func (w *workbook) sheet(name string) (*table, error) {
	visible, err := w.file.GetSheetVisible(name)
	if err != nil {
		return nil, errDamaged(err)
	}
	t := &table{name: name, hidden: !visible}
	t.inspect = func() error { return w.inspect(t) }
	rows, err := w.file.Rows(name)
	if err != nil {
		return nil, errDamaged(err)
	}
	cells := 0
	for number := 1; rows.Next(); number++ {
		r := row{number: number}
		if rows.GetRowOpts().Hidden {
			r.remark = "hidden"
		}
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, errDamaged(err)
		}
		if cells += len(values); cells > maxCells || number > maxRows || len(values) > maxColumns {
			return nil, errTooLarge
		}
		for _, value := range values {
			r.cells = append(r.cells, cell{text: tidy(value)})
		}
		if len(r.cells) > 0 {
			t.rows = append(t.rows, r)
		}
	}
	if err := errors.Join(rows.Error(), rows.Close()); err != nil {
		return nil, errDamaged(err)
	}
	return t, nil
}

func (w *workbook) inspect(t *table) (err error) {
	defer damaged(&err)
	for i := range t.rows {
		r := &t.rows[i]
		for column := range r.cells {
			if err := w.inspectCell(t.name, r, column); err != nil {
				return errDamaged(err)
			}
		}
	}
	return w.fillMerged(t)
}

func (w *workbook) inspectCell(sheet string, r *row, column int) error {
	c, name := &r.cells[column], fmt.Sprintf("%s%d", letter(column), r.number)
	calculated := c.text == ""
	if calculated {
		// Programs write formulas without their values, and leave it to Excel to work them out.
		formula, err := w.file.GetCellFormula(sheet, name)
		if err != nil || formula == "" {
			return err
		}
		if c.text, err = w.file.CalcCellValue(sheet, name, excelize.Options{RawCellValue: true}); err != nil {
			c.text = "=" + formula
		}
		c.text = tidy(c.text)
	}
	if !plainNumber.MatchString(c.text) {
		return nil
	}
	kind, err := w.file.GetCellType(sheet, name)
	if err != nil {
		return err
	}
	if kind == excelize.CellTypeBool {
		c.text = map[bool]string{false: "FALSE", true: "TRUE"}[c.text != "0"]
	}
	if kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber && !calculated {
		return nil
	}
	style, err := w.styleOf(sheet, name)
	if style.struck && r.remark == "" {
		r.remark = "struck through"
	}
	*c = style.apply(c.text, w.from1904)
	return err
}

// fillMerged repeats a merged cell down its first column.
func (w *workbook) fillMerged(t *table) error {
	merges, err := w.file.GetMergeCells(t.name, true)
	if err != nil {
		return errDamaged(err)
	}
	for _, merge := range merges {
		column, top, err := excelize.CellNameToCoordinates(merge.GetStartAxis())
		_, bottom, endErr := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if err := errors.Join(err, endErr); err != nil {
			return errDamaged(err)
		}
		first, found := slices.BinarySearchFunc(t.rows, top, func(r row, number int) int { return r.number - number })
		for i := first + 1; found && i < len(t.rows) && t.rows[i].number <= bottom; i++ {
			r, repeated := &t.rows[i], t.rows[first].at(column-1)
			repeated.merged = true
			r.cells = append(r.cells, make([]cell, max(0, column-len(r.cells)))...)
			r.cells[column-1] = repeated
		}
	}
	return nil
}
