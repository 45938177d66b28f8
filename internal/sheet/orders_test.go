package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

const ab = "A:1250.5×4 B:800×12"

func TestOrdinaryFilesReadAlike(t *testing.T) {
	files := map[string]string{
		"commas":                 "id,width,qty\nA,1250.5,4\nB,800,12\n",
		"semicolons":             "id;width;qty\r\nA;1250,5;4\r\nB;800;12",
		"tabs":                   "id\twidth\tqty\nA\t1,250.5\t4\nB\t800\t12\n",
		"old Mac lines":          "id,width,qty\rA,1250.5,4\rB,800,12\r",
		"separator line":         "sep=;\nid;width;qty\nA;1.250,50;4\nB;800,00;12\n",
		"drawn list":             "-----------\n| Order | Width | Qty |\n|---|---|---|\n| A | 1 250,5 | 4 |\n| B | 800 | 12 |\n-----------\n",
		"quoted":                 "\"id\", \"width\", \"qty\"\n\"A\", \"1250,5\", \"4\"\n\"B\",\"800\",\"12\"\n",
		"Swiss":                  "Auftrag;Breite;Menge\nA;1’250.5;4\nB;800;12\n",
		"narrow spaces":          "Commande;Laize;Qté\nA;1\u202f250,5;4\nB\u00a0;\u200b800;12\n",
		"synonyms":               "ORDER NO., Size , No. of Reels\nA,1250.5,4\nB,800,12\n",
		"run together":           "OrderID,RollWidthMM,ORDERQTY\nA,1250.5,4\nB,800,12\n",
		"snake case":             "order_id,width_mm,num_rolls\nA,1250.5,4.0\nB,800,12.00\n",
		"float noise":            "id,width,qty\nA,1250.5000000000002,3.9999999999999996\nB,8E+02,12\n",
		"units in cells":         "id,width,qty\nA,125.05 cm,4 rolls\nB,800mm,12x\n",
		"Excel's guards":         "id,width,qty\n=\"A\",'1250.5,4\nB,800,12\n",
		"titles":                 "Open orders, PM2\nWidth: 5600;;\n\n,,\nid,width,qty\n\nA,1250.5,4\n,,\nB,800,12\n\nPage 1 of 1\n",
		"title like a header":    "Width,5600,Rolls,16\nid,width,qty\nA,1250.5,4\nB,800,12\n",
		"spare rows":             "id,width,qty\nA,1250.5,4\nB,800,12\n,,0\n-,0,0.00\n",
		"a unit that is a works": "id,width,qty,unit\nA,1250.5,4,PM1\nB,800,12,PM2\n",
		"indented":               ",,,\n,id,width,qty\n,A,1250.5,4\n,B,800,12\n",
		"trailing separators":    "id,width,qty\nA,1250.5,4,\nB,800,12,,\n",
		"total":                  "id,width,qty\nA,1250.5,4\nB,800,12\nTotal,,16\n",
		"total of every column":  "id,width,qty\nA,1250.5,4\nB,800,12\nGrand total:,2050.5,16\n",
		"total without a label":  "id,width,qty\nA,1250.5,4\nB,800,12\n,,16\n",
		"total under the width":  "width,qty,id\n1250.5,4,A\n800,12,B\nSumme,16,\n",
		"subtotals":              "id,width,qty\nKraft\nA,1250.5,4\nKraft Total,,4\nid,width,qty\nB,800,12\nLiner Total,,12\nAverage,1025.25,8\n",
		"footer":                 "id,width,qty\nA,1250.5,4\nB,800,12\n\nPrinted,by,planning\n2 rows\n",
		"row of units":           "id,width,qty\n,cm,rolls\nA,125.05,4\nB,80,12\n",
		"dashes among the units": "id,width,qty\n-,mm,-\nA,1250.5,4\nB,800,12\n",
		"header on two lines":    "id,\"Width\n(mm)\",\"Quantity\nordered\"\nA,1250.5,4\nB,800,12\n",
		"band above the header":  "Order,Product,,\nid,width,qty,note\nA,1250.5,4,\nB,800,12,\"two\nlines\"\n",
		"lookalike columns":      "Order,Core width,Width,Total width,Qty shipped,Qty,Ship to\nA,76,1250.5,5002,1,4,X\nB,76,800,9600,0,12,Y\n",
		"width in two units":     "id,Width (mm),Width (in),qty\nA,1250.5,49.23,4\nB,800,31.5,12\n",
		"rolls beside metres":    "id,width,Qty (m),Rolls\nA,1250.5,8000,4\nB,800,24000,12\n",
		"quotes inside a name":   "id,width,qty,note\nA,1250.5,4,\"Best\" Paper\nB,800,12,3\" core\n",
	}
	for name, file := range files {
		run(t, []example{{name: name, file: file, want: ab, flags: with("stock 5600mm")}})
	}
}

