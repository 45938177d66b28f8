package sheet_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

type cells = []any

type page struct {
	name string
	rows []cells
}

// workbook returns an .xlsx file of these sheets, after edit has had its turn.
func workbook(t testing.TB, edit func(*excelize.File) error, pages ...page) string {
	t.Helper()
	book := excelize.NewFile()
	err := book.SetSheetName("Sheet1", pages[0].name)
	for _, p := range pages {
		_, sheetErr := book.NewSheet(p.name)
		err = errors.Join(err, sheetErr)
		for i, row := range p.rows {
			err = errors.Join(err, book.SetSheetRow(p.name, fmt.Sprintf("A%d", i+1), &row))
		}
	}
	if edit != nil {
		err = errors.Join(err, edit(book))
	}
	var data bytes.Buffer
	if err := errors.Join(err, book.Write(&data), book.Close()); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func formatted(formats map[string]string) func(*excelize.File) error {
	return func(book *excelize.File) (err error) {
		for name, format := range formats {
			style, styleErr := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			err = errors.Join(err, styleErr, book.SetCellStyle("S", name, name, style))
		}
		return err
	}
}

func TestWorkbooks(t *testing.T) {
	head := cells{"id", "width", "qty"}
	orders := []cells{head, {"A", 1250.5000000000002, 4}, {"B", "800", 12}}
	one := func(edit func(*excelize.File) error, rows ...cells) string { return workbook(t, edit, page{"S", rows}) }
	schedule := "machine stock: [{width: 5600}]\nschedule: {start: 2026-03-01T06:00:00Z, minutes_per_roll: 1}"
	run(t, []example{
		{name: "plain", file: one(nil, orders...), want: ab},
		{name: "a number is never in doubt", file: one(nil, head, cells{"A", 1.125, 4}), flags: with("decimal comma"), want: "A:1.125×4"},
		{name: "text may be", file: one(nil, head, cells{"A", "1,125", 4}, cells{"B", 80.5, 1}), want: "error: cell S!B2 (width)…--decimal"},
		{
			name: "formats", flags: with("stock 5600mm"), want: "00042:508×40..42 2026-06-01:1250.4×1",
			file: one(formatted(map[string]string{"A2": "00000", "B2": `# ?/?\"`, "D2": "0%", "A3": "dd/mm/yyyy", "B3": `#,##0 "mm"`}),
				cells{"id", "width", "qty", "tolerance"}, cells{42, 20, 40, 0.05}, cells{46174, 1250.4, 1}),
		},
		{
			name: "a width that became a date",
			file: one(formatted(map[string]string{"B2": "d-mmm"}), head, cells{"A", 46089, 1}),
			want: "error: S!B2…is a date",
		},
		{name: "true is no quantity", file: one(nil, head, cells{"A", 800, true}), want: "error: S!C2"},
		{
			name: "dates", flags: with(schedule), want: "1:800×1@2026-04-03T14:30:00Z 2:800×1@2026-04-03T23:59:00Z",
			file: one(nil, cells{"width", "qty", "due"}, cells{800, 1, time.Date(2026, 4, 3, 14, 30, 0, 0, time.UTC)}, cells{800, 1, 46115}),
		},
		{
			name: "dates from 1904", flags: with(schedule), want: "1:800×1@2026-04-03T23:59:00Z",
			file: one(func(b *excelize.File) error {
				return errors.Join(b.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}),
					formatted(map[string]string{"C2": "m/d/yy"})(b))
			}, cells{"width", "qty", "due"}, cells{800, 1, 46115 - 1462}),
		},
		{
			name: "formulas without values", want: ab, note: "as a total",
			file: one(func(b *excelize.File) error {
				return errors.Join(b.SetCellFormula("S", "C3", "C2*3"), b.SetCellFormula("S", "C4", "SUM(C2:C3)"))
			}, head, orders[1], cells{"B", 800}, cells{"Total"}),
		},
		{
			name: "merged grade", flags: with("group-by grade"), want: "[orders-K] row 2:800×1 row 3:900×2 [orders-L] row 4:700×3",
			file: one(func(b *excelize.File) error { return b.MergeCell("S", "A2", "A3") },
				cells{"grade", "width", "qty"}, cells{"K", 800, 1}, cells{nil, 900, 2}, cells{"L", 700, 3}),
		},
		{
			name: "merged quantity",
			file: one(func(b *excelize.File) error { return b.MergeCell("S", "C2", "C3") }, orders...),
			want: "error: S!C3…merged",
		},
		{
			name: "merged header", want: "A:800×2..3",
			file: one(func(b *excelize.File) error {
				return errors.Join(b.MergeCell("S", "A1", "A2"), b.MergeCell("S", "B1", "B2"), b.MergeCell("S", "C1", "D1"))
			}, cells{"Order", "Width", "Rolls"}, cells{nil, nil, "min", "max"}, cells{"A", 800, 2, 3}),
		},
		{
			name: "hidden row",
			file: one(func(b *excelize.File) error { return b.SetRowVisible("S", 3, false) }, orders...),
			want: ab, note: "row 3 (hidden)",
		},
		{
			name: "after a cover sheet",
			file: workbook(t, nil, page{"Read me", []cells{{"Week 23"}}}, page{"Data", orders}),
			want: ab, note: `sheet "Data"`,
		},
		{name: "two weeks", file: workbook(t, nil, page{"22", orders[:2]}, page{"23", orders}), want: `error: "22", "23"…--sheet`},
		{name: "one of them", file: workbook(t, nil, page{"22", orders[:2]}, page{"23", orders}), flags: with("sheet 23"), want: ab},
		{name: "neither", file: one(nil, orders...), flags: with("sheet 24"), want: `error: no sheet "24", only "S"`},
		{name: "cut short", file: one(nil, orders...)[:900], want: "error: not a sound .xlsx"},
		{name: "another kind", file: archive(t, "xl/workbook.bin", 1), want: "error: .xlsb"},
		{name: "too large unpacked", file: archive(t, "xl/worksheets/sheet1.xml", 101<<20), want: "error: 100 MiB unpacked"},
	})
}

