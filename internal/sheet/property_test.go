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
		if fields[i] = cells[column]; strings.Contains(fields[i], l.separator) {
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
			tenths, rolls := 10*(1+random.IntN(5000))+pick(random, 0, 0, 5), pick(random, 1+random.IntN(20), 100*(1+random.IntN(30)))
			file += l.line(columns, fmt.Sprint("A", i), l.number(tenths), l.number(10*rolls), pick(random, "", "rush, 1,5 t", "3; 4.5"))
			file += pick(random, "", "", l.line(columns, "", "", "", ""))
			want, total = append(want, fmt.Sprintf("A%d:%v×%d", i, float64(tenths)/10, rolls)), total+rolls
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