func TestEncodings(t *testing.T) {
	file := func(id string) string { return "id;width;qty\r\n" + id + ";800;2\r\n" }
	var examples []example
	for id, encodings := range map[string][]encoding.Encoding{
		"Müller": {
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, charmap.CodePage850,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		},
		"Société d’été €": {charmap.Windows1252},
		"Größe Å":         {charmap.Windows1252},
		"Łódź":            {charmap.Windows1250},
		"纸业有限公司":          {simplifiedchinese.GBK},
		"製紙カンパニー":         {japanese.ShiftJIS},
		"한국제지":            {korean.EUCKR},
		"Бумага":          {charmap.Windows1251},
	} {
		for _, e := range encodings {
			examples = append(examples, example{name: fmt.Sprint(id, " ", e), file: encode(t, e, file(id)), want: id + ":800×2"})
		}
	}
	run(t, append(examples,
		example{name: "the guess is told", file: file("M\xfcller"), want: "Müller:800×2", note: `read as windows-1252, which gives "Müller"`},
		example{name: "stray byte", file: file("Müller Caf\xe9"), want: "Müller Café:800×2", note: "stray bytes"},
		example{name: "Korean header", file: encode(t, korean.EUCKR, "폭,수량\n800,2\n"), want: "1:800×2"},
		example{name: "named", file: file("\xe8"), flags: with("encoding 1250"), want: "č:800×2"},
		example{name: "unknown name", file: file("A"), flags: with("encoding klingon"), want: "error: --encoding"},
		example{name: "Cyrillic header", file: encode(t, charmap.Windows1251, "Ширина, мм;Кол-во\n800;2\n"), want: "1:800×2"},
	))
}