// rewritten returns a workbook whose part of this name has been edited.
func rewritten(t *testing.T, book, name string, edit func(string) string) string {
	t.Helper()
	parts := map[string]string{}
	reader, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range reader.File {
		content, err := fs.ReadFile(reader, part.Name)
		if err != nil {
			t.Fatal(err)
		}
		parts[part.Name] = string(content)
	}
	parts[name] = edit(parts[name])
	return zipped(t, parts)
}

func zipped(t *testing.T, parts map[string]string) string {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	for name, content := range parts {
		entry, err := writer.Create(name)
		if err == nil {
			_, err = entry.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func withCells(t *testing.T, rows string) string {
	t.Helper()
	return rewritten(t, workbook(t, nil, page{"S", []cells{{"width"}}}), "xl/worksheets/sheet1.xml", func(string) string {
		return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	})
}

func TestWorkbooksOfOtherPrograms(t *testing.T) {
	longName := func(book string) string {
		return strings.Replace(book, `"S"`, `"Open orders of week 12, as the sales desk had them"`, 1)
	}
	run(t, []example{
		{
			name: "a long name",
			want: "1:800×2",
			file: rewritten(t, workbook(t, nil, page{"S", []cells{{"width", "qty"}, {800, 2}}}), "xl/workbook.xml", longName),
		},
		{name: "cells without names, and text in runs", want: "A B:800×2", file: withCells(t, `
			<row><c t="s"><v>0</v></c><c t="inlineStr"><is><r><t>Q</t></r><r><t>ty</t></r><rPh><t>x</t></rPh></is></c>
				<c t="str"><f>"id"</f><v>id</v></c></row>
			<row><c><v>800</v></c><c><v>2</v></c><c t="inlineStr"><is><t>A_x000A_B</t></is></c></row>`)},
		{name: "a text that is not there", want: "error: not a sound .xlsx", file: withCells(t, `<row><c t="s"><v>7</v></c></row>`)},
		{name: "few cells, far apart", want: "error: million cells", file: withCells(t, strings.Repeat(`<row><c r="XFD1"/></row>`, 1000))},
	})
}

func TestOpenDocument(t *testing.T) {
	document := func(rows string) string {
		return zipped(t, map[string]string{"content.xml": `<office:document-content><table:table table:name="S">` + rows +
			`</table:table></office:document-content>`})
	}
	text := func(text string) string { return `<table:table-cell><text:p>` + text + `</text:p></table:table-cell>` }
	typed := func(attributes, shown string) string {
		return `<table:table-cell ` + attributes + `><text:p>` + shown + `</text:p></table:table-cell>`
	}
	row := func(repeats int, cells ...string) string {
		return fmt.Sprintf(`<table:table-row table:number-rows-repeated="%d">%s</table:table-row>`, repeats, strings.Join(cells, ""))
	}
	head := row(1, text("Order"), text("Width<office:annotation><text:p>as slit</text:p></office:annotation>"), text("Qty"),
		text("Tolerance"), text("Due"))
	run(t, []example{
		{
			name: "typed cells", want: "007:1250×40..42@2026-04-03T14:30:00Z",
			flags: with("stock 5600mm", "start 2026-03-01T06:00:00Z", "minutes-per-roll 1"),
			file: document(head +
				row(1, typed(`office:value-type="float" office:value="7"`, "007"),
					typed(`office:value-type="float" office:value="1.25"`, "1,250 m"),
					typed(`office:value-type="float" office:value="40"`, "40"), typed(`office:value-type="percentage" office:value="0.05"`, "5 %"),
					typed(`office:value-type="date" office:date-value="2026-04-03T14:30:00"`, "03.04.26")) +
				row(1_000_000, `<table:table-cell table:number-columns-repeated="16384"/>`)),
		},
		{
			name: "repeats", want: "error: cell S!C5…cell S!C6",
			file: document(head + row(3) + row(2, typed(`office:value-type="float" office:value="2.5" table:number-columns-repeated="3"`, "2.5"))),
		},
		{name: "too many", want: "error: million cells", file: document(row(1_000_000, typed(`table:number-columns-repeated="100"`, "x")))},
	})
}

// archive returns a zip file with one entry that claims this size.
func archive(t *testing.T, name string, size uint64) string {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestMachineInTheWorkbook(t *testing.T) {
	file := workbook(t, nil,
		page{"Stock PM2", []cells{{"Jumbos in store"}, {"Name", "Width (mm)", "Qty", "Cost"}, {"wide", 2200, 6, 1900.5},
			{"narrow", 1900, nil, 1600}}},
		page{"Orders", []cells{{"Width (cm)", "kg"}, {100, 800}}},
		page{"Settings", []cells{{"Kerf", 2}, {"Length (m)", 5000}, {"Grammage", "80 g/m²"}, {"Currency", "EUR"}, {"min run", 2}}},
	)
	r := read(file, "no-stock yes")
	example{want: "1:1000×2"}.check(t, r.String(), r.notes)
	example{
		want: "{unit:mm,currency:EUR,stock:[{id:wide,width:2200,max_used:2200,cost:1900.5,available:6},{id:narrow," +
			"width:1900,max_used:1900,cost:1600}]," +
			"kerf:2,min_run:2,web:{length_m:5000,grammage_gsm:80}}",
		note: "cell Settings!B1: the machine's kerf",
	}.check(t, machineOf(r), r.notes)
}
