package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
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
		if strings.Contains(entry.Name, "worksheets/") && strings.HasSuffix(entry.Name, ".xml") {
			if err := checkExtent(entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkExtent adds up how far each row of a sheet reaches. The workbook library
// makes room for every cell up to there, so a small file could fill the memory.
func checkExtent(entry *zip.File) error {
	reader, err := entry.Open()
	if err != nil {
		return errDamaged(err)
	}
	content, err := io.ReadAll(reader) // which fails beyond the size that was checked
	if err := errors.Join(err, reader.Close()); err != nil {
		return errDamaged(err)
	}
	cells := 0
	for row := range bytes.SplitSeq(content, []byte("row>")) {
		if at := bytes.LastIndex(row, []byte(` r="`)); at >= 0 {
			name, _, _ := bytes.Cut(row[at+len(` r="`):], []byte(`"`))
			column, _, _ := excelize.CellNameToCoordinates(string(name))
			cells += max(column, 0)
		}
	}
	if cells > maxCells {
		return errTooLarge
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