func TestNumbers(t *testing.T) {
	run(t, []example{
		{name: "1,250 alone", file: "width;qty\n1,250;4\n", want: `error: line 2, cell A2 (width) = "1,250"…1250 or 1.25…--decimal point`},
		{name: "1.250 alone", file: "width,qty\n1.250,4\n", want: "error: cell A2…--decimal"},
		{name: "by the flag", file: "width;qty\n1,250;4\n", flags: with("decimal point"), want: "1:1250×4"},
		{name: "against the flag", file: "width;qty\n85,5;4\n", flags: with("decimal point"), want: "error: cell A2…--decimal"},
		{name: "by its column", file: "width;qty\n1.250;4\n85,5;1\n", want: "1:1250×4 2:85.5×1", note: `cell A3, "85,5" shows a decimal comma`},
		{name: "by another column", file: "width;qty;price\n1,250;4;10.50\n", want: "1:1250×4$10.5"},
		{name: "not by a line number", file: "item;width;qty\n10.1;1.250;4\n", want: "error: --decimal"},
		{name: "not by a column at odds", file: "width;qty\n1.250;4\n85,5;1\n90.5;1\n", want: "error: cell A2"},
		{name: "a count is whole", file: "width;qty\n800;1.250\n", want: "1:800×1250"},
		{name: "5,000 may be five", file: "width;qty\n800;5,000\n", want: "error: cell B2…5000 or 5"},
		{name: "eighths in decimals", file: "width\tqty\n15.375\t4\n", flags: with("stock 100"), want: "1:15.375×4"},
		{name: "metres", file: "Width (m);qty\n1,250;4\n", want: "1:1250×4", note: "5600, is read in mm"},
		{
			name: "fractions",
			file: "width,qty\n15 3/8,1\n15-3/8\",2\n15⅜,3\n7/8 in,4\n12,5\n", flags: with("stock 100"),
			want: "in 1:15.375×1 2:15.375×2 3:15.375×3 4:0.875×4 5:12×5",
		},
		{
			name: "fraction on a metric machine",
			file: "width,qty\n15 3/8,1\n", flags: with("stock 2500mm"),
			want: "error: looks like inches…--unit",
		},
		{name: "inches on a metric machine", file: "width,qty\n15 3/8,1\n", flags: with("stock 2500mm", "unit in"), want: "1:390.525×1"},
		{name: "unit of the header", file: "Width [in],qty\n20,1\n", flags: with("stock 100"), want: "in 1:20×1"},
		{
			name: "unit of the row",
			file: "width,unit,qty\n20,in,1\n50,cm,1\n1.2,m,1\n", flags: with("stock 2500mm"),
			want: "1:508×1 2:500×1 3:1200×1",
		},
		{name: "money", file: "width;qty;Price (€);Discount %\n800;1;1.234,50 €;10\n900;1;12,-;\n", want: "1:800×1$1234.5-123.45 2:900×1$12"},
		{name: "unquoted decimal comma", file: "id,width,qty\nA,85,5,4\n", want: "error: line 2…beyond the header"},
		{name: "the same before an empty column", file: "id,width,qty,note\nA,85,5,4,\nB,90,2,\n", want: "error: line 2…beyond the header"},
		{
			name: "all faults together",
			file: "id,width,qty\nA,12O0,1\nB,,2\nC,800,\nD,800,2.5\nE,-5,1\nF,1250x800,1\nG,0,1\nH,1e999,1\nI,03/04,1\n" +
				"J,800,(5)\nK,800,5-\n",
			want: `error: 11 faults…B2 (width) = "12O0": is not a number…B3 (width): is empty…C4…whole number…negative…B7…above 0…B9…B10…C11…C12`,
		},
	})
}

