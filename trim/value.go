package trim

import (
	"encoding/json"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/deckle/deckle/internal/field"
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

func (v value) width() Width { return Width(v.within(field.MaxWidth).Shift(Places).IntPart()) }

func (v value) count() int {
	number := v.within(field.MaxCount)
	if !number.IsInteger() {
		v.fail("must be a whole number")
		return 0
	}
	return int(number.IntPart())
}

// limit reads a count whose absence, and only that, means no limit.
func (v value) limit() int {
	count := v.count()
	if count < 1 {
		v.fail("must be at least 1; leave it out for no limit")
	}
	return count
}

// ids reads a restriction: a list of ids, or one id by itself.
func (v value) ids(limit int) IDs {
	if v.raw[0] != '[' && v.raw[0] != '{' {
		return Only(v.text())
	}
	var ids []string
	for _, item := range v.list(limit, "id") {
		ids = append(ids, item.required().text())
	}
	if len(ids) == 0 {
		v.fail("needs at least one id; leave it out for any")
	}
	return Only(ids...)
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
