package trim

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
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
		o.keys = append(o.keys, key)
		o.members[key] = raw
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