func TestColumns(t *testing.T) {
	run(t, []example{
		{
			name: "notes",
			file: "Remark,Width (mm),Reels\nX,800,2\n",
			want: "1:800×2",
			note: "column B \"Width (mm)\": the width, in mm\ncolumn C \"Reels\": the quantity, in rolls\n" +
				"ignored: A \"Remark\"",
		},
		{
			name: "none fits",
			file: "Title\nPart,Dim,Qty\nA,800,2\n",
			want: `error: no column for the width…line 2 has "Part", "Dim", "Qty"…--column width=NAME`,
		},
		{
			name:  "mapped",
			file:  "Part,Dim (cm),Need\nA,80,2\n",
			flags: with("column width=dim", "column qty=NEED", "column id=Part", "stock 5600mm"),
			want:  "A:800×2",
		},
		{name: "mapped to nothing", file: "width,qty\n800,2\n", flags: with("column width=Dim"), want: "error: no such column"},
		{name: "mapped from nothing", file: "width,qty\n800,2\n", flags: with("column flavour=qty"), want: "error: FIELD is one of"},
		{name: "switched off", file: "width,qty,price\n800,2,ask\n", flags: with("column price="), want: "1:800×2"},
		{name: "no header", file: "Orders\n800,2\n900,3\n", flags: with("column width=A", "column min=B"), want: "1:800×2 2:900×3"},
		{name: "letters with a header", file: "x,y\n800,2\n", flags: with("column width=A", "column min=B"), want: "1:800×2"},
		{
			name: "two widths",
			file: "Width,Slit width,Qty\n5600,800,2\n",
			want: `error: both column A "Width" and column B…--column width="Slit width"`,
		},
		{name: "ordered and open", file: "Width,Order qty,Open qty\n800,5,2\n", want: "error: --column min="},
		{name: "ID beside OD", file: "ID,OD,Width,Rolls\n3.25,24,800,2\n", want: "1:800×2", note: "core's inner diameter"},
		{name: "ID of core sizes", file: "Job,ID,Width,Rolls\nJ1,76,800,2\nJ2,152,900,1\n", want: "J1:800×2{ID 76} J2:900×1{ID 152}"},
		{name: "ID that is one", file: "ID,Width,Rolls\n1001,800,2\n3,900,1\n", want: "1001:800×2 3:900×1"},
		{
			name: "repeated ids",
			file: "Order,Width,Rolls\n7,800,2\n7,900,1\n7/1,500,1\n",
			want: "7/2:800×2 7/3:900×1 7/1:500×1", note: "several rows",
		},
		{name: "order lines", file: "Order,Line,Width,Rolls\n7,10,800,2\n7,20,900,1\n", want: "7/10:800×2 7/20:900×1"},
		{name: "stacked header", file: "Order,Width,Quantity,\n,mm,min,max\nA,800,2,3\n", want: "A:800×2..3"},
		{name: "max below min", file: "width,min,max\n800,3,2\n", want: "error: cell C2…needs 3"},
	})
}

func TestRows(t *testing.T) {
	run(t, []example{
		{name: "a customer called Total", file: "id,width,qty\nA,800,2\nTotal Packaging,800,2\n", want: "A:800×2 Total Packaging:800×2"},
		{name: "an order called Total", file: "id,width,qty\nTotal,900,5\nA,800,2\n", want: "Total:900×5 A:800×2", note: "read as an order"},
		{name: "a missing width is no total", file: "id,width,qty\nA,800,2\nB,900,3\nC,,5\n", want: "error: B4"},
		{
			name: "a sum by chance",
			file: "width,qty\n100,2\n200,3\n300,5\n",
			want: "1:100×2 2:200×3 3:300×5", note: "line 4 is read as an order, though it may be a total",
		},
		{name: "skipped rows are told", file: "id,width,qty\nA,800,2\nB,,\n", want: "A:800×2", note: `line 3 "B"`},
		{name: "cancelled", file: "width,qty,status\n800,2,Cancelled\n", want: "1:800×2", note: `line 2 (marked "Cancelled")`},
		{name: "another separator", file: "id,width,qty\nA,800,2\nB;900;3\n", want: "error: line 3…not split"},
		{name: "second table", file: "width,qty\n800,2\n\nqty,width\n3,900\n", want: "error: line 4…second table"},
		{name: "second table in inches", file: "width,qty\n800,2\n\nwidth (in),qty\n30,3\n", want: "error: line 4…second table"},
		{name: "unclosed quote", file: "id,width,qty\n\"A,800,2\nB,900,3\n", want: "error: line 2…quotation mark"},
		{name: "no rows", file: "id,width,qty\n", want: "error: no orders"},
		{name: "empty", file: " \n", want: "error: is empty"},
		{name: "binary", file: "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", want: "error: binary"},
		{name: "old workbook", file: "\xD0\xCF\x11\xE0\xA1\xB1", want: "error: save it as .xlsx"},
		{name: "too many", file: "width,qty\n" + strings.Repeat("800,1\n", 2001), want: "error: 2,000 orders"},
		{name: "too many pieces", file: "width,qty\n800,6000000\n900,6000000\n", want: "error: 10 million pieces"},
		{name: "escapes stay out of the terminal", file: "width,qty,\x1b[2J\n8\x1b[0m,1,\n", want: `error: "8\x1b[0m"`, note: `"\x1b[2J"`},
	})
}

