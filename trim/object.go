package trim

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// value is one place in a well-formed JSON document. Reading it as the wrong
// type records a fault and gives the zero value, so that decoding goes on and
// finds the other faults. An absent value gives the zero value too.
type value struct {
	faults *faults
	path   string
	raw    json.RawMessage
}

// object is a JSON object that knows which of its fields were asked for.
type object struct {
	value
	keys    []string // in the document's order
	members map[string]json.RawMessage
	known   []string
}

func (v value) given() bool { return len(v.raw) > 0 && string(v.raw) != "null" }

func (v value) fail(cause string, args ...any) {
	shown := string(v.raw[:min(len(v.raw), 400)])
	v.faults.add(v.path, strings.Join(strings.Fields(strings.ToValidUTF8(shown, "")), " "), cause, args...)
}

func (v value) required() value {
	if !v.given() {
		v.fail("is required")
	}
	return v
}

// open returns a decoder just inside the value's bracket, or nil.
func (v value) open(bracket byte, kind string) *json.Decoder {
	if !v.given() {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if token, err := decoder.Token(); err != nil || token != json.Delim(bracket) {
		v.fail("must be %s", kind)
		return nil
	}
	return decoder
}

func (v value) object() *object {
	const maxMembers = 1000
	o := &object{value: v, members: map[string]json.RawMessage{}}
	decoder := v.open('{', "an object, in { }")
	for count := 0; decoder != nil && decoder.More(); count++ {
		token, err := decoder.Token()
		key, _ := token.(string)
		var raw json.RawMessage
		if err != nil || decoder.Decode(&raw) != nil || count == maxMembers {
			v.faults.add(v.path, "", "has more than %d fields", maxMembers)
			break
		}
		if _, seen := o.members[key]; seen {
			o.at(key, raw).fail("is given twice")
			continue
		}
		o.keys, o.members[key] = append(o.keys, key), raw
	}
	return o
}

// list stops at the limit, so that a huge list is refused without being read.
func (v value) list(limit int, noun string) []value {
	var items []value
	for decoder := v.open('[', "a list, in [ ]"); decoder != nil && decoder.More(); {
		item := value{faults: v.faults, path: indexed(v.path, len(items))}
		if len(items) == limit || decoder.Decode(&item.raw) != nil {
			v.faults.add(v.path, "", "is over the limit of %s %s", grouped(limit), noun)
			return nil
		}
		items = append(items, item)
	}
	return items
}

func (o *object) at(key string, raw json.RawMessage) value {
	if key == "" {
		key = `""`
	}
	if o.path == "" {
		return value{o.faults, key, raw}
	}
	return value{o.faults, o.path + "." + key, raw}
}

func (o *object) field(name string) value {
	o.known = append(o.known, name)
	return o.at(name, o.members[name])
}

// close reports every field that was never asked for.
func (o *object) close() {
	for _, key := range o.keys {
		if !slices.Contains(o.known, key) && len(o.faults.list) < maxFaults {
			o.at(key, o.members[key]).fail("unknown field; %s", suggest(key, o.known))
		}
	}
}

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
