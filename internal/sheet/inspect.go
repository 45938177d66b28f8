package sheet

import (
	"errors"
	"slices"
	"sync"

	"github.com/xuri/excelize/v2"
)

// inspect gives each cell of a sheet its kind.
func (w *workbook) inspect(t *table) (err error) {
	defer damaged(&err)
	calculate := sync.OnceValue(func() bool { return !w.keepsResults(t) })
	for i := range t.rows {
		r := &t.rows[i]
		for column := range r.cells {
			if err := w.inspectCell(t.name, r, column, calculate); err != nil {
				return errDamaged(err)
			}
		}
	}
	return w.fillMerged(t)
}

// keepsResults reports whether a sheet holds the results of its formulas, so that
// an empty one is empty. Some programs leave it to Excel to work them out.
func (w *workbook) keepsResults(t *table) bool {
	for _, r := range t.rows {
		for column, c := range r.cells {
			if formula, _ := w.file.GetCellFormula(t.name, reference(r, column)); formula != "" && c.text != "" {
				return true
			}
		}
	}
	return false
}

func (w *workbook) inspectCell(sheet string, r *row, column int, calculate func() bool) error {
	c, name := &r.cells[column], reference(*r, column)
	calculated := c.text == ""
	if calculated {
		formula, err := w.file.GetCellFormula(sheet, name)
		if err != nil || formula == "" || !calculate() {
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