func TestWeightsAndTolerance(t *testing.T) {
	web := with("length 5000", "grammage 80") // a roll of 1000 mm weighs 400 kg
	run(t, []example{
		{name: "rounded up and down", file: "width,min_kg,max_kg\n1000,801,1999\n1000,800,\n", flags: web, want: "1:1000×3..4 2:1000×2"},
		{name: "tonnes", file: "width;Quantity (t)\n1000;1,2\n", flags: web, want: "1:1000×3", note: "in tonnes"},
		{name: "pounds", file: "width,Weight lbs\n1000,1700\n", flags: web, want: "1:1000×2"},
		{name: "unit of the row", file: "width,qty,UoM\n1000,1200,KG\n1000,2,TO\n1000,7,ROL\n", flags: web, want: "1:1000×3 2:1000×5 3:1000×7"},
		{name: "price by the row's unit", file: "width,qty,UoM,price\n1000,2,t,900\n", flags: web, want: "1:1000×5$360"},
		{name: "metres are no rolls", file: "width,qty,UoM\n1000,5000,M\n", want: "error: is in m"},
		{name: "no web", file: "width,kg\n1000,800\n", want: "error: cell B2…--length and --grammage"},
		{name: "web in columns", file: "width,kg,GSM,Length\n1000,800,80,5000\n1000,800,40,5000\n", want: "1:1000×2{GSM 80} 2:1000×4{GSM 40}"},
		{
			name: "the count wins",
			file: "width,rolls,weight\n1000,3,2000\n1000,3,1250\n1000,,800\n", flags: web,
			want: "1:1000×3 2:1000×3 3:1000×2",
			note: "line 2: 3 rolls weigh 1200 kg, not 2000 kg; the count wins",
		},
		{name: "weight unused", file: "width,rolls,weight\n1000,3,heavy\n", want: "1:1000×3", note: "ignored, as the count is given"},
		{
			name: "weight of one roll",
			file: "width,Roll weight (kg),kg/roll\n1000,400,400\n", flags: web,
			want: "error: no column for the quantity",
		},
		{name: "no whole roll", file: "width,min kg,max kg\n1000,500,700\n", flags: web, want: "error: allows 1 whole rolls"},
		{name: "price per tonne", file: "width,rolls,Price (EUR/t)\n1000,3,900\n", flags: web, want: "1:1000×3$360"},
		{name: "price per area", file: "width,rolls,Price/m²\n1000,3,0.2\n", want: "1:1000×3", note: "not the price of a roll"},
		{
			name: "tolerance",
			file: "width,qty,max\n800,40,\n800,19,\n800,40,41\n", flags: with("tolerance 5%"),
			want: "1:800×40..42 2:800×19 3:800×40..41",
		},
		{name: "tolerance of a weight", file: "width,kg\n1000,8100\n", flags: append(web, "tolerance 10"), want: "1:1000×21..22"},
		{
			name: "tolerance of a row",
			file: "width,qty,tolerance\n800,40,±10%\n800,40,+5/-0 %\n800,40,\n800,40,-5%/+20%\n",
			want: "1:800×40..44≥36!1131 2:800×40..42 3:800×40 4:800×40..48≥38!1131",
		},
		{name: "0.05 in a cell", file: "width,qty,tolerance\n800,40,0.05\n", want: "error: 0.05 % or 5 %"},
		{name: "0.05 in the flag", file: "width,qty\n800,40\n", flags: with("tolerance 0.05"), want: "error: 0.05% or 5%"},
	})
}

