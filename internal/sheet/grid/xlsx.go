package grid

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/message"
)

const maxUnzippedBytes = 100 << 20

// workbook is an .xlsx file. The library reads its list of sheets and its styles,
// and works out formulas. The cells are streamed here: the library tells a cell's
// type and style only once the whole sheet is a tree in memory, some forty times
// the size of the file, and it refuses a sheet whose name is long.
type workbook struct {
	file     *excelize.File
	parts    map[string]*zip.File // by name in lower case
	from1904 bool
	styles   map[int]style
	strings  []string
}

func readWorkbook(data []byte) (grids []*Grid, err error) {
	defer damaged(&err)
	w := &workbook{styles: map[int]style{}}
	w.parts, err = unzip(data)
	if err != nil {
		return nil, err
	}
	if content := w.parts["content.xml"]; content != nil {
		return readOpenDocument(content)
	}
	// With both limits equal nothing goes to temporary files, so there is nothing to close.
	w.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes,
	})
	if err != nil {
		return nil, errDamaged(err)
	}
	properties, err := w.file.GetWorkbookProps()
	if err != nil {
		return nil, errDamaged(err)
	}
	w.from1904 = properties.Date1904 != nil && *properties.Date1904
	return w.sheets()
}

func (w *workbook) sheets() (grids []*Grid, err error) {
	sheets, shared, err := w.related()
	if err == nil && shared != nil {
		err = w.readStrings(shared)
	}
	if err != nil {
		return nil, err
	}
	for _, listed := range w.file.WorkBook.Sheets.Sheet {
		part := sheets[listed.ID]
		if part == nil {
			continue // a chart
		}
		g := &Grid{Sheet: listed.Name, Hidden: listed.State != "" && listed.State != "visible"}
		if err := w.readSheet(part, g); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", message.Quote(g.Sheet), err)
		}
		grids = append(grids, g)
		delete(sheets, listed.ID) // so that a damaged list cannot have it read again and again
	}
	if len(grids) == 0 {
		return nil, errNoSheet
	}
	return grids, nil
}

var errNoSheet = errors.New("is a zip file with no worksheet in it; save the table as .xlsx or CSV")

// related finds the worksheets, by the ids that the workbook knows them by, and the shared strings.
func (w *workbook) related() (sheets map[string]*zip.File, shared *zip.File, err error) {
	var book string
	err = w.relations("", func(_, kind, target string) {
		if kind == "officeDocument" {
			book = target
		}
	})
	if err != nil || book == "" {
		return nil, nil, err
	}
	sheets = map[string]*zip.File{}
	err = w.relations(book, func(id, kind, target string) {
		switch kind {
		case "worksheet":
			sheets[id] = w.parts[target]
			delete(w.parts, target)
		case "sharedStrings":
			shared = w.parts[target]
		}
	})
	return sheets, shared, err
}

func (w *workbook) relations(of string, visit func(id, kind, target string)) error {
	folder, name := path.Split(of)
	part := w.parts[folder+"_rels/"+name+".rels"]
	if part == nil {
		return nil
	}
	return scan(part, func(token xml.Token) error {
		if e, is := token.(xml.StartElement); is && e.Name.Local == "Relationship" {
			target := partName(attribute(e, "Target"))
			if !strings.HasPrefix(attribute(e, "Target"), "/") {
				target = path.Join(folder, target)
			}
			visit(attribute(e, "Id"), path.Base(attribute(e, "Type")), target)
		}
		return nil
	})
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

func unzip(data []byte) (map[string]*zip.File, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamaged(err)
	}
	parts := map[string]*zip.File{}
	room := uint64(maxUnzippedBytes)
	for _, part := range archive.File {
		switch {
		case part.Name == "xl/workbook.bin", strings.HasSuffix(part.Name, ".iwa"):
			return nil, errors.New("is an .xlsb or Numbers workbook; save it as .xlsx or CSV")
		case part.UncompressedSize64 > room: // reading a part fails beyond the size that it claims
			return nil, fmt.Errorf("is over the limit of %d MiB unpacked", maxUnzippedBytes>>20)
		}
		room -= part.UncompressedSize64
		parts[partName(part.Name)] = part
	}
	return parts, nil
}

// scan visits each token of a part, which is valid only during the visit.
func scan(part *zip.File, visit func(xml.Token) error) error {
	content, err := part.Open()
	if err != nil {
		return errDamaged(err)
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if named := encodingNamed(name); named != nil {
			return named.NewDecoder().Reader(input), nil
		}
		return nil, errors.New("its encoding is not known")
	}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errDamaged(err)
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func errDamaged(cause error) error {
	return fmt.Errorf("is not a sound .xlsx or .ods workbook: %w", cause)
}

// damaged turns a panic of the workbook library, which trusts its input, into an error.
func damaged(err *error) {
	if cause := recover(); cause != nil {
		*err = errDamaged(fmt.Errorf("%v", cause))
	}
}
