package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/sheet"
)

// readHistory gives each entry as "id=5.5%" or "id unit=rolls/stock[count×order|width …]…".
func readHistory(file string) (got, notes string) {
	entries, account, err := sheet.ReadHistory(sheet.File{Name: "history", Data: []byte(file)}, nil)
	notes = strings.Join(account.Lines(), "\n")
	if err != nil {
		return "error: " + err.Error(), notes
	}
	var all []string
	for _, e := range entries {
		text := strings.TrimSpace(e.BatchID+" "+e.Unit) + "="
		if e.Manual.TrimPercent != nil {
			text += e.Manual.TrimPercent.String() + "%"
		}
		for _, p := range e.Manual.Patterns {
			var pieces []string
			for _, piece := range p.Pieces {
				pieces = append(pieces, strings.TrimSuffix(fmt.Sprintf("%d×%s|%s", piece.Count, piece.Order, piece.Width), "|0"))
			}
			text += fmt.Sprintf("%d/%s%s", p.Rolls, p.Stock, pieces)
			if p.Machine != "" {
				text += fmt.Sprintf("+%s^%s", p.Remnant, p.Machine)
			}
		}
		all = append(all, text)
	}
	return strings.Join(all, " "), notes
}

func TestHistory(t *testing.T) {
	const cut = "a=3/360[2×133|133 1×85.5|85.5]"
	examples := []example{
		{name: "percentages", file: "batch_id,trim_percent\na,4.5\nb,0.9\na,4.50\n", want: "a=4.5% b=0.9%"},
		{
			name: "as typed",
			file: "Trim report\n\nBatch;Date;Manual trim (%)\na;1.6.2026;4,5 %\nb;2.6.2026;4,125\nc;;\nAverage;;4,3\n",
			want: "a=4.5% b=4.125%", note: `line 6 "c"`,
		},
		{name: "no sign", file: "batch,trim\na,0.9\nb,4\n", want: "a=0.9% b=4%"},
		{name: "fractions of one", file: "batch,trim\na,0.045\n", want: "error: 0.045 % or 4.5 %"},
		{name: "millimetres are no percentage", file: "batch,Trim (mm)\na,45\n", want: "error: --column trim_percent=NAME"},
		{name: "rolls beside a percentage", file: "batch,rolls,trim %\na,9,4\n", want: "a=4%"},
		{name: "faults", file: "batch,trim %\na,4\na,5\n,3\nb,104\nc,-1\nd,low\n", want: "error: 5 faults…B3…differs from the 4 %…A4…B5…B6…B7"},
		{
			name: "workbook",
			file: workbook(t, formatted(map[string]string{"A2": "yyyy-mm-dd", "B2": "0.0%"}),
				page{"S", []cells{{"Batch", "Trim"}, {46174, 0.055}}}),
			want: "2026-06-01=5.5%",
		},
		{
			name: "orders by name",
			file: "batch,rolls,pattern\na,3,2xP1 + Box 7 + Mix2\n,1,P1 P2\n",
			want: "a=3/[2×P1 1×Box 7 1×Mix2]1/[1×P1 1×P2]",
		},
		{name: "both kinds", file: "batch,trim %,rolls,widths\na,4,,\nb,9,2,50 50\n", want: "a=4% b=2/[2×|50]"},
		{name: "inches", file: "batch,sets,widths\na,2,15 3/8 20 12-1/2\n", want: "a in=2/[1×|15.375 1×|20 1×|12.5]"},
		{name: "two units", file: "batch,Jumbo (m),rolls,Widths (cm)\na,3.6,2,133 85\n", want: "a cm=2/360[1×|133 1×|85]"},
		{
			name: "a column for each piece",
			file: "batch,rolls,Width 1,Qty 1,Width 2,Qty 2\na,3,133,2,85.5,1\na,1,91,3,,\n",
			want: "a=3/[2×|133 1×|85.5]1/[3×|91]",
		},
		{
			name: "a row for each piece", want: "a=3/360[2×P1 1×P3]3/360[1×P1]",
			file: "batch,pattern,stock,stock_width,rolls,order,width,count,quantity,trim,trim_percent,unit\n" +
				"a,1,360,360,3,P1,133,2,6,8.5,2.4,cm\na,1,360,360,3,P3,85.5,1,3,8.5,2.4,cm\na,2,360,360,3,P1,133,1,3,227,63,cm\n",
		},
		{
			name: "machine and remnant",
			file: "batch,machine,rolls,widths,remnant\na,S1,2,50 50,30\na,S2,1,60,\n",
			want: "a=2/[2×|50]+30^S11/[1×|60]+0^S2",
		},
		{name: "one width or two", file: "batch;rolls;pattern\na;1;133,91\n", want: "error: one width or two"},
		{name: "no rolls", file: "batch,pattern\na,133 91\n", want: "error: --column rolls=NAME"},
		{name: "not a width", file: "batch,rolls,widths\na,1,133 wide\n", want: `error: C2…"wide"`},
	}
	for _, list := range []string{
		"133 133 85.5", "2x133+85.5", "2 × 133 + 85,5", "133x2 85.5", "133*2; 85.5", "133,133,85.5", "133, 133, 85.5",
		"133/133/85,5", "133 | 133 | 85.5",
		"2 × 133 (P1) + 1 × 85.5 (P3)",
	} {
		examples = append(examples, example{name: list, file: "batch\tstock\trolls\tpattern\na\t360\t3\t" + list + "\n", want: cut})
	}
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			got, notes := readHistory(e.file)
			e.check(t, got, notes)
		})
	}
}
