// Package figure reads the text of a cell as a number or a date. Where that can be
// done in several ways it returns them all, for the table to choose among.
package figure

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Mark is the sign that sets off a number's decimals.
type Mark int

// The marks.
const (
	Point Mark = iota
	Comma
)

func (m Mark) String() string { return [...]string{"point", "comma"}[m] }

// Figure is a cell that holds a number, before the file's decimal mark is known.
type Figure struct {
	Value    [2]trim.Decimal // by mark
	Valid    [2]bool
	Unit     words.Unit // if the cell names one
	Fraction bool       // as in 15 3/8
}

var (
	groupedNumber = regexp.MustCompile(`^[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+|(,\d\d)+,\d{3})(\.\d*)?$`)
	fraction      = regexp.MustCompile(`^(?:(\d{1,6})(?: +| *- *))?([1-9]\d?) ?/ ?(2|4|8|16|32|64)$`)
	figureParts   = regexp.MustCompile(`^([^\d.,+-]*)([+-]?) ?([.,]?\d(?:.*\d)?)[.,]?(.*)$`)
	feetAndInches = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?['′’] ?-? ?(?:(\d[\d ./-]*)["″”])?$`)
	areaUnit      = regexp.MustCompile(`(?i)m\^?2$`)
	typography    = strings.NewReplacer("⁄", "/", "’", "'", "−", "-", "–", "-", "‑", "-", "‐", "-", ",-", "", ".-", "")
	swapMarks     = strings.NewReplacer(",", ".", ".", ",")
	dropGroups    = strings.NewReplacer(",", "", " ", "", "'", "")
)

// Parse reads numbers such as 1 250,5, $1,250.50, 15-3/8" and 12 t.
func Parse(c grid.Cell) (Figure, bool) {
	const longest = 60
	if c.Kind == grid.Date || c.Text == "" || len(c.Text) > longest {
		return Figure{}, false
	}
	if n, err := strconv.ParseInt(c.Text, 10, 64); err == nil {
		return exactly(trim.NewDecimal(n, 0)), true
	}
	if grid.PlainNumber.MatchString(c.Text) && c.Text[0] != '-' {
		f := parseBody(c.Text, c.Kind != grid.Text)
		return f, f.Valid[Point]
	}
	if parts := feetAndInches.FindStringSubmatch(c.Text); parts != nil {
		return parseFeet(parts[1], parts[2])
	}
	// The 2 of g/m2 must not be taken for the number's last digit.
	parts := figureParts.FindStringSubmatch(areaUnit.ReplaceAllString(plainDigits(c.Text), "m²"))
	if parts == nil {
		return Figure{}, false
	}
	before := strings.TrimSpace(parts[1])
	sign := parts[2]
	body := parts[3]
	after := strings.TrimSpace(parts[4])
	f := parseBody(body, c.Kind != grid.Text)
	f.Unit = words.UnitNamed(before + after)
	isUnit := f.Unit.Named() && !strings.ContainsAny(before+after, "-()")
	mayLead := f.Unit.Is(words.Money | words.Percent)
	if before+after != "" && !isUnit || before != "" && !mayLead {
		return Figure{}, false
	}
	if sign == "-" {
		f.Value[Point] = f.Value[Point].Times(-1)
		f.Value[Comma] = f.Value[Comma].Times(-1)
	}
	return f, f.Valid[Point] || f.Valid[Comma]
}

// parseFeet reads 6' in feet, and 6' 4" in inches.
func parseFeet(feet, inches string) (Figure, bool) {
	f := parseBody(feet, true)
	f.Unit = words.Foot
	if inches == "" {
		return f, true
	}
	rest := parseBody(strings.TrimSpace(inches), true)
	f = exactly(words.Foot.Convert(f.Only(), words.Inch).Add(rest.Only()))
	f.Unit = words.Inch
	return f, rest.Valid[Point]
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

func parseBody(body string, typed bool) Figure {
	if parts := fraction.FindStringSubmatch(body); parts != nil {
		wholes, _ := strconv.Atoi(parts[1])
		above, _ := strconv.Atoi(parts[2])
		below, _ := strconv.Atoi(parts[3])
		if above >= below {
			return Figure{}
		}
		f := exactly(Whole(wholes*below+above).Div(Whole(below), trim.Places))
		f.Fraction = true
		return f
	}
	var f Figure
	for m, text := range [...]string{Point: body, Comma: swapMarks.Replace(body)} {
		if groupedNumber.MatchString(text) {
			text = dropGroups.Replace(text)
		}
		value, err := trim.ParseDecimal(text)
		f.Value[m] = value
		f.Valid[m] = err == nil
	}
	if typed && f.Valid[Point] {
		return exactly(f.Value[Point])
	}
	return f
}

func exactly(value trim.Decimal) Figure {
	return Figure{Value: [2]trim.Decimal{value, value}, Valid: [2]bool{true, true}}
}

// Ambiguous is true of 1,250 and of 1.250.
func (f Figure) Ambiguous() bool {
	return f.Valid[Point] && f.Valid[Comma] && !f.Value[Point].Equal(f.Value[Comma])
}

// DecimalReading returns the mark under which an ambiguous figure has decimals.
func (f Figure) DecimalReading() Mark {
	if math.Abs(f.Value[Point].Float64()) < math.Abs(f.Value[Comma].Float64()) {
		return Point
	}
	return Comma
}

// Only returns the value of a figure that is not ambiguous.
func (f Figure) Only() trim.Decimal {
	if f.Valid[Point] {
		return f.Value[Point]
	}
	return f.Value[Comma]
}

// Roughly reports whether two figures, in their units, may be one amount that was rounded.
func (f Figure) Roughly(u words.Unit, other Figure, otherUnit words.Unit) bool {
	for m := range f.Value {
		a := f.Value[m].Mul(u.Size).Float64()
		b := other.Value[m].Mul(otherUnit.Size).Float64()
		if f.Valid[m] && other.Valid[m] && math.Abs(a-b) <= 0.01*math.Abs(a) {
			return true
		}
	}
	return false
}

// IsNumber reports whether a cell holds a number under either mark.
func IsNumber(c grid.Cell) bool {
	_, is := Parse(c)
	return is
}

// IsDigits reports whether text is digits and nothing else.
func IsDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// HasDigit reports whether there is a digit in text.
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

var startsWithDigit = regexp.MustCompile(`^\W*\d`)

// StartsWithDigit reports whether a cell looks as if it was meant as a number.
func StartsWithDigit(c grid.Cell) bool { return startsWithDigit.MatchString(c.Text) }
