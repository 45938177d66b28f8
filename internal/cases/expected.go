package cases

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deckle/deckle/trim"
)

// readExpected returns nothing if there is no such file.
func readExpected(path string) (map[string]Known, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return map[string]Known{}, nil
	}
	if err != nil {
		return nil, err
	}
	known, err := parseExpected(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return known, nil
}

// parseExpected takes the first separator with which it finds the header.
func parseExpected(data []byte) (map[string]Known, error) {
	text, _, err := transform.String(unicode.BOMOverride(unicode.UTF8.NewDecoder()), string(data))
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for _, separator := range ",;\t|" {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma = separator
		reader.FieldsPerRecord = -1
		reader.LazyQuotes = true
		rows, err := reader.ReadAll()
		if err != nil {
			return nil, err
		}
		if top := slices.IndexFunc(rows, isHeader); top >= 0 {
			return readRows(rows[top], rows[top+1:], separator == ';')
		}
	}
	return nil, errors.New(`no line names the columns "case" and "profit"`)
}

func isHeader(row []string) bool { return column(row, "case") >= 0 && column(row, "profit") >= 0 }

func column(header []string, name string) int {
	return slices.IndexFunc(header, func(title string) bool { return strings.EqualFold(strings.TrimSpace(title), name) })
}

func readRows(header []string, rows [][]string, decimalComma bool) (map[string]Known, error) {
	known := map[string]Known{}
	for _, row := range rows {
		cell := func(name string) string {
			if i := column(header, name); i >= 0 && i < len(row) {
				return strings.TrimSpace(row[i])
			}
			return ""
		}
		name := cell("case")
		profit := cell("profit")
		if profit == "" {
			continue
		}
		if decimalComma {
			profit = strings.Replace(profit, ",", ".", 1)
		}
		best, err := trim.ParseDecimal(profit)
		if err != nil {
			return nil, fmt.Errorf("case %q: write the profit %q as a plain number, such as -1234.5", name, cell("profit"))
		}
		proven := strings.ToLower(cell("proven"))
		if !slices.Contains([]string{"yes", "true", "no", "false", ""}, proven) {
			return nil, fmt.Errorf("case %q: proven must be yes or no, not %q", name, cell("proven"))
		}
		known[name] = Known{&best, proven == "yes" || proven == "true"}
	}
	return known, nil
}
