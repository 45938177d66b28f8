// Package sheet reads what planners have: order exports in CSV, TSV or XLSX, a
// machine in JSON, YAML or a sheet, and the history of plans made by hand.
//
// A file becomes tables of cells (text.go, csv.go, xlsx.go). A vocabulary finds
// the header among the rows and gives each column its field (heading.go,
// header.go). The cells are then read as numbers and dates, by what the whole
// file shows of its conventions (number.go, marks.go, date.go). Whatever is
// guessed or left out is noted; what could mean two things is refused.
package sheet

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/trim"
)

// File is a file's content and the name that the user knows it by.
type File struct {
	Name string
	Data []byte
}

// Format settles what a table may leave open. Its zero value detects everything.
// Messages call each field by its flag.
type Format struct {
	Encoding string   // such as windows-1250
	Decimal  string   // "point" or "comma"
	Dates    string   // "dmy", "mdy" or "ymd"
	Unit     string   // of the widths that name none
	Sheet    string   // of a workbook
	Columns  []string // "field=header"

	// Note, if set, is told how the file was read. Its text is safe to print.
	Note func(string)
}

// Options say how a table of orders becomes batches.
type Options struct {
	Format
	ID        string            // of the batch, or the stem of each group's
	Machine   *File             // a batch without orders
	Stock     []string          // raw widths, in place of the machine's stock
	Settings  map[string]string // by the name of a flag in SettingFlags
	Tolerance string            // overrun, such as "5%"
	GroupBy   []string          // headers
}

// IsTable reports whether a file is a table, and not a batch in JSON or YAML.
func IsTable(file File) bool { return kindOf(file) == tableFile }

// ReadBatch reads a whole batch in JSON or YAML.
func ReadBatch(file File, format Format) (*trim.Batch, error) {
	document, err := format.document(file)
	if err != nil {
		return nil, file.blame(err)
	}
	batch, err := trim.Decode(document)
	return batch, file.blame(err)
}

type fileKind int

const (
	tableFile fileKind = iota
	jsonFile
	yamlFile
)

// namesTable reports whether a file is a table beyond doubt.
func namesTable(file File) bool {
	return isZip(file.Data) || listed(".csv .tsv .xls .xlsx", strings.ToLower(filepath.Ext(file.Name)))
}

func kindOf(file File) fileKind {
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case namesTable(file):
		return tableFile
	case extension == ".json":
		return jsonFile
	case extension == ".yaml", extension == ".yml":
		return yamlFile
	}
	// The bytes skipped are those of white space and byte-order marks in any Unicode encoding.
	for _, b := range file.Data {
		if b == '{' || b == '[' {
			return jsonFile
		}
		if strings.IndexByte(" \t\r\n\x00\xEF\xBB\xBF\xFE\xFF", b) < 0 {
			break
		}
	}
	return tableFile
}

func (f File) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", f.Name, err)
}

// checked returns the format in its normal spelling.
func (f Format) checked() (Format, error) {
	f.Decimal, f.Dates = strings.ToLower(f.Decimal), strings.ToLower(f.Dates)
	f.Decimal = cmp.Or(map[string]string{".": "point", "dot": "point", ",": "comma"}[f.Decimal], f.Decimal)
	if !slices.Contains([]string{"", "point", "comma"}, f.Decimal) {
		return f, fmt.Errorf("--decimal %s: must be point or comma", quote(f.Decimal))
	}
	if !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, f.Dates) {
		return f, fmt.Errorf("--dates %s: must be dmy, mdy or ymd", quote(f.Dates))
	}
	if f.Unit != "" {
		named := unitNamed(f.Unit)
		if !named.suitsBatch() {
			return f, fmt.Errorf("--unit %s: must be mm, cm, m or in", quote(f.Unit))
		}
		f.Unit = named.name
	}
	return f, nil
}

func (f Format) note(format string, args ...any) {
	if f.Note != nil {
		f.Note(trim.Fault{Cause: fmt.Sprintf(format, args...)}.String())
	}
}

// quote shows a user's text inside a message.
func quote(text string) string {
	const longest = 60
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	if strings.Contains(text, `"`) && strconv.CanBackquote(text) {
		return "'" + text + "'"
	}
	return strconv.Quote(text)
}

// some lists the first few items.
func some(items []string, shown int) string {
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
