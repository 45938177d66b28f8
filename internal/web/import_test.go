package web

import (
	"net/url"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/sheet"
)

func TestTheImportPageNamesItsOwnControls(t *testing.T) {
	for _, c := range []struct {
		file string
		form url.Values
		want string
	}{
		{
			file: "Run,--column\nb1,4\n",
			want: `h.csv: found no column for the trim percentage; line 1 has "Run", "--column". Name it with the menu above its column.`,
		},
		{
			file: "Run,Trim\nb1,4\n", form: url.Values{"column": {"trim_percent=Loss"}},
			want: `h.csv: the correction “Read Loss as the trim percentage”: there is no such column; line 1 has "Run", "Trim"`,
		},
		{
			file: "Run,Trim\nb1,4\n", form: url.Values{"sheet": {"June"}},
			want: "h.csv: is not a workbook, so “Sheet” does not apply",
		},
		{
			file: "Run;Sets;Pattern\nb1;4;133,91\n",
			want: `h.csv, line 2, cell C2 (Pattern), "133,91": could be one width or two, and the file does not settle it; ` +
				"use “Decimal mark” comma for one or “Decimal mark” point for two",
		},
	} {
		page, _ := readFigures(sheet.File{Name: "h.csv", Data: []byte(c.file)}, c.form)
		if !slices.Equal(page.Faults, []string{c.want}) {
			t.Errorf("got  %q\nwant %q", page.Faults, c.want)
		}
	}
}
