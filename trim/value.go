package trim

import (
	"encoding/json"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// text also takes a number, as written: an id is often one.
func (v value) text() string {
	if !v.given() {
		return ""
	}
	if first := v.raw[0]; first == '-' || '0' <= first && first <= '9' {
		return string(v.raw)
	}
	var text string
	if json.Unmarshal(v.raw, &text) != nil {
		v.fail("must be text")
	}
	return text
}

var commaNumber = regexp.MustCompile(`^-?[\d.]*\d,[\d,.]+$`)

// number also takes a number in quotes. It rounds to Places.
func (v value) number() Decimal {
	if !v.given() {
		return Decimal{}
	}
	text := string(v.raw)
	if v.raw[0] == '"' {
		text = strings.TrimSpace(v.text())
	}
	number, err := ParseDecimal(text)
	switch {
	case errors.Is(err, errOutOfRange) && strings.Trim(text, "0123456789+-.eE") == "":
		v.fail("is out of range")
	case err != nil && commaNumber.MatchString(text):
		v.fail("must be a number with a decimal point and no thousands separator, such as 1250.5")
	case err != nil:
		v.fail("must be a number")
	}
	return number.Round(Places)
}

// within reads a number of at most this size, which is then safe to convert.
func (v value) within(limit int) decimal.Decimal {
	number := v.number()
	if number.value.Abs().Cmp(whole(limit).value) <= 0 {
		return number.value
	}
	if number.Sign() < 0 {
		v.fail(mustNotBeNegative)
	} else {
		v.fail(overTheLimit, grouped(limit))
	}
	return decimal.Decimal{}
}

func (v value) width() Width { return Width(v.within(maxWidthUnits).Shift(Places).IntPart()) }

func (v value) count() int {
	number := v.within(maxCount)
	if !number.IsInteger() {
		v.fail("must be a whole number")
		return 0
	}
	return int(number.IntPart())
}

// limit reads a count whose absence, and only that, means no limit.
func (v value) limit() int {
	count := v.count()
	if v.given() && count < 1 {
		v.fail("must be at least 1; leave it out for no limit")
	}
	return count
}

// atLeastOne reads a count for which 0 and 1 mean the same, as 0 only where it is absent.
func (v value) atLeastOne() int {
	count := v.count()
	if v.given() && count == 0 {
		return 1
	}
	return count
}

// positive reads a number whose absence, and only that, gives 0.
func (v value) positive() Decimal {
	number := v.number()
	if v.given() && number.Sign() <= 0 {
		v.fail(mustBePositive)
	}
	return number
}

// ids reads a restriction: a list of ids, or one id by itself.
func (v value) ids(limit int) IDs {
	if !v.given() {
		return IDs{}
	}
	if v.raw[0] != '[' && v.raw[0] != '{' {
		return Only(v.text())
	}
	var ids []string
	for _, item := range v.list(limit, "ids") {
		ids = append(ids, item.required().text())
	}
	if len(ids) == 0 {
		v.fail("needs at least one id; leave it out for any")
	}
	return Only(ids...)
}

// ifGiven reads a value whose absence differs from its zero.
func ifGiven[T int | Decimal](v value, read func(value) T) *T {
	if !v.given() {
		return nil
	}
	return new(read(v))
}

func (v value) time() time.Time {
	if !v.given() {
		return time.Time{}
	}
	// RFC 3339 allows lower case, and a space for the T.
	text := strings.Replace(strings.ToUpper(strings.TrimSpace(v.text())), " ", "T", 1)
	moment, err := time.Parse(time.RFC3339, text)
	if err != nil {
		moment, err = time.Parse("2006-01-02T15:04:05Z0700", text) // as strftime's %z writes it
	}
	if err != nil {
		v.fail("must be an RFC 3339 time with its offset, such as 2026-06-01T06:00:00+02:00")
		return time.Time{}
	}
	if moment.IsZero() {
		v.fail(mustBeInOurTime)
	}
	return moment
}

func (v value) flag() (set bool) {
	if v.given() && json.Unmarshal(v.raw, &set) != nil {
		v.fail("must be true or false")
	}
	return set
}
