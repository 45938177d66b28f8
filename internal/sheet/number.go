package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/deckle/deckle/trim"
)

// mark is the sign that sets off a number's decimals.
type mark int

const (
	point mark = iota
	comma
)

func (m mark) String() string { return [...]string{"point", "comma"}[m] }

// figure is a cell that holds a number, before the file's decimal mark is known.
type figure struct {
	value    [2]trim.Decimal // by mark
	valid    [2]bool
	unit     unit // if the cell names one
	fraction bool // as in 15 3/8
}

var (
	plainNumber   = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	groupedNumber = regexp.MustCompile(`^[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+|(,\d\d)+,\d{3})(\.\d*)?$`)
	fraction      = regexp.MustCompile(`^(?:(\d{1,6})(?: +| *- *))?([1-9]\d?) ?/ ?(2|4|8|16|32|64)$`)
	figureParts   = regexp.MustCompile(`^([^\d.,+-]*)([+-]?) ?([.,]?\d(?:.*\d)?)[.,]?(.*)$`)
	areaUnit      = regexp.MustCompile(`(?i)m\^?2$`)
	typography    = strings.NewReplacer("⁄", "/", "’", "'", "−", "-", "–", "-", "‑", "-", "‐", "-", ",-", "", ".-", "")
	swapMarks     = strings.NewReplacer(",", ".", ".", ",")
	dropGroups    = strings.NewReplacer(",", "", " ", "", "'", "")
)

// parseFigure reads numbers such as 1 250,5, $1,250.50, 15-3/8" and 12 t.
func parseFigure(c cell) (figure, bool) {
	const longest = 60
	if c.kind == dateCell || c.text == "" || len(c.text) > longest {
		return figure{}, false
	}
	if n, err := strconv.ParseInt(c.text, 10, 64); err == nil {
		return exactly(trim.NewDecimal(n, 0)), true
	}
	if plainNumber.MatchString(c.text) && c.text[0] != '-' {
		f := parseBody(c.text, c.kind != textCell)
		return f, f.valid[point]
	}
	// The 2 of g/m2 must not be taken for the number's last digit.
	parts := figureParts.FindStringSubmatch(areaUnit.ReplaceAllString(plainDigits(c.text), "m²"))
	if parts == nil {
		return figure{}, false
	}
	before, sign, body, after := strings.TrimSpace(parts[1]), parts[2], parts[3], strings.TrimSpace(parts[4])
	f := parseBody(body, c.kind != textCell)
	f.unit = unitNamed(before + after)
	if before+after != "" && (f.unit.measure == 0 || strings.ContainsAny(before+after, "-()")) || before != "" && !f.unit.is(money|percent) {
		return figure{}, false
	}
	if sign == "-" {
		f.value[point], f.value[comma] = f.value[point].Times(-1), f.value[comma].Times(-1)
	}
	return f, f.valid[point] || f.valid[comma]
}

// plainDigits rewrites typeset numbers, such as 15⅜, in ASCII.
func plainDigits(text string) string {
	var spaced strings.Builder
	before := ' '
	for _, r := range text {
		if unicode.Is(unicode.No, r) && unicode.IsDigit(before) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		before = r
	}
	return typography.Replace(norm.NFKC.String(spaced.String()))
}

func parseBody(body string, typed bool) figure {
	if parts := fraction.FindStringSubmatch(body); parts != nil {
		wholes, _ := strconv.Atoi(parts[1])
		above, _ := strconv.Atoi(parts[2])
		below, _ := strconv.Atoi(parts[3])
		if above >= below {
			return figure{}
		}
		f := exactly(whole(wholes*below+above).Div(whole(below), trim.Places))
		f.fraction = true
		return f
	}
	var f figure
	for m, text := range [...]string{point: body, comma: swapMarks.Replace(body)} {
		if groupedNumber.MatchString(text) {
			text = dropGroups.Replace(text)
		}
		value, err := trim.ParseDecimal(text)
		f.value[m], f.valid[m] = value, err == nil
	}
	if typed && f.valid[point] {
		return exactly(f.value[point])
	}
	return f
}

func exactly(value trim.Decimal) figure {
	return figure{value: [2]trim.Decimal{value, value}, valid: [2]bool{true, true}}
}

// ambiguous is true of 1,250 and of 1.250.
func (f figure) ambiguous() bool {
	return f.valid[point] && f.valid[comma] && !f.value[point].Equal(f.value[comma])
}

// decimalReading returns the mark under which an ambiguous figure has decimals.
func (f figure) decimalReading() mark {
	if math.Abs(f.value[point].Float64()) < math.Abs(f.value[comma].Float64()) {
		return point
	}
	return comma
}

// only returns the value of a figure that is not ambiguous.
func (f figure) only() trim.Decimal {
	if f.valid[point] {
		return f.value[point]
	}
	return f.value[comma]
}

// roughly reports whether two figures, in their units, may be one amount that was rounded.
func (f figure) roughly(u unit, other figure, otherUnit unit) bool {
	for m := range f.value {
		a, b := f.value[m].Mul(u.size).Float64(), other.value[m].Mul(otherUnit.size).Float64()
		if f.valid[m] && other.valid[m] && math.Abs(a-b) <= 0.01*math.Abs(a) {
			return true
		}
	}
	return false
}

func whole(n int) trim.Decimal { return trim.NewDecimal(int64(n), 0) }

func isWhole(d trim.Decimal) bool { return d.Round(0).Equal(d.Round(trim.Places)) }

// quotient returns a / b rounded down and up, for a ≥ 0 and b > 0. Results too
// large for any batch are capped, and refused by its limit on pieces.
func quotient(a, b trim.Decimal) (down, up int) {
	const limit = 100 * trim.MaxPieces
	if a.Cmp(b.Times(limit)) >= 0 {
		return limit, limit
	}
	nearest := int(a.Div(b, 0).Float64())
	switch a.Cmp(b.Times(nearest)) {
	case -1:
		return nearest - 1, nearest
	case 1:
		return nearest, nearest + 1
	}
	return nearest, nearest
}
