package sheet_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// locale writes numbers as some country's spreadsheet does.
type locale struct{ separator, decimal, thousands string }

func (l locale) number(tenths int) string {
	text := strconv.Itoa(tenths / 10)
	if len(text) > 3 {
		text = text[:len(text)-3] + l.thousands + text[len(text)-3:]
	}
	if tenths%10 != 0 {
		text += l.decimal + strconv.Itoa(tenths%10)
	}
	return text
}

func (l locale) line(order []int, cells ...string) string {
	fields := make([]string, len(cells))
	for i, column := range order {
		fields[i] = cells[column]
		if strings.Contains(fields[i], l.separator) {
			fields[i] = `"` + fields[i] + `"`
		}
	}
	return strings.Join(fields, l.separator) + "\r\n"
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// However orders are written, they are read rightly, or refused with the flag
// that then reads them rightly.
func TestNoFormIsMisread(t *testing.T) {
	refused := 0
	const files = 500
	for seed := range uint64(files) {
		random := rand.New(rand.NewPCG(seed, 0))
		l := pick(random, locale{",", ".", ""}, locale{",", ".", ","}, locale{";", ",", "."}, locale{";", ",", ""},
			locale{",", ",", " "}, locale{"\t", ",", "\u00a0"}, locale{"\t", ".", ","}, locale{";", ".", "'"})
		columns := random.Perm(4)
		file := pick(random, "", "Orders, week 23; winder 2\r\n", "\r\n") +
			l.line(columns, pick(random, "Order", "ORDER NO"), pick(random, "Width (mm)", "size"), pick(random, "Qty", "Reels"), "Note")
		var want []string
		total := 0
		for i := range 1 + random.IntN(5) {
			tenths := 10*(1+random.IntN(5000)) + pick(random, 0, 0, 5)
			rolls := pick(random, 1+random.IntN(20), 100*(1+random.IntN(30)))
			file += l.line(columns, fmt.Sprint("A", i), l.number(tenths), l.number(10*rolls), pick(random, "", "rush, 1,5 t", "3; 4.5"))
			file += pick(random, "", "", l.line(columns, "", "", "", ""))
			want = append(want, fmt.Sprintf("A%d:%v×%d", i, float64(tenths)/10, rolls))
			total += rolls
		}
		file += pick(random, "", l.line(columns, "Total", "", l.number(10*total), ""))
		r := read(file)
		if r.err != nil && strings.Contains(r.err.Error(), "--decimal") {
			r = read(file, "decimal "+l.decimal)
			refused++
		}
		if r.String() != strings.Join(want, " ") {
			t.Fatalf("%s\n got %s\nwant %s", file, r, want)
		}
	}
	if refused > files/4 {
		t.Errorf("%d of %d files needed the flag", refused, files)
	}
}

// randomTable has the first columns, and some of the others. Each is a header and the cells that it may hold.
func randomTable(random *rand.Rand, needed int, columns ...string) string {
	lines := make([][]string, 2+random.IntN(3))
	for i, column := range columns {
		if i >= needed && random.IntN(5) > 0 {
			continue
		}
		parts := strings.Split(column, "|")
		header := pick(random, strings.Split(parts[0], ",")...)
		for row := range lines {
			text := pick(random, parts[1:]...)
			if row == 0 {
				text = header
			} else if random.IntN(60) == 0 {
				text = pick(random, "", "0", "-1", "x", "1e12", "0.0000001", "1,250", "5 t", "3 m", "100%")
			}
			lines[row] = append(lines[row], text)
		}
	}
	file := ""
	for _, cells := range lines {
		file += strings.Join(cells, ";") + "\n"
	}
	return file
}

// Columns and choices combine freely: any mix is refused, or gives sound batches.
func TestAnyMixOfColumns(t *testing.T) {
	const files = 400
	accepted := 0
	for seed := range uint64(files) {
		random := rand.New(rand.NewPCG(seed, 1))
		orders := randomTable(random, 2, "Width|250|400|5000", "Qty,Qty,kg,Qty (m)|3|40|9000", "Spec|A|B|C|", "GSM|80|90",
			"Length|1000|2500|", "ID|76", "OD|600|900",
			"Micron|20", "Tolerance|±10%|-20%|5%|", "Least|1|", "Penalty|2|", "In stock|1|50|", "Price,Price/t,Price/m|9|",
			"Discount|1|", "Option|Optional|", "Max|9000|",
			"Stock|1250|", "Machine|S1|", "Roll weight|300", "Due|2026-06-01|")
		stock := randomTable(random, 1, "Width|1250|1000", "Coil No,Name|K1|K2|K3", "Spec|A|B|", "Weight|8000|6000",
			"Length|6000|2000", "GSM|80", "Cost,Cost/t,Cost/m|500",
			"Knives|6|", "Edge trim|5|", "Available|2|", "Machine|S1|S2|")
		flags := []string{"machine.csv " + stock}
		for _, flag := range []string{
			"group-by B", "length 3000", "grammage 70", "stock-weight 5t", "stock-length 4000", "tolerance ±5%",
			"trim-cost 0.1", "list.csv Width;Available\n420;1",
			"machine2.csv Machine;Max width;Roll cost\nS1;1250;5\nS2;1100;",
		} {
			if random.IntN(6) == 0 {
				flags = append(flags, flag)
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Log(orders, flags)
			r := read(orders, flags...)
			checkReading(t, r)
			checkPlain(t, r.account)
			if r.err == nil {
				accepted++
			}
		})
	}
	if accepted < files/4 {
		t.Errorf("only %d of %d files were read", accepted, files)
	}
}