func TestDueDates(t *testing.T) {
	const machine = `machine.json {"stock": [{"width": 5600}], "schedule": {"start": "2026-03-01T06:00:00+01:00", "minutes_per_roll": 10}}`
	due := func(name, cells, want string, flags ...string) example {
		file := "width;qty;due\n800;1;" + strings.ReplaceAll(cells, "\n", "\n800;1;") + "\n"
		if !strings.HasPrefix(want, "error") {
			var orders []string
			for i, moment := range strings.Fields(want) {
				orders = append(orders, strings.TrimSuffix(fmt.Sprintf("%d:800×1@%s", i+1, moment), "@none"))
			}
			want = strings.Join(orders, " ")
		}
		return example{name: name, file: file, want: want, flags: append(flags, machine)}
	}
	const (
		april3 = "2026-04-03T23:59:00+01:00"
		march4 = "2026-03-04T23:59:00+01:00"
	)
	examples := []example{
		due("either way", "03/04/2026", `error: cell C2 (due) = "03/04/2026"…3 April 2026 or 4 March 2026…--dates dmy`),
		due("either way, no year", "03/04", "error: --dates"),
		due("by the flag", "03/04", march4, "dates mdy"),
		due("against the flag", "13/04/2026", "error: order of the others", "dates mdy"),
		due("by a later row", "03/04/26\n\n3/25/26", march4+" none 2026-03-25T23:59:00+01:00"),
		due("at odds", "13/04/2026\n04/13/2026", "error: C3"),
		due("the same both ways", "04/04/2026", "2026-04-04T23:59:00+01:00"),
		due("afternoon", "2026-04-03 2:30 PM\n46115.604166666664\n3 Apr 2026, 14:30:00", strings.Repeat("2026-04-03T14:30:00+01:00 ", 3)),
		due("own offset", "2026-04-03T00:00:00-05:00\n2026-04-03T10:00:00.5Z", "2026-04-03T00:00:00-05:00 2026-04-03T10:00:00Z"),
		due("no date", "00.00.0000\nn/a", "none none"),
		due("no such day", "2026-02-30\nASAP\n12", "error: 3 faults"),
		{name: "no schedule", file: "width,qty,due\n800,1,03/04\n", want: "1:800×1", note: "the machine has no schedule"},
	}
	for _, form := range []string{"2026-04-03", "2026/4/3", "20260403", "46115", "03.04.2026", "3.4.26", "3-Apr-26",
		"Friday, April 3rd, 2026", "2026-04-03 00:00:00"} {
		examples = append(examples, due(form, form, april3))
	}
	run(t, examples)
}

func TestGroups(t *testing.T) {
	const file = "id,Grade,Thickness (µm),width,qty\nA,PET,12,800,1\nB,BOPP,20,900,2\nC,pet,12.0,700,3\nD,PET,23,600,4\n"
	run(t, []example{
		{
			name: "two columns",
			file: file, flags: with("group-by grade", "group-by thickness"),
			want: "[orders-PET-12] A:800×1 C:700×3 [orders-BOPP-20] B:900×2 [orders-PET-23] D:600×4",
		},
		{
			name: "in one batch", file: file, note: `differ in column B "Grade" ("PET", "BOPP") never share`,
			want: "A:800×1{PET, Thickness 12} B:900×2{BOPP, Thickness 20} C:700×3{PET, Thickness 12} D:600×4{PET, Thickness 23}",
		},
		{name: "no such column", file: file, flags: with("group-by colour"), want: `error: --group-by "colour"…"Grade"`},
		{name: "empty value", file: "grade,width,qty\n,800,1\n", flags: with("group-by grade"), want: "error: cell A2"},
		{
			name: "ids stay apart",
			file: "a,b,width,qty\nx-y,z,800,1\nx,y-z,900,1\n", flags: with("group-by a", "group-by b"),
			want: "[orders-x-y-z] line 2:800×1 [orders-x-y-z-2] line 3:900×1",
		},
	})
	labels := read(file, "group-by Grade", "group-by thickness").batches[1].Labels
	if got := fmt.Sprint(labels); got != "map[grade:BOPP thickness:20]" {
		t.Errorf("labels: %s", got)
	}
}
